//! Audits a table file of whichever calculus it is.

use super::other::audit_claims;
use super::{Audit, Error, judge};
use opra_calculi::{Calculus, Table};
use opra_formats::{Format, Input, table};
use opra_reason::Limits;
use opra_relation::Granularity;

/// Reads a table and judges it. Its calculus is the one that is named, or else the one whose
/// relations it has; `opra` names OPRA_m itself.
pub fn audit_file(
    input: Input,
    calculus: Option<&str>,
    m: Option<Granularity>,
    limits: &Limits,
) -> Result<(Format, Audit), Error> {
    let calculus = match calculus {
        Some(name) if name.eq_ignore_ascii_case("opra") => None,
        Some(name) => {
            // The file may tell the granularity that the name leaves out.
            let told =
                || table::recognise(&input).filter(|told| m.is_none() && told.name().starts_with(&format!("{name}-")));
            Some(Calculus::named(name, m).or_else(|error| told().ok_or(error))?)
        }
        None => table::recognise(&input),
    };
    let Some(calculus) = calculus else {
        let (format, table) = table::read(input, m)?;
        return Ok((format, judge::judge(&table, &[])?));
    };
    if let Some(m) = m.filter(|&m| m != calculus.m()) {
        return Err(Error::Limit(format!(
            "{}: the table is of {}, but m = {m} was asked for",
            input.name(),
            calculus.name()
        )));
    }
    let (format, claims) = table::read_claims(input, &calculus)?;
    Ok((format, audit_claims(&claims, &Table::derive(&calculus, limits)?)?))
}
