//! The rule for `realizable`: the exact classifier reads each constrained pair's relation.

use crate::format::{Number, Point};
use opra_geom::{Angle, Cyclotomic, ExactPoint, classify};
use opra_relation::{Constraint, Granularity, Network, excerpt};
use std::collections::HashMap;

/// Multiplying two vectors takes the square of this.
const MOST_TERMS: usize = 512;
/// A term's angle is a multiple of a turn divided by this many times m, which bounds the cost of signs.
const ANGLES_BY_M: u64 = 24;

/// An exact o-point for each node of a network, in its order.
pub(crate) struct Scene<'a> {
    network: &'a Network,
    points: Vec<ExactPoint>,
}

impl<'a> Scene<'a> {
    /// From a certificate's `points`, which are in the order of its `nodes`.
    pub(crate) fn new(network: &'a Network, nodes: &[String], points: &[Point]) -> Result<Self, String> {
        let by_name: HashMap<&String, &Point> = nodes.iter().zip(points).collect();
        if by_name.len() != nodes.len() || by_name.len() != points.len() {
            return Err("the nodes and the o-points do not match one to one".into());
        }
        let mut exact = Vec::new();
        for name in network.nodes() {
            let point = by_name.get(name).ok_or_else(|| format!("{} has no coordinates", excerpt(name)))?;
            exact.push(point.exact(network.m()).map_err(|error| format!("{}: {error}", excerpt(name)))?);
        }
        Ok(Self { network, points: exact })
    }

    pub(crate) fn into_points(self) -> Vec<ExactPoint> {
        self.points
    }

    /// Fails unless the o-points satisfy this constraint of the network.
    pub(crate) fn check(&self, constraint: &Constraint) -> Result<(), String> {
        let relation = classify(self.network.m(), &self.points[constraint.from], &self.points[constraint.to]);
        if !constraint.relations.contains(relation) {
            let from = excerpt(&self.network.nodes()[constraint.from]);
            let to = excerpt(&self.network.nodes()[constraint.to]);
            return Err(format!("the coordinates give {from} {relation} {to}, which a constraint does not allow"));
        }
        Ok(())
    }
}

impl Point {
    pub(crate) fn exact(&self, m: Granularity) -> Result<ExactPoint, String> {
        let [position, heading] = self.vectors(m)?;
        ExactPoint::along(position, heading).map_err(|error| error.to_string())
    }

    /// Its position and its heading, unless they are past the limits for the granularity `m`.
    #[doc(hidden)]
    pub fn vectors(&self, m: Granularity) -> Result<[Cyclotomic; 2], String> {
        Ok([vector(m, &self.position)?, vector(m, &self.heading)?])
    }
}

/// The sum of the terms `(length, k, n)`, each a vector of that length at k/n of a turn.
fn vector(m: Granularity, terms: &[(Number, u64, u64)]) -> Result<Cyclotomic, String> {
    let finest = ANGLES_BY_M * u64::from(m.get());
    if terms.len() > MOST_TERMS || terms.iter().any(|&(_, k, n)| k >= n || !finest.is_multiple_of(n)) {
        return Err(format!("a vector has at most {MOST_TERMS} terms (c, k, n), with k < n and n dividing {finest}"));
    }
    let mut sum = Cyclotomic::integer(0);
    for (Number(length), k, n) in terms {
        // An `Angle` is a multiple of π.
        let unit = Cyclotomic::unit(Angle::new(2 * *k as i64, *n as u32));
        sum = &sum + &(&Cyclotomic::integer(length.clone()) * &unit);
    }
    Ok(sum)
}
