//! Figures: named points, dipoles or o-points of another calculus, with exact coordinates.

mod read;
mod shown;

pub use read::read;
pub use shown::Figure;
