//! The questions about a network, and their answers.

use crate::call::{fail, long, stoppable};
use crate::network::{Network, text_of};
use crate::sets::{Located, Members, located};
use opra::Outcome;
use opra::any::{self, Question};
use opra::checker::Claim;
use opra::formats::network::Case;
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
        options.explain = explain;
        options.certify = certify;
        options.seed = seed;
        options.within = within;
        options.around = around.unwrap_or_default();
        Ok(Self(options))
    }
}

/// `nodes` has the pairs of `infer`, or the nodes of the statement whose `relations` are asked about.
#[pyfunction]
#[pyo3(signature = (question, network, options, nodes = None, relations = None))]
pub(crate) fn ask(
    question: &str,
    network: &Bound<'_, Network>,
    options: &Options,
    nodes: Option<Vec<Vec<String>>>,
    relations: Option<String>,
) -> PyResult<Answer> {
    let question = match question {
        "close" => Question::Close,
        "solve" => Question::Solve,
        "count" => Question::Count,
        "realize" => Question::Realize,
        "infer" => Question::Infer,
        "holds" => Question::Holds,
        "redundant" => Question::Redundant,
        _ => return Err(fail(format!("there is no question `{question}`"))),
    };
    let py = network.py();
    let Network { network, case } = Network::share(network);
    let mut own = options.0.clone();
    own.pairs = nodes.unwrap_or_default();
    own.statement = own.pairs.first().cloned().zip(relations);
    let answer = stoppable(py, &options.0.limits.stop, move || question.ask(&network, &own))?;
    Ok(Answer::new(answer, case))
}

#[pyclass(frozen, module = "opra._opra")]
pub(crate) struct Answer {
    answer: Arc<opra::Answer>,
    case: Option<Case>,
}

impl Answer {
    pub(crate) fn new(answer: opra::Answer, case: Option<Case>) -> Self {
        Self { answer: Arc::new(answer), case }
    }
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

    fn reason(&self) -> Option<String> {
        self.answer.details().reason.clone()
    }

    fn scenarios(&self) -> Option<u64> {
        self.answer.details().scenarios
    }

    fn impossible(&self) -> Option<u64> {
        self.answer.details().impossible
    }

    fn redundant(&self) -> Option<Vec<usize>> {
        self.answer.details().redundant.clone()
    }

    fn undecided(&self) -> Network {
        Network::of(self.answer.undecided(), self.case)
    }

    fn example(&self, nodes: Vec<String>, relation: &str) -> PyResult<Option<Self>> {
        let nodes: Vec<&str> = nodes.iter().map(String::as_str).collect();
        Ok(self.answer.example(&nodes, relation).map_err(fail)?.map(|example| Self::new(example, self.case)))
    }

    fn m(&self) -> u32 {
        self.answer.m().get()
    }

    fn calculus(&self) -> String {
        self.answer.calculus().name().to_owned()
    }

    /// Each node's coordinates, if some were found.
    fn objects(&self) -> Vec<Located> {
        match self.answer.figure() {
            Some(figure) => figure.ids.iter().cloned().zip(figure.coordinates()).collect(),
            None => self.answer.points().iter().map(located).collect(),
        }
    }

    fn relations(&self, nodes: Vec<String>) -> PyResult<Members> {
        let nodes: Vec<&str> = nodes.iter().map(String::as_str).collect();
        Ok(Members::of(&self.answer.relations(&nodes).map_err(fail)?))
    }

    fn network(&self, py: Python<'_>) -> PyResult<Network> {
        let answer = self.answer.clone();
        Ok(Network::of(long(py, move || Ok(answer.any_network()))?, self.case))
    }

    /// As a file of certificates, if there is a proof.
    fn certificate(&self, py: Python<'_>) -> PyResult<Option<String>> {
        let answer = self.answer.clone();
        long(py, move || {
            let certificate = answer.certificate();
            if certificate.claim == Claim::Nothing {
                return Ok(None);
            }
            let mut text = Vec::new();
            any::certificates(&answer.calculus(), vec![certificate]).write(&mut text)?;
            Ok(Some(String::from_utf8_lossy(&text).into_owned()))
        })
    }

    fn to_svg(&self, py: Python<'_>) -> PyResult<Option<String>> {
        let answer = self.answer.clone();
        long(py, move || Ok(answer.to_svg()))
    }

    fn to_text(&self, py: Python<'_>, format: &str) -> PyResult<String> {
        let answer = self.answer.clone();
        text_of(py, format, self.case, move |writer| answer.write(writer))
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
        let py = network.py();
        let Network { network, case } = Network::share(network);
        let own = options.0.clone();
        let stop = options.0.limits.stop.clone();
        let scenarios = stoppable(py, &stop, move || opra::Scenarios::of(&network, &own))?;
        Ok(Self { scenarios: Arc::new(Mutex::new(scenarios)), stop, case })
    }

    fn next(&self, py: Python<'_>) -> PyResult<Option<Answer>> {
        let scenarios = self.scenarios.clone();
        let next = move || scenarios.lock().unwrap_or_else(PoisonError::into_inner).next().transpose();
        Ok(stoppable(py, &self.stop, next)?.map(|answer| Answer::new(answer, self.case)))
    }
}
