//! A listing while it is read. This is the one part of reading that knows the calculus.

use super::granularity::{self, Declarations};
use super::name::Name;
use crate::Error;
use crate::table::listing::{Listing, MAX_M, Section, check_granularity};
use opra_calculi::{Calculus, Operation};
use opra_relation::{BaseRelation, Granularity, Watch, excerpt};

/// The largest table file. The table for m = 16 takes 6 to 9 GB.
pub(super) const LARGEST_MIB: u64 = 16 << 10;
pub(super) const WANTED: &str =
    "GQR's .comp, .conv or .spec, SparQ's def-calculus, CSV with the header ab,bc,ac, or JSON";

/// A relation that has been read: its number in another calculus, or a packed [`Name`] of OPRA.
#[derive(Clone, Copy)]
pub(super) struct Relation(u16);

pub(super) struct Draft {
    /// Until m is known, it has the largest, so that every name can be read.
    listing: Listing,
    m_is_known: bool,
    /// The calculus, unless it is OPRA.
    calculus: Option<Calculus>,
    declarations: Declarations,
    /// The file being read.
    file: String,
    watch: Watch,
}

impl Draft {
    pub(super) fn new(
        file: &str,
        calculus: Option<&Calculus>,
        m: Option<Granularity>,
        watch: &Watch,
    ) -> Result<Self, Error> {
        let mut draft = Self {
            listing: Listing::empty(Granularity::new(MAX_M).expect("a granularity")),
            m_is_known: false,
            calculus: calculus.cloned(),
            declarations: Declarations { file: file.to_owned(), identity_line: 0, relations_line: 0 },
            file: file.to_owned(),
            watch: watch.clone(),
        };
        if let Some(m) = m {
            draft.state_m(m).map_err(|cause| Error::of(file, cause))?;
        }
        Ok(draft)
    }

    /// Goes on in a file that the first one names.
    pub(super) fn enter_file(&mut self, file: &str) {
        self.file = file.to_owned();
    }

    /// Takes m from a statement in the file.
    pub(super) fn state_m(&mut self, m: Granularity) -> Result<(), String> {
        if self.m_is_known && m != self.listing.m {
            return Err(format!("the file is for m = {m}, but m = {} was asked for", self.listing.m));
        }
        check_granularity(m)?;
        self.listing.m = m;
        self.m_is_known = true;
        Ok(())
    }

    /// Takes GQR's `calculus_size`, the number of base relations. For OPRA it tells m.
    pub(super) fn state_size(&mut self, size: &str) -> Result<(), String> {
        if let Some(calculus) = &self.calculus {
            let count = calculus.relations().len();
            if size.parse() == Ok(count) {
                return Ok(());
            }
            return Err(format!("calculus_size is `{}`, but {} has {count} relations", excerpt(size), calculus.name()));
        }
        let mut granularities = (1..=MAX_M).filter_map(|m| Granularity::new(m).ok());
        match granularities.find(|m| size.parse() == Ok(m.relation_count())) {
            Some(m) => self.state_m(m),
            None => Err(format!("calculus_size `{}` is not 16m² + 4m for any m up to {MAX_M}", excerpt(size))),
        }
    }

    /// The relation that has this name.
    #[inline]
    pub(super) fn relation(&self, name: &[u8]) -> Result<Relation, String> {
        if self.calculus.is_none()
            && let Some(name) = Name::plain(name)
            && name.largest_sector() < self.listing.m.sectors()
        {
            return Ok(Relation(name.packed()));
        }
        self.parse_relation(&String::from_utf8_lossy(name))
    }

    fn parse_relation(&self, name: &str) -> Result<Relation, String> {
        use opra_relation::Error::{SectorOutOfRange, WordUnavailable};
        if let Some(calculus) = &self.calculus {
            let number = calculus.relation(name).map_err(|error| error.to_string())?;
            return Ok(Relation(number as u16));
        }
        match BaseRelation::parse(self.listing.m, name) {
            Ok(relation) => Ok(Relation(Name::of(relation).packed())),
            Err(WordUnavailable { .. }) if !self.m_is_known => {
                Err(format!("`{}` is in words, whose meaning depends on m: give --m", excerpt(name)))
            }
            Err(SectorOutOfRange { sector, .. }) if !self.m_is_known => {
                Err(format!("sector {sector} is too large for any m up to the limit of {MAX_M}"))
            }
            Err(other) => Err(other.to_string()),
        }
    }

