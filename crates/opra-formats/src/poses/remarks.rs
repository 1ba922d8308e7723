//! What a user is told about a file that could be read: how it was read, and what is doubtful in it.

pub(crate) const NO_POSITION: &str = "rows left out because they have no position";
pub(crate) const NO_HEADING: &str = "unknown headings, whose side of a relation is ?";
pub(crate) const CONFLICTS: &str = "rows left out because their object has another pose at the same time";

/// What a user should be told.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Remarks {
    /// How the input was read, where that was inferred.
    pub notes: Vec<String>,
    /// What may be wrong with it.
    pub warnings: Vec<String>,
}

impl Remarks {
    pub(crate) fn note(&mut self, file: &str, text: &str) {
        add_once(&mut self.notes, format!("{file}: {text}"));
    }

    pub(crate) fn warn(&mut self, file: &str, text: &str) {
        add_once(&mut self.warnings, format!("{file}: {text}"));
    }

    /// Adds the warning that stands for all the rows of a count, if it has any.
    pub(crate) fn warn_of(&mut self, what: &str, count: &Count) {
        if let Some(first) = &count.first {
            self.warnings.push(format!("{what}: {}, the first at {first}", count.rows));
        }
    }

    pub(crate) fn append(&mut self, mut later: Self) {
        self.notes.append(&mut later.notes);
        self.warnings.append(&mut later.warnings);
    }
}

/// A file of many scenes would say the same for each.
fn add_once(remarks: &mut Vec<String>, remark: String) {
    /// More than one scene gives rise to. Looking at all remarks would take quadratic time.
    const RECENT: usize = 8;
    let is_known = remarks.iter().rev().take(RECENT).any(|known| *known == remark);
    if !is_known {
        remarks.push(remark);
    }
}

/// Rows of one kind, counted so that one warning can stand for all.
#[derive(Default)]
pub(crate) struct Count {
    pub(crate) rows: u64,
    /// The first of them, as `file:line`.
    pub(crate) first: Option<String>,
}

impl Count {
    pub(crate) fn add(&mut self, file: &str, line: u64) {
        if self.first.is_none() {
            self.first = Some(format!("{file}:{line}"));
        }
        self.rows += 1;
    }
}
