//! The questions of [`any`](crate::any), for a network that is known to be one of OPRA.

use crate::answer::Answer;
use crate::error::Error;
use crate::options::Options;
use crate::questions;
use opra_relation::Network;

/// Algebraic closure: narrows each label by every path of two others, until nothing changes.
/// The verdict is `closed`, `inconsistent` or `unknown`; with [`Options::within`] or
/// [`Options::around`], `closed-locally` for `closed`.
pub fn close(network: &Network, options: &Options) -> Result<Answer, Error> {
    questions::close(&network.clone().into(), options)
}

/// Searches for a base relation for every pair, such that the network is closed.
/// The verdict is `closed-scenario`, `inconsistent` or `unknown`.
pub fn solve(network: &Network, options: &Options) -> Result<Answer, Error> {
    questions::solve(&network.clone().into(), options)
}

/// As [`solve`], with the number of closed scenarios in [`Details::scenarios`](crate::Details::scenarios).
pub fn count(network: &Network, options: &Options) -> Result<Answer, Error> {
    questions::count(&network.clone().into(), options)
}

/// Looks for coordinates that satisfy the network, or for a reason why there are none.
/// The verdict is `realizable`, `inconsistent`, `approximate` or `unknown`.
pub fn realize(network: &Network, options: &Options) -> Result<Answer, Error> {
    questions::realize(&network.clone().into(), options)
}

/// Gives each pair its minimal label: the relations that some real scene of the whole network has.
/// The verdict is `minimal`, `inconsistent`, or `unknown` if some relations are [undecided](Answer::undecided).
pub fn infer(network: &Network, options: &Options) -> Result<Answer, Error> {
    questions::infer(&network.clone().into(), options)
}

/// Whether `from` stands in one of `relations` to `to` in every scene of the network.
/// The verdict is `holds`, `does-not-hold` with a drawing, `inconsistent` or `unknown`.
pub fn holds(network: &Network, from: &str, relations: &str, to: &str, options: &Options) -> Result<Answer, Error> {
    questions::holds(&network.clone().into(), &[from, to], relations, options)
}

/// Finds constraints that can all be dropped together without changing the scenes. Their places are in
/// [`Details::redundant`](crate::Details::redundant). The verdict is `minimal`, `inconsistent` or `unknown`.
pub fn redundant(network: &Network, options: &Options) -> Result<Answer, Error> {
    questions::redundant(&network.clone().into(), options)
}
