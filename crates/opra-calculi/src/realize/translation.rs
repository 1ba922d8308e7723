//! From a network of a calculus to one of OPRA, which has o-points exactly if the first has objects.

use super::disjunction::{exact_facts, shared_facts};
use crate::definition::{Fact, Node};
use crate::error::Error;
use crate::network::Network;
use crate::object::{Kind, Object, Vector};
use opra_geom::{Cyclotomic, ExactPoint};
use opra_relation::{BaseRelation, Parts, RelationSet};
use rustc_hash::FxHashMap;

/// A network's translation.
#[derive(Clone, Debug)]
pub struct Translation {
    network: opra_relation::Network,
    /// For each of its constraints, what it states. The rest only give the nodes their meaning.
    origins: Vec<Option<Stated>>,
    nodes: FxHashMap<Node, usize>,
    /// The first node that faces east.
    axis: Option<usize>,
    /// Each sliding copy, with the node that it copies and the one that looks at it.
    copies: Vec<[usize; 3]>,
    /// The places of the constraints whose facts allow other relations too.
    inexact: Vec<usize>,
}

/// A fact about the objects of the constraint at `place`.
#[derive(Clone, Debug)]
pub(crate) struct Stated {
    pub(crate) place: usize,
    pub(crate) fact: Fact,
}

impl Stated {
    fn nodes(&self, given: &Network) -> [Node; 2] {
        self.fact.nodes.map(|node| node.of(&given.constraints()[self.place].objects))
    }
}

impl Translation {
    /// Translates a network. It fails for a disjunction that no constraints between o-points can hold.
    /// [`realize`](crate::realize()) takes those too, case by case.
    pub fn new(network: &Network) -> Result<Self, Error> {
        let translation = Self::covering(network)?;
        let Some(&place) = translation.inexact.first() else { return Ok(translation) };
        Err(Error::Request(format!(
            "the disjunction in {} has no translation, as any would allow other relations too",
            network.describe(&network.constraints()[place])
        )))
    }

    /// As [`new`](Self::new), but such a disjunction becomes what its relations have in common. All
    /// objects that satisfy the network satisfy this too, so a refutation of it still refutes the network.
    pub fn covering(network: &Network) -> Result<Self, Error> {
        let mut stated = Vec::new();
        let mut inexact = Vec::new();
        for (place, constraint) in network.constraints().iter().enumerate() {
            let facts = exact_facts(network.calculus(), &constraint.relations).unwrap_or_else(|| {
                inexact.push(place);
                shared_facts(network.calculus(), &constraint.relations)
            });
            stated.extend(facts.into_iter().map(|fact| Stated { place, fact }));
        }
        Ok(Self { inexact, ..Self::of_facts(network, stated)? })
    }

    pub(crate) fn of_facts(given: &Network, facts: Vec<Stated>) -> Result<Self, Error> {
        let mut translation = Self {
            network: opra_relation::Network::new(given.calculus().translation_m(), given.name()),
            origins: Vec::new(),
            nodes: FxHashMap::default(),
            axis: None,
            copies: Vec::new(),
            inexact: Vec::new(),
        };
        let used: Vec<Node> = facts.iter().flat_map(|stated| stated.nodes(given)).collect();
        let directed = translation.add_directed_nodes(given, &used);
        translation.add_own_nodes(given)?;
        for node in directed {
            translation.define_directed(node)?;
        }
        for stated in facts {
            let [from, mut to] = stated.nodes(given).map(|node| translation.nodes[&node]);
            let mut relations = opra_core::convert(&stated.fact.relations, translation.network.m())?;
            if stated.fact.is_turn {
                to = translation.sliding_copy(to, from)?;
                relations = turned_as(&relations)?;
            }
            translation.network.constrain(from, to, relations)?;
            translation.origins.push(Some(stated));
        }
        Ok(translation)
    }

    /// The OPRA network.
    pub fn network(&self) -> &opra_relation::Network {
        &self.network
    }

    pub(crate) fn inexact(&self) -> &[usize] {
        &self.inexact
    }

    /// The number of the o-point for each part of an object.
    pub(super) fn nodes(&self) -> &FxHashMap<Node, usize> {
        &self.nodes
    }

    pub(super) fn copies(&self) -> &[[usize; 3]] {
        &self.copies
    }

    /// Adds the nodes that stand at a point and face another, or east. It returns them in their order.
    fn add_directed_nodes(&mut self, given: &Network, used: &[Node]) -> Vec<Node> {
        let names = given.objects();
        let mut directed = Vec::new();
        for &node in used {
            if self.nodes.contains_key(&node) {
                continue;
            }
            let (object, target) = match node {
                Node::Facing(object, target) => (object, &names[target][..]),
                Node::East(object) => (object, "east"),
                Node::At(_) | Node::End(_) => continue,
            };
            let number = self.new_node(format!("{}→{target}", names[object]));
            self.nodes.insert(node, number);
            // A point's own heading means nothing, so any node there can stand for it.
            self.nodes.entry(Node::At(object)).or_insert(number);
            directed.push(node);
        }
        directed
    }

