//! What an audit found, in one shape for every calculus.

use serde::{Serialize, Serializer};
use serde_json::Value;
use std::fmt;

/// A table in another convention has millions of faults. All are counted, and this many of a kind are described.
const EXAMPLES_OF_A_KIND: usize = 10;

/// The kinds of fault.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Kind {
    /// The answers follow another convention.
    Convention,
    /// The program ended before it answered.
    Crash,
    /// The program did not answer in time.
    Hang,
    /// The program's reply is not an answer.
    Garbled,
    /// A composition lacks a relation that is possible.
    Missing,
    /// A composition has a relation that is impossible.
    Spurious,
    /// A pair of base relations has no row.
    AbsentRow,
    /// A row is given more than once. Only the first is judged.
    RepeatedRow,
    /// A converse is wrong.
    WrongConverse,
    /// A base relation has no converse.
    AbsentConverse,
    /// The identity is not `s_0`, or the list of base relations is wrong.
    WrongDeclaration,
    /// A scene was given the wrong relation.
    WrongQualification,
}

impl Kind {
    /// Its name in JSON, such as `absent-row`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Convention => "convention",
            Self::Crash => "crash",
            Self::Hang => "hang",
            Self::Garbled => "garbled",
            Self::Missing => "missing",
            Self::Spurious => "spurious",
            Self::AbsentRow => "absent-row",
            Self::RepeatedRow => "repeated-row",
            Self::WrongConverse => "wrong-converse",
            Self::AbsentConverse => "absent-converse",
            Self::WrongDeclaration => "wrong-declaration",
            Self::WrongQualification => "wrong-qualification",
        }
    }
}

impl Serialize for Kind {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.name())
    }
}

/// One fault.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Finding {
    /// What kind of fault it is.
    pub kind: Kind,
    /// The fault in words, with its reason.
    pub message: String,
    /// The file, for a fault in one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub file: Option<String>,
    /// The line in that file.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub line: Option<u64>,
    /// The relation A–B concerned.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub ab: Option<String>,
    /// The relation B–C concerned.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub bc: Option<String>,
    /// The relation A–C concerned.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub ac: Option<String>,
    /// For a missing entry, three o-points that have it, as `opra witness --json` gives them.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub witness: Option<Value>,
    /// The same objects, each with its name and its coordinates in floats.
    #[serde(skip)]
    pub objects: Vec<(String, Vec<f64>)>,
    #[serde(skip)]
    witness_lines: Vec<String>,
}

/// Objects that have an entry which a table lacks.
pub(super) struct Witness {
    /// The sentence that leads to the lines.
    pub(super) introduction: String,
    /// One for each object.
    pub(super) lines: Vec<String>,
    pub(super) json: Value,
    pub(super) objects: Vec<(String, Vec<f64>)>,
}

impl Finding {
    pub(super) fn new(kind: Kind, message: String) -> Self {
        Self {
            kind,
            message,
            file: None,
            line: None,
            ab: None,
            bc: None,
            ac: None,
            witness: None,
            objects: Vec::new(),
            witness_lines: Vec::new(),
        }
    }

    /// Line 0 is no line.
    pub(super) fn at(self, file: Option<&str>, line: u64) -> Self {
        Self { file: file.map(str::to_owned), line: (line > 0).then_some(line), ..self }
    }

    pub(super) fn with_witness(self, witness: Witness) -> Self {
        Self { witness: Some(witness.json), objects: witness.objects, witness_lines: witness.lines, ..self }
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.file, self.line) {
            (Some(file), Some(line)) => write!(f, "{file}:{line}: ")?,
            (Some(file), None) => write!(f, "{file}: ")?,
            _ => {}
        }
        f.write_str(&self.message)?;
        for line in &self.witness_lines {
            write!(f, "\n    {line}")?;
        }
        Ok(())
    }
}

