//! What does algebraic closure infer?

use super::inconsistent::inconsistent;
use crate::answer::{Answer, Labels, Verdict};
use crate::engine::{Closure, engine};
use crate::error::Error;
use crate::options::Options;
use opra_calculi::AnyNetwork;
use opra_reason::Undecided;

/// Algebraic closure: narrows each label by composition through every further node, until nothing changes.
/// The verdict is `closed`, `inconsistent` or `unknown`. In OPRA, [`Options::within`] and
/// [`Options::around`] make it local, with `closed-locally` for `closed`.
pub fn close(network: &AnyNetwork, options: &Options) -> Result<Answer, Error> {
    match engine(network).close(options)? {
        Closure::Closed(Labels::Local(labels)) => {
            let pairs = labels.pair_count();
            let mut answer = Answer::of_labels(Verdict::ClosedLocally, network, Labels::Local(labels));
            answer.add_caveat(format!("only {pairs} pairs have a label: this is sound, but weaker than full closure"));
            answer.details.pairs = Some(pairs);
            Ok(answer)
        }
        Closure::Closed(labels) => Ok(Answer::of_labels(Verdict::Closed, network, labels)),
        Closure::Refuted(refutation) => inconsistent(network, refutation, options),
        Closure::Unfinished => Ok(Answer::unknown(network, &Undecided::Timeout.to_string())),
    }
}
