//! What a table claims, right or wrong, at two bytes an entry.

pub(super) mod draft;
pub(super) mod other;

use super::name::Name;
use opra_relation::{BaseRelation, Granularity};

/// Enough for the whole table at m = 16.
const MOST_ENTRIES: usize = 1_200_000_000;
const MOST_ROWS: usize = 20_000_000;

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
