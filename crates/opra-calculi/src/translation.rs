//! From a network of a calculus to one of OPRA, which has o-points exactly if the first has objects.

use crate::definition::Fact;
use crate::{Calculus, Error, Kind, Network, Node, Object};
use opra_geom::{Cyclotomic, ExactPoint};
use opra_relation::{BaseRelation, RelationSet};
use rustc_hash::FxHashMap;

/// A network's translation.
#[derive(Clone, Debug)]
pub struct Translation {
    network: opra_relation::Network,
    /// For each of its constraints that states a fact: the place of the constraint behind it, and the fact.
    origins: Vec<Option<(usize, Fact)>>,
    nodes: FxHashMap<Node, usize>,
    axis: Option<usize>,
}

/// The facts that hold exactly if one of these relations does, if there are such facts.
fn facts_of_set(calculus: &Calculus, relations: &[usize]) -> Option<Vec<Fact>> {
    let mut facts = Vec::new();
    for mut fact in calculus.facts(relations.first().copied().unwrap_or(0)).list.iter().cloned() {
        fact.relations.clear();
        let union = relations.iter().try_fold(fact.relations.clone(), |union, &relation| {
            union.union(calculus.facts(relation).like(&fact)?).ok()
        });
        facts.extend(union.map(|relations| Fact { relations, ..fact }));
    }
    let others = || calculus.occurring().enumerate().filter(|(number, _)| relations.binary_search(number).is_err());
    let are_enough = |facts: &[Fact]| others().all(|(_, (_, other))| facts.iter().any(|fact| other.exclude(fact)));
    if !are_enough(&facts) {
        return None;
    }
    // These facts bring nodes of their own, so they go if the rest is enough.
    for place in (0..facts.len()).rev() {
        if facts[place].is_turn || calculus.objects() == Kind::Point {
            let fact = facts.remove(place);
            if !are_enough(&facts) {
                facts.insert(place, fact);
            }
        }
    }
    Some(facts)
}

impl Translation {
    /// Translates a network. It fails for a disjunction that no constraints between o-points can hold.
    pub fn new(network: &Network) -> Result<Self, Error> {
        let mut facts = Vec::new();
        for (place, constraint) in network.constraints().iter().enumerate() {
            let stated = facts_of_set(network.calculus(), &constraint.relations).ok_or_else(|| {
                Error::Request(format!(
                    "the disjunction in {} has no translation, as any would allow other relations too: try its cases one by one",
                    network.describe(constraint)
                ))
            })?;
            facts.extend(stated.into_iter().map(|fact| (place, fact)));
        }
        Self::of_facts(network, facts)
    }

    /// Each fact comes with the place of the constraint whose objects it speaks of.
    pub(crate) fn of_facts(given: &Network, facts: Vec<(usize, Fact)>) -> Result<Self, Error> {
        let network = opra_relation::Network::new(given.calculus().translation_m(), given.name());
        let mut translation = Self { network, origins: Vec::new(), nodes: FxHashMap::default(), axis: None };
        let nodes_of =
            |(place, fact): &(usize, Fact)| fact.nodes.map(|node| node.of(&given.constraints()[*place].objects));
        translation.add_nodes(given, facts.iter().flat_map(nodes_of))?;
        for origin in facts {
            let [from, to] = nodes_of(&origin).map(|node| translation.nodes[&node]);
            let relations = opra_core::convert(&origin.1.relations, translation.network.m())?;
            let (from, to, relations) =
                if origin.1.is_turn { translation.turn(from, &relations, to)? } else { (from, to, relations) };
            translation.network.constrain(from, to, relations)?;
            translation.origins.push(Some(origin));
        }
        Ok(translation)
    }

    /// The OPRA network.
    pub fn network(&self) -> &opra_relation::Network {
        &self.network
    }

