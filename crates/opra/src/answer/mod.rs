//! The one answer about a network, whatever the question and the calculus.

mod details;
mod drawing;
mod examples;
mod labels;
mod verdict;
mod whole;
mod write;

pub use details::{Details, EmptyLabel};
pub(crate) use drawing::Drawing;
pub(crate) use examples::Example;
pub(crate) use labels::Labels;
pub use verdict::{Outcome, Verdict};
pub use whole::Answer;
pub(crate) use write::text_of;
