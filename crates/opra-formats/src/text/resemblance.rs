//! The message for a file that fits no format: that of the one it most resembles.

use crate::error::listed;
use crate::{Error, Input};
use opra_relation::excerpt;

/// A sheet's header is looked for among this many lines.
const FIRST_LINES: usize = 50;

/// `what` was to be read from `input`, in one of the formats `wanted`, whose CSV has the `columns`.
pub(crate) fn misfit(input: &Input, what: &str, columns: &[&str], wanted: &str) -> Error {
    let lines = || (1..).zip(input.head().lines()).filter(|(_, line)| !line.trim().is_empty()).take(FIRST_LINES);
    // A title above the header has fewer of the wanted names than the header, or fewer cells.
    let score = |cells: &Vec<&str>| {
        (columns.iter().filter(|name| cells.iter().any(|cell| cell.eq_ignore_ascii_case(name))).count(), cells.len())
    };
    let rows = lines().map(|(number, line)| (number, cells(line))).filter(|(_, cells)| cells.len() > 1);
    if let Some((line, found)) = rows.min_by_key(|(_, cells)| std::cmp::Reverse(score(cells))) {
        let (needed, found) = (listed(columns.iter()), listed(found.iter()));
        return Error::at(input.name(), line, format!("a {what} as CSV needs the columns {needed}: found {found}"));
    }
    let (line, text) = lines().find(|(_, line)| !line.starts_with(['#', ';'])).or(lines().next()).unwrap_or((1, ""));
    Error::at(input.name(), line, format!("no {what} found: expected {wanted}, found `{}`", excerpt(text.trim())))
}

/// The line, cut at the separator that gives the most cells.
fn cells(line: &str) -> Vec<&str> {
    let cut = |separator: char| line.split(separator).map(|cell| cell.trim().trim_matches('"')).collect::<Vec<_>>();
    [',', ';', '\t', '|'].map(cut).into_iter().max_by_key(Vec::len).unwrap_or_default()
}
