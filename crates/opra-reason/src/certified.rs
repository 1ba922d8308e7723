//! Verdicts with certificates, which [`opra_check::check`] can check without trusting this crate.
//!
//! Each function gives the same verdict as its namesake. A verdict that proves nothing, such as
//! "closed", comes with a certificate that claims [nothing](Claim::Nothing).
//!
//! ```
//! use opra_reason::{Closure, Limits, certified};
//! use opra_relation::{Granularity, Network};
//!
//! let mut network = Network::new(Granularity::new(2)?, "a queue that bites its tail");
//! for (from, to) in [("A", "B"), ("B", "C"), ("C", "A")] {
//!     network.add(from, "0_4", to)?;
//! }
//! let (closure, certificate) = certified::close(&network, &Limits::default())?;
//! assert!(matches!(closure, Closure::Inconsistent(_)));
//! opra_check::check(&network, &certificate)?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub use crate::certificate::in_words;
use crate::certificate::refutation;
use crate::closure::close_logged;
use crate::realize::decide;
use crate::{Closure, Error, Limits, Realization, Search};
use opra_check::{Certificate, Claim, Point, Step};
use opra_geom::ExactPoint;
use opra_relation::Network;

/// [`close`](crate::close), with a certificate for `Inconsistent`.
pub fn close(network: &Network, limits: &Limits) -> Result<(Closure, Certificate), Error> {
    limits.check(network)?;
    let (closure, steps) = close_logged(network, &limits.start())?;
    Ok(match closure {
        // A snapshot neither has the recorded revisions nor goes on recording.
        Closure::Closed(recording) => (Closure::Closed(Box::new(recording.snapshot())), nothing(network)),
        Closure::Inconsistent(_) => (closure, refutation(network, steps)),
        Closure::Unknown => (closure, nothing(network)),
    })
}

/// [`Search::new`], for a search that records its steps. See [`of_search`].
pub fn search(network: &Network, limits: &Limits) -> Result<Search, Error> {
    limits.check(network)?;
    Search::logged(network, limits.start())
}

/// The certificate of a [`search`] of this network, if its first answer was `Exhausted`.
/// The search gives its steps away, so this works once.
pub fn of_search(network: &Network, search: &mut Search) -> Certificate {
    let steps = search.take_steps();
    // One contradiction ends each supposition, and one more the refutation.
    let suppositions = steps.iter().filter(|step| matches!(step, Step::Assume { .. })).count();
    let contradictions = steps.iter().filter(|step| matches!(step, Step::Empty(_))).count();
    if contradictions > suppositions { refutation(network, steps) } else { nothing(network) }
}

/// [`realize`](crate::realize()), with a certificate for `Realizable` and for `Inconsistent`.
pub fn realize(network: &Network, limits: &Limits, seed: u64) -> Result<(Realization, Certificate), Error> {
    let (verdict, of_refutation) = decide(network, limits, seed, true)?;
    let certificate = match &verdict {
        Realization::Realizable(solution) => of_points(network, &solution.points),
        _ => of_refutation,
    };
    Ok((verdict, certificate.unwrap_or_else(|| nothing(network))))
}

/// `None` if the format cannot hold one of the o-points.
fn of_points(network: &Network, points: &[ExactPoint]) -> Option<Certificate> {
    let points: Option<Vec<Point>> = points.iter().map(Point::of).collect();
    Some(Certificate::new(network.name(), network.nodes().to_vec(), Claim::Realizable(points?)))
}

/// The certificate that stands in a file for a network without a proof.
pub fn nothing(network: &Network) -> Certificate {
    Certificate::new(network.name(), Vec::new(), Claim::Nothing)
}
