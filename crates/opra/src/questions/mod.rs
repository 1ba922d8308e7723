//! The questions about a network, for every calculus alike.

mod close;
mod inconsistent;
mod realize;
mod solve;

use crate::answer::Answer;
use crate::engine::{Method, engine};
use crate::error::Error;
use crate::options::Options;
pub use close::close;
use opra_calculi::AnyNetwork;
pub use realize::realize;
pub use solve::{Scenarios, count, solve};

/// One of the questions about a network, for a caller that chooses at run time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Question {
    /// [`close`].
    Close,
    /// [`solve`].
    Solve,
    /// [`count`].
    Count,
    /// [`realize()`].
    Realize,
}

impl Question {
    /// Fails at once if the network is known to be past a limit, or does not fit the options.
    pub fn check(self, network: &AnyNetwork, options: &Options) -> Result<(), Error> {
        match self {
            Self::Close => engine(network).check_closure(options, Method::Closure),
            Self::Solve | Self::Count => engine(network).check_closure(options, Method::Search),
            Self::Realize => engine(network).check_realization(&options.limits),
        }
    }

    /// The answer.
    pub fn ask(self, network: &AnyNetwork, options: &Options) -> Result<Answer, Error> {
        match self {
            Self::Close => close(network, options),
            Self::Solve => solve(network, options),
            Self::Count => count(network, options),
            Self::Realize => realize(network, options),
        }
    }
}

/// How many of the first networks can be asked about side by side: those that fit in a quarter of the
/// memory together, and at least one. A thread that waits for part of a large network may start another
/// one, whose time would then count against the first one's timeout; so with a timeout, large ones go alone.
pub fn side_by_side(networks: &[AnyNetwork], options: &Options) -> usize {
    let mut bytes: u128 = 0;
    for (place, network) in networks.iter().enumerate() {
        bytes = bytes.saturating_add(engine(network).closure_bytes());
        let goes_alone = options.limits.timeout.is_some() && engine(network).closes_in_parallel();
        if goes_alone || bytes >= u128::from(options.limits.memory / 4) {
            return place.max(1);
        }
    }
    networks.len()
}
