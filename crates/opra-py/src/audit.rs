//! Audits of a table in a file, and of what a Python function answers.

use crate::call::{fail, stoppable};
use crate::sets::{Located, checked, from_bits};
use crate::sources::open;
use opra::BaseRelation;
use opra::formats::table::Table;
use opra::relation::Watch;
use pyo3::prelude::*;
use std::path::PathBuf;
use validator::audit::{self, Error, audit_table_watched};

#[pyclass(frozen, get_all, module = "opra._opra")]
pub(crate) struct Audit {
    passed: bool,
    rows: u64,
    missing: u64,
    spurious: u64,
    convention: Option<String>,
    findings: Vec<Finding>,
    json: String,
}

#[pyclass(frozen, get_all, module = "opra._opra")]
#[derive(Clone)]
pub(crate) struct Finding {
    kind: &'static str,
    message: String,
    ab: Option<String>,
    bc: Option<String>,
    ac: Option<String>,
    objects: Vec<Located>,
}

impl Audit {
    fn of(audit: Result<audit::Audit, Error>) -> Result<Self, opra::Error> {
        let audit = audit.map_err(|error| opra::Error::Request(error.to_string()))?;
        let finding = |found: audit::Finding| Finding {
            kind: found.kind.name(),
            message: found.message,
            ab: found.ab,
            bc: found.bc,
            ac: found.ac,
            objects: found.objects,
        };
        Ok(Self {
            json: serde_json::to_string(&audit).map_err(std::io::Error::from)?,
            passed: audit.passed,
            rows: audit.rows,
            missing: audit.missing,
            spurious: audit.spurious,
            convention: audit.convention,
            findings: audit.findings.into_iter().map(finding).collect(),
        })
    }
}

/// What a Python function has answered so far. Relations are given by their numbers.
#[pyclass(module = "opra._opra")]
pub(crate) struct Claims(Table);

impl Claims {
    fn relation(&self, index: u64) -> PyResult<BaseRelation> {
        BaseRelation::from_index(self.0.m(), index).ok_or_else(|| fail(format!("there is no relation number {index}")))
    }
}

#[pymethods]
impl Claims {
    #[new]
    fn new(m: u32) -> PyResult<Self> {
        Table::new(checked(m)?).map(Self).map_err(fail)
    }

    fn compose(&mut self, ab: u64, bc: u64, bits: &[u8]) -> PyResult<()> {
        let ab = self.relation(ab)?;
        let bc = self.relation(bc)?;
        let results = from_bits(self.0.m(), bits)?;
        self.0.push_row(ab, bc, &results).map_err(fail)
    }

    fn converse(&mut self, relation: u64, converse: u64) -> PyResult<()> {
        self.0.push_converse(self.relation(relation)?, self.relation(converse)?).map_err(fail)
    }

    /// Judges the claims, and forgets them.
    fn judge(&mut self, py: Python<'_>) -> PyResult<Audit> {
        let empty = Table::new(self.0.m()).map_err(fail)?;
        let table = std::mem::replace(&mut self.0, empty);
        let watch = Watch::default();
        stoppable(py, &watch.stop.clone(), move || Audit::of(audit_table_watched(&table, &watch)))
    }
}

#[pyfunction]
pub(crate) fn audit_file(py: Python<'_>, path: PathBuf, m: Option<u32>, calculus: Option<String>) -> PyResult<Audit> {
    let m = m.map(checked).transpose()?;
    let limits = opra::Limits::default();
    stoppable(py, &limits.stop.clone(), move || {
        let input = open(Some(path), String::new())?;
        let audit = validator::audit::audit_file(input, calculus.as_deref(), m, &limits);
        Audit::of(audit.map(|(_, audit)| audit))
    })
}
