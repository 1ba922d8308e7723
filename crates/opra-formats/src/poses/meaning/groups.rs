//! Columns that come in groups, such as `a_x,a_y,b_x,b_y` or `x1,y1,x2,y2`. The part of their names that
//! tells the groups apart is their *key*, and the rest is their *field*.
//!
//! In a wide table each group is an object. Each of its rows is then read as a row for each object.

use super::names::{Name, Rank, Role};
use crate::error::listed;
use crate::poses::file::table::Cells;
use crate::poses::options::Options;
use std::collections::{BTreeMap, HashMap, HashSet};

/// In bytes. No real name is longer, and each is cut in many ways.
const LONGEST_NAME: usize = 200;
/// Each object has a cell for each field, which would take quadratic time if each had fields of its own.
const MOST_FIELDS: usize = 1000;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum KeyPlace {
    First,
    Last,
}

/// One way to read a name as a key and a field.
struct Cut<'a> {
    key: &'a str,
    field: String,
    place: KeyPlace,
}

/// Each way to cut a name between two words, or between letters and digits. A unit in brackets stays with the field.
fn cuts(name: &str) -> Vec<Cut<'_>> {
    let (outside, unit) = name.split_at(name.find(['[', '(']).unwrap_or(name.len()));
    let mut cuts = Vec::new();
    let mut before = ' ';
    for (offset, letter) in outside.char_indices().take_while(|_| name.len() <= LONGEST_NAME) {
        let starts_word = !before.is_alphanumeric()
            || before.is_numeric() != letter.is_numeric()
            || (before.is_lowercase() && letter.is_uppercase());
        before = letter;
        let [left, right] = <[&str; 2]>::from(outside.split_at(offset)).map(|part| part.trim_matches(is_punctuation));
        if letter.is_alphanumeric() && starts_word && !left.is_empty() {
            cuts.push(Cut { key: left, field: format!("{right}{unit}"), place: KeyPlace::First });
            cuts.push(Cut { key: right, field: format!("{left}{unit}"), place: KeyPlace::Last });
        }
    }
    cuts
}

fn is_punctuation(letter: char) -> bool {
    !letter.is_alphanumeric() && letter != '°'
}

/// Whether a field is the first coordinate of a position.
fn starts_position(field: &Name, options: &Options) -> bool {
    if let Some(point) = options.front.as_ref().or(options.back.as_ref()) {
        return field.is_of_point(point, "x");
    }
    field.guess.is_some_and(|guess| match guess.role {
        Role::X | Role::Lon => guess.rank < Rank::Loose,
        Role::X1 => options.box_corner,
        _ => false,
    })
}

/// The keys of the groups that have a position.
struct Keys<'a> {
    names: Vec<&'a str>,
    place: KeyPlace,
}

impl<'a> Keys<'a> {
    fn of(columns: &'a [String], options: &Options) -> Option<Self> {
        let mut by_field: BTreeMap<(KeyPlace, Vec<String>), Vec<&str>> = BTreeMap::new();
        for cut in columns.iter().flat_map(|name| cuts(name)) {
            let field = Name::new(&cut.field);
            if starts_position(&field, options) {
                by_field.entry((cut.place, field.stem)).or_default().push(cut.key);
            }
        }
        // With `a_pos_x` and `a_vel_x`, the longer field `pos_x` leaves the right keys, and `x` does not.
        // With `east.x` and `east.y`, the field is rather `x` than `east`.
        let is_own_name = |words: &[String]| words.iter().any(|word| word == "x" || word == "lon");
        let best = by_field
            .into_iter()
            .max_by_key(|((_, words), keys)| (keys.len() > 1, words.len(), is_own_name(words), keys.len()));
        let ((place, _), mut names) = best?;

        // With `a_x` and `a_acc_x`, the key `a_acc` is that of `a` and a part of a field.
        let all: HashSet<&str> = names.iter().copied().collect();
        let extends =
            |cut: &Cut<'_>| cut.place == place && all.contains(cut.key) && !cut.field.contains(char::is_numeric);
        let mut seen = HashSet::new();
        names.retain(|key| seen.insert(*key) && !cuts(key).iter().any(extends));
        Some(Self { names, place })
    }
}

