//! Audits, which Python gets as the JSON of `validator audit`.

use crate::call::{fail, stoppable};
use crate::network::open;
use crate::sets::{checked, from_bits};
use opra::BaseRelation;
use opra::formats::table::Table;
use opra::relation::Watch;
use pyo3::prelude::*;
use std::path::PathBuf;
use validator::audit::{Audit, Error, audit_table_watched};

fn as_json(audit: Result<Audit, Error>) -> Result<String, opra::Error> {
    let audit = audit.map_err(|error| opra::Error::Request(error.to_string()))?;
    serde_json::to_string(&audit).map_err(|error| opra::Error::Request(error.to_string()))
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
    fn judge(&mut self, py: Python<'_>) -> PyResult<String> {
        let empty = Table::new(self.0.m()).map_err(fail)?;
        let table = std::mem::replace(&mut self.0, empty);
        let watch = Watch::default();
        stoppable(py, &watch.stop.clone(), move || as_json(audit_table_watched(&table, &watch)))
    }
}

#[pyfunction]
pub(crate) fn audit_file(py: Python<'_>, path: PathBuf, m: Option<u32>, calculus: Option<String>) -> PyResult<String> {
    let m = m.map(checked).transpose()?;
    let limits = opra::Limits::default();
    stoppable(py, &limits.stop.clone(), move || {
        let input = open(Some(path), String::new())?;
        let audit = validator::audit::audit_file(input, calculus.as_deref(), m, &limits);
        as_json(audit.map(|(_, audit)| audit))
    })
}
