//! Works out the m of a table of OPRA, and checks every name against it.
//! The listings here hold packed [`Name`]s, and not yet numbers.

use super::name::Name;
use crate::Error;
use crate::table::listing::{Listing, MAX_M};
use opra_relation::Granularity;

/// Where the declarations of a table stand, for messages. Its rows know their own places.
pub(super) struct Declarations {
    pub(super) file: String,
    pub(super) identity_line: u64,
    pub(super) relations_line: u64,
}

/// A sector that a file has, and where.
#[derive(Clone, Copy)]
struct Mention<'a> {
    sector: u32,
    file: &'a str,
    line: u64,
}

impl Mention<'_> {
    fn error(self, cause: String) -> Error {
        Error::at(self.file, self.line, cause)
    }
}

/// A table lists every sector, so m is determined if 0 to 4m − 1 all occur and nothing else does.
/// Only the keys count: a wrong entry must not change m.
pub(super) fn infer(listing: &Listing, declarations: &Declarations) -> Result<Granularity, Error> {
    let mut is_seen = [false; 4 * MAX_M as usize];
    let mut largest: Option<Mention> = None;
    for (name, mention) in keys(listing, declarations) {
        for sector in name.sectors() {
            is_seen[sector as usize] = true;
        }
        if largest.is_none_or(|largest| mention.sector > largest.sector) {
            largest = Some(mention);
        }
    }
    let Some(largest) = largest else {
        return Err(Error::of(&declarations.file, "the table has no rows, so m is unknown: give --m"));
    };
    let sectors = largest.sector + 1;
    match Granularity::new(sectors / 4) {
        Ok(m) if m.sectors() == sectors && !is_seen[..sectors as usize].contains(&false) => Ok(m),
        _ => Err(largest.error(format!(
            "the rows do not determine m (the largest sector, {}, is on this line): give --m",
            largest.sector
        ))),
    }
}

/// Refuses the first sector that the listing's m lacks, and adds `advice` to the reason.
pub(super) fn check_sectors(listing: &Listing, declarations: &Declarations, advice: &str) -> Result<(), Error> {
    let m = listing.m;
    let check = |mention: Mention| {
        if mention.sector < m.sectors() {
            return Ok(());
        }
        let cause = opra_relation::Error::SectorOutOfRange { sector: mention.sector.to_string(), m };
        Err(mention.error(format!("{cause}{advice}")))
    };
    for (_, mention) in keys(listing, declarations) {
        check(mention)?;
    }
    for section in listing.sections() {
        let file = section.file.as_deref().unwrap_or_default();
        for row in section.rows() {
            let sector = row.results.iter().map(|&result| Name::unpacked(result).largest_sector()).fold(0, u32::max);
            check(Mention { sector, file, line: row.line })?;
        }
    }
    if let Some(identity) = listing.identity {
        let sector = Name::unpacked(identity as u16).largest_sector();
        check(Mention { sector, file: &declarations.file, line: declarations.identity_line })?;
    }
    Ok(())
}

/// The names that a table lists things by, each with its largest sector: the base relations, then all operands.
fn keys<'a>(listing: &'a Listing, declarations: &'a Declarations) -> impl Iterator<Item = (Name, Mention<'a>)> {
    let listed = listing.relations.iter().flatten();
    let listed = listed.map(|&relation| key(relation as u16, &declarations.file, declarations.relations_line));
    let operands = listing.sections().flat_map(|section| {
        let file = section.file.as_deref().unwrap_or_default();
        section.rows().flat_map(move |row| row.operands.iter().map(move |&operand| key(operand, file, row.line)))
    });
    listed.chain(operands)
}

fn key(packed: u16, file: &str, line: u64) -> (Name, Mention<'_>) {
    let name = Name::unpacked(packed);
    (name, Mention { sector: name.largest_sector(), file, line })
}
