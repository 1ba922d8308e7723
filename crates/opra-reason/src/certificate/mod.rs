//! From a reasoner's steps to a certificate, and from a certificate to words.
//!
//! `refutation.rs` makes the certificate, of the steps that `trim.rs` keeps. `words.rs` tells one,
//! in the phrases of `phrases.rs`. `steps.rs` says which nodes and labels each kind of step involves.

mod phrases;
mod refutation;
mod steps;
mod trim;
mod words;

pub(crate) use refutation::{constraints_behind, refutation, refutation_at};
pub use words::in_words;
