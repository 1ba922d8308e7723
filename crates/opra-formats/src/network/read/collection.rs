//! What the readers of all formats fill. It keeps the limits for each of them.

use super::meaning::{Expected, Meaning};
use crate::network::case::Case;
use crate::network::statement::Statement;
use crate::text::input::numbered;
use crate::{Error, Input};
use opra_calculi::{AnyCalculus, AnyNetwork, AnySet, Tuple};
use opra_relation::Granularity;

/// The most nodes in one network. Only local closure can take so many.
const MOST_NODES: u64 = 1_000_000;
/// The most memory that a file's networks may take: a short line can stand for a large set.
const MOST_BYTES: u64 = 4 << 30;
const BYTES_A_NODE: u64 = 256;
/// Besides its relations.
const BYTES_A_CONSTRAINT: u64 = 64;

/// The networks read so far.
pub(super) struct Collection {
    /// It means nothing until the first network has been [declared](Self::declare).
    pub(super) calculus: AnyCalculus,
    pub(super) meaning: Meaning,
    pub(super) networks: Vec<AnyNetwork>,
    pub(super) case: Option<Case>,
    pub(super) warnings: Vec<Error>,
    pub(super) cut_short: Option<Error>,
    file: String,
    title: String,
    empty: AnySet,
    bytes: u64,
    most_bytes: u64,
}

impl Collection {
    pub(super) fn new(input: &Input, expected: &Expected) -> Self {
        let calculus = AnyCalculus::Opra(Granularity::new(1).expect("1 is a granularity"));
        Self {
            meaning: Meaning::new(expected),
            networks: Vec::new(),
            case: None,
            warnings: Vec::new(),
            cut_short: None,
            file: input.name().to_owned(),
            title: input.title(),
            empty: AnySet::empty(&calculus).expect("sets have m = 1"),
            calculus,
            bytes: 0,
            most_bytes: MOST_BYTES.min(opra_calculi::available_memory() / 2),
        }
    }

    /// Takes what a network states about its calculus, which may be nothing. It comes before the network's parts.
    pub(super) fn declare(&mut self, stated: &Statement) -> Result<(), String> {
        if let Some(calculus) = self.meaning.accept(stated)? {
            self.empty = AnySet::empty(&calculus).map_err(|error| error.to_string())?;
            self.calculus = calculus;
        }
        Ok(())
    }

    pub(super) fn is_ternary(&self) -> bool {
        self.calculus.arity() == 3
    }

    /// Each cause is told once, with the first line that has it.
    pub(super) fn warn(&mut self, line: u64, cause: &str) {
        if self.warnings.iter().all(|warning| warning.cause != cause) {
            self.warnings.push(Error::at(&self.file, line, cause));
        }
    }

    /// Keeps a peer's "no", which comes without the network, as a network that is impossible too.
    pub(super) fn refuted(&mut self, name: &str, line: u64) -> Result<(), String> {
        self.declare(&Statement::default())?;
        let count = if self.is_ternary() { "three" } else { "two" };
        let cause =
            format!("this \"no\" comes without its network: it is read as {count} nodes that can have no relation");
        self.warn(line, &cause);
        let network = self.start(name)?;
        let mut tuple = Tuple::pair(self.node(network, "0")?, self.node(network, "1")?);
        if self.is_ternary() {
            tuple.via = Some(tuple.to);
            tuple.to = self.node(network, "2")?;
        }
        let empty = self.empty_set();
        self.spend_on(&empty)?;
        self.constrain(network, tuple, empty)
    }

    /// Starts a network and returns its place. Without a name it is called after the file.
    pub(super) fn start(&mut self, name: &str) -> Result<usize, String> {
        self.spend(BYTES_A_NODE)?;
        let place = self.networks.len();
        let name = if name.is_empty() { numbered(&self.title, place) } else { name.to_owned() };
        self.networks.push(AnyNetwork::new(&self.calculus, name));
        Ok(place)
    }

    pub(super) fn node(&mut self, network: usize, name: &str) -> Result<usize, String> {
        if name.is_empty() {
            return Err("a node has no name".into());
        }
        let before = self.networks[network].nodes().len();
        let node = self.networks[network].node(name);
        if node == before {
            self.check_nodes(before as u128 + 1)?;
            self.spend(BYTES_A_NODE)?;
        }
        Ok(node)
    }

    /// The middle node of a constraint. A ternary calculus needs one, and no other may have one.
    pub(super) fn via(&mut self, network: usize, name: &str) -> Result<Option<usize>, String> {
        if self.is_ternary() {
            self.node(network, name).map(Some)
        } else if name.is_empty() {
            Ok(None)
        } else {
            let calculus = self.calculus.name();
            Err(format!("`via` names a third node, but {calculus} relates two: give the file's --calculus"))
        }
    }

    pub(super) fn check_nodes(&self, nodes: u128) -> Result<(), String> {
        if nodes <= u128::from(MOST_NODES) {
            return Ok(());
        }
        Err(format!("{nodes} nodes are past the limit of {MOST_NODES}"))
    }

    /// A set to fill, and then to [pay for](Self::spend_on).
    pub(super) fn empty_set(&self) -> AnySet {
        self.empty.clone()
    }

    pub(super) fn is_relation(&self, name: &str) -> bool {
        self.empty_set().insert_named(name).is_ok()
    }

    /// A set such as `(1_4 2_4)`, counted against the limit.
    pub(super) fn parse_set(&mut self, text: &str) -> Result<AnySet, String> {
        let set = AnySet::parse(&self.calculus, text).map_err(|error| error.to_string())?;
        self.spend_on(&set)?;
        Ok(set)
    }

    pub(super) fn constrain(&mut self, network: usize, tuple: Tuple, set: AnySet) -> Result<(), String> {
        self.networks[network].constrain(tuple, set).map_err(|error| error.to_string())
    }

    /// Counts a set against the limit.
    pub(super) fn spend_on(&mut self, set: &AnySet) -> Result<(), String> {
        self.spend(BYTES_A_CONSTRAINT + set.bytes() as u64)
    }

    fn spend(&mut self, bytes: u64) -> Result<(), String> {
        self.bytes += bytes;
        if self.bytes > MOST_BYTES {
            Err(format!("the networks up to here take more than the limit of {} GiB", MOST_BYTES >> 30))
        } else if self.bytes > self.most_bytes {
            let limit = self.most_bytes >> 20;
            Err(format!("the networks up to here take more than the limit of {limit} MiB, half of the free memory"))
        } else {
            Ok(())
        }
    }
}
