//! Networks, and their files.

use crate::call::{fail, long};
use crate::sets::{checked, from_bits, to_bits};
use opra::formats::network::{Case, Record};
use opra::{Format, Input, Writer};
use pyo3::prelude::*;
use std::path::PathBuf;
use std::sync::Arc;

/// A call that is under way shares the network, and a change copies it only then.
#[pyclass(module = "opra._opra")]
pub(crate) struct Network {
    pub(crate) network: Arc<opra::Network>,
    pub(crate) case: Option<Case>,
}

impl Network {
    /// The borrow ends before the GIL is released, so another thread may change the network meanwhile.
    pub(crate) fn share(this: &Bound<'_, Self>) -> (Arc<opra::Network>, Option<Case>) {
        let this = this.borrow();
        (this.network.clone(), this.case)
    }
}

#[pymethods]
impl Network {
    #[new]
    fn new(m: u32, name: &str) -> PyResult<Self> {
        Ok(Self { network: Arc::new(opra::Network::new(checked(m)?, name)), case: None })
    }

    fn m(&self) -> u32 {
        self.network.m().get()
    }

    fn name(&self) -> &str {
        self.network.name()
    }

    fn nodes(&self) -> Vec<String> {
        self.network.nodes().to_vec()
    }

    fn constraints(&self) -> Vec<(usize, Vec<u8>, usize)> {
        let constraints = self.network.constraints().iter();
        constraints.map(|constraint| (constraint.from, to_bits(&constraint.relations), constraint.to)).collect()
    }

    fn add_node(&mut self, name: &str) {
        Arc::make_mut(&mut self.network).node(name);
    }

    fn add(&mut self, x: &str, bits: &[u8], y: &str) -> PyResult<()> {
        let network = Arc::make_mut(&mut self.network);
        let relations = from_bits(network.m(), bits)?;
        let (from, to) = (network.node(x), network.node(y));
        network.constrain(from, to, relations).map_err(fail)
    }

    fn to_text(this: &Bound<'_, Self>, format: &str) -> PyResult<String> {
        let ((network, case), format) = (Self::share(this), format.parse::<Format>().map_err(fail)?);
        long(this.py(), move || {
            let mut writer = Writer::new(Vec::new(), format).with_case(case);
            let record = Record::new(network.m(), network.name(), network.nodes(), opra::Verdict::Unknown.word());
            writer.write_network(&record, &network)?;
            Ok(String::from_utf8_lossy(writer.output()).into_owned())
        })
    }
}

/// A file, or else a text. A path is always a file: `-` is not standard input.
pub(crate) fn open(path: Option<PathBuf>, text: String) -> Result<Input, opra::Error> {
    Ok(match path {
        Some(path) if path.as_os_str() == "-" => Input::open("./-".as_ref())?,
        Some(path) => Input::open(&path)?,
        None => Input::from_bytes("<text>", text)?,
    })
}

/// The networks of a file or a text, and the warnings about it.
#[pyfunction]
pub(crate) fn read(
    py: Python<'_>,
    m: u32,
    path: Option<PathBuf>,
    text: String,
) -> PyResult<(Vec<Network>, Vec<String>)> {
    let m = checked(m)?;
    let opra::Contents { networks, case, warnings, .. } =
        long(py, move || Ok(opra::read_networks(open(path, text)?, m)?))?;
    let networks = networks.into_iter().map(|network| Network { network: Arc::new(network), case });
    Ok((networks.collect(), warnings.iter().map(ToString::to_string).collect()))
}
