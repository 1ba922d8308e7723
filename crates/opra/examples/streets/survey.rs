//! What closure infers about where the goals lie, and how well a walker does with it.

use crate::console::Result;
use crate::map::Map;
use crate::navigate::Bearings;
use crate::trips::{Goal, Score};
use indicatif::ProgressBar;
use opra::reason::{Closure, LocalClosure, LocalLabels, Scope, close, close_locally};
use opra::{Granularity, Limits, Network, Reasoner, RelationSet};
use rayon::prelude::*;
use std::fmt;

const IMPOSSIBLE: &str = "the observations of a real map cannot be inconsistent";

#[derive(Clone, Copy, PartialEq)]
pub enum Method {
    /// Closure of all pairs.
    Full,
    /// Closure of the pairs within so many observations, and of those with the goal.
    Local { within: usize },
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Full => "full closure",
            Self::Local { .. } => "local closure",
        })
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
    pub score: Score,
}

/// `progress` advances by one for each goal.
pub fn survey(map: &Map, goals: &[Goal], m: Granularity, method: Method, progress: &ProgressBar) -> Result<Survey> {
    let closed = Closed::new(&map.graph.local_observations(m)?, method)?;
    let study = |goal: &Goal| {
        // Any exit of the goal's junction stands for its position.
        let target = map.graph.exits_at(goal.junction)[0];
        let labels = closed.labels_to(target, map, m)?;
        progress.inc(1);
        Ok(Knowledge::of(&labels, target, map, m))
    };
    let by_goal: Vec<Knowledge> = goals.par_iter().map(study).collect::<Result<_>>()?;

    let narrowed: usize = by_goal.iter().map(|known| known.narrowed).sum();
    let relations_left: usize = by_goal.iter().map(|known| known.relations_left).sum();
    let truths_lost = by_goal.iter().map(|known| known.truths_lost).sum();
    let bearings: Vec<Bearings> = by_goal.into_iter().map(|known| known.bearings).collect();
    let pairs = (goals.len() * map.graph.exit_count()) as f64;
    Ok(Survey {
        m,
        method,
        narrowed: narrowed as f64 / pairs,
        ruled_out: 1.0 - relations_left as f64 / m.relation_count() as f64 / pairs,
        truths_lost,
        score: Score::of(map, goals, &bearings),
        bearings,
    })
}

/// The observations after the part of closure that all goals share.
enum Closed {
    Fully(Box<Reasoner>),
    Locally(Box<LocalLabels>),
}

impl Closed {
    fn new(observations: &Network, method: Method) -> Result<Self> {
        let limits = Limits::default();
        match method {
            Method::Full => match close(observations, &limits)? {
                Closure::Closed(all) => Ok(Self::Fully(all)),
                _ => Err(IMPOSSIBLE.into()),
            },
            Method::Local { within } => match close_locally(observations, &Scope::within(within), &limits)? {
                LocalClosure::Closed(nearby) => Ok(Self::Locally(nearby)),
                _ => Err(IMPOSSIBLE.into()),
            },
        }
    }

    /// The label from every exit to the target.
    fn labels_to(&self, target: usize, map: &Map, m: Granularity) -> Result<Vec<RelationSet>> {
        let exits = 0..map.graph.exit_count();
        match self {
            Self::Fully(all) => Ok(exits.map(|exit| all.label(exit, target)).collect()),
            Self::Locally(nearby) => {
                let LocalClosure::Closed(around) = nearby.around(target, &Limits::default())? else {
                    return Err(IMPOSSIBLE.into());
                };
                // Only the target has no label to the target.
                let itself = RelationSet::single(m.same(0))?;
                Ok(exits.map(|exit| around.label(exit, target).unwrap_or_else(|| itself.clone())).collect())
            }
        }
    }
}

/// What is known about one goal, counted over all exits.
struct Knowledge {
    narrowed: usize,
    relations_left: usize,
    truths_lost: usize,
    bearings: Bearings,
}

impl Knowledge {
    fn of(labels: &[RelationSet], target: usize, map: &Map, m: Granularity) -> Self {
        let has_lost_truth = |&exit: &usize| !labels[exit].contains(map.graph.relation(m, exit, target));
        Self {
            narrowed: labels.iter().filter(|label| !label.is_universal()).count(),
            relations_left: labels.iter().map(RelationSet::len).sum(),
            truths_lost: (0..labels.len()).filter(has_lost_truth).count(),
            bearings: Bearings::inferred(labels),
        }
    }
}
