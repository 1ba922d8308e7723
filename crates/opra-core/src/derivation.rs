//! Why the algorithm admits or rejects a triple. The proved predicate decides, and this file only finds the words.

use crate::machine::{candidates, conditions, corners, opra, turn};
use opra_relation::{Sector, Triple};
use std::fmt;

/// The case of Algorithm 1 that admits a triple.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Derivation {
    /// One position, and `turn(i, k, −s)`.
    AllSame,
    /// A and B share a position, `l = t` and `turn(i, k, −s)`.
    SameAB,
    /// B and C share a position, `i = s` and `turn(t, k, −j)`.
    SameBC,
    /// A and C share a position, `j = k` and `turn(i, −l, −s)`.
    SameAC,
    /// Three positions, with the angles at A, B and C in the sectors u, v and w.
    Triangle([Sector; 3]),
}

/// The condition of Algorithm 1 that a triple fails.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rejection {
    /// Two pairs share a position and the third does not.
    SamenessNotTransitive,
    /// An o-point sees two others, which share a position, in these different sectors.
    SeenTwice(char, Sector, Sector),
    /// `turn` fails on these arguments.
    NoTurn([i32; 3]),
    /// No u, v and w from these candidates add up to a half turn.
    AngleSum([Vec<Sector>; 3]),
    /// Those u, v and w from these candidates that add up differ in sign, or are all 2m.
    Orientation([Vec<Sector>; 3]),
}

/// Runs the predicate and says which case admits the triple, or which condition fails.
pub fn derive(triple: Triple) -> Result<Derivation, Rejection> {
    if opra(triple) { Ok(admitting_case(triple)) } else { Err(failed_condition(triple)) }
}

fn admitting_case(triple: Triple) -> Derivation {
    match (corners(triple), triple.ab().is_same(), triple.bc().is_same()) {
        (Some(corners), ..) => Derivation::Triangle(corners),
        (None, true, true) => Derivation::AllSame,
        (None, true, false) => Derivation::SameAB,
        (None, false, true) => Derivation::SameBC,
        (None, false, false) => Derivation::SameAC,
    }
}

fn failed_condition(triple: Triple) -> Rejection {
    let m = triple.m();
    let Some(conditions) = conditions(triple) else { return no_triangle(triple) };
    match conditions.seen_in {
        Some([first, second]) if first != second => {
            Rejection::SeenTwice(viewer(triple), m.sector(first.0), m.sector(second.0))
        }
        _ => Rejection::NoTurn(conditions.turn.map(|argument| argument.0)),
    }
}

/// The o-point that is apart from the two that share a position.
fn viewer(triple: Triple) -> char {
    if triple.ab().is_same() {
        'C'
    } else if triple.bc().is_same() {
        'A'
    } else {
        'B'
    }
}

/// Why a triple fails that none of the cases with a shared position applies to.
fn no_triangle(triple: Triple) -> Rejection {
    let m = triple.m();
    let Some([u, v, w]) = candidates(triple) else { return Rejection::SamenessNotTransitive };
    let half = 2 * m.get() as i32;
    let adds_up = u.clone().any(|u| v.clone().any(|v| w.clone().any(|w| turn(m, u, v, w - half))));
    let candidates = [u, v, w].map(|span| span.map(|sector| m.sector(sector)).collect());
    if adds_up { Rejection::Orientation(candidates) } else { Rejection::AngleSum(candidates) }
}

impl fmt::Display for Derivation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::AllSame => f.write_str("A, B and C share a position, and turn(i, k, -s) holds"),
            Self::SameAB => f.write_str("A and B share a position, l = t, and turn(i, k, -s) holds"),
            Self::SameBC => f.write_str("B and C share a position, i = s, and turn(t, k, -j) holds"),
            Self::SameAC => f.write_str("A and C share a position, j = k, and turn(i, -l, -s) holds"),
            Self::Triangle([u, v, w]) => {
                write!(f, "three positions, with the angles at A, B and C in sectors u = {u}, v = {v}, w = {w}")
            }
        }
    }
}

/// Says where the three angles can lie.
fn angles(candidates: &[Vec<Sector>; 3]) -> String {
    let list = |sectors: &Vec<Sector>| sectors.iter().map(Sector::to_string).collect::<Vec<_>>().join(", ");
    let [u, v, w] = candidates.each_ref().map(list);
    format!("the angles at A, B and C lie in sectors u in {{{u}}}, v in {{{v}}}, w in {{{w}}}")
}

impl fmt::Display for Rejection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::SamenessNotTransitive => f.write_str("two pairs share a position, so the third must too"),
            Self::SeenTwice(viewer, a, b) => write!(f, "{viewer} would see one position in two sectors, {a} and {b}"),
            Self::NoTurn([a, b, c]) => {
                write!(f, "the directions at the shared position do not add up: turn({a}, {b}, {c}) fails")
            }
            Self::AngleSum(candidates) => write!(f, "{}, and cannot add up to a half turn", angles(candidates)),
            Self::Orientation(candidates) => {
                write!(f, "{}; those that add up are neither all of one sign nor a flat triangle", angles(candidates))
            }
        }
    }
}
