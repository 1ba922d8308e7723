//! The two views of a [`Listing`] that users get: [`Table`], in OPRA's relations, and [`Claims`], as plain data.

use super::listing::{self, Listing, Section};
use super::read::read_listing;
use crate::{Error, Format, Input};
use opra_calculi::{Calculus, Operation};
use opra_relation::{BaseRelation, Granularity, RelationSet, Watch};

/// Reads a table in any format, as a stream. Without `m`, the file has to determine it.
/// A GQR `.spec` brings in the files that it names.
pub fn read(input: Input, m: Option<Granularity>) -> Result<(Format, Table), Error> {
    let (format, listing) = read_listing(input, None, m, &Watch::default())?;
    Ok((format, Table { listing }))
}

/// As [`read`], for a table of another calculus. [`recognise`](super::recognise) tells which.
pub fn read_claims(input: Input, calculus: &Calculus) -> Result<(Format, Claims), Error> {
    let (format, listing) = read_listing(input, Some(calculus), None, &Watch::default())?;
    Ok((format, Claims::from_listing(calculus, listing)))
}

/// The claims of a table, in the order of its file, repeats included.
#[derive(Clone, Debug)]
pub struct Table {
    listing: Listing,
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
    entries: &'a [u16],
}

impl Row<'_> {
    /// The claimed relations A–C.
    #[inline]
    pub fn entries(&self) -> impl Iterator<Item = BaseRelation> + '_ {
        self.entries.iter().filter_map(|&number| BaseRelation::from_index(self.ab.m(), number.into()))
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
    pub const MAX_M: u32 = listing::MAX_M;

    /// A table that claims nothing yet, for answers that come from no file.
    pub fn new(m: Granularity) -> Result<Self, String> {
        listing::check_granularity(m)?;
        Ok(Self { listing: Listing::empty(m) })
    }

    /// Adds a claimed composition.
    pub fn push_row(&mut self, ab: BaseRelation, bc: BaseRelation, entries: &RelationSet) -> Result<(), String> {
        let operands = [self.number(ab)?, self.number(bc)?];
        self.require(entries.m())?;
        for index in entries.indices() {
            self.listing.composition.push_result(index as u16);
        }
        self.listing.composition.end_row(&operands, 0)
    }

    /// Adds a claimed converse.
    pub fn push_converse(&mut self, relation: BaseRelation, converse: BaseRelation) -> Result<(), String> {
        let operand = self.number(relation)?;
        let result = self.number(converse)?;
        let section = self.listing.section_mut(Operation::Converse);
        section.push_result(result);
        section.end_row(&[operand], 0)
    }

    /// The granularity.
    pub fn m(&self) -> Granularity {
        self.listing.m
    }

    /// The number of composition rows.
    pub fn row_count(&self) -> usize {
        self.listing.composition.row_count()
    }

    /// The composition row at `place`, which must be below [`row_count`](Self::row_count).
    pub fn row(&self, place: usize) -> Row<'_> {
        let row = self.listing.composition.row(place);
        let ab = self.relation(row.operands[0].into());
        let bc = self.relation(row.operands[1].into());
        Row { ab, bc, line: row.line, entries: row.results }
    }

    /// The claimed converses.
    pub fn converses(&self) -> impl Iterator<Item = Converse> + '_ {
        self.listing.unary.iter().flat_map(Section::rows).map(|row| Converse {
            relation: self.relation(row.operands[0].into()),
            converse: self.relation(row.results[0].into()),
            line: row.line,
        })
    }

    /// The claimed identity, if the file names one.
    pub fn identity(&self) -> Option<BaseRelation> {
        self.listing.identity.map(|number| self.relation(number))
    }

    /// The list of base relations, if the file has one.
    pub fn relations(&self) -> Option<Vec<BaseRelation>> {
        let numbers = self.listing.relations.as_ref()?;
        Some(numbers.iter().map(|&number| self.relation(number)).collect())
    }

    /// The file that should hold every composition, if there is one.
    pub fn composition_file(&self) -> Option<&str> {
        self.listing.composition.file.as_deref()
    }

    /// The file that should hold every converse, if there is one.
    pub fn converse_file(&self) -> Option<&str> {
        self.listing.unary.first()?.file.as_deref()
    }

    /// The claims, as the judge takes them.
    #[doc(hidden)]
    pub fn listing(&self) -> &Listing {
        &self.listing
    }

    fn require(&self, m: Granularity) -> Result<(), String> {
        self.m().require(m).map_err(|error| error.to_string())
    }

    fn number(&self, relation: BaseRelation) -> Result<u16, String> {
        self.require(relation.m())?;
        Ok(relation.index() as u16)
    }

    fn relation(&self, number: usize) -> BaseRelation {
        BaseRelation::from_index(self.m(), number as u64).expect("a table holds only relations of its granularity")
    }
}

/// The claims of a table, with relations by their numbers.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Claims {
    /// The calculus.
    pub calculus: Calculus,
    /// Each operation that the table sets out to give whole, with the file that should hold it.
    pub operations: Vec<(Operation, String)>,
    /// The rows of all operations, repeats included.
    pub rows: Vec<Claim>,
    /// The identity, if the file names one.
    pub identity: Option<usize>,
    /// The list of base relations, if the file has one.
    pub relations: Option<Vec<usize>>,
}

/// One row.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Claim {
    /// The operation.
    pub operation: Operation,
    /// Its operands.
    pub operands: Vec<usize>,
    /// The claimed results.
    pub results: Vec<usize>,
    /// The line in the operation's file.
    pub line: u64,
}

impl Claims {
    fn from_listing(calculus: &Calculus, listing: Listing) -> Self {
        let mut operations = Vec::new();
        for section in listing.sections() {
            if let Some(file) = &section.file {
                operations.push((section.operation, file.clone()));
            }
        }
        let widened = |numbers: &[u16]| numbers.iter().copied().map(usize::from).collect();
        let mut rows = Vec::new();
        for section in listing.unary.iter().chain([&listing.composition]) {
            for row in section.rows() {
                rows.push(Claim {
                    operation: section.operation,
                    operands: widened(row.operands),
                    results: widened(row.results),
                    line: row.line,
                });
            }
        }
        Self { calculus: calculus.clone(), operations, rows, identity: listing.identity, relations: listing.relations }
    }

    /// The claims, as the judge takes them. The fields are public, so a row may have been made unfit.
    #[doc(hidden)]
    pub fn to_listing(&self) -> Result<Listing, String> {
        let mut listing = Listing::empty(self.calculus.m());
        listing.identity = self.identity;
        listing.relations = self.relations.clone();
        for (operation, file) in &self.operations {
            let section = listing.section_mut(*operation);
            section.file = Some(file.clone());
            for claim in self.rows.iter().filter(|claim| claim.operation == *operation) {
                if claim.operands.len() != section.operand_count() {
                    return Err(format!("a row of {} has {} operands", operation.name(), claim.operands.len()));
                }
                for result in self.narrowed(&claim.results)? {
                    section.push_result(result);
                }
                section.end_row(&self.narrowed(&claim.operands)?, claim.line)?;
            }
        }
        Ok(listing)
    }

    fn narrowed(&self, numbers: &[usize]) -> Result<Vec<u16>, String> {
        match numbers.iter().find(|&&number| number >= self.calculus.relations().len()) {
            Some(number) => Err(format!("{} has no relation number {number}", self.calculus.name())),
            None => Ok(numbers.iter().map(|&number| number as u16).collect()),
        }
    }
}
