//! What a table claims, right or wrong, at two bytes an entry.

use crate::Error;
use opra_relation::Parts::{Apart, Same};
use opra_relation::{BaseRelation, Granularity, excerpt};

/// Enough for the whole table at m = 16.
const MOST_ENTRIES: usize = 1_200_000_000;
const MOST_ROWS: usize = 20_000_000;

/// A relation's two numbers. They mean the same at every m, which may be known only at the end.
#[derive(Clone, Copy, Debug)]
pub(super) struct Name(u8, u8);

impl Name {
    const SAME: u8 = u8::MAX;

    fn of(relation: BaseRelation) -> Self {
        match relation.parts() {
            Apart(i, j) => Self(i.get() as u8, j.get() as u8),
            Same(i) => Self(Self::SAME, i.get() as u8),
        }
    }

    #[inline]
    fn largest_sector(self) -> u32 {
        if self.0 == Self::SAME { self.1 } else { self.0.max(self.1) }.into()
    }

    #[inline]
    fn at(self, m: Granularity) -> BaseRelation {
        if self.0 == Self::SAME { m.same(self.1.into()) } else { m.apart(self.0.into(), self.1.into()) }
    }

    /// The usual spelling, which a large file has tens of millions of.
    #[inline]
    fn plain(text: &[u8]) -> Option<Self> {
        let number = |digits: &[u8]| match *digits {
            [ones @ b'0'..=b'9'] => Some(ones - b'0'),
            [tens @ b'0'..=b'9', ones @ b'0'..=b'9'] => Some((tens - b'0') * 10 + (ones - b'0')),
            _ => None,
        };
        match text {
            [b's' | b'S', b'_', second @ ..] => Some(Self(Self::SAME, number(second)?)),
            [_, b'_', second @ ..] => Some(Self(number(&text[..1])?, number(second)?)),
            [_, _, b'_', second @ ..] => Some(Self(number(&text[..2])?, number(second)?)),
            _ => None,
        }
    }
}

#[derive(Clone, Copy, Debug)]
struct StoredRow {
    ab: Name,
    bc: Name,
    line: u64,
    /// Where its entries end. They start where those of the row before end.
    end: usize,
}

/// The claims of a table, in the order of its file, repeats included.
#[derive(Clone, Debug)]
pub struct Table {
    m: Granularity,
    rows: Vec<StoredRow>,
    entries: Vec<Name>,
    converses: Vec<(Name, Name, u64)>,
    identity: Option<(Name, u64)>,
    relations: Option<Vec<(Name, u64)>>,
    /// The files of the compositions and of the converses, for each that the table sets out to give.
    composition_file: Option<String>,
    converse_file: Option<String>,
}

/// One claimed composition.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Row<'a> {
    /// The first operand.
    pub ab: BaseRelation,
    /// The second operand.
    pub bc: BaseRelation,
    /// The line in [`Table::composition_file`].
    pub line: u64,
    entries: &'a [Name],
}

impl Row<'_> {
    /// The claimed relations A–C.
    #[inline]
    pub fn entries(&self) -> impl Iterator<Item = BaseRelation> + '_ {
        self.entries.iter().map(|name| name.at(self.ab.m()))
    }
}

/// One claimed converse.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Converse {
    /// The relation from A to B.
    pub relation: BaseRelation,
    /// What is claimed from B to A.
    pub converse: BaseRelation,
    /// The line in [`Table::converse_file`].
    pub line: u64,
}

impl Table {
    /// The largest m. Complete tables stop at m = 16, by their size.
    pub const MAX_M: u32 = 32;

    /// A table that claims nothing yet, for answers that come from no file.
    pub fn new(m: Granularity) -> Result<Self, String> {
        if m.get() > Self::MAX_M {
            return Err(format!("audits work up to m = {}, not m = {m}", Self::MAX_M));
        }
        let (rows, entries, converses) = Default::default();
        Ok(Self {
            m,
            rows,
            entries,
            converses,
            identity: None,
            relations: None,
            composition_file: None,
            converse_file: None,
        })
    }

    /// Adds a claimed composition.
    pub fn push_row(
        &mut self,
        ab: BaseRelation,
        bc: BaseRelation,
        entries: &opra_relation::RelationSet,
    ) -> Result<(), String> {
        [ab.m(), bc.m(), entries.m()]
            .into_iter()
            .try_for_each(|m| self.m.require(m))
            .map_err(|error| error.to_string())?;
        self.entries.extend(entries.iter().map(Name::of));
        self.end_row(Name::of(ab), Name::of(bc), 0)
    }

