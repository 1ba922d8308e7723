//! Figures: named points, dipoles or o-points of another calculus, with exact coordinates.

pub use crate::poses::results::figures::read;
pub use crate::poses::write::figure::Figure;
