//! The rule for `realizable`: the exact classifier reads each constrained pair's relation.

use crate::format::{Number, Point};
use opra_geom::{Angle, Cyclotomic, ExactPoint, classify};
use opra_relation::{Granularity, Network, excerpt};
use std::collections::HashMap;

/// Multiplying two vectors takes the square of this.
const MOST_TERMS: usize = 512;

pub(crate) fn check(
    network: &Network,
    nodes: &[String],
    points: &[Point],
    go_on: &dyn Fn() -> Result<(), String>,
) -> Result<(), String> {
    let by_name: HashMap<&String, &Point> = nodes.iter().zip(points).collect();
    if by_name.len() != nodes.len().max(points.len()) {
        return Err("the nodes and the o-points do not match one to one".into());
    }
    let mut exact = Vec::new();
    for name in network.nodes() {
        let point = by_name.get(name).ok_or_else(|| format!("{} has no coordinates", excerpt(name)))?;
        let (position, heading) = (vector(network.m(), &point.position)?, vector(network.m(), &point.heading)?);
        exact.push(ExactPoint::along(position, heading).map_err(|error| format!("{}: {error}", excerpt(name)))?);
    }
    for constraint in network.constraints() {
        go_on()?;
        let relation = classify(network.m(), &exact[constraint.from], &exact[constraint.to]);
        if !constraint.relations.contains(relation) {
            let [from, to] = [constraint.from, constraint.to].map(|node| excerpt(&network.nodes()[node]));
            return Err(format!("the coordinates give {from} {relation} {to}, which a constraint does not allow"));
        }
    }
    Ok(())
}

fn vector(m: Granularity, terms: &[(Number, u64, u64)]) -> Result<Cyclotomic, String> {
    let finest = 24 * u64::from(m.get());
    if terms.len() > MOST_TERMS || terms.iter().any(|&(_, k, n)| k >= n || !finest.is_multiple_of(n)) {
        return Err(format!("a vector has at most {MOST_TERMS} terms (c, k, n), with k < n and n dividing {finest}"));
    }
    let term = |(length, k, n): &(Number, u64, u64)| {
        &Cyclotomic::integer(length.0.clone()) * &Cyclotomic::unit(Angle::new(2 * *k as i64, *n as u32))
    };
    Ok(terms.iter().map(term).fold(Cyclotomic::integer(0), |sum, term| &sum + &term))
}
