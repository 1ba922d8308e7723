//! The eight cases of Algorithm 1.

use opra_core::generic::Relation::{self, Apart, Same};
use std::fmt;

/// Whether A–B, B–C and A–C each share a position.
#[derive(Clone, Copy, Debug)]
pub struct Case(pub [bool; 3]);

impl Case {
    /// In the paper's order.
    pub fn all() -> impl Iterator<Item = Self> {
        (0..8).map(|number| Self([4, 2, 1].map(|bit| number & bit == 0)))
    }

    /// The triple, in the paper's letters.
    pub fn triple<N>(self, mut sector: impl FnMut(&'static str) -> N) -> [Relation<N>; 3] {
        let mut relation = |pair: usize, row, column| match self.0[pair] {
            true => Same(sector(row)),
            false => Apart(sector(row), sector(column)),
        };
        [relation(0, "i", "j"), relation(1, "k", "l"), relation(2, "s", "t")]
    }

    /// As in `same-apart-apart`.
    pub fn name(self) -> String {
        self.0.map(|is_same| if is_same { "same" } else { "apart" }).join("-")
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

/// For three distinct positions, the two sectors in which each of A, B and C sees the others.
pub fn views<N>(triple: [Relation<N>; 3]) -> Option<[[N; 2]; 3]> {
    let [Apart(i, j), Apart(k, l), Apart(s, t)] = triple else { return None };
    Some([[i, s], [k, j], [t, l]])
}