    /// Adds a node for each object that has none yet, and for a dipole two that face each other.
    fn add_own_nodes(&mut self, given: &Network) -> Result<(), Error> {
        let facing = self.network.m().apart(0, 0);
        for (object, name) in given.objects().iter().enumerate() {
            if given.calculus().objects() == Kind::Dipole {
                let start = self.new_node(format!("{name}.start"));
                let end = self.new_node(format!("{name}.end"));
                self.nodes.insert(Node::At(object), start);
                self.nodes.insert(Node::End(object), end);
                self.define(start, &|relation| relation == facing, end)?;
            } else if !self.nodes.contains_key(&Node::At(object)) {
                let number = self.new_node(name.clone());
                self.nodes.insert(Node::At(object), number);
            }
        }
        Ok(())
    }

    /// Puts a directed node at its point, and turns it to its target.
    fn define_directed(&mut self, node: Node) -> Result<(), Error> {
        let (Node::Facing(object, _) | Node::East(object) | Node::At(object) | Node::End(object)) = node;
        let number = self.nodes[&node];
        self.define(number, &BaseRelation::is_same, self.nodes[&Node::At(object)])?;
        if let Node::Facing(_, target) = node {
            let is_ahead = |relation: BaseRelation| match relation.parts() {
                Parts::Apart(seen, _) => seen.get() == 0,
                Parts::Same(_) => true,
            };
            self.define(number, &is_ahead, self.nodes[&Node::At(target)])?;
        } else if let Some(axis) = self.axis {
            let copy = self.sliding_copy(axis, number)?;
            let parallel = turned_as(&RelationSet::single(self.network.m().same(0))?)?;
            self.define(number, &|relation| parallel.contains(relation), copy)?;
        } else {
            // The plane can be turned so that any one node faces east.
            self.axis = Some(number);
        }
        Ok(())
    }

    fn new_node(&mut self, mut name: String) -> usize {
        while self.network.find_node(&name).is_some() {
            name.push('\'');
        }
        self.network.node(&name)
    }

    /// Adds a constraint that holds wherever the objects are.
    fn define(&mut self, from: usize, holds: &dyn Fn(BaseRelation) -> bool, to: usize) -> Result<(), Error> {
        if from != to {
            self.network.constrain(from, to, RelationSet::universal(self.network.m())?.filtered(holds))?;
            self.origins.push(None);
        }
        Ok(())
    }

    /// A new node that has the heading of `node`, and lies anywhere on its line. `viewer` is to look at it.
    fn sliding_copy(&mut self, node: usize, viewer: usize) -> Result<usize, Error> {
        let m = self.network.m();
        let half_turn = 2 * m.get() as i32;
        let names = self.network.nodes();
        let copy = self.new_node(format!("{} by {}", names[node], names[viewer]));
        let in_line = [m.apart(0, half_turn), m.apart(half_turn, 0), m.same(0)];
        self.define(node, &|relation| in_line.contains(&relation), copy)?;
        self.copies.push([copy, node, viewer]);
        Ok(copy)
    }

    /// The facts that its constraints at these places state.
    pub(crate) fn stated_at(&self, places: &[usize]) -> Vec<Stated> {
        places.iter().filter_map(|&place| self.origins[place].clone()).collect()
    }

    /// The objects of `given`, as o-points for the nodes place them.
    pub(crate) fn objects(&self, given: &Network, points: &[ExactPoint]) -> Vec<Object> {
        let to_east = self.axis.map_or(Cyclotomic::integer(1), |axis| points[axis].heading().conjugate());
        let point = |node: Node| &points[self.nodes[&node]];
        let position = |node: Node| Vector::from(point(node).position() * &to_east);
        let object = |number: usize| {
            let start = position(Node::At(number));
            match given.calculus().objects() {
                Kind::Point => Object::point(start),
                Kind::Dipole => Object::dipole(start, &position(Node::End(number))),
                Kind::Oriented => Object { position: start, heading: point(Node::At(number)).heading().clone().into() },
            }
        };
        (0..given.objects().len()).map(object).collect()
    }
}

/// The relations from a node to a sliding copy whose heading is turned against its own as in one
/// of `turns`, which are same-position relations. If their lines cross, the copy stops where they
/// do. If not, it stops on the node's first ray or the opposite one, and sees the node at an angle
/// that only parallels have.
fn turned_as(turns: &RelationSet) -> Result<RelationSet, Error> {
    let m = turns.m();
    let half_turn = 2 * m.get() as i32;
    let mut relations = turns.clone();
    for turn in (0..2 * half_turn).filter(|&turn| turns.contains(m.same(turn))) {
        let is_parallel = turn % half_turn == 0;
        let ray = if is_parallel { 2 } else { 0 };
        for ray in [ray, ray + half_turn] {
            relations.insert(m.apart(ray, ray + half_turn - turn))?;
        }
    }
    Ok(relations)
}
