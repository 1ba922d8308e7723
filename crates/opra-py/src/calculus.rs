//! A calculus, OPRA or another, and the questions that need no network.

use crate::answer::Answer;
use crate::call::{fail, long, stoppable};
use crate::sets::checked;
use crate::sources::{Reading, Source};
use opra::any::{self, AnyCalculus, AnyWitness, Operation, Qualified};
use opra::calculi::{self, Kind};
use opra::{Export, Format, Limits, QualifyOptions};
use pyo3::prelude::*;
use std::path::PathBuf;
use std::sync::Arc;

#[pyclass(frozen, module = "opra._opra")]
pub(crate) struct Calculus(pub(crate) AnyCalculus);

impl Calculus {
    fn other(&self) -> PyResult<calculi::Calculus> {
        self.0.other().cloned().ok_or_else(|| fail("OPRA has functions of its own for this"))
    }
}

#[pymethods]
impl Calculus {
    #[new]
    fn new(py: Python<'_>, name: String, m: Option<u32>) -> PyResult<Self> {
        let m = m.map(checked).transpose()?;
        long(py, move || Ok(Self(AnyCalculus::named(&name, m)?)))
    }

    fn name(&self) -> &str {
        self.0.name()
    }

    /// The granularity, if it is OPRA.
    fn m(&self) -> Option<u32> {
        self.0.other().is_none().then(|| self.0.m().get())
    }

    fn arity(&self) -> usize {
        self.0.arity()
    }

    fn relations(&self) -> PyResult<Vec<String>> {
        Ok(self.other()?.relations().to_vec())
    }

    /// The names of an object's coordinates.
    fn coordinates(&self) -> Vec<&'static str> {
        match self.0.objects() {
            Kind::Point => vec!["x", "y"],
            Kind::Dipole => vec!["x1", "y1", "x2", "y2"],
            _ => vec!["x", "y", "heading"],
        }
    }

    /// The results of an operation on sets of relations.
    fn apply(&self, py: Python<'_>, operation: &str, sets: Vec<String>) -> PyResult<Vec<String>> {
        let operation =
            Operation::named(operation).ok_or_else(|| fail(format!("{} has no {operation}", self.name())))?;
        let calculus = self.0.clone();
        let limits = Limits::default();
        stoppable(py, &limits.stop.clone(), move || {
            let sets: Vec<&str> = sets.iter().map(String::as_str).collect();
            Ok(any::apply(&calculus, operation, &sets, &limits)?.names)
        })
    }

    /// The network of one scene, and the warnings about it.
    fn qualify(&self, source: &Bound<'_, Source>, reading: &Reading) -> PyResult<(Answer, Vec<String>)> {
        let py = source.py();
        let source = Source::take(source);
        let calculus = self.0.clone();
        let mut options = QualifyOptions::default();
        options.reading = reading.0.clone();
        stoppable(py, &options.watch.stop.clone(), move || {
            let mut scenes = any::qualify(source.open()?, &calculus, &options)?;
            let mut networks: Vec<Qualified> = scenes.by_ref().collect::<Result<_, _>>()?;
            match (networks.len(), networks.pop()) {
                (1, Some(Qualified::Exact(answer))) => Ok((Answer::new(*answer, None), scenes.remarks.warnings)),
                (count, _) => Err(opra::Error::Request(format!("expected one scene, found {count}"))),
            }
        })
    }

    fn witness(&self, py: Python<'_>, names: [String; 3]) -> PyResult<Answer> {
        let calculus = self.other()?.into();
        let limits = Limits::default();
        stoppable(py, &limits.stop.clone(), move || {
            match any::witness(&calculus, names.each_ref().map(String::as_str), &limits)? {
                AnyWitness::Other(answer) => Ok(Answer::new(*answer, None)),
                AnyWitness::Opra(_) => unreachable!("the calculus is another"),
            }
        })
    }

    fn table(&self, py: Python<'_>) -> PyResult<Table> {
        let calculus = self.other()?;
        let limits = Limits::default();
        stoppable(py, &limits.stop.clone(), move || Ok(Table(Arc::new(calculi::Table::derive(&calculus, &limits)?))))
    }
}

#[pyclass(frozen, module = "opra._opra")]
pub(crate) struct Table(Arc<calculi::Table>);

#[pymethods]
impl Table {
    fn undecided(&self) -> Vec<String> {
        self.0.undecided()
    }

    fn write(&self, py: Python<'_>, path: PathBuf, format: &str) -> PyResult<()> {
        let table = self.0.clone();
        save_table(py, move || Ok(Export::of((*table).clone(), false)?), path, format)
    }
}

/// Writes OPRA's table.
#[pyfunction]
pub(crate) fn table(py: Python<'_>, m: u32, path: PathBuf, format: &str, upper: bool) -> PyResult<()> {
    let m = checked(m)?;
    save_table(py, move || Ok(Export::new(m, upper)?), path, format)
}

fn save_table(
    py: Python<'_>,
    export: impl FnOnce() -> Result<Export, opra::Error> + Send + 'static,
    path: PathBuf,
    format: &str,
) -> PyResult<()> {
    let format: Format = format.parse().map_err(fail)?;
    let watch = opra::relation::Watch::default();
    stoppable(py, &watch.stop.clone(), move || Ok(opra::save_table_watched(&export()?, format, &path, &watch)?))
}
