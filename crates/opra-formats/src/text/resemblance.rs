//! The message for a file that fits no format: that of the one it most resembles.

use super::input::Input;
use crate::error::{Error, listed};
use opra_relation::excerpt;
use std::cmp::Reverse;

/// A sheet's header is looked for among this many lines.
const FIRST_LINES: usize = 50;

struct Line<'a> {
    number: u64,
    text: &'a str,
}

/// `what` was to be read from `input`, in one of the formats `wanted`, whose CSV has the `columns`.
pub(crate) fn misfit(input: &Input, what: &str, columns: &[&str], wanted: &str) -> Error {
    let numbered = input.head().lines().zip(1..).map(|(text, number)| Line { number, text });
    let lines: Vec<Line<'_>> = numbered.filter(|line| !line.text.trim().is_empty()).take(FIRST_LINES).collect();

    let rows = lines.iter().filter(|line| cells(line.text).len() > 1);
    if let Some(header) = rows.min_by_key(|line| Reverse(likeness(line.text, columns))) {
        let needed = listed(columns.iter());
        let found = listed(cells(header.text).iter());
        let cause = format!("a {what} as CSV needs the columns {needed}: found {found}");
        return Error::at(input.name(), header.number, cause);
    }

    let no_comment = lines.iter().find(|line| !line.text.starts_with(['#', ';']));
    let shown = no_comment.or(lines.first()).unwrap_or(&Line { number: 1, text: "" });
    let cause = format!("no {what} found: expected {wanted}, found `{}`", excerpt(shown.text.trim()));
    Error::at(input.name(), shown.number, cause)
}

/// How many of the columns a line names, and how many cells it has. A title has fewer than the header below it.
fn likeness(line: &str, columns: &[&str]) -> (usize, usize) {
    let cells = cells(line);
    let named = columns.iter().filter(|name| cells.iter().any(|cell| cell.eq_ignore_ascii_case(name)));
    (named.count(), cells.len())
}

/// The line, cut at the separator that gives the most cells.
fn cells(line: &str) -> Vec<&str> {
    let separators = [',', ';', '\t', '|'].into_iter();
    let separator = separators.max_by_key(|&separator| line.matches(separator).count()).unwrap_or(',');
    line.split(separator).map(|cell| cell.trim().trim_matches('"')).collect()
}
