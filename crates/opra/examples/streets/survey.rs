//! What closure infers about where the goals lie, and how well a walker does with it.

use crate::console::Result;
use crate::map::Map;
use crate::navigate::Bearings;
use crate::trips::{Detours, Goal};
use indicatif::ProgressBar;
use opra::reason::{Closure, Limits, LocalClosure, Scope, close, close_locally};
use opra::{Granularity, RelationSet};
use rayon::prelude::*;
use std::fmt;

const IMPOSSIBLE: &str = "the observations of a real map cannot be inconsistent";

#[derive(Clone, Copy, PartialEq)]
pub enum Method {
    Full,
    /// Within this many observations, and around the goal.
    Local(usize),
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if *self == Self::Full { "full closure" } else { "local closure" })
    }
}

/// What one method achieves at one granularity, on the pairs of an exit and a goal.
pub struct Survey {
    pub m: Granularity,
    pub method: Method,
    /// The share of pairs about which anything is known.
    pub narrowed: f64,
    /// The share of base relations ruled out.
    pub ruled_out: f64,
    /// Pairs whose true relation was ruled out. Closure is sound, so this has to be zero.
    pub truths_lost: usize,
    /// For each goal.
    pub bearings: Vec<Bearings>,
    pub detours: Detours,
}

/// What is known about one goal.
struct Knowledge {
    narrowed: usize,
    relations_left: usize,
    truths_lost: usize,
    bearings: Bearings,
}

/// `progress` advances by one for each goal.
pub fn survey(map: &Map, goals: &[Goal], m: Granularity, method: Method, progress: &ProgressBar) -> Result<Survey> {
    let labels_to = closure(map, m, method)?;
    let knowledge = |goal: &Goal| {
        let centre = map.graph.exits_at(goal.junction)[0];
        let labels = labels_to(centre)?;
        progress.inc(1);
        let is_lost = |&exit: &usize| !labels[exit].contains(map.graph.relation(m, exit, centre));
        Ok(Knowledge {
            narrowed: labels.iter().filter(|label| !label.is_universal()).count(),
            relations_left: labels.iter().map(RelationSet::len).sum(),
            truths_lost: (0..labels.len()).filter(is_lost).count(),
            bearings: Bearings::inferred(&labels),
        })
    };
    let known: Vec<Knowledge> = goals.par_iter().map(knowledge).collect::<Result<_>>()?;
    let sum = |count: fn(&Knowledge) -> usize| known.iter().map(count).sum::<usize>();
    let pairs = (goals.len() * map.graph.exit_count()) as f64;
    let narrowed = sum(|known| known.narrowed) as f64 / pairs;
    let ruled_out = 1.0 - sum(|known| known.relations_left) as f64 / m.relation_count() as f64 / pairs;
    let truths_lost = sum(|known| known.truths_lost);
    let bearings: Vec<Bearings> = known.into_iter().map(|known| known.bearings).collect();
    Ok(Survey { m, method, narrowed, ruled_out, truths_lost, detours: Detours::of(map, goals, &bearings), bearings })
}

/// Gives the label from every exit to a chosen one.
type LabelsTo = Box<dyn Fn(usize) -> Result<Vec<RelationSet>> + Sync>;

fn closure(map: &Map, m: Granularity, method: Method) -> Result<LabelsTo> {
    let (observations, exits, limits) = (map.graph.local_observations(m)?, map.graph.exit_count(), Limits::default());
    let Method::Local(steps) = method else {
        let Closure::Closed(closed) = close(&observations, &limits)? else { return Err(IMPOSSIBLE.into()) };
        return Ok(Box::new(move |centre| Ok((0..exits).map(|exit| closed.label(exit, centre)).collect())));
    };
    let LocalClosure::Closed(nearby) = close_locally(&observations, &Scope::within(steps), &limits)? else {
        return Err(IMPOSSIBLE.into());
    };
    let itself = RelationSet::single(m.same(0))?;
    Ok(Box::new(move |centre| {
        let LocalClosure::Closed(closed) = nearby.around(centre, &limits)? else { return Err(IMPOSSIBLE.into()) };
        Ok((0..exits).map(|exit| closed.label(exit, centre).unwrap_or_else(|| itself.clone())).collect())
    }))
}
