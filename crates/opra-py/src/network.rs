//! Networks of any calculus, and their files.

use crate::calculus::Calculus;
use crate::call::{fail, long};
use crate::sets::{Members, from_bits};
use crate::sources::open;
use opra::any::{self, AnyNetwork, Expected, Tuple};
use opra::calculi::Translation;
use opra::formats::network::{Case, Record};
use opra::{Format, Verdict, Writer};
use pyo3::prelude::*;
use std::io;
use std::path::PathBuf;
use std::sync::Arc;

/// A call that is under way shares the network, and a change copies it only then.
#[pyclass(module = "opra._opra")]
#[derive(Clone)]
pub(crate) struct Network {
    pub(crate) network: Arc<AnyNetwork>,
    pub(crate) case: Option<Case>,
}

impl Network {
    pub(crate) fn of(network: impl Into<AnyNetwork>, case: Option<Case>) -> Self {
        Self { network: Arc::new(network.into()), case }
    }

    /// The borrow ends before the GIL is released, so another thread may change the network meanwhile.
    pub(crate) fn share(this: &Bound<'_, Self>) -> Self {
        this.borrow().clone()
    }
}

#[pymethods]
impl Network {
    #[new]
    fn new(calculus: &Calculus, name: &str) -> Self {
        Self::of(AnyNetwork::new(&calculus.0, name), None)
    }

    fn calculus(&self) -> Calculus {
        Calculus(self.network.calculus())
    }

    fn m(&self) -> u32 {
        self.network.calculus().m().get()
    }

    fn name(&self) -> &str {
        self.network.name()
    }

    fn nodes(&self) -> Vec<String> {
        self.network.nodes().to_vec()
    }

    /// Each as its nodes' numbers and its relations.
    fn constraints(&self) -> Vec<(Vec<usize>, Members)> {
        self.network.constraints().map(|(tuple, set)| (tuple.objects().collect(), Members::of(&set))).collect()
    }

    fn add_node(&mut self, name: &str) {
        Arc::make_mut(&mut self.network).node(name);
    }

    /// For OPRA, whose sets Python holds as bits.
    fn add_bits(&mut self, x: &str, bits: &[u8], y: &str) -> PyResult<()> {
        let network = Arc::make_mut(&mut self.network);
        let relations = from_bits(network.calculus().m(), bits)?;
        let tuple = Tuple::pair(network.node(x), network.node(y));
        network.constrain(tuple, relations.into()).map_err(fail)
    }

    fn add_named(&mut self, nodes: Vec<String>, relations: &str) -> PyResult<()> {
        let nodes: Vec<&str> = nodes.iter().map(String::as_str).collect();
        Arc::make_mut(&mut self.network).add(&nodes, relations).map_err(fail)
    }

    /// The same constraints in OPRA.
    fn translate(this: &Bound<'_, Self>) -> PyResult<Self> {
        let shared = Self::share(this);
        long(this.py(), move || match &*shared.network {
            AnyNetwork::Opra(_) => Ok(shared),
            AnyNetwork::Other(network) => Ok(Self::of(Translation::new(network)?.network().clone(), None)),
        })
    }

    fn to_text(this: &Bound<'_, Self>, format: &str) -> PyResult<String> {
        let Self { network, case } = Self::share(this);
        text_of(this.py(), format, case, move |writer| {
            writer.write_any(&Record::of(&network, Verdict::Unknown.word()), &network)
        })
    }
}

/// What `write` writes in a format.
pub(crate) fn text_of(
    py: Python<'_>,
    format: &str,
    case: Option<Case>,
    write: impl FnOnce(&mut Writer<Vec<u8>>) -> io::Result<()> + Send + 'static,
) -> PyResult<String> {
    let mut writer = Writer::new(Vec::new(), format.parse::<Format>().map_err(fail)?).with_case(case);
    long(py, move || {
        write(&mut writer)?;
        Ok(String::from_utf8_lossy(writer.output()).into_owned())
    })
}

/// The networks of a file or a text, and the warnings about it. Without a calculus, they have to state theirs.
#[pyfunction]
pub(crate) fn read(
    py: Python<'_>,
    calculus: Option<&Calculus>,
    path: Option<PathBuf>,
    text: String,
) -> PyResult<(Vec<Network>, Vec<String>)> {
    let expected = calculus.map(|calculus| Expected::from(calculus.0.clone())).unwrap_or_default();
    let contents = long(py, move || Ok(any::read_as(open(path, text)?, &expected)?))?;
    let networks = contents.networks.into_iter().map(|network| Network::of(network, contents.case));
    Ok((networks.collect(), contents.warnings.iter().map(ToString::to_string).collect()))
}
