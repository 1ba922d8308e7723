//! The refuting arguments, and the way from one that holds to a few constraints and a certificate.

mod bounds;
pub(crate) mod cases;
pub(crate) mod directions;
mod lengths;

use crate::certificate::{constraints_behind, refutation_at};
use crate::closure::{close_by, close_logged};
use crate::explain::shrink;
use crate::limits::Clock;
use crate::local::{Scope, certify_locally, explain_locally, is_refuted_nearby};
use crate::realize::verdict::{Argument, Realization, Refutation};
use crate::{Closure, Error, Found, Limits, Search};
use cases::{Cases, Explored, coarsened, working_granularity};
use directions::Plan;
use opra_check::{Certificate, Step};
use opra_relation::Network;

/// The work at effort 1.
const DIRECTION_STEPS: u64 = 4_000_000;
const LENGTH_STEPS: u64 = 200_000_000;
const SPLITS: u64 = 2_000;

/// Up to this size, closure always records its steps, because they show which constraints matter.
const MOST_NODES_TO_RECORD: usize = 100;

/// A verdict, and if it is `Inconsistent` and the prover certifies, its certificate.
pub(crate) type Decision = (Realization, Option<Certificate>);

/// An argument that holds.
pub(crate) struct Disproof {
    pub(crate) argument: Argument,
    pub(crate) effort: u64,
    /// Complete only if closure and search have recorded theirs.
    pub(crate) steps: Vec<Step>,
}

impl Disproof {
    pub(crate) fn on_angles(steps: Vec<Step>, effort: u64) -> Self {
        let needs_lengths = steps.iter().any(|step| matches!(step, Step::Sum(_) | Step::Ceva(..)));
        Self { argument: if needs_lengths { Argument::Lengths } else { Argument::Directions }, effort, steps }
    }

    fn certificate(self, network: &Network) -> Certificate {
        let m = if self.argument == Argument::NoScenario { network.m() } else { working_granularity(network.m()) };
        refutation_at(network, m, self.steps)
    }
}

pub(crate) enum Closed {
    Open(Box<Cases>),
    Refuted(Disproof),
    Unfinished,
}

/// Runs the arguments.
#[derive(Clone, Copy)]
pub(crate) struct Prover<'a> {
    pub(crate) clock: &'a Clock,
    /// Whether a certificate is wanted.
    pub(crate) certifies: bool,
}

impl<'a> Prover<'a> {
    /// Closure at the working granularity.
    pub(crate) fn close(self, network: &Network) -> Result<Closed, Error> {
        let coarse = coarsened(network)?;
        let records = self.certifies || network.nodes().len() <= MOST_NODES_TO_RECORD;
        let (closure, steps) =
            if records { close_logged(&coarse, self.clock)? } else { (close_by(&coarse, self.clock)?, Vec::new()) };
        Ok(match closure {
            Closure::Closed(closed) => Closed::Open(Box::new(Cases::new(network, *closed)?)),
            Closure::Inconsistent(_) => Closed::Refuted(Disproof { argument: Argument::Closure, effort: 1, steps }),
            Closure::Unknown => Closed::Unfinished,
        })
    }

    /// For the test on directions, or that on lengths, which includes it.
    pub(crate) fn plan(self, argument: Argument, effort: u64) -> Plan<'a> {
        let (steps, lengths) =
            if argument == Argument::Lengths { (LENGTH_STEPS, Some(effort)) } else { (DIRECTION_STEPS, None) };
        Plan { steps: steps * effort, lengths, random: None, clock: self.clock }
    }

    pub(crate) fn search(self, network: &Network) -> Result<Search, Error> {
        if self.certifies {
            Search::logged(network, self.clock.clone())
        } else {
            Search::by(network, self.clock.clone())
        }
    }

    pub(crate) fn splits(effort: u64) -> u64 {
        SPLITS * effort
    }

    /// Tries one argument from its start.
    fn refute(self, network: &Network, argument: Argument, effort: u64) -> Result<Option<Disproof>, Error> {
        if argument == Argument::NoScenario {
            let mut search = self.search(network)?;
            let is_refuted = matches!(search.next_within(Self::splits(effort))?, Found::Exhausted);
            return Ok(is_refuted.then(|| Disproof { argument, effort, steps: search.take_steps() }));
        }
        Ok(match self.close(network)? {
            Closed::Refuted(disproof) => Some(disproof),
            Closed::Open(mut cases) if argument != Argument::Closure => {
                match cases.explore(self.plan(argument, effort))? {
                    Explored::Refuted(steps) => Some(Disproof::on_angles(steps, effort)),
                    _ => None,
                }
            }
            _ => None,
        })
    }

    /// The verdict, with a few constraints that are enough. The certificate speaks of those alone,
    /// unless the time or the effort does not reach for that.
    pub(crate) fn conclude(self, network: &Network, disproof: Disproof) -> Result<Decision, Error> {
        let Disproof { argument, effort, .. } = disproof;
        let is_recorded = argument != Argument::NoScenario && network.nodes().len() <= MOST_NODES_TO_RECORD;
        let mut certificate = (self.certifies || is_recorded).then(|| disproof.certificate(network));
        let mut constraints = match &certificate {
            Some(certificate) if is_recorded => constraints_behind(network, certificate),
            _ => (0..network.constraints().len()).collect(),
        };
        // Trials on lengths are slow, and its proofs name few sites already.
        if argument != Argument::Lengths {
            let mut refutes =
                |part: &Network| Ok(Self { certifies: false, ..self }.refute(part, argument, effort)?.is_some());
            let needed = shrink(&network.with_only(&constraints), self.clock, &mut refutes)?;
            let has_shrunk = needed.len() < constraints.len();
            constraints = needed.into_iter().map(|place| constraints[place]).collect();
            if self.certifies && has_shrunk {
                let core = network.subset(&constraints);
                certificate =
                    self.refute(&core, argument, effort)?.map(|shorter| shorter.certificate(&core)).or(certificate);
            }
        }
        Ok((Realization::Inconsistent(Refutation { argument, constraints }), certificate.filter(|_| self.certifies)))
    }

    /// The verdict if closure among neighbours refutes the network, which spares a large one the rest.
    pub(crate) fn refute_nearby(self, network: &Network, limits: &Limits) -> Result<Option<Decision>, Error> {
        let coarse = coarsened(network)?;
        if !is_refuted_nearby(&coarse, self.clock) {
            return Ok(None);
        }
        for scope in [1, 2].map(Scope::within) {
            // A scope that is too large for the memory decides nothing.
            let Ok(Some(constraints)) = explain_locally(&coarse, &scope, limits) else { continue };
            let certificate = if self.certifies { certify_locally(&coarse, &scope, limits)?.1 } else { None };
            let verdict = Realization::Inconsistent(Refutation { argument: Argument::Closure, constraints });
            return Ok((certificate.is_some() == self.certifies).then_some((verdict, certificate)));
        }
        Ok(None)
    }
}
