//! A network of any calculus.

use super::calculus::AnyCalculus;
use super::set::{AnySet, Members, mixed};
use crate::error::Error;
use crate::network::{Network, Tuple};
use opra_check::{Budget, Certificate, Failure};
use opra_reason::Limits;
use opra_relation::Watch;

/// Named objects and the constraints between them, in any calculus. The objects are its *nodes*.
#[derive(Clone, Debug)]
pub enum AnyNetwork {
    /// A network of OPRA_m.
    Opra(opra_relation::Network),
    /// One of another calculus.
    Other(Network),
}

impl AnyNetwork {
    /// A network without nodes.
    pub fn new(calculus: &AnyCalculus, name: impl Into<String>) -> Self {
        match calculus {
            AnyCalculus::Opra(m) => Self::Opra(opra_relation::Network::new(*m, name)),
            AnyCalculus::Other(calculus) => Self::Other(Network::new(calculus, name)),
        }
    }

    /// The calculus.
    pub fn calculus(&self) -> AnyCalculus {
        match self {
            Self::Opra(network) => network.m().into(),
            Self::Other(network) => network.calculus().clone().into(),
        }
    }

    /// The network itself, if it is one of OPRA.
    pub fn into_opra(self) -> Option<opra_relation::Network> {
        if let Self::Opra(network) = self { Some(network) } else { None }
    }

    /// The network itself, if it is one of another calculus.
    pub fn into_other(self) -> Option<Network> {
        if let Self::Other(network) = self { Some(network) } else { None }
    }

    /// The title.
    pub fn name(&self) -> &str {
        match self {
            Self::Opra(network) => network.name(),
            Self::Other(network) => network.name(),
        }
    }

    /// The nodes' names. A node's number is its place here.
    pub fn nodes(&self) -> &[String] {
        match self {
            Self::Opra(network) => network.nodes(),
            Self::Other(network) => network.objects(),
        }
    }

    /// The number of the node called `name`, which is added if it is new.
    pub fn node(&mut self, name: &str) -> usize {
        match self {
            Self::Opra(network) => network.node(name),
            Self::Other(network) => network.object(name),
        }
    }

    /// The number of the node called `name`, if there is one.
    pub fn find_node(&self, name: &str) -> Option<usize> {
        match self {
            Self::Opra(network) => network.find_node(name),
            Self::Other(network) => network.find_object(name),
        }
    }

    /// The constraints, in the order given.
    pub fn constraints(&self) -> impl ExactSizeIterator<Item = (Tuple, AnySet)> + '_ {
        let count = match self {
            Self::Opra(network) => network.constraints().len(),
            Self::Other(network) => network.constraints().len(),
        };
        (0..count).map(|place| self.constraint(place))
    }

    fn constraint(&self, place: usize) -> (Tuple, AnySet) {
        match self {
            Self::Opra(network) => {
                let constraint = &network.constraints()[place];
                (Tuple::pair(constraint.from, constraint.to), constraint.relations.clone().into())
            }
            Self::Other(network) => {
                let constraint = &network.constraints()[place];
                (Tuple::of(&constraint.objects), AnySet::of(network.calculus(), constraint.relations.clone()))
            }
        }
    }

    /// Adds a constraint between node numbers.
    pub fn constrain(&mut self, tuple: Tuple, relations: AnySet) -> Result<(), Error> {
        match (&mut *self, relations.0) {
            (Self::Opra(_), _) if tuple.via.is_some() => Err(wrong_count(&self.calculus(), 3)),
            (Self::Opra(network), Members::Opra(set)) => Ok(network.constrain(tuple.from, tuple.to, set)?),
            (Self::Other(network), Members::Other(calculus, set)) if calculus.name() == network.calculus().name() => {
                network.constrain(&Vec::from_iter(tuple.objects()), &set)
            }
            (_, other) => Err(mixed(&self.calculus(), &AnySet(other).calculus())),
        }
    }

    /// Adds a constraint by names, as in `network.add(&["A", "B", "C"], "(l r)")`.
    pub fn add(&mut self, nodes: &[&str], relations: &str) -> Result<(), Error> {
        match (self, nodes) {
            (Self::Opra(network), [from, to]) => Ok(network.add(from, relations, to)?),
            (Self::Opra(network), _) => Err(wrong_count(&network.m().into(), nodes.len())),
            (Self::Other(network), _) => network.add(nodes, relations),
        }
    }

    /// The nodes with these names, which have to be as many as a relation has.
    pub fn tuple(&self, names: &[&str]) -> Result<Tuple, Error> {
        if names.len() != self.calculus().arity() {
            return Err(wrong_count(&self.calculus(), names.len()));
        }
        let mut nodes = Vec::new();
        for name in names {
            let missing = || Error::Request(format!("there is no node `{}`", opra_relation::excerpt(name)));
            nodes.push(self.find_node(name).ok_or_else(missing)?);
        }
        Ok(Tuple::of(&nodes))
    }

    /// The same name and nodes, with only the constraints at these places.
    pub fn with_only(&self, places: &[usize]) -> Self {
        match self {
            Self::Opra(network) => Self::Opra(network.with_only(places)),
            Self::Other(network) => Self::Other(network.with_only(places)),
        }
    }

    /// As [`with_only`](Self::with_only), but with just the nodes that those constraints name.
    pub fn subset(&self, places: &[usize]) -> Self {
        match self {
            Self::Opra(network) => Self::Opra(network.subset(places)),
            Self::Other(network) => Self::Other(network.subset(places)),
        }
    }

    /// Whether the certificate proves its claim about this network. It fails once `watch` is stopped.
    pub fn check(&self, certificate: &Certificate, watch: &Watch) -> Result<(), Failure> {
        self.check_within(certificate, &Budget::new(Limits::default().memory / 4), watch)
    }

    /// As [`check`](Self::check), which has the usual work and a quarter of the memory, with a budget of the caller's.
    pub fn check_within(&self, certificate: &Certificate, budget: &Budget, watch: &Watch) -> Result<(), Failure> {
        match self {
            Self::Opra(network) => opra_check::check_within(network, certificate, budget, &|| watch.is_stopped()),
            Self::Other(network) => crate::realize::check(network, certificate, budget, watch),
        }
    }
}

fn wrong_count(calculus: &AnyCalculus, count: usize) -> Error {
    Error::Request(format!("a relation of {} has {} objects, not {count}", calculus.name(), calculus.arity()))
}

impl From<opra_relation::Network> for AnyNetwork {
    fn from(network: opra_relation::Network) -> Self {
        Self::Opra(network)
    }
}

impl From<Network> for AnyNetwork {
    fn from(network: Network) -> Self {
        Self::Other(network)
    }
}
