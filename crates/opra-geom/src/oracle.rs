//! Every configuration of three o-points, up to qualitative equivalence.
//!
//! Given three distinct positions, each heading affects only the two sectors seen from its own
//! corner. So the realizable triples of a triangle are the product of three small sets, one a
//! corner. Shapes with shared positions have no such product and are searched heading by heading.

use crate::shape::{Configuration, Grid, ON_A_LINE, PAIRS, Plan, RAY_STEPS, Shape};
use crate::{Error, witness};
use opra_relation::Parts::{Apart, Same};
use opra_relation::{BaseRelation, Granularity, RelationSet, Sector, Triple};
use rayon::prelude::*;
use std::collections::{BTreeSet, HashMap};

/// For each sector in which a corner sees its first line, the sectors in which it can see its second.
type Views = Vec<Vec<u32>>;

/// The composition table as plane geometry has it.
#[derive(Debug)]
pub struct Oracle {
    grid: Grid,
    /// In the order of `plans`.
    shapes: Vec<Shape>,
    /// Every kind of corner that occurs.
    corners: Vec<Views>,
    /// By 4m·j + k: the kinds of corner at which B can see A in j and C in k.
    corners_at_b: Vec<Vec<usize>>,
    /// By the kind of corner at B: the kinds at A and C of each triangle that has it.
    triangles: Vec<Vec<(usize, usize)>>,
}

impl Oracle {
    /// The largest m: there are 9m² shapes, which then take about 400 MB.
    pub const MAX_M: u32 = 256;

    /// Builds every shape, and reads its lines from its coordinates.
    pub fn new(m: Granularity) -> Result<Self, Error> {
        if m.get() > Self::MAX_M {
            return Err(Error::TooFine(m));
        }
        let grid = Grid(m);
        let shapes: Vec<Shape> = plans(grid).into_par_iter().map(|plan| Shape::new(grid, plan)).collect();

        // Turning two lines and a heading together changes nothing, so only their angle matters.
        let mut kinds: HashMap<Views, usize> = HashMap::new();
        let mut corners = Vec::new();
        let mut kind_of_angle = vec![None; 2 * grid.half_turn() as usize];
        let mut kind = |first: i32, second: i32| {
            let angle = grid.wrap(second - first);
            *kind_of_angle[angle as usize].get_or_insert_with(|| {
                *kinds.entry(views(grid, angle)).or_insert_with_key(|views| {
                    corners.push(views.clone());
                    corners.len() - 1
                })
            })
        };
        let mut distinct = BTreeSet::new();
        for shape in &shapes {
            if let [Some(ab), Some(bc), Some(ac)] = shape.lines {
                distinct.insert((kind(grid.back(ab), bc), kind(ab, ac), kind(grid.back(bc), grid.back(ac))));
            }
        }

        let mut triangles = vec![Vec::new(); corners.len()];
        distinct.into_iter().for_each(|(b, a, c)| triangles[b].push((a, c)));
        let sectors = m.sectors() as usize;
        let mut corners_at_b = vec![Vec::new(); sectors * sectors];
        for (kind, views) in corners.iter().enumerate() {
            for (j, seen) in views.iter().enumerate() {
                seen.iter().for_each(|&k| corners_at_b[j * sectors + k as usize].push(kind));
            }
        }
        Ok(Self { grid, shapes, corners, corners_at_b, triangles })
    }

    /// The granularity.
    pub fn m(&self) -> Granularity {
        self.grid.0
    }

    /// Every A–C that some configuration has together with `ab` and `bc`.
    pub fn compose(&self, ab: BaseRelation, bc: BaseRelation) -> Result<RelationSet, Error> {
        self.m().require(ab.m())?;
        self.m().require(bc.m())?;
        let mut set = RelationSet::empty(self.m())?;
        let sectors = self.m().sectors() as usize;
        set.edit_words(|words| {
            let mut add = |index: usize| words[index / 64] |= 1 << (index % 64);
            if let (Apart(i, j), Apart(k, l)) = (ab.parts(), bc.parts()) {
                let [i, j, k, l] = [i, j, k, l].map(|sector| sector.get() as usize);
                for &(at_a, at_c) in self.corners_at_b[j * sectors + k].iter().flat_map(|&at_b| &self.triangles[at_b]) {
                    for &s in &self.corners[at_a][i] {
                        self.corners[at_c][l].iter().for_each(|&t| add(s as usize * sectors + t as usize));
                    }
                }
            }
            for shape in self.shapes[..ON_A_LINE.len()].iter().filter(|shape| shape.lines.contains(&None)) {
                for_each_configuration(shape, ab, bc, |found| add(found.classify().ac().index() as usize));
            }
        });
        Ok(set)
    }

    /// The relation from B to A, read from a configuration with this relation from A to B.
    pub fn converse(&self, ab: BaseRelation) -> Result<BaseRelation, Error> {
        let m = self.m();
        let found = self.witness(Triple::new(m.same(0), ab, ab)?, None).expect("every relation has a configuration");
        let [_, from, to] = found.points();
        Ok(crate::classify(m, &to, &from))
    }

