//! A coarser network for closure, which gets slow with m and here only has to tell which positions can coincide.

use crate::Error;
use opra_core::convert;
use opra_relation::{Granularity, Network};
use std::borrow::Cow;

/// Up to this m, closure runs on the network as it is.
const FINEST: u32 = 12;
/// A divisor of m keeps the rays that it has exact, but one below this says too little.
const COARSEST_DIVISOR: u32 = 4;
/// For an m without such a divisor. The labels are rounded outwards.
const WITHOUT_A_DIVISOR: u32 = 8;

/// The granularity at which closure runs.
pub(crate) fn working_granularity(m: Granularity) -> Granularity {
    if m.get() <= FINEST {
        return m;
    }
    let divisor = (COARSEST_DIVISOR..=FINEST).rev().find(|&divisor| m.get().is_multiple_of(divisor));
    Granularity::new(divisor.unwrap_or(WITHOUT_A_DIVISOR)).unwrap_or(m)
}

/// The network at the working granularity. It keeps every solution.
pub(super) fn coarsened(network: &Network) -> Result<Cow<'_, Network>, Error> {
    let m = working_granularity(network.m());
    if m == network.m() {
        return Ok(Cow::Borrowed(network));
    }
    let mut coarse = Network::new(m, network.name());
    for name in network.nodes() {
        coarse.node(name);
    }
    for constraint in network.constraints() {
        coarse.constrain(constraint.from, constraint.to, convert(&constraint.relations, m)?)?;
    }
    Ok(Cow::Owned(coarse))
}
