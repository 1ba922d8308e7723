//! The geometric side of OPRA_m: o-points in the plane, and the relations that they really have.
//!
//! In the order of reading:
//!
//! 1. `numbers/`: an [`Angle`], a [`Cyclotomic`] point and a decimal [`Number`] are all exact.
//! 2. `classifiers/`: from two o-points to their relation.
//!    - [`classify`] takes [`ExactPoint`]s, and has no epsilon.
//!    - [`qualify`] takes [`RationalPoint`]s: decimal or `f64` input, exactly as written.
//!      A [`Pose`] is such input as a log has it, where the heading may be unknown.
//!    - [`relate`] does the same for two poses in floats, in a few nanoseconds.
//!    - [`float`] is a second opinion in floating point, with an explicit tolerance.
//! 3. `oracle/`: the [`Oracle`] has every configuration of three o-points, up to qualitative
//!    equivalence, and [`witness`] is the construction of the paper's proof.
//! 4. The [`Sampler`] draws configurations that owe nothing to the oracle's grid.
//! 5. A [`Motion`] is small and exact, and shows which relations are neighbours.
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

mod classifiers;
mod error;
mod motion;
mod numbers;
mod oracle;
mod sample;

pub use classifiers::exact::{ExactPoint, classify, classify_triple, sector_of};
pub use classifiers::filter::relate;
pub use classifiers::pose::{Facing, Pose};
pub use classifiers::rational::{Heading, Qualified, RationalPoint, qualify};
pub use classifiers::{filter, float};
pub use error::Error;
pub use motion::Motion;
pub use num_bigint::BigInt;
pub use num_rational::BigRational;
pub use numbers::angle::Angle;
pub use numbers::cyclotomic::Cyclotomic;
#[doc(hidden)]
pub use numbers::effort::with_effort;
pub use numbers::number::Number;
pub use oracle::configuration::Configuration;
pub use oracle::table::Oracle;
pub use oracle::witness::{witness, witness_from};
pub use sample::Sampler;
