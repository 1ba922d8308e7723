//! Coordinates for a network, or a sound reason why there are none.
//!
//! Two searches take turns, with rising effort. One tries to refute the network: by closure, by
//! the search for a closed scenario, and on directions alone. The other fits coordinates
//! numerically and repairs them into exact ones. Effort is counted in steps and never in time,
//! so only a timeout can make two runs differ. `docs/realization.md` describes the method.

mod bounds;
mod cases;
mod clauses;
mod directions;
mod drawing;
mod given;
mod pieces;
mod sketch;
mod verdict;

use crate::closure::close_by;
use crate::explain::shrink;
use crate::limits::Clock;
use crate::{Closure, Error, Found, Limits, Search};
use cases::{Cases, Explored};
use drawing::Drawing;
use opra_core::kernel::Kernel;
use opra_relation::Network;
pub use verdict::{Approximation, Argument, Realization, Refutation, Solution, Undecided};

/// Up to this many nodes, refuting is cheaper than a fit and goes first.
const REFUTE_FIRST: usize = 12;
/// Each round doubles the effort. A scenario leaves no choices to try, so it gets fewer.
const ROUNDS: u32 = 12;
const ROUNDS_FOR_A_SCENARIO: u32 = 6;
/// The effort of the first round.
const FITS: u64 = 3;
const DIRECTION_STEPS: u64 = 4_000_000;
const SPLITS: u64 = 2_000;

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
    let clock = limits.start();
    let mut drawing = Drawing::new(network, &clock, seed);
    if let Some(solution) = drawing.before_closure()? {
        return Ok(Realization::Realizable(solution));
    }
    limits.check_for_realize(network)?;
    let refuted = |argument: Argument, effort: u64| {
        let constraints = shrink(network, &clock, &mut |part| refutes(part, argument, effort, &clock))?;
        Ok(Realization::Inconsistent(Refutation { argument, constraints }))
    };
    let mut cases = match Cases::new(network, &clock)? {
        Ok(cases) => cases,
        Err(Closure::Inconsistent(_)) => return refuted(Argument::Closure, 1),
        Err(_) => return Ok(Realization::Unknown(Undecided::Timeout)),
    };
    let nodes = network.nodes().len();
    let (mut directions_hold, mut has_scenario) =
        (false, network.m().get() > Kernel::MAX_M || limits.check(network).is_err());
    let mut search = None;

    for round in 0..if cases.is_scenario() && nodes <= REFUTE_FIRST { ROUNDS_FOR_A_SCENARIO } else { ROUNDS } {
        let effort = 1 << round;
        if !directions_hold && (round > 0 || nodes <= REFUTE_FIRST) {
            match cases.explore(DIRECTION_STEPS * effort, None, &clock)? {
                Explored::Refuted => return refuted(Argument::Directions, effort),
                Explored::Survivor(_) => directions_hold = true,
                Explored::Unfinished => {}
            }
        }
        if let Some(solution) = draw(&mut drawing, &mut cases, FITS * effort, directions_hold, &clock)? {
            return Ok(Realization::Realizable(solution));
        }
        if !has_scenario {
            let search = if let Some(search) = &mut search {
                search
            } else {
                search.insert(Search::by(network, clock.clone())?)
            };
            match search.next_within(SPLITS * effort)? {
                Found::Exhausted => return refuted(Argument::NoScenario, effort),
                Found::Scenario(_) => has_scenario = true,
                Found::Unknown => {}
            }
        }
        if clock.is_up() {
            break;
        }
    }
    let undecided = if clock.is_up() { Undecided::Timeout } else { Undecided::MethodsExhausted };
    Ok(drawing.approximation().map_or(Realization::Unknown(undecided), Realization::Approximate))
}

/// Whether an argument refutes a part of the network, with the effort that refuted the whole.
fn refutes(part: &Network, argument: Argument, effort: u64, clock: &Clock) -> Result<bool, Error> {
    Ok(match argument {
        Argument::Closure => matches!(close_by(&*cases::coarsened(part)?, clock)?, Closure::Inconsistent(_)),
        Argument::NoScenario => {
            matches!(Search::by(part, clock.clone())?.next_within(SPLITS * effort)?, Found::Exhausted)
        }
        Argument::Directions => match Cases::new(part, clock)? {
            Ok(mut cases) => matches!(cases.explore(DIRECTION_STEPS * effort, None, clock)?, Explored::Refuted),
            Err(closure) => matches!(closure, Closure::Inconsistent(_)),
        },
    })
}

impl Limits {
    /// Fails if [`realize`] would take more than [`memory`](Self::memory).
    pub fn check_for_realize(&self, network: &Network) -> Result<(), Error> {
        self.check_size(cases::working_granularity(network.m()), network.nodes().len())
    }
}

/// Fits from `count` starting points. The labels as given have the widest pieces; closed ones
/// show rays that are forced; a solution of the directions also settles shared positions.
fn draw(
    drawing: &mut Drawing<'_>,
    cases: &mut Cases,
    count: u64,
    directions_hold: bool,
    clock: &Clock,
) -> Result<Option<Solution>, Error> {
    let (given, closed) = (cases.sketch(false), cases.sketch(true));
    for attempt in (0..count).take_while(|_| !clock.is_up()) {
        let guided = if attempt % 3 == 2 && directions_hold {
            cases.explore(DIRECTION_STEPS, Some(drawing.random()), clock)?
        } else {
            Explored::Unfinished
        };
        let sketch = match &guided {
            Explored::Survivor(sketch) => sketch,
            _ if attempt % 3 == 1 => &closed,
            _ => &given,
        };
        if let Some(solution) = drawing.attempt(sketch) {
            return Ok(Some(solution));
        }
    }
    Ok(None)
}
