//! The questions about a network, for every calculus alike.

mod close;
mod inconsistent;
mod infer;
mod realize;
mod solve;

use crate::answer::Answer;
use crate::engine::{Method, engine};
use crate::error::Error;
use crate::options::Options;
pub use close::close;
pub use infer::{holds, infer, redundant};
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
    /// [`infer`].
    Infer,
    /// [`holds`], of [`Options::statement`].
    Holds,
    /// [`redundant`].
    Redundant,
}

impl Question {
    /// Fails at once if the network is known to be past a limit, or does not fit the options.
    pub fn check(self, network: &AnyNetwork, options: &Options) -> Result<(), Error> {
        match self {
            Self::Close => engine(network).check_closure(options, Method::Closure),
            Self::Solve | Self::Count => engine(network).check_closure(options, Method::Search),
            Self::Realize => engine(network).check_realization(&options.limits),
            Self::Infer => infer::asked(network, options).map(drop),
            Self::Holds => {
                let (nodes, relations) = statement(options)?;
                infer::statement(network, &nodes, relations, options).map(drop)
            }
            Self::Redundant => engine(network).check_inquiry(&options.limits),
        }
    }

    /// The answer.
    pub fn ask(self, network: &AnyNetwork, options: &Options) -> Result<Answer, Error> {
        match self {
            Self::Close => close(network, options),
            Self::Solve => solve(network, options),
            Self::Count => count(network, options),
            Self::Realize => realize(network, options),
            Self::Infer => infer(network, options),
            Self::Holds => {
                let (nodes, relations) = statement(options)?;
                holds(network, &nodes, relations, options)
            }
            Self::Redundant => redundant(network, options),
        }
    }

    /// Whether one network keeps all threads busy, so that networks had better take turns.
    #[doc(hidden)]
    pub fn uses_all_threads(self) -> bool {
        matches!(self, Self::Infer | Self::Holds | Self::Redundant)
    }
}

fn statement(options: &Options) -> Result<(Vec<&str>, &str), Error> {
    let (nodes, relations) =
        options.statement.as_ref().ok_or(Error::Request("the options have no statement".into()))?;
    Ok((nodes.iter().map(String::as_str).collect(), relations))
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