    /// Adds a result to the composition that `end_composition` will close.
    #[inline]
    pub(super) fn add_result(&mut self, name: &[u8]) -> Result<(), String> {
        let result = self.relation(name)?;
        self.listing.composition.push_result(result.0);
        Ok(())
    }

    /// Adds the results in a list that blanks, commas or semicolons separate.
    pub(super) fn add_results(&mut self, list: &[u8]) -> Result<(), String> {
        if list.is_ascii() {
            let names = list.split(|&byte| byte <= b' ' || byte == b',' || byte == b';');
            for name in names.filter(|name| !name.is_empty()) {
                self.add_result(name)?;
            }
        } else {
            // Some blanks, such as the no-break space, take several bytes.
            let text = String::from_utf8_lossy(list);
            let names = text.split(|letter: char| letter.is_whitespace() || letter == ',' || letter == ';');
            for name in names.filter(|name| !name.is_empty()) {
                self.add_result(name.as_bytes())?;
            }
        }
        Ok(())
    }

    pub(super) fn end_composition(&mut self, ab: Relation, bc: Relation, line: u64) -> Result<(), String> {
        if self.watch.is_stopped() {
            return Err("the work was stopped".into());
        }
        self.section(Operation::Composition).end_row(&[ab.0, bc.0], line)
    }

    /// Adds a row of an operation with one operand.
    pub(super) fn add_unary(
        &mut self,
        operation: Operation,
        operand: Relation,
        results: &[Relation],
        line: u64,
    ) -> Result<(), String> {
        if !self.unary_operations().contains(&operation) {
            return Err(format!("this calculus has no {}", operation.name()));
        }
        let section = self.section(operation);
        for result in results {
            section.push_result(result.0);
        }
        section.end_row(&[operand.0], line)
    }

    /// The calculus's operation with one operand that has this name, in any letter case.
    pub(super) fn unary_named(&self, name: &str) -> Option<Operation> {
        self.unary_operations().iter().copied().find(|operation| operation.name().eq_ignore_ascii_case(name))
    }

    fn unary_operations(&self) -> &'static [Operation] {
        Operation::unary(self.calculus.as_ref().map_or(2, Calculus::arity))
    }

    /// Whether a converse has to be written as exactly one relation. Other calculi may give a set.
    pub(super) fn converse_is_one_relation(&self) -> bool {
        self.calculus.is_none()
    }

    /// Notes that the file being read should hold every composition, even if it turns out to have none.
    pub(super) fn expect_compositions(&mut self) {
        self.section(Operation::Composition);
    }

    /// The same for an operation with one operand, if the calculus has it.
    pub(super) fn expect_unary(&mut self, operation: Operation) {
        if self.unary_operations().contains(&operation) {
            self.section(operation);
        }
    }

    /// The section of an operation. The first file that speaks of it should hold all of it.
    fn section(&mut self, operation: Operation) -> &mut Section {
        let section = self.listing.section_mut(operation);
        if section.file.is_none() {
            section.file = Some(self.file.clone());
        }
        section
    }

    pub(super) fn declare_identity(&mut self, identity: Relation, line: u64) {
        self.listing.identity = Some(identity.0.into());
        self.declarations.identity_line = line;
    }

    pub(super) fn declare_relations(&mut self, relations: &[Relation], line: u64) {
        self.listing.relations = Some(relations.iter().map(|relation| relation.0.into()).collect());
        self.declarations.relations_line = line;
    }

    /// Settles m, and with it the numbers of OPRA's relations.
    pub(super) fn finish(self) -> Result<Listing, Error> {
        let Self { mut listing, m_is_known, calculus, declarations, .. } = self;
        if listing.sections().all(|section| section.file.is_none()) {
            return Err(Error::of(&declarations.file, format!("no table found: expected {WANTED}")));
        }
        if let Some(calculus) = calculus {
            listing.m = calculus.m();
            return Ok(listing);
        }
        let mut advice = "";
        if !m_is_known {
            listing.m = granularity::infer(&listing, &declarations)?;
            advice = " (m was taken from the rows; if that is wrong, give --m)";
        }
        granularity::check_sectors(&listing, &declarations, advice)?;
        let m = listing.m;
        listing.renumber(|packed| Name::unpacked(packed).number_at(m));
        Ok(listing)
    }
}
