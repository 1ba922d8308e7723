//! Audits, which Python gets as the JSON of `validator audit`.

use crate::call::{fail, long};
use crate::network::open;
use crate::sets::{checked, from_bits};
use opra::BaseRelation;
use opra::formats::table::{self, Table};
use pyo3::prelude::*;
use std::path::PathBuf;

fn judge(table: &Table) -> Result<String, opra::Error> {
    let audit = validator::audit::audit_table(table).map_err(|error| opra::Error::Request(error.to_string()))?;
    Ok(serde_json::json!(audit).to_string())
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
        self.0.push_row(self.relation(ab)?, self.relation(bc)?, &from_bits(self.0.m(), bits)?).map_err(fail)
    }

    fn converse(&mut self, relation: u64, converse: u64) -> PyResult<()> {
        self.0.push_converse(self.relation(relation)?, self.relation(converse)?).map_err(fail)
    }

    /// Judges the claims, and forgets them.
    fn judge(&mut self, py: Python<'_>) -> PyResult<String> {
        let empty = Table::new(self.0.m()).map_err(fail)?;
        let table = std::mem::replace(&mut self.0, empty);
        long(py, move || judge(&table))
    }
}

#[pyfunction]
pub(crate) fn audit_file(py: Python<'_>, path: PathBuf, m: Option<u32>) -> PyResult<String> {
    let m = m.map(checked).transpose()?;
    long(py, move || judge(&table::read(open(Some(path), String::new())?, m)?.1))
}