    /// The sectors of the angles at A, B and C, for each shape of three distinct positions.
    pub fn triangles(&self) -> impl Iterator<Item = [Sector; 3]> + '_ {
        let grid = self.grid;
        self.shapes.iter().filter_map(move |shape| {
            let [ab, bc, ac] = [shape.lines[0]?, shape.lines[1]?, shape.lines[2]?];
            let back = grid.back(ab);
            Some([grid.sector(ab, ac), grid.sector(bc, back), grid.sector(ac, bc)].map(|sector| grid.0.sector(sector)))
        })
    }

    /// A configuration with this triple, by searching the whole grid. Slow, and independent of
    /// the witness construction.
    pub fn search(&self, triple: Triple) -> Option<Configuration<'_>> {
        self.m().require(triple.m()).ok()?;
        self.shapes.iter().find_map(|shape| {
            let mut first = None;
            for_each_configuration(shape, triple.ab(), triple.bc(), |found| {
                first = first.or((found.classify() == triple).then_some(found));
            });
            first
        })
    }

    /// Runs the witness construction. With `corners` it builds just that triangle, and the caller
    /// classifies the result. Without, it returns the first candidate that has the triple.
    #[inline(always)]
    pub fn witness(&self, triple: Triple, corners: Option<[Sector; 3]>) -> Option<Configuration<'_>> {
        if triple.m() != self.m() {
            None
        } else if corners.is_some() {
            self.build(triple, corners)
        } else {
            self.first_candidate(triple)
        }
    }

    #[inline(always)]
    fn build(&self, triple: Triple, corners: Option<[Sector; 3]>) -> Option<Configuration<'_>> {
        witness::with_headings(&self.shapes[place(witness::plan(triple, corners)?)], triple)
    }

    fn first_candidate(&self, triple: Triple) -> Option<Configuration<'_>> {
        let mut candidates = witness::candidate_corners(triple).filter_map(|corners| self.build(triple, corners));
        candidates.find(|found| found.classify() == triple)
    }
}

/// Every shape, so that `place` finds it: triangles in both orientations, in multiples of π/(3m).
fn plans(grid: Grid) -> Vec<Plan> {
    let mut plans: Vec<Plan> = (0..ON_A_LINE.len()).map(Plan::OnALine).collect();
    for sum in (4..grid.half_turn()).step_by(2) {
        for at_a in (2..sum).step_by(2) {
            plans.extend([Plan::Triangle(at_a, sum - at_a), Plan::Triangle(-at_a, at_a - sum)]);
        }
    }
    plans
}

#[inline]
fn place(plan: Plan) -> usize {
    match plan {
        Plan::OnALine(place) => place,
        Plan::Triangle(at_a, at_b) => {
            let [a, sum] = [at_a, at_a + at_b].map(|angle| angle.unsigned_abs() as usize / 2);
            ON_A_LINE.len() + (sum - 1) * (sum - 2) + 2 * (a - 1) + usize::from(at_a < 0)
        }
    }
}

/// Tries every heading at a corner whose second line is `angle` from its first.
fn views(grid: Grid, angle: i32) -> Views {
    let mut views = vec![BTreeSet::new(); grid.0.sectors() as usize];
    for heading in 0..2 * grid.half_turn() {
        views[grid.sector(0, heading) as usize].insert(grid.sector(angle, heading) as u32);
    }
    views.into_iter().map(Vec::from_iter).collect()
}

/// Visits every choice of headings that gives the shape these relations A–B and B–C.
fn for_each_configuration<'a>(
    shape: &'a Shape,
    ab: BaseRelation,
    bc: BaseRelation,
    mut visit: impl FnMut(Configuration<'a>),
) {
    let grid = shape.grid;
    if shape.lines[0].is_none() != ab.is_same() || shape.lines[1].is_none() != bc.is_same() {
        return;
    }
    // Only headings within half a sector of `origin ± sector` can do.
    let near = |origin: i32, sign: i32, sector: Sector| {
        let middle = grid.wrap(origin + sign * RAY_STEPS / 2 * sector.get());
        middle - 2..middle + 3
    };
    // The headings worth trying for one end of a pair, given the other end's.
    let candidates = |pair: usize, relation: BaseRelation, corner: usize, other: Option<i32>| {
        let is_first = PAIRS[pair].0 == corner;
        match (relation.parts(), shape.lines[pair], other) {
            (Apart(i, _), Some(line), _) if is_first => near(line, -1, i),
            (Apart(_, j), Some(line), _) => near(line + grid.half_turn(), -1, j),
            (Same(i), _, Some(other)) => near(other, if is_first { -1 } else { 1 }, i),
            _ => 0..2 * grid.half_turn(),
        }
    };
    let (from_a, from_c) = (candidates(0, ab, 1, None), candidates(1, bc, 1, None));
    let (few, many) = if from_a.len() < from_c.len() { (from_a, from_c) } else { (from_c, from_a) };
    let is_among_many = |b: &i32| (grid.wrap(b - grid.wrap(many.start)) as usize) < many.len();
    for b in few.map(|b| grid.wrap(b)).filter(is_among_many) {
        let cs = candidates(1, bc, 2, Some(b)).map(|c| grid.wrap(c)).filter(|&c| shape.relation(1, b, c) == bc);
        for c in cs {
            let fitting =
                candidates(0, ab, 0, Some(b)).map(|a| grid.wrap(a)).filter(|&a| shape.relation(0, a, b) == ab);
            fitting.for_each(|a| visit(Configuration { shape, headings: [a, b, c] }));
        }
    }
}
