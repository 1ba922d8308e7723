//! The reasoners at the bottom. This is the one place where the calculus decides which code runs:
//! OPRA has its kernels, and the others have their tables and their translation.

mod findings;
mod opra;
mod other;

pub(crate) use findings::{Closure, Conflict, Engine, Method, Refutation, Search, Step};
use opra_calculi::AnyNetwork;
pub(crate) use other::answer as answer_of_realization;

/// The reasoner for a network.
pub(crate) fn engine(network: &AnyNetwork) -> &dyn Engine {
    match network {
        AnyNetwork::Opra(network) => network,
        AnyNetwork::Other(network) => network,
    }
}
