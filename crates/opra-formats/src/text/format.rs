//! The four families of file format, and telling them apart.

use super::input::Input;
use std::{fmt, str::FromStr};

/// A family of file formats.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// GQR's `.comp`, `.conv`, `.spec` and `.csp`.
    Gqr,
    /// SparQ's Lisp lists.
    Sparq,
    /// Comma-separated values with a header.
    Csv,
    /// JSON.
    Json,
}

impl Format {
    /// Every format's name.
    pub const NAMES: [&str; 4] = ["gqr", "sparq", "csv", "json"];
    const ALL: [Self; 4] = [Self::Gqr, Self::Sparq, Self::Csv, Self::Json];

    /// SparQ or JSON, if the input opens as one. The line-based formats need a closer look.
    pub(crate) fn bracketed(input: &Input) -> Option<Self> {
        let opens_lisp_comment = input.head().trim_start().starts_with("#|");
        if opens_lisp_comment {
            return Some(Self::Sparq);
        }
        match opening(input).next() {
            Some('(') => Some(Self::Sparq),
            Some('{' | '[') => Some(Self::Json),
            _ => None,
        }
    }

    /// Whether the input opens as no title of a sheet would. Users' names in it may then look like
    /// a CSV header, and are not one.
    pub(crate) fn is_surely_bracketed(input: &Input) -> bool {
        let opening: String = opening(input).take(2).collect();
        matches!(opening.as_str(), "{\"" | "[{" | "((")
    }
}

/// The first characters that are neither white space nor on a comment line.
fn opening(input: &Input) -> impl Iterator<Item = char> {
    let is_comment = |line: &str| line.starts_with([';', '#']) || line.starts_with("//");
    let lines = input.head().lines().map(str::trim).filter(move |line| !is_comment(line));
    lines.flat_map(str::chars).filter(|c| !c.is_whitespace())
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(Self::NAMES[*self as usize])
    }
}

impl FromStr for Format {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        match Self::NAMES.iter().position(|known| known.eq_ignore_ascii_case(name)) {
            Some(place) => Ok(Self::ALL[place]),
            None => Err(format!("the formats are {}", Self::NAMES.join(", "))),
        }
    }
}
