//! What is wrong with an input, and where.

use opra_relation::excerpt;
use std::fmt;

/// Bad input. It prints as `file:line: cause`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Error {
    /// The input's name.
    pub file: String,
    /// The line, counted from 1, unless the whole file is at fault.
    pub line: Option<u64>,
    /// What is wrong.
    pub cause: String,
}

impl Error {
    pub(crate) fn at(file: &str, line: u64, cause: impl ToString) -> Self {
        Self { file: file.to_owned(), line: Some(line), cause: cause.to_string() }
    }

    pub(crate) fn of(file: &str, cause: impl ToString) -> Self {
        Self { file: file.to_owned(), line: None, cause: cause.to_string() }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line {
            Some(line) => write!(f, "{}:{line}: {}", self.file, self.cause),
            None => write!(f, "{}: {}", self.file, self.cause),
        }
    }
}

impl std::error::Error for Error {}

/// An error that a part finds which does not know the file's name.
#[derive(Clone)]
pub(crate) struct Fault {
    line: Option<u64>,
    cause: String,
}

impl Fault {
    pub(crate) fn new(line: u64, cause: impl Into<String>) -> Self {
        Self::near(Some(line), cause)
    }

    /// Without a line, the whole file is at fault.
    pub(crate) fn near(line: Option<u64>, cause: impl Into<String>) -> Self {
        Self { line, cause: cause.into() }
    }

    pub(crate) fn in_file(self, file: &str) -> Error {
        Error { file: file.to_owned(), line: self.line, cause: self.cause }
    }
}

/// Names that were found in a file, short enough for a message.
pub(crate) fn listed(names: impl Iterator<Item = impl AsRef<str>>) -> String {
    const MOST: usize = 20;
    let mut quoted = Vec::new();
    for name in names {
        if quoted.len() == MOST {
            quoted.push("…".to_owned());
            break;
        }
        quoted.push(format!("`{}`", excerpt(name.as_ref())));
    }
    if quoted.is_empty() { "none".to_owned() } else { quoted.join(", ") }
}