    /// Adds a claimed converse.
    pub fn push_converse(&mut self, relation: BaseRelation, converse: BaseRelation) -> Result<(), String> {
        self.m.require(relation.m()).and(self.m.require(converse.m())).map_err(|error| error.to_string())?;
        self.converses.push((Name::of(relation), Name::of(converse), 0));
        Ok(())
    }

    fn end_row(&mut self, ab: Name, bc: Name, line: u64) -> Result<(), String> {
        self.rows.push(StoredRow { ab, bc, line, end: self.entries.len() });
        if self.rows.len() > MOST_ROWS || self.entries.len() > MOST_ENTRIES {
            return Err(format!("the table is past the limit of {MOST_ROWS} rows or {MOST_ENTRIES} entries"));
        }
        Ok(())
    }

    /// The granularity.
    pub fn m(&self) -> Granularity {
        self.m
    }

    /// The number of composition rows.
    pub fn row_count(&self) -> usize {
        self.rows.len()
    }

    /// The composition row at `place`, which must be below [`row_count`](Self::row_count).
    pub fn row(&self, place: usize) -> Row<'_> {
        let StoredRow { ab, bc, line, .. } = self.rows[place];
        Row { ab: ab.at(self.m), bc: bc.at(self.m), line, entries: self.entries_of(place) }
    }

    fn entries_of(&self, place: usize) -> &[Name] {
        &self.entries[place.checked_sub(1).map_or(0, |before| self.rows[before].end)..self.rows[place].end]
    }

    /// The claimed converses.
    pub fn converses(&self) -> impl Iterator<Item = Converse> + '_ {
        self.converses.iter().map(|&(relation, converse, line)| Converse {
            relation: relation.at(self.m),
            converse: converse.at(self.m),
            line,
        })
    }

    /// The claimed identity, if the file names one.
    pub fn identity(&self) -> Option<BaseRelation> {
        self.identity.map(|(name, _)| name.at(self.m))
    }

    /// The list of base relations, if the file has one.
    pub fn relations(&self) -> Option<Vec<BaseRelation>> {
        Some(self.relations.as_ref()?.iter().map(|(name, _)| name.at(self.m)).collect())
    }

    /// The file that should hold every composition, if there is one.
    pub fn composition_file(&self) -> Option<&str> {
        self.composition_file.as_deref()
    }

    /// The file that should hold every converse, if there is one.
    pub fn converse_file(&self) -> Option<&str> {
        self.converse_file.as_deref()
    }
}

/// A table being read. Until m is known, names are read at the largest.
pub(super) struct Draft {
    table: Table,
    m_is_known: bool,
    main_file: String,
    /// The file being read.
    pub(super) file: String,
}

impl Draft {
    pub(super) fn new(file: &str, m: Option<Granularity>) -> Result<Self, Error> {
        let largest = Granularity::new(Table::MAX_M).expect("a granularity");
        let table = Table::new(m.unwrap_or(largest)).map_err(|cause| Error::of(file, cause))?;
        Ok(Self { table, m_is_known: m.is_some(), main_file: file.to_owned(), file: file.to_owned() })
    }

    /// Takes m from a statement in the file.
    pub(super) fn state_m(&mut self, m: Granularity) -> Result<(), String> {
        if self.m_is_known && m != self.table.m {
            return Err(format!("the file is for m = {m}, but m = {} was asked for", self.table.m));
        }
        (self.table.m, self.m_is_known) = (Table::new(m)?.m, true);
        Ok(())
    }

    #[inline]
    pub(super) fn name(&self, text: &[u8]) -> Result<Name, String> {
        match Name::plain(text) {
            Some(name) if name.largest_sector() < self.table.m.sectors() => Ok(name),
            _ => self.unusual_name(&String::from_utf8_lossy(text)),
        }
    }

    fn unusual_name(&self, text: &str) -> Result<Name, String> {
        use opra_relation::Error::{SectorOutOfRange, WordUnavailable};
        BaseRelation::parse(self.table.m, text).map(Name::of).map_err(|error| match error {
            WordUnavailable { .. } if !self.m_is_known => {
                format!("`{}` is in words, whose meaning depends on m: give --m", excerpt(text))
            }
            SectorOutOfRange { sector, .. } if !self.m_is_known => {
                format!("sector {sector} is too large for any m up to the limit of {}", Table::MAX_M)
            }
            other => other.to_string(),
        })
    }

    /// Adds an entry to the row that `end_row` will close.
    #[inline]
    pub(super) fn entry(&mut self, text: &[u8]) -> Result<(), String> {
        let name = self.name(text)?;
        self.table.entries.push(name);
        Ok(())
    }

