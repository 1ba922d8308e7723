//! Checking an [`Inference`](crate::Inference): the `rules` are the same in every calculus, and `opra`
//! supplies what they need of OPRA.

mod opra;
mod rules;

pub(crate) use opra::check as check_in_opra;
pub use rules::{Known, Numbered, check, places_of};
