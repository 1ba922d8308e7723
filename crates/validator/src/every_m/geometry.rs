//! Geometry's side of the proof: what it means that three o-points have a triple.
//!
//! Directions and angles are real numbers of *steps* of π/(6m).

use super::logic::{Formula, Term};
use opra_core::generic::Relation::{self, Apart, Same};

/// π is m times this many steps.
pub const HALF_TURN: i64 = 6;
/// 2π is m times this many steps.
pub const FULL_TURN: i64 = 12;
/// The middle of sector i is at i times this many steps. So an open sector reaches as far to either side.
pub const SECTOR: i64 = 3;

/// Three o-points A, B and C, without their distances.
#[derive(Clone, Copy)]
pub struct Scene {
    /// A label for each position. Equal labels are one position.
    pub places: [Term; 3],
    pub headings: [Term; 3],
    /// The directions from A to B, from B to C and from A to C. Any, where the ends coincide.
    pub lines: [Term; 3],
}

impl Scene {
    /// The two lines that leave each of A, B and C. The angle there is the first minus the second.
    pub fn corners(self, m: Term) -> [[Term; 2]; 3] {
        let [ab, bc, ac] = self.lines;
        let [ba, cb, ca] = self.lines.map(|line| line + m * HALF_TURN);
        [[ab, ac], [bc, ba], [ca, cb]]
    }

    /// The [`signed`] angles at A, B and C.
    pub fn angles(self, m: Term) -> [Term; 3] {
        self.corners(m).map(|[first, second]| signed(m, first - second))
    }

    /// Whether some points of the plane have these places and lines. Any headings are possible.
    pub fn is_possible(self, m: Term) -> Formula {
        let [a, b, c] = self.places;
        let angles = self.angles(m);
        // A point sees two others that share a position in one direction.
        let [is_zero_at_a, is_zero_at_b, is_zero_at_c] = angles.map(|angle| angle.equals(0));
        (b.equals(c) & !a.equals(b)).implies(is_zero_at_a)
            & (c.equals(a) & !b.equals(c)).implies(is_zero_at_b)
            & (a.equals(b) & !c.equals(a)).implies(is_zero_at_c)
            & (!a.equals(b) & !b.equals(c) & !c.equals(a)).implies(is_triangle(m, angles))
    }

    /// Whether the relations A–B, B–C and A–C are these.
    pub fn has(self, m: Term, [ab, bc, ac]: [Relation<Term>; 3]) -> Formula {
        let [a, b, c] = [0, 1, 2].map(|point| OPoint { place: self.places[point], heading: self.headings[point] });
        let [line_ab, line_bc, line_ac] = self.lines;
        relates(m, a, b, line_ab, ab) & relates(m, b, c, line_bc, bc) & relates(m, a, c, line_ac, ac)
    }
}

#[derive(Clone, Copy)]
struct OPoint {
    place: Term,
    heading: Term,
}

/// Whether two o-points have a relation. `line` is the direction from the first to the second.
fn relates(m: Term, from: OPoint, to: OPoint, line: Term, relation: Relation<Term>) -> Formula {
    let coincide = from.place.equals(to.place);
    match relation {
        Apart(i, j) => {
            !coincide & in_sector(m, line - from.heading, i) & in_sector(m, line + m * HALF_TURN - to.heading, j)
        }
        Same(i) => coincide & in_sector(m, to.heading - from.heading, i),
    }
}

/// An even sector is a ray. An odd one is all that lies between the rays on either side.
pub fn in_sector(m: Term, angle: Term, sector: Term) -> Formula {
    let off_middle = signed(m, angle - sector * SECTOR);
    let is_ray = sector.is_even();
    let is_on_middle = off_middle.equals(0);
    let is_between_rays = off_middle.above(-SECTOR) & off_middle.below(SECTOR);
    is_ray.branch(is_on_middle, is_between_rays)
}

/// Defines `floor` as the [`signed`] angle in units of π/m, rounded down, and `number` from that: twice
/// it, one more if there was anything to round, and 4m more if it is negative. Any angle has such numbers.
pub fn is_number_of(m: Term, angle: Term, floor: Term, number: Term) -> Formula {
    let ray = floor * (2 * SECTOR);
    let counted = floor * 2 + angle.above(ray).choose(1, 0) + angle.below(0).choose(m * 4, 0);
    angle.at_least(ray) & angle.below(ray + 2 * SECTOR) & number.equals(counted)
}

/// Three [`signed`] angles of one sign that add up to π or −π, or else 0, 0 and π in some order.
pub fn is_triangle(m: Term, [a, b, c]: [Term; 3]) -> Formula {
    let positive = a.above(0) & b.above(0) & c.above(0) & (a + b + c).equals(m * HALF_TURN);
    let negative = a.below(0) & b.below(0) & c.below(0) & (a + b + c).equals(m * -HALF_TURN);
    let flat = |x: Term, y: Term, z: Term| x.equals(0) & y.equals(0) & z.equals(m * HALF_TURN);
    positive | negative | flat(a, b, c) | flat(b, c, a) | flat(c, a, b)
}

/// The same angle, above −π and at most π.
pub fn signed(m: Term, angle: Term) -> Term {
    let half_turn = m * HALF_TURN;
    half_turn - (half_turn - angle) % (m * FULL_TURN)
}
