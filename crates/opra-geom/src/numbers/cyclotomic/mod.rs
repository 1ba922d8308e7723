//! Exact points of the plane: integer combinations of roots of unity. Unlike rational points,
//! they can lie on any ray at any m.
//!
//! [`number`] has the arithmetic, on the exponents of [`power`]. [`evaluate`] gives signs and
//! floats, [`reduce`] the shortest spelling, and [`text`] formulas.

mod evaluate;
mod number;
mod power;
mod reduce;
mod text;

pub use number::Cyclotomic;
