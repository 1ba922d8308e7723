//! Certificates for verdicts on OPRA_m networks, and their checker.
//!
//! The checker trusts plane geometry and exact arithmetic. It cannot see the algorithm or the
//! reasoner, and it does not search. `docs/certificates.md` describes the format and every rule.
//!
//! Read it in this order:
//!
//! 1. `format.rs`: what a certificate says. `file.rs` reads and writes a file of them.
//! 2. `known/`: what the checker knows at a step, as labels of pairs and bounds on angles.
//! 3. `replay.rs`: takes the steps of a refutation, and opens and ends their suppositions.
//! 4. `rules/`: why each kind of step is sound, with a file or a folder for each.
//! 5. `inference/`: the rules for what follows from a network, which use all of the above.
//! 6. `budget.rs`: the work and the memory that a check may take.
//!
//! ```
//! use opra_check::{Certificate, Claim, Step, check};
//! use opra_relation::{Granularity, Network};
//!
//! let mut network = Network::new(Granularity::new(2)?, "a queue that bites its tail");
//! network.add("A", "0_4", "B")?;
//! network.add("B", "0_4", "C")?;
//! let steps = vec![Step::Revise([0, 1, 2]), Step::Empty([0, 2])];
//! let claim = Claim::Inconsistent { closure_m: 2, steps };
//! let certificate = Certificate::new(network.name(), network.nodes().to_vec(), claim);
//! assert!(check(&network, &certificate).is_err());
//! network.add("C", "0_4", "A")?;
//! assert!(check(&network, &certificate).is_ok());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod budget;
mod file;
mod format;
#[doc(hidden)]
pub mod inference;
mod known;
mod replay;
mod rules;

pub use budget::Budget;
pub use file::{File, ReadError};
pub use format::{Angle, Case, Certificate, Claim, Fact, Line, Literal, Mask, Node, Number, Point, Step, Wedge};
pub use format::{Conclusion, Deduction, Exclusion, Inference, Label, Statement};
pub use known::ticks::TICKS;
pub use replay::Replay;
pub use rules::ceva::ceva_fails;

use opra_geom::ExactPoint;
use opra_relation::Network;
use rules::coordinates::Scene;
use std::borrow::Cow;

const STOPPED: &str = "the check was stopped";

/// Why a certificate does not prove its claim.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}{reason}", step.map_or(String::new(), |step| format!("step {step} fails: ")))]
#[non_exhaustive]
pub struct Failure {
    /// The first step that fails, counted from 1, if a step is at fault.
    pub step: Option<usize>,
    /// What is wrong.
    pub reason: String,
    /// Whether the check was given up at a limit of its [`Budget`]. The claim may then still be true.
    pub is_past_limit: bool,
}

impl Failure {
    /// A failure that is not the fault of one step.
    #[doc(hidden)]
    pub fn new(reason: impl ToString) -> Self {
        Self { step: None, reason: reason.to_string(), is_past_limit: false }
    }

    /// The same failure, as the fault of this step.
    #[doc(hidden)]
    pub fn at_step(self, step: usize) -> Self {
        Self { step: Some(step), ..self }
    }

    /// The same failure, or the limit that caused it.
    #[doc(hidden)]
    pub fn under(self, budget: &Budget) -> Self {
        match budget.require_kept() {
            Ok(()) => self,
            Err(reason) => Self { reason, is_past_limit: true, ..self },
        }
    }
}

/// Whether the certificate proves its claim about this network. [`Claim::Nothing`] proves nothing.
pub fn check(network: &Network, certificate: &Certificate) -> Result<(), Failure> {
    check_until(network, certificate, &|| false)
}

/// As [`check`], but fails as soon as `stop` says so. It is asked at every step.
/// To stop through a [`Watch`](opra_relation::Watch), pass `&|| watch.is_stopped()`.
pub fn check_until(network: &Network, certificate: &Certificate, stop: &dyn Fn() -> bool) -> Result<(), Failure> {
    check_within(network, certificate, &Budget::default(), stop)
}

/// As [`check_until`], with a budget of the caller's.
pub fn check_within(
    network: &Network,
    certificate: &Certificate,
    budget: &Budget,
    stop: &dyn Fn() -> bool,
) -> Result<(), Failure> {
    budget.earn_in(&certificate.claim, network);
    let nodes = &certificate.nodes;
    let outcome = match &certificate.claim {
        Claim::Nothing => Err(Failure::new("the certificate claims nothing")),
        Claim::Objects(_) | Claim::Cases(_) => Err(Failure::new("the claim is about a network of another calculus")),
        Claim::Realizable(points) => check_drawing(network, nodes, points, budget, stop).map(drop),
        Claim::Inconsistent { closure_m, steps } => check_refutation(network, nodes, *closure_m, steps, budget, stop),
        Claim::Inference(claimed) => inference::check_in_opra(network, nodes, claimed, budget, stop),
    };
    outcome.map_err(|failure| failure.under(budget))
}

/// The o-points of the network's nodes, if they satisfy it. The budget has to have earned its work.
#[doc(hidden)]
pub fn check_drawing(
    network: &Network,
    nodes: &[String],
    points: &[Point],
    budget: &Budget,
    stop: &dyn Fn() -> bool,
) -> Result<Vec<ExactPoint>, Failure> {
    let check = || {
        let scene = Scene::new(network, nodes, points)?;
        for constraint in network.constraints() {
            if stop() {
                return Err(STOPPED.to_owned());
            }
            scene.check(constraint)?;
        }
        Ok(scene.into_points())
    };
    budget.calculate(check).and_then(|outcome| outcome).map_err(Failure::new)
}

/// Whether the steps refute the network. The budget has to have earned its work.
#[doc(hidden)]
pub fn check_refutation(
    network: &Network,
    nodes: &[String],
    closure_m: u32,
    steps: &[Step],
    budget: &Budget,
    stop: &dyn Fn() -> bool,
) -> Result<(), Failure> {
    let mut replay = Replay::within(Cow::Borrowed(network), nodes, closure_m, budget).map_err(Failure::new)?;
    for (place, step) in steps.iter().enumerate() {
        if stop() {
            return Err(Failure::new(STOPPED));
        }
        replay.take(step).map_err(|reason| Failure::new(reason).at_step(place + 1))?;
    }
    if !replay.is_refuted() {
        return Err(Failure::new("the steps end before every case is refuted"));
    }
    Ok(())
}
