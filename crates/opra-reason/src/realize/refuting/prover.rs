//! Runs the refuting arguments, and leads from one that holds to a few constraints and a certificate.

use super::cases::{Cases, Explored};
use super::coarse::{coarsened, working_granularity};
use super::directions::Plan;
use crate::certificate::{constraints_behind, refutation_at};
use crate::closure::local::is_refuted_nearby;
use crate::closure::{close_by, close_logged};
use crate::explain::shrink;
use crate::limits::Clock;
use crate::realize::verdict::{Argument, Realization, Refutation};
use crate::{Closure, Error, Found, Limits, Scope, Search, certify_locally, explain_locally};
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
    argument: Argument,
    /// What it took. The same is spent on each trial with fewer constraints.
    effort: u64,
    /// Complete only if closure and search have recorded theirs.
    steps: Vec<Step>,
}

impl Disproof {
    /// By directions, or by lengths if one of the steps needs them.
    pub(crate) fn on_angles(steps: Vec<Step>, effort: u64) -> Self {
        let needs_lengths = steps.iter().any(|step| matches!(step, Step::Sum(_) | Step::Ceva(..)));
        let argument = if needs_lengths { Argument::Lengths } else { Argument::Directions };
        Self { argument, effort, steps }
    }

    /// By a search that has run out of scenarios.
    pub(crate) fn by_search(search: &mut Search, effort: u64) -> Self {
        Self { argument: Argument::NoScenario, effort, steps: search.take_steps() }
    }

    fn certificate(self, network: &Network) -> Certificate {
        let m = if self.argument == Argument::NoScenario { network.m() } else { working_granularity(network.m()) };
        refutation_at(network, m, self.steps)
    }
}

/// What closure makes of a network.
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
    /// Whether a refutation is tried again with fewer constraints.
    pub(crate) shrinks: bool,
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

    /// For the test on directions.
    pub(crate) fn plan_directions(self, effort: u64) -> Plan<'a> {
        Plan { steps: DIRECTION_STEPS * effort, lengths: None, random: None, clock: self.clock }
    }

    /// For the test on lengths, which includes that on directions.
    pub(crate) fn plan_lengths(self, effort: u64) -> Plan<'a> {
        Plan { steps: LENGTH_STEPS * effort, lengths: Some(effort), random: None, clock: self.clock }
    }

    /// Starts the search for a closed scenario.
    pub(crate) fn search(self, network: &Network) -> Result<Search, Error> {
        let clock = self.clock.clone();
        if self.certifies { Search::logged(network, clock) } else { Search::by(network, clock) }
    }

    /// How often that search may split.
    pub(crate) fn splits(effort: u64) -> u64 {
        SPLITS * effort
    }

    /// Tries one argument from its start.
    fn refute(self, network: &Network, argument: Argument, effort: u64) -> Result<Option<Disproof>, Error> {
        let plan = match argument {
            Argument::NoScenario => return self.refute_by_search(network, effort),
            Argument::Closure => None,
            Argument::Directions => Some(self.plan_directions(effort)),
            Argument::Lengths => Some(self.plan_lengths(effort)),
        };
        match self.close(network)? {
            Closed::Refuted(disproof) => return Ok(Some(disproof)),
            Closed::Open(mut cases) => {
                if let Some(plan) = plan
                    && let Explored::Refuted(steps) = cases.explore(plan)?
                {
                    return Ok(Some(Disproof::on_angles(steps, effort)));
                }
            }
            Closed::Unfinished => {}
        }
        Ok(None)
    }

    fn refute_by_search(self, network: &Network, effort: u64) -> Result<Option<Disproof>, Error> {
        let mut search = self.search(network)?;
        let is_refuted = matches!(search.next_within(Self::splits(effort))?, Found::Exhausted);
        Ok(is_refuted.then(|| Disproof::by_search(&mut search, effort)))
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
        if self.shrinks && argument != Argument::Lengths {
            let needed = self.needed_of(network, &constraints, argument, effort)?;
            if self.certifies && needed.len() < constraints.len() {
                let core = network.subset(&needed);
                if let Some(shorter) = self.refute(&core, argument, effort)? {
                    certificate = Some(shorter.certificate(&core));
                }
            }
            constraints = needed;
        }
        let verdict = Realization::Inconsistent(Refutation { argument, constraints });
        Ok((verdict, if self.certifies { certificate } else { None }))
    }

    /// Leaves out those of the constraints that the argument can do without.
    fn needed_of(
        self,
        network: &Network,
        constraints: &[usize],
        argument: Argument,
        effort: u64,
    ) -> Result<Vec<usize>, Error> {
        let without_certificate = Self { certifies: false, ..self };
        let mut refutes = |part: &Network| Ok(without_certificate.refute(part, argument, effort)?.is_some());
        let places = shrink(&network.with_only(constraints), self.clock, &mut refutes)?;
        Ok(places.iter().map(|&place| constraints[place]).collect())
    }

    /// The verdict if closure among neighbours refutes the network, which spares a large one the rest.
    pub(crate) fn refute_nearby(self, network: &Network, limits: &Limits) -> Result<Option<Decision>, Error> {
        let coarse = coarsened(network)?;
        if !is_refuted_nearby(&coarse, self.clock) {
            return Ok(None);
        }
        for scope in [Scope::within(1), Scope::within(2)] {
            // A scope that is too large for the memory decides nothing.
            let Ok(Some(constraints)) = explain_locally(&coarse, &scope, limits) else { continue };
            let verdict = Realization::Inconsistent(Refutation { argument: Argument::Closure, constraints });
            if !self.certifies {
                return Ok(Some((verdict, None)));
            }
            let (_, certificate) = certify_locally(&coarse, &scope, limits)?;
            return Ok(certificate.map(|certificate| (verdict, Some(certificate))));
        }
        Ok(None)
    }
}
