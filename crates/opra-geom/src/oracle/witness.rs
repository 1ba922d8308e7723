//! The construction of the paper's proof: a triangle from (u, v, w), then each heading from its turn.
//!
//! The main job runs it for every entry of the table, hence the forced inlining.

use super::configuration::Configuration;
use super::grid::{Grid, SECTOR_STEPS};
use super::plan::{Flat, Plan};
use super::shape::Shape;
use crate::ExactPoint;
use opra_relation::Parts::{Apart, Same};
use opra_relation::{Sector, Triple};

/// Three o-points that have this triple, checked from their coordinates, or `None` if there are none.
pub fn witness(triple: Triple) -> Option<[ExactPoint; 3]> {
    candidate_corners(triple).find_map(|corners| witness_from(triple, corners))
}

/// As [`witness`], from given sectors (u, v, w) for the angles at A, B and C. They are needed
/// only for three distinct positions, and are not trusted: wrong ones give `None`.
pub fn witness_from(triple: Triple, corners: Option<[Sector; 3]>) -> Option<[ExactPoint; 3]> {
    let shape = Shape::new(Grid { m: triple.m() }, plan(triple, corners)?);
    let configuration = with_headings(&shape, triple)?;
    (configuration.classify() == triple).then(|| configuration.points())
}

/// What is worth trying for (u, v, w). For a triple with a shared position, that is one `None`.
pub(super) fn candidate_corners(triple: Triple) -> impl Iterator<Item = Option<[Sector; 3]>> {
    /// A difference of angles lies within one sector of the difference of their sectors.
    const OFFSETS: [i32; 3] = [0, -1, 1];
    let m = triple.m();
    let differences = match (triple.ab().parts(), triple.bc().parts(), triple.ac().parts()) {
        (Apart(i, j), Apart(k, l), Apart(s, t)) => Some([i.get() - s.get(), k.get() - j.get(), t.get() - l.get()]),
        _ => None,
    };
    // The three digits of a candidate's number, in base 3, choose its offsets.
    let count = if differences.is_some() { 3 * 3 * 3 } else { 1 };
    (0..count).map(move |number| {
        let [u, v, w] = differences?;
        Some([u + OFFSETS[number % 3], v + OFFSETS[number / 3 % 3], w + OFFSETS[number / 9]].map(|c| m.sector(c)))
    })
}

/// The positions for a triple.
#[inline(always)]
pub(super) fn plan(triple: Triple, corners: Option<[Sector; 3]>) -> Option<Plan> {
    match [triple.ab(), triple.bc(), triple.ac()].map(|relation| relation.is_same()) {
        [false, false, false] => plan_triangle(Grid { m: triple.m() }, corners?),
        [true, false, false] => Some(Plan::Flat(Flat::SameAB)),
        [false, true, false] => Some(Plan::Flat(Flat::SameBC)),
        [false, false, true] => Some(Plan::Flat(Flat::SameAC)),
        [true, true, true] => Some(Plan::Flat(Flat::AllSame)),
        _ => None,
    }
}

/// A triangle with its angles in the given sectors.
#[inline(always)]
fn plan_triangle(grid: Grid, corners: [Sector; 3]) -> Option<Plan> {
    let half_turn = grid.half_turn();
    let middles = corners.map(|corner| SECTOR_STEPS * corner.get());
    if middles.iter().sum::<i32>() == half_turn
        && let Some(straight) = middles.iter().position(|&angle| angle == half_turn)
    {
        return Some(Plan::Flat([Flat::AInTheMiddle, Flat::BInTheMiddle, Flat::CInTheMiddle][straight]));
    }

    // A clockwise triangle is built as its mirror image.
    let sign = if middles[0] > half_turn { -1 } else { 1 };
    let mut angles = middles.map(|angle| if sign < 0 { grid.full_turn() - angle } else { angle });

    // A ray offers only its middle. An open sector, whose middle is odd, offers the step below and
    // the step above. Start from those below, and raise one after the other until the sum is a half turn.
    let slacks = middles.map(|angle| angle & 1);
    let mut missing = half_turn - angles.iter().sum::<i32>() + slacks.iter().sum::<i32>();
    for (angle, slack) in angles.iter_mut().zip(slacks) {
        let raise = missing.clamp(0, 2 * slack);
        *angle += raise - slack;
        missing -= raise;
    }
    let is_proper =
        missing == 0 && angles.iter().all(|&angle| angle > 0) && corners.iter().all(|corner| corner.m() == grid.m);
    is_proper.then_some(Plan::Triangle { at_a: sign * angles[0], at_b: sign * angles[1] })
}