    /// Adds the nodes, and the constraints that give them their meaning.
    fn add_nodes(&mut self, given: &Network, used: impl Iterator<Item = Node>) -> Result<(), Error> {
        let (m, names) = (self.network.m(), given.objects());
        let mut headed = Vec::new();
        for node in used {
            let (object, name) = match node {
                Node::Facing(a, b) => (a, format!("{}→{}", names[a], names[b])),
                Node::East(a) => (a, format!("{}→east", names[a])),
                _ => continue,
            };
            if !self.nodes.contains_key(&node) {
                let number = self.new_node(name);
                self.nodes.insert(node, number);
                // A point's own heading means nothing, so any node there can stand for it.
                self.nodes.entry(Node::At(object)).or_insert(number);
                headed.push((node, object, number));
            }
        }
        for (object, name) in names.iter().enumerate() {
            if given.calculus().objects() == Kind::Dipole {
                let [start, end] = ["start", "end"].map(|part| self.new_node(format!("{name}.{part}")));
                self.nodes.extend([(Node::At(object), start), (Node::End(object), end)]);
                self.define(start, |relation| relation == m.apart(0, 0), end)?;
            } else if !self.nodes.contains_key(&Node::At(object)) {
                let number = self.new_node(name.clone());
                self.nodes.insert(Node::At(object), number);
            }
        }
        for (node, object, number) in headed {
            self.define(number, BaseRelation::is_same, self.nodes[&Node::At(object)])?;
            if let Node::Facing(_, target) = node {
                let is_ahead = |relation: BaseRelation| relation.is_same() || relation.index() < m.sectors().into();
                self.define(number, is_ahead, self.nodes[&Node::At(target)])?;
            } else if let Some(axis) = self.axis {
                let (from, to, parallel) = self.turn(number, &RelationSet::single(m.same(0))?, axis)?;
                self.define(from, |relation| parallel.contains(relation), to)?;
            } else {
                // The plane can be turned so that any one node faces east.
                self.axis = Some(number);
            }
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
    fn define(&mut self, from: usize, holds: impl FnMut(BaseRelation) -> bool, to: usize) -> Result<(), Error> {
        if from != to {
            self.network.constrain(from, to, RelationSet::universal(self.network.m())?.filtered(holds))?;
            self.origins.push(None);
        }
        Ok(())
    }

    /// The constraint that puts b's heading on one of these sides of a's, wherever they are.
    /// A copy of b slides along its line. If the lines cross, it stops where they do. If not, it
    /// stops on a's first ray or the opposite one, and sees a at an angle that only parallels have.
    fn turn(&mut self, a: usize, sides: &RelationSet, b: usize) -> Result<(usize, usize, RelationSet), Error> {
        let (m, names) = (self.network.m(), self.network.nodes());
        let half = 2 * m.get() as i32;
        let copy = self.new_node(format!("{} by {}", names[b], names[a]));
        self.define(b, |relation| [m.apart(0, half), m.apart(half, 0), m.same(0)].contains(&relation), copy)?;
        let mut relations = sides.clone();
        for turn in (0..2 * half).filter(|&turn| sides.contains(m.same(turn))) {
            let ray = if turn % half == 0 { 2 } else { 0 };
            [ray, ray + half].into_iter().try_for_each(|ray| relations.insert(m.apart(ray, ray + half - turn)))?;
        }
        Ok((a, copy, relations))
    }

    /// The facts that these constraints state, each with the place of the constraint behind it.
    pub(crate) fn facts_at<'a>(&'a self, places: &'a [usize]) -> impl Iterator<Item = &'a (usize, Fact)> {
        places.iter().filter_map(|&place| self.origins[place].as_ref())
    }

    /// The first `count` objects, as o-points for the nodes place them.
    pub(crate) fn objects(&self, kind: Kind, count: usize, points: &[ExactPoint]) -> Vec<Object> {
        let to_east = self.axis.map_or(Cyclotomic::integer(1), |axis| points[axis].heading().conjugate());
        let point = |node: Node| &points[self.nodes[&node]];
        let position = |node: Node| (point(node).position() * &to_east).into();
        let object = |number: usize| match (kind, position(Node::At(number))) {
            (Kind::Point, position) => Object::point(position),
            (Kind::Dipole, start) => Object::dipole(start, &position(Node::End(number))),
            (Kind::Oriented, position) => {
                Object { position, heading: point(Node::At(number)).heading().clone().into() }
            }
        };
        (0..count).map(object).collect()
    }
}
