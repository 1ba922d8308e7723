//! Pairs of nodes, numbered in one way for closure, search and realization.

use opra_check::Node;

/// Two nodes, the lower first.
pub(crate) type Pair = [Node; 2];

pub(crate) fn pair_of(a: Node, b: Node) -> Pair {
    [a.min(b), a.max(b)]
}

/// The place of a pair of different nodes in a list that grows at its end when a node is added.
#[inline]
pub(crate) fn pair_index(a: usize, b: usize) -> usize {
    let low = a.min(b);
    let high = a.max(b);
    high * (high - 1) / 2 + low
}

pub(crate) fn pair_count(nodes: usize) -> usize {
    nodes * nodes.saturating_sub(1) / 2
}

/// Every pair of different nodes, the lower first, in the order of `pair_index`.
pub(crate) fn pairs(nodes: usize) -> impl Iterator<Item = (usize, usize)> + Clone {
    (1..nodes).flat_map(|high| (0..high).map(move |low| (low, high)))
}
