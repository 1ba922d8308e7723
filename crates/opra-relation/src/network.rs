//! Constraint networks as plain data.

use crate::{Error, Granularity, RelationSet};
use std::collections::HashMap;

/// "`from` stands in one of `relations` to `to`", by node number.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Constraint {
    /// The first o-point.
    pub from: usize,
    /// The second o-point.
    pub to: usize,
    /// What may hold between them.
    pub relations: RelationSet,
}

/// Named o-points and the constraints between them, kept as they were given.
/// All constraints must hold, so repeated and reversed pairs intersect.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Network {
    m: Granularity,
    name: String,
    nodes: Vec<String>,
    numbers: HashMap<String, usize>,
    constraints: Vec<Constraint>,
}

impl Network {
    /// A network without nodes.
    pub fn new(m: Granularity, name: impl Into<String>) -> Self {
        Self { m, name: name.into(), nodes: Vec::new(), numbers: HashMap::new(), constraints: Vec::new() }
    }

    /// The granularity.
    pub fn m(&self) -> Granularity {
        self.m
    }

    /// The network's title.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The nodes' names. A node's number is its place here.
    pub fn nodes(&self) -> &[String] {
        &self.nodes
    }

    /// The constraints, in the order given.
    pub fn constraints(&self) -> &[Constraint] {
        &self.constraints
    }

    /// The number of the node called `name`, which is added if it is new.
    pub fn node(&mut self, name: &str) -> usize {
        if let Some(number) = self.find_node(name) {
            return number;
        }
        let number = self.nodes.len();
        self.numbers.insert(name.to_owned(), number);
        self.nodes.push(name.to_owned());
        number
    }

    /// The number of the node called `name`, if there is one.
    pub fn find_node(&self, name: &str) -> Option<usize> {
        self.numbers.get(name).copied()
    }

    /// Adds a constraint between two node numbers.
    pub fn constrain(&mut self, from: usize, to: usize, relations: RelationSet) -> Result<(), Error> {
        self.m.require(relations.m())?;
        if from.max(to) >= self.nodes.len() {
            return Err(Error::UnknownNode(from.max(to)));
        }
        self.constraints.push(Constraint { from, to, relations });
        Ok(())
    }

    /// Adds a constraint by names, as in `network.add("A", "(1_1 1_2)", "B")`.
    pub fn add(&mut self, from: &str, relations: &str, to: &str) -> Result<(), Error> {
        let relations = RelationSet::parse(self.m, relations)?;
        let from = self.node(from);
        let to = self.node(to);
        self.constrain(from, to, relations)
    }

    /// The same name and nodes, with only the constraints at these places.
    /// Places past the last constraint are passed over.
    pub fn with_only(&self, places: &[usize]) -> Self {
        let constraints = places.iter().filter_map(|&place| self.constraints.get(place).cloned()).collect();
        Self {
            m: self.m,
            name: self.name.clone(),
            nodes: self.nodes.clone(),
            numbers: self.numbers.clone(),
            constraints,
        }
    }

    /// As [`with_only`](Self::with_only), but with just the nodes that those constraints name.
    pub fn subset(&self, places: &[usize]) -> Self {
        let mut part = Self::new(self.m, &self.name);
        for constraint in places.iter().filter_map(|&place| self.constraints.get(place)) {
            let from = part.node(&self.nodes[constraint.from]);
            let to = part.node(&self.nodes[constraint.to]);
            part.constraints.push(Constraint { from, to, relations: constraint.relations.clone() });
        }
        part
    }
}
