//! All that is particular to one calculus.

use crate::object::{Kind, Object};
use opra_relation::{BaseRelation, Granularity, Parts, RelationSet};
use std::panic::RefUnwindSafe;

/// A calculus: its objects, its names, its exact classifier and its translation. Tables, witnesses,
/// audits and realization follow from these.
pub trait Definition: Send + Sync + RefUnwindSafe {
    /// A short name without blanks.
    fn name(&self) -> String;

    /// What it relates.
    fn objects(&self) -> Kind;

    /// How many objects a relation has: 2, or for points 3.
    fn arity(&self) -> usize;

    /// The granularity of the sectors in its [`Facts`].
    fn m(&self) -> u32;

    /// Every name that [`classify`](Self::classify) might give. Those that no objects have are dropped.
    fn spellings(&self) -> Vec<String>;

    /// Whether a name is a relation of the calculus. One for objects in general position leaves some out.
    fn includes(&self, _name: &str) -> bool {
        true
    }

    /// The name of the relation between [`arity`](Self::arity) objects.
    fn classify(&self, objects: &[&Object]) -> String;

    /// States what is true of all objects in this relation. Any two relations have to state facts
    /// about the same two nodes that exclude each other.
    fn translate(&self, name: &str, facts: &mut Facts);
}

/// An o-point that stands for a part of a relation's objects, which are numbered from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Node {
    /// An o-point itself, a dipole's start that faces its end, or a point, whose heading means nothing.
    At(usize),
    /// A dipole's end that faces its start.
    End(usize),
    /// At the first point, facing the second; or any way, if they are one.
    Facing(usize, usize),
    /// At a point, facing along the x axis.
    East(usize),
}

impl Node {
    /// The same part of other objects.
    pub(crate) fn of(self, objects: &[usize]) -> Self {
        match self {
            Self::At(a) => Self::At(objects[a]),
            Self::End(a) => Self::End(objects[a]),
            Self::Facing(a, b) => Self::Facing(objects[a], objects[b]),
            Self::East(a) => Self::East(objects[a]),
        }
    }
}

/// "The OPRA relation between these two nodes is one of these."
#[derive(Clone, Debug)]
pub(crate) struct Fact {
    pub(crate) nodes: [Node; 2],
    /// Whether it is about the relation that they would have if they shared a position.
    pub(crate) is_turn: bool,
    pub(crate) relations: RelationSet,
}

/// The translation of one relation into OPRA.
#[derive(Clone, Debug)]
pub struct Facts {
    universal: RelationSet,
    pub(crate) list: Vec<Fact>,
}

impl Facts {
    pub(crate) fn new(universal: RelationSet) -> Self {
        Self { universal, list: Vec::new() }
    }

    /// The granularity.
    pub fn m(&self) -> Granularity {
        self.universal.m()
    }

    /// The relation from one node to another is one that passes `holds`.
    pub fn relate(&mut self, from: Node, holds: impl FnMut(BaseRelation) -> bool, to: Node) {
        self.list.push(Fact { nodes: [from, to], is_turn: false, relations: self.universal.filtered(holds) });
    }

    /// `target` lies in this sector of `viewer`, or with `None` shares its position.
    pub fn sees(&mut self, viewer: Node, sector: Option<i32>, target: Node) {
        let wanted = sector.map(|sector| self.m().sector(sector));
        let holds = |relation: BaseRelation| match relation.parts() {
            Parts::Apart(seen, _) => wanted == Some(seen),
            Parts::Same(_) => wanted.is_none(),
        };
        self.relate(viewer, holds, target);
    }

    /// The two are at different positions.
    pub fn apart(&mut self, a: Node, b: Node) {
        self.relate(a, |relation| !relation.is_same(), b);
    }

    /// Wherever they are, the second's heading is in this OPRA_1 sector of the first's: 0 parallel,
    /// 1 to the left, 2 opposite, 3 to the right.
    pub fn turns(&mut self, a: Node, side: i32, b: Node) {
        let half_turn = 2 * self.m().get() as i32;
        let side_of = |sector: i32| 2 * (sector / half_turn) + i32::from(sector % half_turn != 0);
        let mut relations = self.universal.clone();
        relations.clear();
        for sector in (0..2 * half_turn).filter(|&sector| side_of(sector) == side) {
            relations.insert(self.m().same(sector)).expect("one granularity");
        }
        self.list.push(Fact { nodes: [a, b], is_turn: true, relations });
    }

    /// What they say about the same thing as `other`, if anything.
    pub(crate) fn like(&self, other: &Fact) -> Option<&RelationSet> {
        let fact = self.list.iter().find(|fact| (fact.nodes, fact.is_turn) == (other.nodes, other.is_turn))?;
        Some(&fact.relations)
    }

    /// Whether they cannot hold together with `other`.
    pub(crate) fn exclude(&self, other: &Fact) -> bool {
        self.like(other).is_some_and(|own| own.words().iter().zip(other.relations.words()).all(|(a, b)| a & b == 0))
    }
}
