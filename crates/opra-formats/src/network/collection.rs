//! What the readers of all formats fill.

use super::peers::Case;
use crate::text::input::numbered;
use crate::{Error, Input};
use opra_calculi::Calculus;
use opra_relation::{Granularity, Network, RelationSet};

/// The most nodes in one network. Only local closure can take so many.
const MOST_NODES: u64 = 1_000_000;
/// The most memory that a file's networks may take: a short line can stand for a large set.
const MOST_BYTES: u64 = 4 << 30;
const BYTES_A_NODE: u64 = 256;

/// The networks read so far. It keeps the limits for every format.
pub(super) struct Collection {
    pub(super) networks: Vec<Network>,
    pub(super) case: Option<Case>,
    pub(super) warnings: Vec<Error>,
    pub(super) cut_short: Option<Error>,
    /// With another calculus, a set's bits stand for the numbers of that calculus's relations.
    pub(super) calculus: Option<Calculus>,
    /// For a ternary calculus, the middle object of each constraint of each network.
    vias: Vec<Vec<usize>>,
    file: String,
    title: String,
    empty: RelationSet,
    bytes: u64,
}

impl Collection {
    pub(super) fn new(input: &Input, m: Granularity) -> Result<Self, Error> {
        let empty = RelationSet::empty(m).map_err(|error| Error::of(input.name(), error))?;
        let (networks, warnings, file) = (Vec::new(), Vec::new(), input.name().to_owned());
        Ok(Self {
            networks,
            case: None,
            warnings,
            cut_short: None,
            calculus: None,
            vias: Vec::new(),
            file,
            title: input.title(),
            empty,
            bytes: 0,
        })
    }

    pub(super) fn of_calculus(input: &Input, calculus: &Calculus) -> Result<Self, Error> {
        let mut granularities = (1..).filter_map(|m| Granularity::new(m).ok());
        let m =
            granularities.find(|m| m.relation_count() > calculus.relations().len() as u64).expect("sets grow with m");
        Ok(Self { calculus: Some(calculus.clone()), ..Self::new(input, m)? })
    }

    pub(super) fn is_ternary(&self) -> bool {
        self.calculus.as_ref().is_some_and(|calculus| calculus.arity() == 3)
    }

    /// The networks, as those of the other calculus.
    pub(super) fn in_calculus(&self, calculus: &Calculus) -> Result<Vec<opra_calculi::Network>, opra_calculi::Error> {
        let convert = |(read, vias): (&Network, &Vec<usize>)| {
            let mut network = opra_calculi::Network::new(calculus, read.name());
            for name in read.nodes() {
                network.object(name);
            }
            for (place, constraint) in read.constraints().iter().enumerate() {
                let objects = [&[constraint.from], vias.get(place..=place).unwrap_or(&[]), &[constraint.to]].concat();
                network.constrain(&objects, &Vec::from_iter(constraint.relations.indices()))?;
            }
            Ok(network)
        };
        self.networks.iter().zip(&self.vias).map(convert).collect()
    }

    pub(super) fn m(&self) -> Granularity {
        self.empty.m()
    }

    /// Each cause is told once, with the first line that has it.
    pub(super) fn warn(&mut self, line: u64, cause: &str) {
        if self.warnings.iter().all(|warning| warning.cause != cause) {
            self.warnings.push(Error::at(&self.file, line, cause));
        }
    }

    /// Keeps a peer's "no", which comes without the network, as a network that is impossible too.
    pub(super) fn refuted(&mut self, name: &str, line: u64) -> Result<(), String> {
        self.warn(line, "this \"no\" comes without its network: it is read as two nodes that can have no relation");
        let network = self.start(name)?;
        let (from, to, set) = (self.node(network, "0")?, self.node(network, "1")?, self.new_set()?);
        if self.is_ternary() {
            self.via(network, "2")?;
        }
        self.constrain(network, from, to, set)
    }

    /// Starts a network and returns its place. Without a name it is called after the file.
    pub(super) fn start(&mut self, name: &str) -> Result<usize, String> {
        self.spend(BYTES_A_NODE)?;
        let place = self.networks.len();
        let name = if name.is_empty() { numbered(&self.title, place) } else { name.to_owned() };
        self.networks.push(Network::new(self.empty.m(), name));
        self.vias.push(Vec::new());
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

    /// Names the middle object of the next constraint.
    pub(super) fn via(&mut self, network: usize, name: &str) -> Result<(), String> {
        let node = self.node(network, name)?;
        self.vias[network].push(node);
        Ok(())
    }

    pub(super) fn set_vias(&mut self, network: usize, vias: Vec<usize>) {
        self.vias[network] = vias;
    }

    pub(super) fn drop_last(&mut self) {
        self.networks.pop();
        self.vias.pop();
    }

    pub(super) fn check_nodes(&self, nodes: u128) -> Result<(), String> {
        if nodes <= u128::from(MOST_NODES) {
            return Ok(());
        }
        Err(format!("{nodes} nodes are past the limit of {MOST_NODES}"))
    }

    /// An empty set, counted against the limit.
    pub(super) fn new_set(&mut self) -> Result<RelationSet, String> {
        self.spend_on_set()?;
        Ok(self.empty.clone())
    }

    pub(super) fn parse_set(&mut self, text: &str) -> Result<RelationSet, String> {
        if self.calculus.is_some() {
            let mut set = self.new_set()?;
            return self.insert(&mut set, text).map(|()| set);
        }
        self.spend_on_set()?;
        RelationSet::parse(self.empty.m(), text).map_err(|error| error.to_string())
    }

    /// Adds the relations of one name to a set.
    pub(super) fn insert(&self, set: &mut RelationSet, name: &str) -> Result<(), String> {
        let Some(calculus) = &self.calculus else {
            return set.insert_named(if name == "*" { "?" } else { name }).map_err(|error| error.to_string());
        };
        let numbers = calculus.parse(name).map_err(|error| error.to_string())?;
        set.edit_words(|words| numbers.iter().for_each(|number| words[number / 64] |= 1 << (number % 64)));
        Ok(())
    }

    pub(super) fn constrain(&mut self, network: usize, from: usize, to: usize, set: RelationSet) -> Result<(), String> {
        self.networks[network].constrain(from, to, set).map_err(|error| error.to_string())
    }

    fn spend_on_set(&mut self) -> Result<(), String> {
        self.spend(64 + size_of_val(self.empty.words()) as u64)
    }

    fn spend(&mut self, bytes: u64) -> Result<(), String> {
        self.bytes += bytes;
        if self.bytes > MOST_BYTES {
            Err(format!("the networks up to here take more than the limit of {} GiB", MOST_BYTES >> 30))
        } else {
            Ok(())
        }
    }
}
