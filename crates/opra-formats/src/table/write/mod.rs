//! Writes the table of any calculus. `source` gives the entries, `style` the text around them in each
//! format, and `export` streams the two together.

mod export;
mod source;
mod style;
mod telling;

pub use export::{Export, estimated_bytes};
