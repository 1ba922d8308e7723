//! Coordinates for a network, or a sound reason why there are none.
//!
//! After closure, a list of methods take turns with doubling effort. One fits coordinates
//! numerically and repairs them into exact ones; the others try to refute the network. Effort is
//! counted in steps and never in time, so only a timeout can make two runs differ.
//! `docs/realization.md` describes them.
//!
//! Read `verdict` for the answers and `methods` for the turns. Then `sketch` has the form of a network
//! that both `drawing` and `refuting` work on, and `numeric` their methods in floats.

mod drawing;
mod methods;
mod numeric;
mod refuting;
mod sketch;
mod verdict;

use crate::limits::Clock;
use crate::{Error, Limits};
#[doc(hidden)]
pub use drawing::moves::Weights;
use drawing::{Drawing, Rearrangement};
use methods::{Method, Turn, Work};
use methods::{directions, draw, lengths, rearrange, scenarios};
use opra_relation::Network;
use refuting::{Closed, Decision, Prover, working_granularity};
pub use verdict::{Approximation, Argument, Realization, Refutation, Solution, Undecided};

/// From this many nodes on, a fit is cheaper than closure.
const NODES_TO_FIT_FIRST: usize = 250;
/// Up to this many nodes, the test on directions is cheaper than a fit and goes first.
const FEW_NODES: usize = 12;
const METHODS_FOR_FEW: &[Method] = &[directions, draw, lengths, scenarios, rearrange];
const METHODS_FOR_MANY: &[Method] = &[draw, scenarios, directions, lengths, rearrange];
/// For many nodes whose labels give a fit little to start from.
const METHODS_FOR_LOOSE: &[Method] = &[rearrange, scenarios, directions, draw, lengths];
/// Each round doubles the effort. A small scenario leaves few choices to try, so it gets fewer.
const ROUNDS_FOR_A_SCENARIO: u32 = 6;

/// Looks for o-points that satisfy every constraint. The same `seed` gives the same answer,
/// unless the timeout cuts a run short.
///
/// ```
/// use opra_reason::{Limits, Realization, realize};
/// use opra_relation::{Granularity, Network};
///
/// let mut network = Network::new(Granularity::new(2)?, "a corner");
/// network.add("A", "0_2", "B")?;
/// network.add("B", "0_?", "C")?;
/// let Realization::Realizable(solution) = realize(&network, &Limits::default(), 1)? else { panic!() };
/// let relation = opra_geom::classify(network.m(), &solution.points[0], &solution.points[1]);
/// assert_eq!(relation.to_string(), "0_2");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn realize(network: &Network, limits: &Limits, seed: u64) -> Result<Realization, Error> {
    let (verdict, _) = decide(network, limits, seed, false)?;
    Ok(verdict)
}

/// [`realize`], with a certificate for `Inconsistent` if one is wanted.
pub(crate) fn decide(network: &Network, limits: &Limits, seed: u64, certifies: bool) -> Result<Decision, Error> {
    limits.check_for_realize(network)?;
    let nodes = network.nodes().len();
    let clock = limits.start();
    let prover = Prover { clock: &clock, certifies };
    let mut drawing = Drawing::new(network, &clock, seed);
    if nodes >= NODES_TO_FIT_FIRST {
        if let Some(decision) = prover.refute_nearby(network, limits)? {
            return Ok(decision);
        }
        if let Some(solution) = drawing.before_closure()? {
            return Ok((Realization::Realizable(solution), None));
        }
    }
    if limits.check_size(working_granularity(network.m()), nodes).is_err() {
        return Ok(undecided(drawing, &clock));
    }
    match prover.close(network)? {
        Closed::Open(cases) => take_turns(Work { network, limits, prover, cases: *cases, drawing, search: None }),
        Closed::Refuted(disproof) => prover.conclude(network, disproof),
        Closed::Unfinished => Ok(undecided(drawing, &clock)),
    }
}

/// Runs the methods until one decides, or all have run out.
fn take_turns(mut work: Work) -> Result<Decision, Error> {
    let Work { network, prover, .. } = work;
    let is_small = network.nodes().len() <= FEW_NODES;
    let rounds = if is_small && work.cases.is_scenario() {
        work.limits.rounds.min(ROUNDS_FOR_A_SCENARIO)
    } else {
        work.limits.rounds
    };
    let mut methods = if is_small {
        METHODS_FOR_FEW.to_vec()
    } else if Rearrangement::suits(network.m(), &work.cases.links()) {
        METHODS_FOR_LOOSE.to_vec()
    } else {
        METHODS_FOR_MANY.to_vec()
    };
    for round in 0..rounds {
        let effort = 1 << round;
        let mut unfinished = Vec::new();
        for method in methods {
            if prover.clock.is_up() {
                break;
            }
            match method(&mut work, effort)? {
                Turn::Drawn(solution) => return Ok((Realization::Realizable(solution), None)),
                Turn::Refuted(disproof) => return prover.conclude(network, disproof),
                Turn::Unfinished => unfinished.push(method),
                Turn::Spent => {}
            }
        }
        methods = unfinished;
    }
    Ok(undecided(work.drawing, prover.clock))
}

fn undecided(drawing: Drawing, clock: &Clock) -> Decision {
    let verdict = match drawing.approximation() {
        Some(approximation) => Realization::Approximate(approximation),
        None if clock.is_up() => Realization::Unknown(Undecided::Timeout),
        None => Realization::Unknown(Undecided::MethodsExhausted),
    };
    (verdict, None)
}

impl Limits {
    /// Fails if [`realize`] would take more than [`memory`](Self::memory). A large network passes,
    /// because it can do without closure.
    pub fn check_for_realize(&self, network: &Network) -> Result<(), Error> {
        let nodes = network.nodes().len();
        if nodes >= NODES_TO_FIT_FIRST { Ok(()) } else { self.check_size(working_granularity(network.m()), nodes) }
    }
}
