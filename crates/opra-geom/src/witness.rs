//! The construction of the paper's proof: a triangle from (u, v, w), then each heading from its turn.

use crate::ExactPoint;
use crate::shape::{Configuration, Grid, Plan, Shape};
use opra_relation::Parts::{Apart, Same};
use opra_relation::{Sector, Triple};

/// Three o-points that have this triple, checked from their coordinates, or `None` if there are none.
pub fn witness(triple: Triple) -> Option<[ExactPoint; 3]> {
    candidate_corners(triple).find_map(|corners| witness_from(triple, corners))
}

/// As [`witness`], from given sectors (u, v, w) for the angles at A, B and C. They are needed
/// only for three distinct positions, and are not trusted: wrong ones give `None`.
pub fn witness_from(triple: Triple, corners: Option<[Sector; 3]>) -> Option<[ExactPoint; 3]> {
    let shape = Shape::new(Grid(triple.m()), plan(triple, corners)?);
    let configuration = with_headings(&shape, triple)?;
    (configuration.classify() == triple).then(|| configuration.points())
}

/// What is worth trying for (u, v, w): a difference of angles lies within one sector of the
/// difference of their sectors.
pub(crate) fn candidate_corners(triple: Triple) -> impl Iterator<Item = Option<[Sector; 3]>> {
    let m = triple.m();
    let centres = match (triple.ab().parts(), triple.bc().parts(), triple.ac().parts()) {
        (Apart(i, j), Apart(k, l), Apart(s, t)) => Some([i.get() - s.get(), k.get() - j.get(), t.get() - l.get()]),
        _ => None,
    };
    let count = if centres.is_some() { 27 } else { 1 };
    let offset = |digit: i32| [0, -1, 1][digit as usize % 3];
    (0..count).map(move |n| {
        centres.map(|[u, v, w]| [u + offset(n), v + offset(n / 3), w + offset(n / 9)].map(|c| m.sector(c)))
    })
}

/// The positions for a triple.
#[inline(always)]
pub(crate) fn plan(triple: Triple, corners: Option<[Sector; 3]>) -> Option<Plan> {
    match [triple.ab(), triple.bc(), triple.ac()].map(|relation| relation.is_same()) {
        [false, false, false] => plan_triangle(Grid(triple.m()), corners?),
        [true, false, false] => Some(Plan::OnALine(3)),
        [false, true, false] => Some(Plan::OnALine(4)),
        [false, false, true] => Some(Plan::OnALine(5)),
        [true, true, true] => Some(Plan::OnALine(6)),
        _ => None,
    }
}

/// A triangle with its angles in the given sectors. The middle of sector u is 3u steps.
#[inline(always)]
fn plan_triangle(grid: Grid, corners: [Sector; 3]) -> Option<Plan> {
    let half_turn = grid.half_turn();
    let middles = corners.map(|corner| 3 * corner.get());
    if middles.iter().sum::<i32>() == half_turn
        && let Some(middle) = middles.iter().position(|&angle| angle == half_turn)
    {
        return Some(Plan::OnALine(middle));
    }
    let sign = if middles[0] > half_turn { -1 } else { 1 };
    let mut angles = middles.map(|angle| if sign < 0 { 2 * half_turn - angle } else { angle });
    // Each open sector offers the step below and the step above its middle.
    let open = middles.map(|angle| angle & 1);
    let mut missing = half_turn - angles.iter().sum::<i32>() + open.iter().sum::<i32>();
    for (angle, open) in angles.iter_mut().zip(open) {
        let raise = missing.clamp(0, 2 * open);
        *angle += raise - open;
        missing -= raise;
    }
    let proper =
        missing == 0 && angles.iter().all(|&angle| angle > 0) && corners.iter().all(|corner| corner.m() == grid.0);
    proper.then_some(Plan::Triangle(sign * angles[0], sign * angles[1]))
}

/// Gives each corner of the shape its heading. The result still has to be classified.
#[inline(always)]
pub(crate) fn with_headings(shape: &Shape, triple: Triple) -> Option<Configuration<'_>> {
    let grid = shape.grid;
    let sees = |direction: i32, sector: Sector| Wish::new(grid, direction, -1, sector);
    let turned_from = |heading: i32, sector: Sector| Wish::new(grid, heading, 1, sector);
    let headings = match (triple.ab().parts(), triple.bc().parts(), triple.ac().parts(), shape.lines) {
        (Apart(i, j), Apart(k, l), Apart(s, t), [Some(ab), Some(bc), Some(ac)]) => [
            sees(ab, i).and(grid, sees(ac, s)),
            sees(grid.back(ab), j).and(grid, sees(bc, k)),
            sees(grid.back(bc), l).and(grid, sees(grid.back(ac), t)),
        ],
        (Same(i), Apart(k, l), Apart(s, _), [None, Some(line), _]) => {
            let [a, b] = turned_pair(grid, sees(line, s), sees(line, k), i);
            [a, b, sees(grid.back(line), l).middle]
        }
        (Apart(i, j), Same(k), Apart(_, t), [Some(line), None, _]) => {
            let [b, c] = turned_pair(grid, sees(grid.back(line), j), sees(grid.back(line), t), k);
            [sees(line, i).middle, b, c]
        }
        (Apart(i, j), Apart(_, l), Same(s), [Some(line), _, None]) => {
            let [a, c] = turned_pair(grid, sees(line, i), sees(line, l), s);
            [a, sees(grid.back(line), j).middle, c]
        }
        (Same(i), Same(k), Same(s), _) => {
            let [b, c] = turned_pair(grid, turned_from(0, i), turned_from(0, s), k);
            [0, b, c]
        }
        _ => return None,
    };
    Some(Configuration { shape, headings })
}

/// A sector's worth of headings: `middle` alone, or if `open`, all less than three steps from it.
#[derive(Clone, Copy)]
struct Wish {
    middle: i32,
    open: bool,
}

impl Wish {
    #[inline(always)]
    fn new(grid: Grid, origin: i32, sign: i32, sector: Sector) -> Self {
        Self { middle: grid.wrap(origin + sign * 3 * sector.get()), open: !sector.is_ray() }
    }

    /// A heading that grants both wishes, if any does: part 2 of the turn lemma.
    #[inline(always)]
    fn and(self, grid: Grid, other: Self) -> i32 {
        let gap = grid.wrap(other.middle - self.middle + grid.half_turn()) - grid.half_turn();
        let shift = if other.open { gap / 2 } else { gap };
        grid.wrap(self.middle + if self.open { shift } else { 0 })
    }
}

/// Two headings at one position, each granting its wish, the second in `turn` as the first sees it.
#[inline(always)]
fn turned_pair(grid: Grid, first: Wish, second: Wish, turn: Sector) -> [i32; 2] {
    let wanted = Wish::new(grid, second.middle, -1, turn);
    // When all three sectors are open, they share the gap of one sector, a step each.
    if first.open && second.open && wanted.open {
        let share = (grid.wrap(wanted.middle - first.middle + grid.half_turn()) - grid.half_turn()) / 3;
        return [grid.wrap(first.middle + share), grid.wrap(second.middle - share)];
    }
    let heading = first.and(grid, Wish { open: wanted.open || second.open, ..wanted });
    [heading, second.and(grid, Wish::new(grid, heading, 1, turn))]
}
