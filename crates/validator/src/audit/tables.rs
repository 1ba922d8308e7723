//! The ways to audit a table. Each finds the claims and their truth, and hands both to the judge.

use super::error::Error;
use super::judge::judge;
use super::report::Audit;
use opra_calculi::Calculus;
use opra_formats::table::{self, Claims, Table};
use opra_formats::{Format, Input};
use opra_geom::Oracle;
use opra_reason::Limits;
use opra_relation::{Granularity, Watch};

/// Reads a table and judges it. Its calculus is the one that is named, or else the one whose
/// relations it has; `opra` names OPRA_m itself. The limits' flag ends it with [`Error::Stopped`].
pub fn audit_file(
    input: Input,
    calculus: Option<&str>,
    m: Option<Granularity>,
    limits: &Limits,
) -> Result<(Format, Audit), Error> {
    let watch = Watch::sharing(&limits.stop, &limits.progress);
    let calculus = calculus_of(&input, calculus, m)?;
    if let (Some(calculus), Some(m)) = (&calculus, m)
        && m != calculus.m()
    {
        let cause = format!("the table is of {}, but m = {m} was asked for", calculus.name());
        return Err(Error::Limit(format!("{}: {cause}", input.name())));
    }
    let read = table::read_listing(input, calculus.as_ref(), m.filter(|_| calculus.is_none()), &watch);
    if watch.is_stopped() {
        return Err(Error::Stopped);
    }
    let (format, listing) = read?;
    let audit = match &calculus {
        None => judge(&listing, &[], &Oracle::new(listing.m)?, &watch)?,
        Some(calculus) => judge(&listing, &[], &opra_calculi::Table::derive(calculus, limits)?, &watch)?,
    };
    Ok((format, audit))
}

/// The calculus of a file, unless it is OPRA.
fn calculus_of(input: &Input, name: Option<&str>, m: Option<Granularity>) -> Result<Option<Calculus>, Error> {
    let Some(name) = name else { return Ok(table::recognise(input)) };
    if name.eq_ignore_ascii_case("opra") {
        return Ok(None);
    }
    let refusal = match Calculus::named(name, m) {
        Ok(calculus) => return Ok(Some(calculus)),
        Err(refusal) => refusal,
    };
    // The file may tell the granularity that the name leaves out.
    match table::recognise(input) {
        Some(calculus) if m.is_none() && calculus.name().starts_with(&format!("{name}-")) => Ok(Some(calculus)),
        _ => Err(refusal.into()),
    }
}

/// Judges every claim of a table, and reports the rows that it should have and lacks.
pub fn audit_table(table: &Table) -> Result<Audit, Error> {
    audit_table_watched(table, &Watch::default())
}

/// As [`audit_table`]. The watch's steps are the rows that are compared with geometry, which a search
/// for a convention does more than once. A stop is [`Error::Stopped`].
pub fn audit_table_watched(table: &Table, watch: &Watch) -> Result<Audit, Error> {
    judge(table.listing(), &[], &Oracle::new(table.m())?, watch)
}

/// Judges every claim of a table of another calculus, and reports the rows that it should have and lacks.
/// A wrong row of converse, inverse, shortcut or homing counts as a wrong converse.
pub fn audit_claims(claims: &Claims, truth: &opra_calculi::Table) -> Result<Audit, Error> {
    let claimed = claims.calculus.name();
    if claimed != truth.calculus().name() || claims.calculus.relations() != truth.calculus().relations() {
        return Err(Error::Limit(format!("the table is of {claimed}, not of {}", truth.calculus().name())));
    }
    judge(&claims.to_listing().map_err(Error::Limit)?, &[], truth, &Watch::default())
}
