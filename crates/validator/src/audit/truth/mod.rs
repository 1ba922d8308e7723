//! What claims are judged by. This is the one part of an audit that knows the calculus: `enumerated`
//! answers for OPRA, and `derived` for the others.

mod derived;
mod enumerated;
mod source;

pub(super) use source::{Entry, Truth};
