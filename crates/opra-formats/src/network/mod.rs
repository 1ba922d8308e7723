//! Constraint networks: GQR's `.csp`, SparQ's lists, CSV and JSON. A file may hold many.

mod csv;
mod gqr;
mod json;
mod sparq;
mod write;

use crate::input::numbered;
use crate::{Error, Format, Input};
use opra_relation::{Granularity, Network, RelationSet};
pub use write::{Record, Writer, constraints_to_json};

const LARGEST_MIB: u64 = 2 << 10;
/// The most nodes in one network. Closing that many would take 90 GB even at m = 2.
const MOST_NODES: u64 = 100_000;
/// The most memory that a file's networks may take: a short line can stand for a large set.
const MOST_BYTES: u64 = 4 << 30;
const BYTES_A_NODE: u64 = 256;

/// Reads every network of an input, and says which format it was in.
pub fn read(input: Input, m: Granularity) -> Result<(Format, Vec<Network>), Error> {
    let mut input = input.limited(LARGEST_MIB)?;
    let empty = RelationSet::empty(m).map_err(|error| Error::of(input.name(), error))?;
    let name = input.name().to_owned();
    let mut collection = Collection { networks: Vec::new(), title: input.title(), empty, bytes: 0 };
    let format = if let Some(header) = csv::header(&input) {
        csv::read(&mut input, &header, &mut collection).map(|()| Format::Csv)
    } else {
        match Format::bracketed(&input) {
            Some(Format::Sparq) => sparq::read(input, &mut collection).map(|()| Format::Sparq),
            Some(_) => json::read(input, &mut collection).map(|()| Format::Json),
            None => gqr::read(input, &mut collection).map(|()| Format::Gqr),
        }
    }?;
    if collection.networks.is_empty() {
        return Err(Error::of(
            &name,
            "no network found: expected GQR's .csp, a SparQ list, CSV with the header from,to,relations, or JSON",
        ));
    }
    Ok((format, collection.networks))
}

/// The networks read so far. It keeps the limits for every format.
struct Collection {
    networks: Vec<Network>,
    title: String,
    empty: RelationSet,
    bytes: u64,
}

impl Collection {
    /// Starts a network and returns its place. Without a name it is called after the file.
    fn start(&mut self, name: &str) -> Result<usize, String> {
        self.spend(BYTES_A_NODE)?;
        let place = self.networks.len();
        let name = if name.is_empty() { numbered(&self.title, place) } else { name.to_owned() };
        self.networks.push(Network::new(self.empty.m(), name));
        Ok(place)
    }

    fn node(&mut self, network: usize, name: &str) -> Result<usize, String> {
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

    fn check_nodes(&self, nodes: u128) -> Result<(), String> {
        if nodes <= u128::from(MOST_NODES) {
            return Ok(());
        }
        let gigabytes = (nodes as f64).powi(2) * self.empty.m().relation_count() as f64 / 8e9;
        Err(format!(
            "{nodes} nodes are past the limit of {MOST_NODES}: their labels would take about {gigabytes:.1e} GB"
        ))
    }

    /// An empty set, counted against the limit.
    fn new_set(&mut self) -> Result<RelationSet, String> {
        self.spend_on_set()?;
        Ok(self.empty.clone())
    }

    fn parse_set(&mut self, text: &str) -> Result<RelationSet, String> {
        self.spend_on_set()?;
        RelationSet::parse(self.empty.m(), text).map_err(|error| error.to_string())
    }

    fn constrain(&mut self, network: usize, from: usize, to: usize, set: RelationSet) -> Result<(), String> {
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
