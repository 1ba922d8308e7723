//! The four answers of realization.

use opra_geom::{ExactPoint, float};
use std::fmt;

/// Whether a network can be drawn.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Realization {
    /// It can: the exact classifier has checked these o-points against every constraint.
    Realizable(Solution),
    /// A numeric solution whose rays could not be made exact. It proves nothing.
    Approximate(Approximation),
    /// It cannot, by a sound argument.
    Inconsistent(Refutation),
    /// Neither was found.
    Unknown(Undecided),
}

/// Exact o-points, one for each node.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Solution {
    /// The o-points. Their coordinates are cyclotomic integers, often long ones.
    pub points: Vec<ExactPoint>,
    /// Dividing the positions by 10 to this power gives the scene a handy size.
    pub decimals: u32,
    /// In radians, how far any direction with an open constraint can turn and still satisfy it.
    pub margin: f64,
}

/// Float o-points, one for each node.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Approximation {
    /// The o-points.
    pub points: Vec<float::Point>,
    /// In radians, the furthest that a direction is from the ray that it should lie on.
    pub residual: f64,
    /// As [`Solution::margin`].
    pub margin: f64,
}

/// Why a network is impossible.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Refutation {
    /// The argument.
    pub argument: Argument,
    /// The places of some constraints that are enough for it, in rising order.
    pub constraints: Vec<usize>,
}

/// The sound arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Argument {
    /// Algebraic closure empties a label.
    Closure,
    /// Whichever positions coincide, no angles for the headings and lines satisfy the relations
    /// and give every triangle one orientation.
    Directions,
    /// Every way to choose base relations fails closure.
    NoScenario,
    /// Whichever directions pass, no lengths for the lines satisfy the law of sines in every triangle.
    Lengths,
}

impl Argument {
    /// A short name: `closure`, `directions`, `lengths` or `no-scenario`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Closure => "closure",
            Self::Directions => "directions",
            Self::NoScenario => "no-scenario",
            Self::Lengths => "lengths",
        }
    }
}

impl fmt::Display for Argument {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Closure => "algebraic closure empties a label",
            Self::Directions => {
                "no directions for the headings and lines satisfy the relations and give every triangle one orientation"
            }
            Self::NoScenario => "every choice of base relations fails algebraic closure",
            Self::Lengths => "no lengths for the lines satisfy the law of sines in every triangle",
        })
    }
}

/// What ran out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Undecided {
    /// The time.
    Timeout,
    /// The methods.
    MethodsExhausted,
}

impl fmt::Display for Undecided {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Timeout => "the timeout ran out",
            Self::MethodsExhausted => "no argument refutes the network, and no fit found coordinates",
        })
    }
}