/// Gives each corner of the shape its heading. The result still has to be classified.
#[inline(always)]
pub(super) fn with_headings(shape: &Shape, triple: Triple) -> Option<Configuration<'_>> {
    let grid = shape.grid;
    let seeing = |direction: i32, sector: Sector| Headings::seeing(grid, direction, sector);
    let headings = match (triple.ab().parts(), triple.bc().parts(), triple.ac().parts(), shape.lines) {
        (Apart(i, j), Apart(k, l), Apart(s, t), [Some(ab), Some(bc), Some(ac)]) => [
            seeing(ab, i).shared_with(grid, seeing(ac, s)),
            seeing(grid.back(ab), j).shared_with(grid, seeing(bc, k)),
            seeing(grid.back(bc), l).shared_with(grid, seeing(grid.back(ac), t)),
        ],
        (Same(i), Apart(k, l), Apart(s, _), [None, Some(line), _]) => {
            let [a, b] = at_one_position(grid, seeing(line, s), seeing(line, k), i);
            [a, b, seeing(grid.back(line), l).middle]
        }
        (Apart(i, j), Same(k), Apart(_, t), [Some(line), None, _]) => {
            let [b, c] = at_one_position(grid, seeing(grid.back(line), j), seeing(grid.back(line), t), k);
            [seeing(line, i).middle, b, c]
        }
        (Apart(i, j), Apart(_, l), Same(s), [Some(line), _, None]) => {
            let [a, c] = at_one_position(grid, seeing(line, i), seeing(line, l), s);
            [a, seeing(grid.back(line), j).middle, c]
        }
        (Same(i), Same(k), Same(s), _) => {
            let a = 0;
            let [b, c] = at_one_position(grid, Headings::seen_by(grid, a, i), Headings::seen_by(grid, a, s), k);
            [a, b, c]
        }
        _ => return None,
    };
    Some(Configuration { shape, headings })
}

/// A sector's worth of headings: `middle` alone, or if `open`, all less than three steps from it.
#[derive(Clone, Copy)]
struct Headings {
    middle: i32,
    open: bool,
}

impl Headings {
    /// Those that see `direction` in `sector`.
    #[inline(always)]
    fn seeing(grid: Grid, direction: i32, sector: Sector) -> Self {
        Self { middle: grid.wrap(direction - SECTOR_STEPS * sector.get()), open: !sector.is_ray() }
    }

    /// Those that `heading` sees in `sector`.
    #[inline(always)]
    fn seen_by(grid: Grid, heading: i32, sector: Sector) -> Self {
        Self { middle: grid.wrap(heading + SECTOR_STEPS * sector.get()), open: !sector.is_ray() }
    }

    /// One of these that is also among the others, if any is: part 2 of the turn lemma.
    #[inline(always)]
    fn shared_with(self, grid: Grid, others: Self) -> i32 {
        let gap = grid.gap(self.middle, others.middle);
        let shift = if others.open { gap / 2 } else { gap };
        grid.wrap(self.middle + if self.open { shift } else { 0 })
    }
}

/// One of `first` and one of `second`, such that the first sees the second in the sector `turn`.
#[inline(always)]
fn at_one_position(grid: Grid, first: Headings, second: Headings, turn: Sector) -> [i32; 2] {
    let seeing_second = Headings::seeing(grid, second.middle, turn);
    // When all three sectors are open, they share the gap of one sector, a step each.
    if first.open && second.open && seeing_second.open {
        let share = grid.gap(first.middle, seeing_second.middle) / 3;
        return [grid.wrap(first.middle + share), grid.wrap(second.middle - share)];
    }
    let heading = first.shared_with(grid, Headings { open: seeing_second.open || second.open, ..seeing_second });
    [heading, second.shared_with(grid, Headings::seen_by(grid, heading, turn))]
}
