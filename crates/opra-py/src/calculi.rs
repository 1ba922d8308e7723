//! Other calculi. Networks and scenes come as files or as text, and answers go as JSON.

use crate::call::{fail, long, stoppable};
use crate::network::open;
use crate::sets::checked;
use crate::sources::Reading;
use opra::calculi::{self, Answer, Operation, Translation};
use opra::{Certificates, Export, Format, Limits, Options};
use pyo3::prelude::*;
use std::path::PathBuf;
use std::sync::Arc;

/// An answer as text, as JSON and as a picture, and its certificate.
type Shown = (String, String, Option<String>, Option<String>);

fn shown(answer: &Answer) -> Result<Shown, opra::Error> {
    let (calculus, mut text) = (answer.network.calculus(), Vec::new());
    if let Some(certificate) = answer.certificate.clone().filter(|_| answer.verdict != opra::Verdict::Unknown) {
        let (m, name) = (calculus.translation_m(), calculus.name().to_owned());
        Certificates { m, calculus: Some(name), certificates: vec![certificate] }.write(&mut text)?;
    }
    let certificate = (!text.is_empty()).then(|| String::from_utf8_lossy(&text).into_owned());
    Ok((answer.to_string(), answer.to_text(Format::Json)?, answer.to_svg(), certificate))
}

fn only<T>(mut many: Vec<T>) -> Result<T, opra::Error> {
    let count = many.len();
    many.pop()
        .filter(|_| count == 1)
        .ok_or_else(|| opra::Error::Request(format!("expected one network or scene, found {count}")))
}

#[pyclass(frozen, module = "opra._opra")]
pub(crate) struct Calculus(calculi::Calculus);

#[pymethods]
impl Calculus {
    #[new]
    fn new(py: Python<'_>, name: String, m: Option<u32>) -> PyResult<Self> {
        let m = m.map(checked).transpose()?;
        long(py, move || Ok(Self(calculi::Calculus::named(&name, m)?)))
    }

    fn name(&self) -> &str {
        self.0.name()
    }

    fn relations(&self) -> Vec<String> {
        self.0.relations().to_vec()
    }

    /// The keys of an object's coordinates in JSON.
    fn coordinates(&self) -> Vec<&'static str> {
        match self.0.objects() {
            calculi::Kind::Point => vec!["x", "y"],
            calculi::Kind::Dipole => vec!["x1", "y1", "x2", "y2"],
            _ => vec!["x", "y", "heading"],
        }
    }

    fn arity(&self) -> usize {
        self.0.arity()
    }

    fn qualify(&self, py: Python<'_>, path: Option<PathBuf>, text: String, reading: &Reading) -> PyResult<Shown> {
        let (calculus, unit) = (self.0.clone(), reading.0.unit);
        long(py, move || shown(&only(calculi::qualify(open(path, text)?, &calculus, unit)?)?))
    }

    fn witness(&self, py: Python<'_>, names: [String; 3]) -> PyResult<Shown> {
        let (calculus, options) = (self.0.clone(), Options::default());
        stoppable(py, &options.limits.stop.clone(), move || {
            shown(&calculi::witness(&calculus, names.each_ref().map(String::as_str), &options)?)
        })
    }

    fn realize(
        &self,
        py: Python<'_>,
        path: Option<PathBuf>,
        text: String,
        options: &crate::answer::Options,
    ) -> PyResult<(Shown, Vec<String>)> {
        let (calculus, options) = (self.0.clone(), options.0.clone());
        stoppable(py, &options.limits.stop.clone(), move || {
            let (_, networks, warnings) = calculi::read_networks(open(path, text)?, &calculus)?;
            Ok((
                shown(&calculi::realize(&only(networks)?, &options)?)?,
                warnings.iter().map(ToString::to_string).collect(),
            ))
        })
    }

    fn translate(&self, py: Python<'_>, path: Option<PathBuf>, text: String) -> PyResult<crate::network::Network> {
        let calculus = self.0.clone();
        let network = long(py, move || {
            let network = only(calculi::read_networks(open(path, text)?, &calculus)?.1)?;
            Ok(Translation::new(&network)?.network().clone())
        })?;
        Ok(crate::network::Network { network: Arc::new(network), case: None })
    }

    fn table(&self, py: Python<'_>) -> PyResult<Table> {
        let (calculus, limits) = (self.0.clone(), Limits::default());
        stoppable(py, &limits.stop.clone(), move || Ok(Table(Arc::new(calculi::Table::derive(&calculus, &limits)?))))
    }
}

#[pyclass(frozen, module = "opra._opra")]
pub(crate) struct Table(Arc<calculi::Table>);

#[pymethods]
impl Table {
    /// The results of an operation on sets of relations.
    fn apply(&self, operation: &str, sets: Vec<String>) -> PyResult<Vec<String>> {
        let calculus = self.0.calculus();
        let entries = self.0.operations().iter().find(|entries| entries.operation().name() == operation);
        let entries = entries.ok_or_else(|| fail(format!("{} has no {operation}", calculus.name())))?;
        let mut rows = vec![Vec::new()];
        for set in sets.iter().take(if entries.operation() == Operation::Composition { 2 } else { 1 }) {
            let relations = calculus.parse(set).map_err(fail)?;
            rows = rows
                .iter()
                .flat_map(|row| relations.iter().map(move |&relation| [&row[..], &[relation]].concat()))
                .collect();
        }
        let results = std::collections::BTreeSet::from_iter(rows.iter().flat_map(|operands| entries.results(operands)));
        Ok(results.into_iter().map(|result| calculus.relations()[result].clone()).collect())
    }

    fn undecided(&self) -> Vec<String> {
        self.0.undecided()
    }

    fn write(&self, py: Python<'_>, path: PathBuf, format: &str) -> PyResult<()> {
        let (table, format) = (self.0.clone(), format.parse::<Format>().map_err(fail)?);
        long(py, move || Ok(opra::save_table(&Export::of((*table).clone(), false)?, format, &path, &|_| ())?))
    }
}
