//! One drawing of the observations, as a map for the walker to steer by.

use crate::likely::Beliefs;
use crate::map::Map;
use crate::navigate::{Bearings, Place};
use crate::trips::{Goal, Score};
use opra::reason::{Realization, realize};
use opra::{Granularity, Limits, Network};
use std::time::{Duration, Instant};

/// A long loop of streets may close in several ways, and no small move leads from one to another.
/// So the likeliest drawing is taken from several of `realize`.
const TRIES: u64 = 4;

/// Where each junction is in two drawings. Neither has seen a coordinate or a length of the true map.
pub struct Drawings {
    /// The first that `realize` gives.
    pub plain: Vec<Place>,
    /// The likeliest that was reached.
    pub likely: Option<Vec<Place>>,
}

/// `ends` says for each exit which junctions it joins, as the observations do. The error says why there is no drawing.
pub fn draw(observations: &Network, ends: &[[usize; 2]], timeout: Duration, seed: u64) -> Result<Drawings, String> {
    let start = Instant::now();
    let any_drawing = |attempt: u64| {
        let limits = Limits::within(timeout.saturating_sub(start.elapsed()));
        realized(observations, ends, &limits, seed.wrapping_mul(TRIES).wrapping_add(attempt))
    };
    let plain = any_drawing(0)?;
    let beliefs = Beliefs::new(observations, ends, plain.len());
    let mut improved = Vec::from_iter(beliefs.improve(&plain));
    for attempt in 1..TRIES {
        let Ok(places) = any_drawing(attempt) else { break };
        improved.extend(beliefs.improve(&places));
    }
    let likely = improved.into_iter().min_by(|(_, a), (_, b)| a.total_cmp(b)).map(|(places, _)| places);
    Ok(Drawings { plain, likely })
}

fn realized(observations: &Network, ends: &[[usize; 2]], limits: &Limits, seed: u64) -> Result<Vec<Place>, String> {
    let solution = match realize(observations, limits, seed).map_err(|error| error.to_string())? {
        Realization::Realizable(solution) => solution,
        Realization::Unknown(undecided) => return Err(undecided.to_string()),
        Realization::Approximate(_) => return Err("a numeric solution could not be made exact".into()),
        _ => return Err("the observations are inconsistent".into()),
    };
    let junctions = ends.iter().map(|&[at, _]| at + 1).max().unwrap_or(0);
    let mut places = vec![[0.0; 2]; junctions];
    for (point, &[at, _]) in solution.points.iter().zip(ends) {
        places[at] = point.to_float().position.into();
    }
    Ok(places)
}

/// A walker who takes a drawing for the true map.
pub struct Reader {
    pub m: Granularity,
    pub places: Vec<Place>,
    /// For each goal.
    pub bearings: Vec<Bearings>,
    pub score: Score,
}

impl Reader {
    pub fn new(map: &Map, goals: &[Goal], m: Granularity, places: Vec<Place>) -> Self {
        let bearings: Vec<Bearings> = goals.iter().map(|goal| Bearings::read(map, &places, goal.junction)).collect();
        Self { m, places, score: Score::of(map, goals, &bearings), bearings }
    }
}
