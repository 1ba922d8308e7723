//! Writes cells so that they read back unchanged, and so that no spreadsheet runs a user's text as a formula.

use std::borrow::Cow;
use std::io::{self, Write};

/// Starts a cell that holds its text as a JSON string.
pub(super) const ESCAPED: &str = "'\\";
/// A spreadsheet runs a cell that starts with one of these as a formula.
const FORMULA_STARTS: [char; 5] = ['=', '+', '-', '@', '\t'];
/// Reading turns these into others, or takes them for the sign of a binary file.
const LOST_IN_READING: [char; 3] = ['\r', '\0', '\u{1A}'];
/// What a spreadsheet calls the row that it sums a table in.
const TOTALS: [&str; 4] = ["total", "totals", "grand total", "sum"];

pub(super) fn is_totals(text: &str) -> bool {
    TOTALS.iter().any(|name| name.eq_ignore_ascii_case(text))
}

/// A text that only looks guarded is guarded too, so that reading can tell the two apart.
pub(super) fn needs_guard(text: &str) -> bool {
    text.trim_start_matches('\'').starts_with(FORMULA_STARTS)
}

/// Users' text as a cell that a spreadsheet shows rather than runs.
pub(crate) fn guarded(text: &str) -> Cow<'_, str> {
    let text: Cow<'_, str> = if needs_guard(text) { format!("'{text}").into() } else { text.into() };
    if text.contains(LOST_IN_READING) || text.starts_with(ESCAPED) {
        return format!("{ESCAPED}{}", serde_json::Value::from(text)).into();
    }
    text
}

/// Adds a cell, in quotes if it would read back otherwise without them.
pub(crate) fn push_cell(row: &mut Vec<u8>, cell: &[u8]) {
    let text = String::from_utf8_lossy(cell);
    if text.contains([',', '"', '\n', '\r']) || text.starts_with('#') || text.trim() != text || is_totals(&text) {
        row.push(b'"');
        row.extend(text.replace('"', "\"\"").bytes());
        row.push(b'"');
    } else {
        row.extend_from_slice(cell);
    }
}

/// Writes one row. Errors of `out` keep their kind, so that a closed pipe is still recognised.
pub(crate) fn write_row<T: AsRef<[u8]>>(out: &mut dyn Write, cells: impl IntoIterator<Item = T>) -> io::Result<()> {
    let mut row = Vec::with_capacity(256);
    for cell in cells {
        push_cell(&mut row, cell.as_ref());
        row.push(b',');
    }
    row.pop();
    row.push(b'\n');
    out.write_all(&row)
}
