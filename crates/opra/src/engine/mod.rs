//! The reasoners at the bottom. This is the one place where the calculus decides which code runs:
//! OPRA has its kernels, and the others have their tables and their translation.

mod findings;
mod inquiry;
mod opra;
mod other;

pub(crate) use findings::{Closure, Conflict, Engine, Method, Refutation, Search, Step};
pub(crate) use inquiry::{Inquired, Request, Scene};
use opra_calculi::AnyNetwork;
pub(crate) use other::answer as answer_of_realization;

/// The reasoner for a network.
pub(crate) fn engine(network: &AnyNetwork) -> &dyn Engine {
    match network {
        AnyNetwork::Opra(network) => network,
        AnyNetwork::Other(network) => network,
    }
}
