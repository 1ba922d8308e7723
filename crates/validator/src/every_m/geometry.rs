//! Geometry's side of the proof: what it means that three o-points have a triple.
//!
//! Directions and angles are real numbers of steps of π/(6m). A half turn is 6m steps, and the
//! middle of sector i is at 3i.

use super::logic::{Formula, Term};
use opra_core::generic::Relation::{self, Apart, Same};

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
        let [ba, cb, ca] = self.lines.map(|line| line + m * 6);
        [[ab, ac], [bc, ba], [ca, cb]]
    }

    pub fn angles(self, m: Term) -> [Term; 3] {
        self.corners(m).map(|[first, second]| signed(m, first - second))
    }

    /// Whether some points of the plane have these places and lines. Any headings are possible.
    pub fn is_possible(self, m: Term) -> Formula {
        let ([a, b, c], angles) = (self.places, self.angles(m));
        // A point sees two others that share a position in one direction.
        let [at_a, at_b, at_c] = angles.map(|angle| angle.equals(0));
        (b.equals(c) & !a.equals(b)).implies(at_a)
            & (c.equals(a) & !b.equals(c)).implies(at_b)
            & (a.equals(b) & !c.equals(a)).implies(at_c)
            & (!a.equals(b) & !b.equals(c) & !c.equals(a)).implies(is_triangle(m, angles))
    }

    /// Whether the relations A–B, B–C and A–C are these.
    pub fn has(self, m: Term, triple: [Relation<Term>; 3]) -> Formula {
        let holds = |pair: usize, from: usize, to: usize| {
            let (line, coincide) = (self.lines[pair], self.places[from].equals(self.places[to]));
            let (from, to) = (self.headings[from], self.headings[to]);
            match triple[pair] {
                Apart(i, j) => !coincide & in_sector(m, line - from, i) & in_sector(m, line + m * 6 - to, j),
                Same(i) => coincide & in_sector(m, to - from, i),
            }
        };
        holds(0, 0, 1) & holds(1, 1, 2) & holds(2, 0, 2)
    }
}

/// An even sector is a ray. An odd one is all that lies between the rays on either side.
pub fn in_sector(m: Term, angle: Term, sector: Term) -> Formula {
    let off_middle = signed(m, angle - sector * 3);
    sector.is_even().branch(off_middle.equals(0), off_middle.above(-3) & off_middle.below(3))
}

/// Three [`signed`] angles of one sign that add up to π or −π, or else 0, 0 and π in some order.
pub fn is_triangle(m: Term, [a, b, c]: [Term; 3]) -> Formula {
    let positive = a.above(0) & b.above(0) & c.above(0) & (a + b + c).equals(m * 6);
    let negative = a.below(0) & b.below(0) & c.below(0) & (a + b + c).equals(m * -6);
    let flat = |x: Term, y: Term, z: Term| x.equals(0) & y.equals(0) & z.equals(m * 6);
    positive | negative | flat(a, b, c) | flat(b, c, a) | flat(c, a, b)
}

/// The same angle, above −π and at most π.
pub fn signed(m: Term, angle: Term) -> Term {
    m * 6 - (m * 6 - angle) % (m * 12)
}