    /// Adds the entries of a list that blanks, commas or semicolons separate.
    pub(super) fn entries(&mut self, list: &[u8]) -> Result<(), String> {
        if !list.is_ascii() {
            let text = String::from_utf8_lossy(list);
            let mut names = text.split(|c: char| c.is_whitespace() || ",;".contains(c)).filter(|name| !name.is_empty());
            return names.try_for_each(|name| self.entry(name.as_bytes()));
        }
        let mut names =
            list.split(|&byte| byte <= b' ' || byte == b',' || byte == b';').filter(|name| !name.is_empty());
        names.try_for_each(|name| self.entry(name))
    }

    pub(super) fn end_row(&mut self, ab: Name, bc: Name, line: u64) -> Result<(), String> {
        self.expect_compositions();
        self.table.end_row(ab, bc, line)
    }

    pub(super) fn expect_compositions(&mut self) {
        self.table.composition_file.get_or_insert_with(|| self.file.clone());
    }

    pub(super) fn expect_converses(&mut self) {
        self.table.converse_file.get_or_insert_with(|| self.file.clone());
    }

    pub(super) fn converse(&mut self, relation: Name, converse: Name, line: u64) -> Result<(), String> {
        self.expect_converses();
        self.table.converses.push((relation, converse, line));
        if self.table.converses.len() > MOST_ROWS {
            Err(format!("the table is past the limit of {MOST_ROWS} rows"))
        } else {
            Ok(())
        }
    }

    pub(super) fn identity(&mut self, name: Name, line: u64) {
        self.table.identity = Some((name, line));
    }

    pub(super) fn relations(&mut self, names: Vec<Name>, line: u64) {
        self.table.relations = Some(names.into_iter().map(|name| (name, line)).collect());
    }

    /// Settles m, and checks every name against it.
    pub(super) fn finish(mut self) -> Result<Table, Error> {
        let table = &self.table;
        if table.composition_file.is_none() && table.converse_file.is_none() {
            let cause = "no table found: expected GQR's .comp, .conv or .spec, SparQ's def-calculus, CSV with the header ab,bc,ac, or JSON";
            return Err(Error::of(&self.main_file, cause));
        }
        let (main, compositions) = (&self.main_file[..], table.composition_file().unwrap_or(""));
        let converses = table.converse_file().unwrap_or("");
        // Only what a table lists things by tells m: a wrong entry must not.
        let listed = table.relations.iter().flatten().map(|&(name, line)| (name, main, line));
        let operands = table.rows.iter().flat_map(|row| [row.ab, row.bc].map(|name| (name, compositions, row.line)));
        let keys = listed.chain(operands).chain(table.converses.iter().map(|&(name, _, line)| (name, converses, line)));
        let m = if self.m_is_known { table.m } else { infer_m(keys.clone(), main)? };

        let entries = (0..table.rows.len()).filter_map(|place| {
            let largest = table.entries_of(place).iter().max_by_key(|name| name.largest_sector());
            Some((*largest?, compositions, table.rows[place].line))
        });
        let values = table
            .converses
            .iter()
            .map(|&(_, name, line)| (name, converses, line))
            .chain(table.identity.map(|(name, line)| (name, main, line)));
        if let Some((name, file, line)) =
            keys.chain(entries).chain(values).find(|(name, ..)| name.largest_sector() >= m.sectors())
        {
            let cause = opra_relation::Error::SectorOutOfRange { sector: name.largest_sector().to_string(), m };
            let advice = if self.m_is_known { "" } else { " (m was taken from the rows; if that is wrong, give --m)" };
            return Err(Error::at(file, line, format!("{cause}{advice}")));
        }
        self.table.m = m;
        Ok(self.table)
    }
}

/// A table lists every sector, so m is determined if 0 to 4m − 1 all occur and nothing else does.
fn infer_m<'a>(keys: impl Iterator<Item = (Name, &'a str, u64)>, main_file: &str) -> Result<Granularity, Error> {
    let (mut seen, mut largest) = (0_u128, None);
    for (name, file, line) in keys {
        let before = seen.checked_ilog2();
        seen |= 1 << name.1 | 1 << name.largest_sector() | if name.0 == Name::SAME { 0 } else { 1 << name.0 };
        if seen.checked_ilog2() > before {
            largest = Some((name.largest_sector(), file, line));
        }
    }
    let Some((sector, file, line)) = largest else {
        return Err(Error::of(main_file, "the table has no rows, so m is unknown: give --m"));
    };
    let m = Granularity::new((sector + 1) / 4)
        .ok()
        .filter(|m| seen.trailing_ones() == m.sectors() && m.sectors() == sector + 1);
    m.ok_or_else(|| {
        Error::at(
            file,
            line,
            format!("the rows do not determine m (the largest sector, {sector}, is on this line): give --m"),
        )
    })
}
