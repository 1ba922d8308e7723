//! What a user is told about a file that could be read: how it was read, and what is doubtful in it.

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

/// Why a row is left out.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Lack {
    Position,
    Id,
    Time,
    /// The row ends early, so that its last cell may be cut off.
    Cells,
    /// The row holds the units of the columns.
    Values,
    /// Its object has another pose at the same time.
    OwnTime,
}

/// For each [`Lack`], what such rows have.
const LACKS: [&str; 6] = ["no position", "no id", "no time", "too few cells", "only units", "a repeated time"];

/// The rows that were left out.
#[derive(Default)]
pub(crate) struct LeftOut([Count; LACKS.len()]);

impl LeftOut {
    pub(crate) fn of(&mut self, lack: Lack) -> &mut Count {
        &mut self.0[lack as usize]
    }

    /// The one warning that counts them all, if there are any.
    pub(crate) fn warning(&self) -> Option<String> {
        let mut parts = Vec::new();
        for (count, what) in self.0.iter().zip(LACKS) {
            if let Some(first) = &count.first {
                parts.push(format!("{what}: {}, the first at {first}", count.rows));
            }
        }
        (!parts.is_empty()).then(|| format!("rows left out because they have {}", parts.join("; ")))
    }

    /// The cause of the error for an input without a row to use, with what became of its rows.
    pub(crate) fn explaining(&self, cause: &str) -> String {
        self.warning().map_or(cause.to_owned(), |warning| format!("{cause}: {warning}"))
    }
}

/// The poses whose heading is blank or not available.
#[derive(Default)]
pub(crate) struct UnknownHeadings {
    pub(crate) count: Count,
    /// How to take headings from another column, if there is one.
    pub(crate) offer: Option<String>,
}

impl UnknownHeadings {
    /// A heading that is unknown for lack of motion has no line, so `how_many` may be more than were counted.
    pub(crate) fn warning(&self, how_many: &str) -> String {
        let mut warning = format!("unknown headings, whose side of a relation is ?: {how_many}");
        if let Some(first) = &self.count.first {
            warning += &format!(", the first at {first}");
            if let Some(offer) = &self.offer {
                warning += &format!("; {offer}");
            }
        }
        warning
    }
}

/// A flag's value as a shell takes it.
pub(crate) fn shell_word(word: &str) -> String {
    let is_plain = word.chars().all(|letter| letter.is_alphanumeric() || "_-./=:,".contains(letter));
    if is_plain { word.to_owned() } else { format!("'{}'", word.replace('\'', r"'\''")) }
}
