//! What the robot perceives on its walk. This is all that the reasoning gets to know of the map.

use opra::reason::RouteGraph;
use opra::{BaseRelation, Granularity};

/// One stop of the robot. It numbers the exits counter-clockwise, from 0 for the one that it came in by.
pub struct Visit {
    /// `turns[a][b]` is the relation from exit `a` to exit `b`.
    pub turns: Vec<Vec<BaseRelation>>,
    /// `None` at the end of the walk.
    pub leaves_by: Option<usize>,
}

/// The crossing that each visit is taken to be. Crossings are numbered as they are first met.
pub type Hypothesis = Vec<usize>;

/// A visit for each crossing of the walk.
pub fn observe(graph: &RouteGraph, m: Granularity, walk: &[usize]) -> Vec<Visit> {
    let mut visits = Vec::new();
    for (step, &crossing) in walk.iter().enumerate() {
        let mut exits = graph.exits_at(crossing).to_vec();
        let entrance = walk[..step].last().and_then(|&previous| exit_towards(graph, &exits, previous));
        exits.rotate_left(entrance.unwrap_or(0));

        let mut turns = Vec::new();
        for &from in &exits {
            turns.push(exits.iter().map(|&to| graph.relation(m, from, to)).collect());
        }
        let leaves_by = walk.get(step + 1).and_then(|&next| exit_towards(graph, &exits, next));
        visits.push(Visit { turns, leaves_by });
    }
    visits
}

/// The place in `exits` of the one that leads to a crossing.
fn exit_towards(graph: &RouteGraph, exits: &[usize], crossing: usize) -> Option<usize> {
    exits.iter().position(|&exit| graph.ends(exit)[1] == crossing)
}

/// What a robot would believe if it could recognise crossings.
pub fn true_hypothesis(walk: &[usize]) -> Hypothesis {
    let mut met = Vec::new();
    let mut hypothesis = Vec::new();
    for crossing in walk {
        let number = met.iter().position(|other| other == crossing).unwrap_or(met.len());
        if number == met.len() {
            met.push(*crossing);
        }
        hypothesis.push(number);
    }
    hypothesis
}
