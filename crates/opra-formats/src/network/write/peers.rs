//! What a network needs so that GQR and SparQ give it the meaning that it has here.

use crate::network::aliases::unused;
use opra_calculi::{AnyNetwork, AnySet, Error, Tuple};
use std::borrow::Cow;
use std::collections::HashMap;

/// GQR passes over a constraint from a node to itself, and SparQ refuses it. One that holds is
/// dropped, and one that cannot becomes an empty label with other nodes.
pub(super) fn without_loops(network: &AnyNetwork) -> Result<Cow<'_, AnyNetwork>, Error> {
    let calculus = network.calculus();
    let is_loop = |tuple: Tuple| tuple.objects().all(|node| node == tuple.from);
    let Some(own_relation) =
        calculus.of_one_object().filter(|_| network.constraints().any(|(tuple, _)| is_loop(tuple)))
    else {
        return Ok(Cow::Borrowed(network));
    };
    let mut result = network.with_only(&[]);
    for (tuple, relations) in network.constraints() {
        if !is_loop(tuple) {
            result.constrain(tuple, relations)?;
        } else if !relations.numbers().contains(&own_relation) {
            while result.nodes().len() < calculus.arity() {
                result.node(&unused("other", |name| result.find_node(name).is_some()));
            }
            // The lowest numbers besides the node's own.
            let other = |rank: usize| rank + usize::from(rank >= tuple.from);
            let others = Tuple { from: tuple.from, via: tuple.via.map(|_| other(1)), to: other(0) };
            result.constrain(others, AnySet::empty(&calculus)?)?;
        }
    }
    Ok(Cow::Owned(result))
}

/// SparQ refuses nodes that are constrained twice, so their constraints are intersected. Three
/// nodes in another order stay as they are, as one order need not be able to say what another does.
pub(super) fn each_tuple_once(network: Cow<'_, AnyNetwork>) -> Result<Cow<'_, AnyNetwork>, Error> {
    let mut places: HashMap<Tuple, usize> = HashMap::new();
    let mut merged: Vec<(Tuple, AnySet)> = Vec::new();
    for (tuple, relations) in network.constraints() {
        let reversed = Tuple::pair(tuple.to, tuple.from);
        if let Some(&place) = places.get(&tuple) {
            merged[place].1 = merged[place].1.intersection(&relations)?;
        } else if let Some(&place) = places.get(&reversed)
            && let Ok(converse) = relations.converse()
        {
            merged[place].1 = merged[place].1.intersection(&converse)?;
        } else {
            places.insert(tuple, merged.len());
            merged.push((tuple, relations));
        }
    }
    if merged.len() == network.constraints().len() {
        return Ok(network);
    }
    let mut result = network.with_only(&[]);
    for (tuple, relations) in merged {
        result.constrain(tuple, relations)?;
    }
    Ok(Cow::Owned(result))
}
