//! Algebraic closure and the search for scenarios, by the tables of another calculus.
//!
//! Closure narrows the label of each two objects by composition through every third, and by the
//! converse. A ternary calculus narrows the label of each three by composition through every fourth,
//! and by the inverse, shortcut and homing. OPRA has its own in `opra-reason`, which needs no table.

mod constraints;
mod labels;
mod propagate;
mod search;
mod words;

use crate::budget::{Budget, check_budget};
use crate::error::Error;
use crate::network::{Network, Tuple};
pub use labels::{Labels, closure_bytes};
use opra_reason::Limits;
pub use propagate::Conflict;
use propagate::{Propagation, Stop, has_repeats};
pub use search::{Found, Search};

/// How closure ended.
pub enum Closure {
    /// No operation narrows a label further.
    Closed(Box<Labels>),
    /// A label became empty.
    Inconsistent(Conflict),
    /// The work was stopped, or its time ran out.
    Unknown,
}

/// Fails if the calculus has no table, or closing the network would take more memory than it may.
pub fn check_limits(network: &Network, limits: &Limits) -> Result<(), Error> {
    network.calculus().require_table()?;
    let nodes = network.objects().len();
    let needed = closure_bytes(network.calculus(), nodes);
    if needed > u128::from(limits.memory) {
        return Err(opra_reason::Error::TooLarge { nodes, needed, available: limits.memory }.into());
    }
    Ok(())
}

/// Closes a network.
pub fn close(network: &Network, limits: &Limits) -> Result<Closure, Error> {
    let mut propagation = start(network, limits)?;
    match propagate(&mut propagation, network, &Budget::start(limits)) {
        Ok(()) => Ok(Closure::Closed(Box::new(propagation.labels))),
        Err(Stop::Conflict(conflict)) => Ok(Closure::Inconsistent(conflict)),
        Err(Stop::Error(Error::Stopped)) => Ok(Closure::Unknown),
        Err(Stop::Error(error)) => Err(error),
    }
}

/// How closure refutes a network.
#[non_exhaustive]
pub struct Account {
    /// The label that became empty.
    pub conflict: Conflict,
    /// The steps that lead there, in words, if they are few.
    pub steps: Option<Vec<String>>,
}

/// Tells how closure refutes the network, if it does.
pub fn in_words(network: &Network, limits: &Limits) -> Result<Option<Account>, Error> {
    let mut propagation = start(network, limits)?;
    propagation.log = Some(Vec::new());
    match propagate(&mut propagation, network, &Budget::start(limits)) {
        Err(Stop::Conflict(conflict)) => {
            let steps = words::in_words(network, &propagation.log.unwrap_or_default(), conflict);
            Ok(Some(Account { conflict, steps }))
        }
        Ok(()) | Err(Stop::Error(Error::Stopped)) => Ok(None),
        Err(Stop::Error(error)) => Err(error),
    }
}

/// Closes a network, to search it. The timeout runs from here.
pub fn search(network: &Network, limits: &Limits) -> Result<Search, Error> {
    let budget = Budget::start(limits);
    let mut propagation = start(network, limits)?;
    let closure = propagate(&mut propagation, network, &budget);
    Search::after(closure, propagation, budget)
}

/// For a network that closure refutes: the places of some constraints that it refutes too, in rising order.
/// None of them can be left out, unless the timeout cut the shrinking short.
pub fn explain(network: &Network, limits: &Limits) -> Result<Vec<usize>, Error> {
    shrink(network, limits, &|part, limits| Ok(matches!(close(part, limits)?, Closure::Inconsistent(_))))
}

/// The same for a network that has no closed scenario.
pub fn explain_by_search(network: &Network, limits: &Limits) -> Result<Vec<usize>, Error> {
    shrink(network, limits, &|part, limits| Ok(matches!(search(part, limits)?.next_scenario()?, Found::Exhausted)))
}

type Refutes<'a> = &'a dyn Fn(&Network, &Limits) -> Result<bool, Error>;

fn shrink(network: &Network, limits: &Limits, refutes: Refutes<'_>) -> Result<Vec<usize>, Error> {
    let budget = Budget::start(limits);
    let constraints = network.constraints();
    let mut candidates: Vec<usize> = (0..constraints.len()).collect();
    // Earlier candidates are preferred: tight constraints, among few objects.
    candidates.sort_by_key(|&place| (constraints[place].relations.len(), constraints[place].objects.iter().max()));
    let mut test = |places: &[usize]| Ok(!budget.is_spent() && refutes(&network.subset(places), &budget.rest())?);
    opra_reason::quick_xplain(&candidates, &mut test)
}

fn start(network: &Network, limits: &Limits) -> Result<Propagation, Error> {
    check_limits(network, limits)?;
    Ok(Propagation::new(network.calculus(), network.objects().len(), has_repeats(network)))
}

fn propagate(propagation: &mut Propagation, network: &Network, budget: &Budget) -> Result<(), Stop> {
    check_budget(budget)?;
    propagation.narrow_repeats(budget)?;
    for constraint in network.constraints() {
        propagation.constrain(Tuple::of(&constraint.objects), &constraint.relations)?;
    }
    propagation.run(budget)
}
