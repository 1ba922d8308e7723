//! What each kind of step involves: the nodes that it names, and the labels that it reads.

use crate::pairs::{Pair, pair_of};
use opra_check::{Angle, Fact, Node, Step};

/// Whether a step is on labels. All others are on angles.
pub(super) fn is_on_labels(step: &Step) -> bool {
    matches!(step, Step::Revise(_) | Step::Assume { .. } | Step::Apply { .. } | Step::Empty(_))
}

/// The pairs whose labels have to show that positions are shared, or apart, for an angle to exist.
pub(super) fn positions_read_for(angle: Angle) -> Vec<Pair> {
    match angle {
        Angle::Corner([p, q, r]) => vec![pair_of(p, q), pair_of(q, r), pair_of(p, r)],
        Angle::Sight([a, b, p, q]) => vec![pair_of(a, p), pair_of(b, q), pair_of(p, q)],
        Angle::Turn([a, b]) => vec![pair_of(a, b)],
    }
}

/// Visits each place at which a step names a node.
pub(super) fn visit_nodes(step: &mut Step, visit: &mut dyn FnMut(&mut Node)) {
    let mut visit_all = |nodes: &mut [Node]| {
        for node in nodes {
            visit(node);
        }
    };
    match step {
        Step::Revise(nodes) => visit_all(nodes),
        Step::Empty(nodes) => visit_all(nodes),
        Step::Ceva(nodes, _) => visit_all(nodes),
        Step::Cases { angle, .. } => visit_all(nodes_of_angle(angle)),
        Step::Split(lines, _) => visit_all(lines.as_flattened_mut()),
        Step::Sum(multiples) => {
            for (_, fact) in multiples {
                visit_all(nodes_of_fact(fact));
            }
        }
        Step::Assume { literals, .. } => {
            for literal in literals {
                visit(&mut literal.from);
                visit(&mut literal.to);
            }
        }
        _ => {}
    }
}

fn nodes_of_angle(angle: &mut Angle) -> &mut [Node] {
    match angle {
        Angle::Sight(nodes) => nodes,
        Angle::Turn(nodes) => nodes,
        Angle::Corner(nodes) => nodes,
    }
}

fn nodes_of_fact(fact: &mut Fact) -> &mut [Node] {
    match fact {
        Fact::Sines(nodes) => nodes,
        Fact::Bound(lines) | Fact::Tangent(lines, ..) | Fact::Chord(lines, ..) => lines.as_flattened_mut(),
        Fact::Order(wedges) | Fact::Slope(wedges, _) => wedges.as_flattened_mut().as_flattened_mut(),
        Fact::Spread(wedges) => wedges.as_flattened_mut().as_flattened_mut(),
        _ => &mut [],
    }
}
