//! Can the network be drawn?

use crate::answer::{Answer, Verdict};
use crate::engine::engine;
use crate::error::Error;
use crate::options::Options;
use opra_calculi::AnyNetwork;

/// Looks for coordinates that satisfy the network, or for a reason why there are none.
/// The verdict is `realizable`, `inconsistent`, `unknown`, or in OPRA `approximate`.
pub fn realize(network: &AnyNetwork, options: &Options) -> Result<Answer, Error> {
    let engine = engine(network);
    // The words of a refutation come from its certificate.
    let mut answer = engine.realize(&options.limits, options.seed, options.certify || options.explain)?;
    if options.explain && answer.verdict == Verdict::Inconsistent {
        answer.tell(engine.in_words(&answer.certificate()));
    }
    if !options.certify {
        answer.certificate = None;
    }
    Ok(answer)
}
