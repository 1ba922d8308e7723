//! The composition table as plane geometry has it, against which the algorithm is proved.
//!
//! In the order of reading:
//!
//! 1. [`grid`]: finitely many directions are enough.
//! 2. [`plan`] and [`shape`]: the ways to place three positions on that grid.
//! 3. [`configuration`]: a shape with three headings, which has a triple of relations.
//! 4. [`witness`]: the paper's construction of a configuration for a triple.
//! 5. [`corners`] and [`headings`]: all configurations, for distinct and for shared positions.
//! 6. [`table`]: the [`Oracle`](crate::Oracle), which holds all this for one m.

pub(crate) mod configuration;
mod corners;
pub(crate) mod grid;
mod headings;
mod plan;
mod shape;
pub(crate) mod table;
pub(crate) mod witness;