/// Where a name has no more than a blank one beside it, the two are x and y, as under a merged cell.
fn with_pairs_named(columns: &[String]) -> Vec<String> {
    let mut named = columns.to_vec();
    for second in 1..columns.len() {
        let name = &columns[second - 1];
        if columns[second].is_empty() && !name.is_empty() && Name::new(name).role() != Some(Role::Time) {
            named[second - 1] = format!("{name}.x");
            named[second] = format!("{name}.y");
        }
    }
    named
}

/// What to add to the error for a table without a position, if its columns come in groups.
pub(crate) fn advice(columns: &[String], options: &Options) -> String {
    let has = |role: Role| columns.iter().any(|name| Name::new(name).role() == Some(role));
    let mut advice = String::new();
    if !options.wide {
        let paired = with_pairs_named(columns);
        let keys = Keys::of(columns, options).or_else(|| Keys::of(&paired, options));
        if let Some(keys) = keys.filter(|keys| keys.names.len() > 1) {
            advice = format!(
                "; {} each have columns of their own: give --wide if they are objects",
                listed(keys.names.iter())
            );
            if options.front.is_none() && options.back.is_none() {
                advice += ", or --front NAME --back NAME if they are points of one body";
            }
        }
    }
    if has(Role::X1) && has(Role::Y1) && !options.box_corner {
        advice += "; give --box if the columns are those of a box";
    }
    advice
}

/// A wide table as a long one.
pub(crate) struct Wide {
    /// The columns of the long table.
    pub(crate) columns: Vec<String>,
    /// No name says x or y: they are pairs of a name and a blank, as any title of a sheet is too.
    pub(super) has_bare_pairs: bool,
    objects: Vec<Object>,
    /// It stands for the time if no column does.
    rows_before: u64,
}

struct Object {
    name: String,
    /// For each column of the long table.
    origins: Vec<Origin>,
}

#[derive(Clone, Copy, PartialEq)]
enum Origin {
    Column(usize),
    ObjectName,
    RowNumber,
    Blank,
}

impl Wide {
    /// `title` names an object whose columns have no key. The long table may still lack its time.
    pub(crate) fn new(columns: &[String], title: &str, options: &Options) -> Result<Self, String> {
        let has_bare_pairs = Keys::of(columns, options).is_none();
        let columns = if has_bare_pairs { with_pairs_named(columns) } else { columns.to_vec() };
        let Some(keys) = Keys::of(&columns, options) else {
            let found = listed(columns.iter());
            return Err(format!("--wide needs columns for each object, such as `a_x` and `a_y`: found {found}"));
        };
        let objects = keys.names.iter().map(|&name| Object { name: name.to_owned(), origins: Vec::new() }).collect();
        let mut wide = Self { columns: Vec::new(), has_bare_pairs, objects, rows_before: 0 };

        let places: HashMap<String, usize> = keys.names.iter().map(|key| key.to_lowercase()).zip(0..).collect();
        let mut without_key = Vec::new();
        for (column, name) in columns.iter().enumerate() {
            let fitting = cuts(name).into_iter().filter(|cut| cut.place == keys.place);
            let owned = fitting.filter_map(|cut| Some((*places.get(&cut.key.to_lowercase())?, cut)));
            match owned.max_by_key(|(_, cut)| cut.key.len()) {
                Some((object, cut)) => wide.assign(object, &cut.field, column)?,
                None => without_key.push(column),
            }
        }
        wide.add_ids();
        wide.add_shared(&columns, &without_key, title, options)?;
        Ok(wide)
    }

    fn field_called(&self, name: &str) -> Option<usize> {
        self.columns.iter().position(|known| known.eq_ignore_ascii_case(name))
    }

    /// Adds a column to the long table, and gives its place.
    fn add_field(&mut self, name: &str, origin: Origin) -> usize {
        self.columns.push(name.to_owned());
        for object in &mut self.objects {
            object.origins.push(origin);
        }
        self.columns.len() - 1
    }

