//! The eight cases of Algorithm 1.

use super::logic::Term;
use opra_core::generic::Relation::{self, Apart, Same};
use std::fmt;

/// For each of A, B and C, the two sectors in which it sees the others.
pub type Views = [[Term; 2]; 3];

/// Which of the three pairs share a position.
#[derive(Clone, Copy, Debug)]
pub struct Case {
    /// For A–B, B–C and A–C.
    is_same: [bool; 3],
}

impl Case {
    /// Three distinct positions.
    pub const DISTINCT: Self = Self { is_same: [false; 3] };

    /// In the paper's order.
    pub fn all() -> Vec<Self> {
        let mut cases = Vec::new();
        for ab in [true, false] {
            for bc in [true, false] {
                for ac in [true, false] {
                    cases.push(Self { is_same: [ab, bc, ac] });
                }
            }
        }
        cases
    }

    /// How many pairs share a position. No o-points have exactly two that do.
    pub fn shared_positions(self) -> usize {
        self.is_same.iter().filter(|&&is_same| is_same).count()
    }

    /// The triple whose sectors are what `sector` makes of the paper's letters.
    pub fn triple<N>(self, mut sector: impl FnMut(&'static str) -> N) -> [Relation<N>; 3] {
        let mut relation = |is_same: bool, first, second| {
            if is_same { Same(sector(first)) } else { Apart(sector(first), sector(second)) }
        };
        let [ab, bc, ac] = self.is_same;
        [relation(ab, "i", "j"), relation(bc, "k", "l"), relation(ac, "s", "t")]
    }

    /// As in `same-apart-apart`.
    pub fn name(self) -> String {
        self.is_same.map(|is_same| if is_same { "same" } else { "apart" }).join("-")
    }
}

impl fmt::Display for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names = self.triple(|letter| letter).map(|relation| match relation {
            Apart(i, j) => format!("{i}_{j}"),
            Same(i) => format!("s_{i}"),
        });
        write!(f, "({})", names.join(" "))
    }
}

/// Only three distinct positions have them.
pub fn views(triple: [Relation<Term>; 3]) -> Option<Views> {
    let [Apart(i, j), Apart(k, l), Apart(s, t)] = triple else { return None };
    Some([[i, s], [k, j], [t, l]])
}
