//! What every format gives to the next step: the names of columns, and rows of text.

use crate::poses::options::Unit;
use std::ops::Range;

/// All that a format says about its rows beforehand.
#[derive(Default)]
pub(crate) struct Table {
    pub(crate) title: String,
    /// Where the columns are named, if the format has such a line.
    pub(crate) line: Option<u64>,
    pub(crate) columns: Vec<String>,
    /// The unit of headings, if the file states it apart from its columns.
    pub(crate) unit: Option<Unit>,
    /// For a format that fixes its columns: how it is read, in the words of a note.
    pub(crate) fixed_format: Option<&'static str>,
    /// The rows are records, which may leave out what they do not know.
    pub(crate) has_records: bool,
    /// The format is one of places, which seldom have headings.
    pub(crate) has_places: bool,
    /// The format can hold a list of scenes, which then stand for times.
    pub(crate) may_be_one_of_many: bool,
    /// The format defines its times as seconds.
    pub(crate) counts_seconds: bool,
    /// The format defines its dates as UTC, with or without a zone.
    pub(crate) is_utc: bool,
    /// x and y are those of a map's projection, so that a heading is a compass bearing as on the Earth.
    pub(crate) is_map: bool,
}

/// The column of what a GeoJSON feature calls itself, which need not be an object's name.
pub(crate) const FEATURE_ID: &str = "feature.id";

/// What a format says about one row, apart from its cells.
#[derive(Clone, Copy, Default)]
pub(crate) struct Marks {
    /// The row's object has no headings, though others in the table have.
    pub(crate) faces_motion: bool,
    /// Nothing is known of the object's way to this row, as reception was lost.
    pub(crate) after_break: bool,
}

/// A row of a table.
pub(crate) trait Cells {
    fn line(&self) -> u64;

    /// The trimmed cell, unless the row lacks it.
    fn get(&self, column: usize) -> Option<&str>;

    /// A cell that holds a name, with the blanks that belong to it.
    fn name(&self, column: usize) -> Option<&str>;

    /// Whether the name in this column is what a spreadsheet calls its sums.
    fn may_be_totals(&self, _column: usize) -> bool {
        false
    }

    fn marks(&self) -> Marks {
        Marks::default()
    }
}

/// A row whose cells are at hand as strings.
pub(crate) struct Texts<'a, T> {
    pub(crate) line: u64,
    pub(crate) cells: &'a [T],
}

impl<T: AsRef<str>> Cells for Texts<'_, T> {
    fn line(&self) -> u64 {
        self.line
    }

    fn get(&self, column: usize) -> Option<&str> {
        self.name(column).map(str::trim)
    }

    fn name(&self, column: usize) -> Option<&str> {
        self.cells.get(column).map(T::as_ref)
    }
}

/// A row with its marks.
pub(crate) struct Marked<C>(pub(crate) C, pub(crate) Marks);

impl<C: Cells> Cells for Marked<C> {
    fn line(&self) -> u64 {
        self.0.line()
    }

    fn get(&self, column: usize) -> Option<&str> {
        self.0.get(column)
    }

    fn name(&self, column: usize) -> Option<&str> {
        self.0.name(column)
    }

    fn marks(&self) -> Marks {
        self.1
    }
}

/// A copy of one of a table's first rows. They are held back, as they show what the names leave open.
pub(crate) struct HeldRow {
    line: u64,
    marks: Marks,
    text: String,
    cells: Vec<HeldCell>,
}

/// Its parts of the row's text.
struct HeldCell {
    value: Option<Range<usize>>,
    name: Option<Range<usize>>,
    may_be_totals: bool,
}

impl HeldRow {
    pub(crate) fn of(row: &dyn Cells, width: usize) -> Self {
        /// Room for a usual cell.
        const CELL_BYTES: usize = 12;
        let mut text = String::with_capacity(width * CELL_BYTES);
        let mut keep = |part: &str| {
            text.push_str(part);
            text.len() - part.len()..text.len()
        };
        let mut cells = Vec::with_capacity(width);
        for column in 0..width {
            let written = row.get(column);
            let value = written.map(&mut keep);
            let as_name = row.name(column);
            let name = if as_name == written { value.clone() } else { as_name.map(&mut keep) };
            cells.push(HeldCell { value, name, may_be_totals: row.may_be_totals(column) });
        }
        Self { line: row.line(), marks: row.marks(), text, cells }
    }
}

impl Cells for HeldRow {
    fn line(&self) -> u64 {
        self.line
    }

    fn get(&self, column: usize) -> Option<&str> {
        Some(&self.text[self.cells.get(column)?.value.clone()?])
    }

    fn name(&self, column: usize) -> Option<&str> {
        Some(&self.text[self.cells.get(column)?.name.clone()?])
    }

    fn may_be_totals(&self, column: usize) -> bool {
        self.cells[column].may_be_totals
    }

    fn marks(&self) -> Marks {
        self.marks
    }
}

/// Whether a cell is empty, or holds what tools write for a value that they lack.
pub(crate) fn is_blank(text: &str) -> bool {
    const BLANKS: [&str; 8] = ["nan", "-nan", "na", "n/a", "null", "none", "<na>", "nat"];
    text.is_empty() || BLANKS.iter().any(|blank| blank.eq_ignore_ascii_case(text))
}

/// The cells of a column that are not blank.
pub(crate) fn filled(rows: &[HeldRow], column: usize) -> impl Iterator<Item = &str> {
    rows.iter().filter_map(move |row| row.get(column)).filter(|text| !is_blank(text))
}

/// A cell as a float, where it need not be exact.
pub(crate) fn float(text: &str) -> Option<f64> {
    let value: f64 = text.parse().or_else(|_| text.replacen(',', ".", 1).parse()).ok()?;
    value.is_finite().then_some(value)
}