    fn assign(&mut self, object: usize, field: &str, column: usize) -> Result<(), String> {
        let place = self.field_called(field).unwrap_or_else(|| self.add_field(field, Origin::Blank));
        if self.columns.len() > MOST_FIELDS {
            return Err(format!("the objects have more kinds of column than the limit of {MOST_FIELDS}"));
        }
        let object = &mut self.objects[object];
        if object.origins[place] != Origin::Blank {
            return Err(format!("two columns are the {} of {}", listed([field].iter()), listed([&object.name].iter())));
        }
        object.origins[place] = Origin::Column(column);
        Ok(())
    }

    /// An object is called by its key, unless it has a column for its name, as `agent1` beside `x1` is.
    fn add_ids(&mut self) {
        let is_id = |field: &String| {
            let name = Name::new(field);
            name.guess.is_some_and(|guess| guess.role == Role::Id && (guess.rank <= Rank::Usual || name.core == "name"))
        };
        let place = self.columns.iter().position(is_id).unwrap_or_else(|| self.add_field("id", Origin::Blank));
        "id".clone_into(&mut self.columns[place]);
        for object in self.objects.iter_mut().filter(|object| object.origins[place] == Origin::Blank) {
            object.origins[place] = Origin::ObjectName;
        }
    }

    /// Columns without a key hold for all objects. But a plain `x` beside `x_other` is that of one more object.
    fn add_shared(
        &mut self,
        columns: &[String],
        without_key: &[usize],
        title: &str,
        options: &Options,
    ) -> Result<(), String> {
        let is_own_x = |&column: &usize| starts_position(&Name::new(&columns[column]), options);
        let has_own_object = without_key.iter().any(is_own_x);
        let own_fields = self.columns.len();
        if has_own_object {
            let origins =
                self.columns.iter().map(|field| if field == "id" { Origin::ObjectName } else { Origin::Blank });
            self.objects.insert(0, Object { name: title.to_owned(), origins: origins.collect() });
        }
        for &column in without_key.iter().filter(|&&column| !columns[column].is_empty()) {
            let name = &columns[column];
            match self.field_called(name).filter(|&place| place < own_fields) {
                Some(place) if has_own_object => self.objects[0].origins[place] = Origin::Column(column),
                Some(_) => {}
                None if self.columns.len() < MOST_FIELDS => _ = self.add_field(name, Origin::Column(column)),
                None => return Err(format!("the objects share more columns than the limit of {MOST_FIELDS}")),
            }
        }
        Ok(())
    }

    /// Lets the rows count as times, from 1, unless a column may have them. Says whether they do.
    pub(crate) fn count_rows_if_untimed(&mut self, options: &Options) -> bool {
        let is_time = |name: &String| matches!(Name::new(name).role(), Some(Role::Time | Role::Date));
        let is_untimed = !self.columns.iter().any(is_time) && !options.roles.iter().any(|(role, _)| is_time(role));
        if is_untimed {
            self.add_field("frame", Origin::RowNumber);
        }
        is_untimed
    }

    pub(crate) fn names(&self) -> impl Iterator<Item = &str> {
        self.objects.iter().map(|object| object.name.as_str())
    }

    /// Visits the rows of the long table that a row of the wide one makes.
    pub(crate) fn split<E>(
        &mut self,
        row: &dyn Cells,
        mut visit: impl FnMut(&dyn Cells) -> Result<(), E>,
    ) -> Result<(), E> {
        self.rows_before += 1;
        let number = self.rows_before.to_string();
        for object in &self.objects {
            visit(&LongRow { row, object, number: &number })?;
        }
        Ok(())
    }
}

struct LongRow<'a> {
    row: &'a dyn Cells,
    object: &'a Object,
    number: &'a str,
}

impl Cells for LongRow<'_> {
    fn line(&self) -> u64 {
        self.row.line()
    }

    fn get(&self, column: usize) -> Option<&str> {
        match self.object.origins[column] {
            Origin::Column(column) => self.row.get(column),
            Origin::ObjectName => Some(&self.object.name),
            Origin::RowNumber => Some(self.number),
            Origin::Blank => Some(""),
        }
    }

    fn name(&self, column: usize) -> Option<&str> {
        if let Origin::Column(column) = self.object.origins[column] { self.row.name(column) } else { self.get(column) }
    }
}