/// The result of an audit. Counts are complete, and take the answers as they are written.
/// Findings are the first ten of each kind; under a diagnosed convention, only those that remain.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Audit {
    /// Whether nothing is wrong.
    pub passed: bool,
    /// The granularity.
    pub m: u32,
    /// Distinct composition rows judged.
    pub rows: u64,
    /// Distinct converses judged.
    pub converses: u64,
    /// Scenes that the program qualified.
    pub scenes: u64,
    /// Whether every pair of base relations was judged.
    pub complete: bool,
    /// Possible relations that their rows lack. An absent row is not counted here.
    pub missing: u64,
    /// Impossible relations in a row.
    pub spurious: u64,
    /// Pairs without a row.
    pub absent_rows: u64,
    /// Rows after the first for their pair or relation.
    pub repeated_rows: u64,
    /// Wrong converses.
    pub wrong_converses: u64,
    /// Base relations without a converse.
    pub absent_converses: u64,
    /// A wrong identity, and a wrong list of base relations.
    pub wrong_declarations: u64,
    /// Scenes with the wrong relation.
    pub wrong_qualifications: u64,
    /// Crashes, hangs and garbled replies.
    pub broken_replies: u64,
    /// The convention that explains the faults, if one does.
    pub convention: Option<String>,
    /// Examples.
    pub findings: Vec<Finding>,
    /// The calculus, unless it is OPRA.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub calculus: Option<String>,
    /// Its entries that have neither a witness nor a refutation, and so are not judged.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub undecided: Vec<String>,
}

impl Audit {
    /// Each count of faults, with its name in words.
    pub fn faults(&self) -> [(&'static str, u64); 9] {
        [
            ("missing entries", self.missing),
            ("spurious entries", self.spurious),
            ("absent rows", self.absent_rows),
            ("repeated rows", self.repeated_rows),
            ("wrong converses", self.wrong_converses),
            ("absent converses", self.absent_converses),
            ("wrong declarations", self.wrong_declarations),
            ("wrong qualifications", self.wrong_qualifications),
            ("broken replies", self.broken_replies),
        ]
    }

    /// Counts a fault. `describe` runs only if the example is kept.
    pub(super) fn add(&mut self, kind: Kind, describe: &dyn Fn(Kind) -> Finding) {
        self.count(kind, 1);
        if self.room_for(kind) > 0 {
            self.findings.push(describe(kind));
        }
    }

    /// Counts a fault that is described already.
    pub(super) fn add_finding(&mut self, finding: Finding) {
        self.add(finding.kind, &|_| finding.clone());
    }

    /// How many more examples of a kind are kept.
    pub(super) fn room_for(&self, kind: Kind) -> usize {
        EXAMPLES_OF_A_KIND.saturating_sub(self.findings.iter().filter(|finding| finding.kind == kind).count())
    }

    /// Counts faults without keeping examples.
    pub(super) fn count(&mut self, kind: Kind, faults: u64) {
        let counter = match kind {
            Kind::Convention => return,
            Kind::Crash | Kind::Hang | Kind::Garbled => &mut self.broken_replies,
            Kind::Missing => &mut self.missing,
            Kind::Spurious => &mut self.spurious,
            Kind::AbsentRow => &mut self.absent_rows,
            Kind::RepeatedRow => &mut self.repeated_rows,
            Kind::WrongConverse => &mut self.wrong_converses,
            Kind::AbsentConverse => &mut self.absent_converses,
            Kind::WrongDeclaration => &mut self.wrong_declarations,
            Kind::WrongQualification => &mut self.wrong_qualifications,
        };
        *counter += faults;
    }

    /// Puts the findings in the order of their kinds, and gives the verdict.
    pub(super) fn conclude(mut self) -> Self {
        for finding in std::mem::take(&mut self.findings) {
            let place = self.findings.partition_point(|earlier| earlier.kind <= finding.kind);
            self.findings.insert(place, finding);
        }
        self.passed = self.faults().iter().all(|&(_, count)| count == 0);
        self
    }
}
