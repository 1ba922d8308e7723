//! Certificates for verdicts on OPRA_m networks, and their checker.
//!
//! The checker trusts plane geometry and exact arithmetic. It cannot see the algorithm or the
//! reasoner, and it does not search. `docs/certificates.md` describes the format and every rule.
//!
//! To read it, start with `format.rs` and `replay.rs`, which hands each step to the file of its rule.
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

mod angles;
mod cases;
mod ceva;
mod compose;
mod coordinates;
mod file;
mod format;
mod interval;
mod labels;
mod lengths;
mod nogoods;
mod replay;

pub use angles::TICKS;
pub use ceva::ceva_fails;
pub use file::{File, ReadError};
pub use format::{Angle, Certificate, Claim, Fact, Line, Literal, Mask, Node, Number, Point, Step, Wedge};
pub use replay::Replay;

use opra_relation::Network;

/// Why a certificate does not prove its claim.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}{reason}", step.map_or(String::new(), |step| format!("step {step} fails: ")))]
#[non_exhaustive]
pub struct Failure {
    /// The first step that fails, counted from 1, if a step is at fault.
    pub step: Option<usize>,
    /// What is wrong.
    pub reason: String,
}

/// Whether the certificate proves its claim about this network. [`Claim::Nothing`] proves nothing.
pub fn check(network: &Network, certificate: &Certificate) -> Result<(), Failure> {
    check_until(network, certificate, &|| false)
}

/// As [`check`], but fails as soon as `stop` says so. It is asked at every step.
pub fn check_until(network: &Network, certificate: &Certificate, stop: &dyn Fn() -> bool) -> Result<(), Failure> {
    let failure = |reason: String| Failure { step: None, reason };
    let go_on = || if stop() { Err("the check was stopped".to_owned()) } else { Ok(()) };
    match &certificate.claim {
        Claim::Nothing => Err(failure("the certificate claims nothing".into())),
        Claim::Realizable(points) => coordinates::check(network, &certificate.nodes, points, &go_on).map_err(failure),
        Claim::Inconsistent { closure_m, steps } => {
            let mut replay = Replay::new(network, &certificate.nodes, *closure_m).map_err(failure)?;
            for (place, step) in steps.iter().enumerate() {
                go_on().map_err(failure)?;
                replay.take(step).map_err(|reason| Failure { step: Some(place + 1), reason })?;
            }
            if replay.is_refuted() { Ok(()) } else { Err(failure("the steps end before every case is refuted".into())) }
        }
    }
}
