//! From the facts of a relation to its *cells*: the ways to answer some tests that make it hold.
//!
//! The objects are taken to be in general position. A relation that needs a shared position, or something
//! exactly on a ray, therefore has no cell.

use super::plane::{Arrow, EAST, FIXED, ORIGIN, Test, Xy, cross, dot, first_of};
use crate::calculus::Calculus;
use crate::definition::{Fact, Node};
use crate::object::Kind;
use rustc_hash::FxHashMap;
use std::f64::consts::PI;

/// Each test is a bit of a word.
pub(super) const MOST_TESTS: usize = 64;
const MOST_CELLS_A_RELATION: usize = 4096;
/// Three objects in general position. Tests that have one value here are taken to be one test.
const GENERAL: [Xy; 8] = [
    FIXED[0],
    FIXED[1],
    [0.137_503_9, 0.829_117_3],
    [-0.671_229_1, 0.353_871_7],
    [0.947_331_3, -0.219_643_9],
    [0.411_877_1, 1.283_459_3],
    [-0.523_091_7, -0.761_313_1],
    [1.193_747_9, 0.587_203_3],
];
const NEGLIGIBLE: f64 = 1e-11;

/// The tests in `asked` have to come out as in `left`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Cell {
    pub(super) asked: u64,
    pub(super) left: u64,
}

impl Cell {
    const EVERYWHERE: Self = Self { asked: 0, left: 0 };

    fn meet(self, other: Self) -> Option<Self> {
        let agree = (self.left ^ other.left) & self.asked & other.asked == 0;
        agree.then_some(Self { asked: self.asked | other.asked, left: self.left | other.left })
    }
}

/// A sector in which a direction can lie, and where it does.
type Sight = (i32, Cell);

/// The cells of a calculus's relations, as far as they have been asked for.
pub(super) struct Cells<'a> {
    calculus: &'a Calculus,
    /// On the objects 0, 1 and 2.
    pub(super) tests: Vec<Test>,
    known: FxHashMap<usize, Vec<Cell>>,
}

impl<'a> Cells<'a> {
    pub(super) fn new(calculus: &'a Calculus) -> Self {
        Self { calculus, tests: Vec::new(), known: FxHashMap::default() }
    }

    /// `None` if there are too many tests or cells.
    pub(super) fn of(&mut self, relation: usize) -> Option<&[Cell]> {
        if !self.known.contains_key(&relation) {
            let mut cells = vec![Cell::EVERYWHERE];
            for fact in &self.calculus.facts(relation).list {
                let ways = self.of_fact(fact)?;
                cells = cells.iter().flat_map(|cell| ways.iter().filter_map(|&way| cell.meet(way))).collect();
                if cells.len() > MOST_CELLS_A_RELATION {
                    return None;
                }
            }
            self.known.insert(relation, cells);
        }
        Some(&self.known[&relation])
    }

    fn of_fact(&mut self, fact: &Fact) -> Option<Vec<Cell>> {
        let m = fact.relations.m();
        let fine = m.get() as i32;
        let [(from, from_heading), (to, to_heading)] = fact.nodes.map(|node| self.parts(node));
        if fact.is_turn || from == to {
            // A turn tells only left from right.
            let coarse = if fact.is_turn { 1 } else { fine };
            let turns = self.sights(coarse, from_heading, to_heading)?;
            let holds = |turn, _| fact.relations.contains(m.same(turn * fine / coarse));
            return Some(cells_where(&turns, &[(0, Cell::EVERYWHERE)], holds));
        }
        let forth = self.sights(fine, from_heading, Some(Arrow([from, to])))?;
        let back = self.sights(fine, to_heading, Some(Arrow([to, from])))?;
        Some(cells_where(&forth, &back, |i, j| fact.relations.contains(m.apart(i, j))))
    }

    /// A node's position, and its heading if that means anything.
    fn parts(&self, node: Node) -> (usize, Option<Arrow>) {
        let (Node::At(object) | Node::End(object) | Node::Facing(object, _) | Node::East(object)) = node;
        let first = first_of(object);
        match (node, self.calculus.objects()) {
            (Node::At(_), Kind::Point) => (first, None),
            (Node::At(_), Kind::Dipole) => (first, Some(Arrow([first, first + 1]))),
            (Node::At(_), Kind::Oriented) => (first, Some(Arrow([ORIGIN, first + 1]))),
            (Node::End(_), _) => (first + 1, Some(Arrow([first + 1, first]))),
            (Node::Facing(_, target), _) => (first, Some(Arrow([first, first_of(target)]))),
            (Node::East(_), _) => (first, Some(Arrow([ORIGIN, EAST]))),
        }
    }

    /// The OPRA_m sectors in which `target` can lie for one who looks along `heading`.
    fn sights(&mut self, m: i32, heading: Option<Arrow>, target: Option<Arrow>) -> Option<Vec<Sight>> {
        let (Some(heading), Some(target)) = (heading, target) else {
            return Some((0..4 * m).map(|sector| (sector, Cell::EVERYWHERE)).collect());
        };
        let (along, towards) = (heading.at(&GENERAL), target.at(&GENERAL));
        if cross(along, towards).abs() < NEGLIGIBLE {
            // They join the same two control points.
            return Some(vec![(if dot(along, towards) > 0.0 { 0 } else { 2 * m }, Cell::EVERYWHERE)]);
        }
        let mut left_of = Vec::new();
        for ray in 0..=2 * m {
            let (sin, cos) = (PI * f64::from(ray) / f64::from(m)).sin_cos();
            left_of.push(self.left_of(Test { heading, ray: [cos, sin], target })?);
        }
        let between = |(rays, ray): (&[Cell], i32)| {
            let right_of_next = Cell { left: rays[1].left ^ rays[1].asked, ..rays[1] };
            Some((2 * ray + 1, rays[0].meet(right_of_next)?))
        };
        left_of.windows(2).zip(0..).map(between).collect()
    }

    /// Where a test comes out left. It is added, unless it or its opposite is known.
    fn left_of(&mut self, test: Test) -> Option<Cell> {
        let value = test.value(&GENERAL);
        let is_alike = |known: &Test| (known.value(&GENERAL).abs() - value.abs()).abs() < NEGLIGIBLE;
        let place = self.tests.iter().position(is_alike).unwrap_or(self.tests.len());
        if place == MOST_TESTS {
            return None;
        } else if place == self.tests.len() {
            self.tests.push(test);
        }
        let is_opposite = self.tests[place].value(&GENERAL) * value < 0.0;
        Some(Cell { asked: 1 << place, left: u64::from(!is_opposite) << place })
    }
}

/// The cells of the pairs of sights that pass `holds`. A sight that makes no difference is not asked for.
fn cells_where(forth: &[Sight], back: &[Sight], holds: impl Fn(i32, i32) -> bool) -> Vec<Cell> {
    let mut cells = Vec::new();
    for &(i, forth_cell) in forth {
        for &(j, back_cell) in back.iter().filter(|&&(j, _)| holds(i, j)) {
            if back.iter().all(|&(other, _)| holds(i, other)) {
                let is_always = forth.iter().all(|&(any, _)| back.iter().all(|&(other, _)| holds(any, other)));
                cells.push(if is_always { Cell::EVERYWHERE } else { forth_cell });
                break;
            } else if forth.iter().all(|&(other, _)| holds(other, j)) {
                cells.push(back_cell);
            } else {
                cells.extend(forth_cell.meet(back_cell));
            }
        }
    }
    cells.sort_unstable();
    cells.dedup();
    cells
}
