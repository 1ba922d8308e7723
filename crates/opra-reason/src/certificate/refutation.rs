//! The certificate for a refutation, with only the steps and the nodes that it needs, and the
//! constraints that it rests on.

use super::steps::{positions_read_for, visit_nodes};
use super::trim::trim;
use crate::pairs::{Pair, pair_of};
use opra_check::{Angle, Certificate, Claim, Node, Step};
use opra_relation::{Granularity, Network};
use rustc_hash::FxHashSet;

/// The certificate for steps that refute the network, by its own node numbers.
pub(crate) fn refutation(network: &Network, steps: Vec<Step>) -> Certificate {
    refutation_at(network, network.m(), steps)
}

/// The same where the labels have another granularity than the network.
pub(crate) fn refutation_at(network: &Network, closure_m: Granularity, steps: Vec<Step>) -> Certificate {
    let mut steps = trim(steps);
    let names = renumber(network, &mut steps);
    Certificate::new(network.name(), names, Claim::Inconsistent { closure_m: closure_m.get(), steps })
}

/// Numbers the nodes that the steps name from 0, and returns their names.
/// Their order stays, because a line points from its lower node to its higher.
fn renumber(network: &Network, steps: &mut [Step]) -> Vec<String> {
    let mut is_named = vec![false; network.nodes().len()];
    for step in steps.iter_mut() {
        visit_nodes(step, &mut |node| is_named[*node as usize] = true);
    }
    let mut names = Vec::new();
    let mut new_numbers = Vec::new();
    for (name, is_named) in network.nodes().iter().zip(is_named) {
        new_numbers.push(names.len() as Node);
        if is_named {
            names.push(name.clone());
        }
    }
    for step in steps {
        visit_nodes(step, &mut |node| *node = new_numbers[*node as usize]);
    }
    names
}

/// The places of the constraints on the pairs that a refutation reads.
pub(crate) fn constraints_behind(network: &Network, certificate: &Certificate) -> Vec<usize> {
    let Claim::Inconsistent { steps, .. } = &certificate.claim else { return Vec::new() };
    let read = pairs_read(steps);

    // By the network's number for a node: the certificate's.
    let mut numbers = vec![None; network.nodes().len()];
    for (number, name) in (0..).zip(&certificate.nodes) {
        if let Some(node) = network.find_node(name) {
            numbers[node] = Some(number);
        }
    }
    let mut places = Vec::new();
    for (place, constraint) in network.constraints().iter().enumerate() {
        if let Some(from) = numbers[constraint.from]
            && let Some(to) = numbers[constraint.to]
            && read.contains(&pair_of(from, to))
        {
            places.push(place);
        }
    }
    places
}

/// The pairs whose labels or constraints some step reads.
fn pairs_read(steps: &[Step]) -> FxHashSet<Pair> {
    let mut read = FxHashSet::default();
    for step in steps {
        match *step {
            Step::Revise([a, b, c]) => read.extend([pair_of(a, b), pair_of(b, c)]),
            Step::Empty([a, b]) => {
                read.insert(pair_of(a, b));
            }
            Step::Assume { ref literals, .. } => {
                for literal in literals {
                    read.insert(pair_of(literal.from, literal.to));
                }
            }
            Step::Cases { angle, .. } => {
                read.extend(positions_read_for(angle));
                if let Angle::Sight([a, b, ..]) = angle {
                    read.insert(pair_of(a, b));
                }
            }
            _ => {}
        }
    }
    read
}
