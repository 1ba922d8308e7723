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
pub use drawing::Weights;
pub(crate) use drawing::{Drawing, Finish};
use drawing::{Rearrangement, links_of};
use methods::{Method, Turn, Work};
use methods::{directions, draw, lengths, rearrange, scenarios};
use opra_relation::Network;
use refuting::{Closed, Decision, Prover, working_granularity};
pub(crate) use sketch::{Given, Link};
pub use verdict::{Approximation, Argument, Realization, Refutation, Solution, Undecided};

/// From this many nodes on, a fit is cheaper than closure.
const NODES_TO_FIT_FIRST: usize = 250;
/// Up to this many nodes, the test on directions is cheaper than a fit and goes first.
const FEW_NODES: usize = 12;
/// A small scenario leaves few choices to try, so it gets only this many rounds.
const ROUNDS_FOR_A_SCENARIO: u32 = 6;

/// Which methods take turns.
#[derive(Clone, Copy)]
pub(crate) enum Methods {
    All,
    /// The test on directions alone.
    Directions,
    /// The test on directions, and the fit.
    WithoutLengths,
    /// Those, and the test on lengths.
    WithLengths,
}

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
    let prover = Prover { clock: &limits.start(), certifies, shrinks: true };
    decide_by(network, Methods::All, limits.rounds, limits, prover, seed)
}

/// The same with some of the methods, for a few rounds. A refutation has its certificate, and is not made shorter.
pub(crate) fn decide_briefly(
    network: &Network,
    methods: Methods,
    rounds: u32,
    limits: &Limits,
    clock: &Clock,
    seed: u64,
) -> Result<Decision, Error> {
    decide_by(network, methods, rounds, limits, Prover { clock, certifies: true, shrinks: false }, seed)
}

fn decide_by(
    network: &Network,
    methods: Methods,
    rounds: u32,
    limits: &Limits,
    prover: Prover,
    seed: u64,
) -> Result<Decision, Error> {
    limits.check_for_realize(network)?;
    let nodes = network.nodes().len();
    let clock = prover.clock;
    let mut drawing = Drawing::new(network, clock, seed);
    if nodes >= NODES_TO_FIT_FIRST {
        if let Some(decision) = prover.refute_nearby(network, limits)? {
            return Ok(decision);
        }
        if let Some(solution) = drawing.before_closure()? {
            return Ok((Realization::Realizable(solution), None));
        }
    }
    if limits.check_size(working_granularity(network.m()), nodes).is_err() {
        return Ok(undecided(drawing, clock));
    }
    match prover.close(network)? {
        Closed::Open(cases) => {
            let work = Work { network, limits, prover, cases: *cases, drawing, search: None };
            take_turns(work, methods, rounds)
        }
        Closed::Refuted(disproof) => prover.conclude(network, disproof),
        Closed::Unfinished => Ok(undecided(drawing, clock)),
    }
}

/// Runs the methods until one decides, or all have run out.
fn take_turns(mut work: Work, methods: Methods, mut rounds: u32) -> Result<Decision, Error> {
    let Work { network, prover, .. } = work;
    let is_small = network.nodes().len() <= FEW_NODES;
    if is_small && work.cases.is_scenario() {
        rounds = rounds.min(ROUNDS_FOR_A_SCENARIO);
    }
    let mut methods: Vec<Method> = match methods {
        Methods::Directions => vec![directions],
        Methods::WithoutLengths => vec![directions, draw],
        Methods::WithLengths => vec![directions, lengths, draw],
        Methods::All if is_small => vec![directions, draw, lengths, scenarios, rearrange],
        Methods::All if suits_moves(&work) => {
            vec![rearrange, scenarios, directions, draw, lengths]
        }
        Methods::All => vec![draw, scenarios, directions, lengths, rearrange],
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

/// Closure often cuts a corner off a label, which leaves several pieces but still suits a fit.
fn suits_moves(work: &Work) -> bool {
    let m = work.network.m();
    Rearrangement::suits(m, &links_of(work.cases.given())) && Rearrangement::suits(m, &work.cases.links())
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
