//! From all that an inquiry has ruled out to the steps that some labels rest on.

use opra_check::{Deduction, Node};
use rustc_hash::FxHashSet;

/// Reads the steps backwards, and keeps each that narrows a label which is wanted, or which a kept step reads.
pub fn steps_behind(wanted: &[Vec<usize>], steps: Vec<Deduction>) -> Vec<Deduction> {
    let mut needed: FxHashSet<Vec<Node>> = FxHashSet::default();
    for nodes in wanted {
        needed.insert(in_any_order(&Vec::from_iter(nodes.iter().map(|&node| node as Node))));
    }
    let mut kept = Vec::new();
    for step in steps.into_iter().rev() {
        match &step {
            &Deduction::Revise([a, b, c]) if needed.contains(&in_any_order(&[a, c])) => {
                needed.extend([in_any_order(&[a, b]), in_any_order(&[b, c])]);
            }
            Deduction::Exclude(exclusion) if needed.contains(&in_any_order(&exclusion.supposed.nodes)) => {
                needed.extend(exclusion.premises.iter().map(|premise| in_any_order(&premise.nodes)));
            }
            _ => continue,
        }
        kept.push(step);
    }
    kept.reverse();
    kept
}

fn in_any_order(nodes: &[Node]) -> Vec<Node> {
    let mut sorted = nodes.to_vec();
    sorted.sort_unstable();
    sorted
}
