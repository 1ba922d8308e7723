//! The questions about a network, and their answers.

use crate::call::{fail, long, stoppable};
use crate::network::Network;
use crate::sets::to_bits;
use opra::checker::Claim;
use opra::formats::network::Case;
use opra::{Certificates, Format, Outcome, Writer};
use pyo3::prelude::*;
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Mutex, PoisonError};

#[pyclass(frozen, module = "opra._opra")]
pub(crate) struct Options(pub(crate) opra::Options);

#[pymethods]
impl Options {
    #[new]
    #[pyo3(signature = (*, timeout = None, explain = false, certify = false, seed = 1, within = None, around = None))]
    fn new(
        timeout: Option<&str>,
        explain: bool,
        certify: bool,
        seed: u64,
        within: Option<usize>,
        around: Option<Vec<String>>,
    ) -> PyResult<Self> {
        let mut options = opra::Options::default();
        options.limits.timeout = timeout.map(opra::formats::parse_seconds).transpose().map_err(fail)?;
        (options.explain, options.certify, options.seed) = (explain, certify, seed);
        (options.within, options.around) = (within, around.unwrap_or_default());
        Ok(Self(options))
    }
}

#[pyfunction]
pub(crate) fn ask(question: &str, network: &Bound<'_, Network>, options: &Options) -> PyResult<Answer> {
    let decide = match question {
        "close" => opra::close,
        "solve" => opra::solve,
        "count" => opra::count,
        "realize" => opra::realize,
        _ => return Err(fail(format!("there is no question `{question}`"))),
    };
    let (py, (network, case), own) = (network.py(), Network::share(network), options.0.clone());
    let answer = stoppable(py, &options.0.limits.stop, move || decide(&network, &own))?;
    Ok(Answer { answer: Arc::new(answer), case })
}

#[pyclass(frozen, module = "opra._opra")]
pub(crate) struct Answer {
    pub(crate) answer: Arc<opra::Answer>,
    pub(crate) case: Option<Case>,
}

#[pymethods]
impl Answer {
    fn verdict(&self) -> &'static str {
        self.answer.verdict.word()
    }

    fn is_yes(&self) -> bool {
        self.answer.verdict.outcome() == Outcome::Yes
    }

    fn notes(&self) -> Vec<String> {
        self.answer.notes.clone()
    }

    /// As JSON.
    fn field(&self, name: &str) -> String {
        serde_json::json!(self.answer.field(name)).to_string()
    }

    fn label(&self, x: &str, y: &str) -> PyResult<(u32, Vec<u8>)> {
        let label = self.answer.label(x, y).map_err(fail)?;
        Ok((label.m().get(), to_bits(&label)))
    }

    fn network(&self, py: Python<'_>) -> PyResult<Network> {
        let answer = self.answer.clone();
        Ok(Network { network: Arc::new(long(py, move || Ok(answer.network()))?), case: self.case })
    }

    /// As a file of certificates, if there is a proof.
    fn certificate(&self, py: Python<'_>) -> PyResult<Option<String>> {
        let answer = self.answer.clone();
        long(py, move || {
            let (certificate, mut text) = (answer.certificate(), Vec::new());
            if certificate.claim == Claim::Nothing {
                return Ok(None);
            }
            Certificates { m: answer.m(), calculus: None, certificates: vec![certificate] }.write(&mut text)?;
            Ok(Some(String::from_utf8_lossy(&text).into_owned()))
        })
    }

    fn to_svg(&self, py: Python<'_>) -> PyResult<Option<String>> {
        let answer = self.answer.clone();
        long(py, move || Ok(answer.to_svg()))
    }

    fn to_text(&self, py: Python<'_>, format: &str) -> PyResult<String> {
        let mut writer = Writer::new(Vec::new(), format.parse::<Format>().map_err(fail)?).with_case(self.case);
        let answer = self.answer.clone();
        long(py, move || {
            answer.write(&mut writer)?;
            Ok(String::from_utf8_lossy(writer.output()).into_owned())
        })
    }
}

#[pyclass(frozen, module = "opra._opra")]
pub(crate) struct Scenarios {
    scenarios: Arc<Mutex<opra::Scenarios>>,
    stop: Arc<AtomicBool>,
    case: Option<Case>,
}

#[pymethods]
impl Scenarios {
    #[new]
    fn new(network: &Bound<'_, Network>, options: &Options) -> PyResult<Self> {
        let (py, (network, case), own) = (network.py(), Network::share(network), options.0.clone());
        let stop = options.0.limits.stop.clone();
        let scenarios = stoppable(py, &stop, move || opra::Scenarios::new(&network, &own))?;
        Ok(Self { scenarios: Arc::new(Mutex::new(scenarios)), stop, case })
    }

    fn next(&self, py: Python<'_>) -> PyResult<Option<Answer>> {
        let scenarios = self.scenarios.clone();
        let next = move || scenarios.lock().unwrap_or_else(PoisonError::into_inner).next().transpose();
        Ok(stoppable(py, &self.stop, next)?.map(|answer| Answer { answer: Arc::new(answer), case: self.case }))
    }
}
