//! The geometric side of OPRA_m: o-points in the plane, and the relations that they really have.
//!
//! - [`ExactPoint`] and [`classify`]: [`Cyclotomic`] coordinates, classified with no epsilon.
//! - [`RationalPoint`] and [`qualify`]: decimal or `f64` input, classified exactly as written.
//! - [`relate`]: the same for two poses in floats, in a few nanoseconds.
//! - [`Pose`] and [`Number`]: a pose as a log writes it, whose heading may be unknown.
//! - [`float`]: a second classifier in floating point, with an explicit tolerance.
//! - [`Oracle`]: every configuration of three o-points, up to qualitative equivalence.
//! - [`witness`]: the construction of the paper's proof.
//! - [`Sampler`]: seeded configurations that owe nothing to the oracle's grid.
//! - [`Motion`]: small exact motions, for the neighbourhood graph.
//!
//! The crate cannot see `opra-core`, so it cannot ask the algorithm for an answer.
//!
//! ```
//! use opra_relation::{Granularity, Triple};
//!
//! let m = Granularity::new(3)?;
//! let triple = Triple::new(m.apart(0, 0), m.apart(1, 0), m.apart(9, 3))?;
//! let [a, _, c] = opra_geom::witness(triple).expect("realizable");
//! assert_eq!(opra_geom::classify(m, &a, &c), triple.ac());
//! # Ok::<(), opra_relation::Error>(())
//! ```

mod angle;
mod cyclotomic;
mod error;
mod exact;
pub mod filter;
pub mod float;
mod motion;
mod number;
mod oracle;
mod pose;
mod precise;
mod rational;
mod sample;
mod shape;
mod witness;

pub use angle::Angle;
pub use cyclotomic::Cyclotomic;
pub use error::Error;
pub use exact::{ExactPoint, classify, classify_triple, sector_of};
pub use filter::relate;
pub use motion::Motion;
pub use num_bigint::BigInt;
pub use num_rational::BigRational;
pub use number::Number;
pub use oracle::Oracle;
pub use pose::{Facing, Pose};
pub use rational::{Heading, Qualified, RationalPoint, qualify};
pub use sample::Sampler;
pub use shape::Configuration;
pub use witness::{witness, witness_from};
