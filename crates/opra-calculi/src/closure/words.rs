//! A refutation by closure, in the calculus's own relations.

use super::propagate::{Conflict, Label, Revision};
use crate::network::Network;
use opra_relation::excerpt;
use std::collections::HashSet;

/// Nobody reads a longer refutation.
const MOST_STEPS: usize = 80;
/// A larger set is told by its size.
const MOST_NAMES: usize = 9;

/// The revisions that the conflict depends on, if they are few.
pub(super) fn in_words(network: &Network, revisions: &[Revision], conflict: Conflict) -> Option<Vec<String>> {
    let mut needed = HashSet::from([conflict.tuple]);
    let mut steps = vec![format!("No relation is left for {}.", conflict.objects(network.objects()))];
    for revision in revisions.iter().rev() {
        if needed.contains(&revision.result.tuple) {
            needed.extend(revision.operands.iter().map(|operand| operand.tuple));
            let operands: Vec<String> = revision.operands.iter().map(|operand| describe(network, operand)).collect();
            let verb = if operands.len() == 1 { "leaves" } else { "leave" };
            steps.push(format!("{} {verb} {}.", operands.join(" and "), describe(network, &revision.result)));
        }
    }
    steps.reverse();
    (steps.len() <= MOST_STEPS).then_some(steps)
}

/// As SparQ writes a constraint.
fn describe(network: &Network, label: &Label) -> String {
    let relations = match label.relations.len() {
        1 => network.calculus().spell(&label.relations),
        0..=MOST_NAMES => format!("({})", network.calculus().spell(&label.relations)),
        count => format!("(one of {count})"),
    };
    let mut words: Vec<String> = label.tuple.objects().map(|object| excerpt(&network.objects()[object])).collect();
    words.insert(words.len() - 1, relations);
    format!("({})", words.join(" "))
}
