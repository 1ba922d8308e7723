//! From a reasoner's steps to a certificate, and from a certificate to words.

mod trim;
mod words;

pub(crate) use trim::{constraints_behind, refutation, refutation_at};
pub use words::in_words;
