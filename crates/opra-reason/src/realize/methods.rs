//! The methods that take turns. Each gets an effort, and says what came of it.
//!
//! A new method is a function here, and a place in the lists of the parent module. What it has to
//! keep from turn to turn goes into [`Work`].

use super::drawing::Drawing;
use super::refuting::{Cases, Disproof, Explored, Plan, Prover};
use super::sketch::Sketch;
use super::verdict::Solution;
use crate::{Error, Found, Limits, Search};
use opra_relation::Network;

pub(super) type Method = fn(&mut Work, u64) -> Result<Turn, Error>;

pub(super) enum Turn {
    Drawn(Solution),
    Refuted(Disproof),
    /// More effort may help.
    Unfinished,
    /// The method cannot decide this network, and needs no more turns.
    Spent,
}

/// What the methods share, and keep from turn to turn.
pub(super) struct Work<'a> {
    pub(super) network: &'a Network,
    pub(super) limits: &'a Limits,
    pub(super) prover: Prover<'a>,
    pub(super) cases: Cases,
    pub(super) drawing: Drawing<'a>,
    pub(super) search: Option<Search>,
}

/// Looks for directions of the headings and lines that satisfy the relations and the triangles.
pub(super) fn directions(work: &mut Work, effort: u64) -> Result<Turn, Error> {
    Ok(match work.cases.explore(work.prover.plan_directions(effort))? {
        Explored::Refuted(steps) => Turn::Refuted(Disproof::on_angles(steps, effort)),
        Explored::Survivor(_) => Turn::Spent,
        Explored::Unfinished => Turn::Unfinished,
    })
}

/// What a fit works on.
enum Source {
    /// The labels as given, which have the widest pieces.
    Given,
    /// The closed labels, which show rays that are forced.
    Closed,
    /// A random solution of the directions, which also settles shared positions.
    Directions,
}

/// Fits once from each source, for each unit of effort.
pub(super) fn draw(work: &mut Work, effort: u64) -> Result<Turn, Error> {
    let given = work.cases.sketch();
    let closed = work.cases.closed_sketch();
    for _ in 0..effort {
        for source in [Source::Given, Source::Closed, Source::Directions] {
            if work.prover.clock.is_up() {
                return Ok(Turn::Unfinished);
            }
            let solution = match source {
                Source::Given => work.drawing.attempt(&given),
                Source::Closed => work.drawing.attempt(&closed),
                Source::Directions => {
                    let solved = random_directions(work)?;
                    work.drawing.attempt(solved.as_ref().unwrap_or(&given))
                }
            };
            if let Some(solution) = solution {
                return Ok(Turn::Drawn(solution));
            }
        }
    }
    Ok(Turn::Unfinished)
}

/// Goes on with the search that moves one node at a time.
pub(super) fn rearrange(work: &mut Work, effort: u64) -> Result<Turn, Error> {
    if !work.drawing.has_moves() {
        work.drawing.prepare_moves(work.cases.links());
    }
    Ok(match work.drawing.rearrange(effort) {
        Some(solution) => Turn::Drawn(solution),
        None if work.drawing.has_moves() => Turn::Unfinished,
        None => Turn::Spent,
    })
}

/// Another solution of the directions, if one is known to exist and comes with little effort.
fn random_directions(work: &mut Work) -> Result<Option<Sketch>, Error> {
    if !work.cases.has_survivor() {
        return Ok(None);
    }
    let plan = Plan { random: Some(work.drawing.random()), ..work.prover.plan_directions(1) };
    Ok(match work.cases.explore(plan)? {
        Explored::Survivor(sketch) => Some(sketch),
        Explored::Refuted(_) | Explored::Unfinished => None,
    })
}

/// Once there are directions, looks for some that also meet the law of sines, and fits from those.
pub(super) fn lengths(work: &mut Work, effort: u64) -> Result<Turn, Error> {
    if !work.cases.has_survivor() {
        return Ok(Turn::Unfinished);
    }
    // A case that survives one turn would survive the next, so later turns start elsewhere.
    let random = if effort > 1 { Some(work.drawing.random()) } else { None };
    Ok(match work.cases.explore(Plan { random, ..work.prover.plan_lengths(effort) })? {
        Explored::Refuted(steps) => Turn::Refuted(Disproof::on_angles(steps, effort)),
        Explored::Survivor(sketch) => work.drawing.attempt(&sketch).map_or(Turn::Unfinished, Turn::Drawn),
        Explored::Unfinished => Turn::Unfinished,
    })
}

/// Goes on with the search for a closed scenario. A network that is too large for it is left to the others.
pub(super) fn scenarios(work: &mut Work, effort: u64) -> Result<Turn, Error> {
    match continue_search(work, effort) {
        Err(Error::TooFine(_) | Error::TooLarge { .. }) => Ok(Turn::Spent),
        turn => turn,
    }
}

fn continue_search(work: &mut Work, effort: u64) -> Result<Turn, Error> {
    let search = match &mut work.search {
        Some(search) => search,
        None => {
            work.limits.check(work.network)?;
            work.search.insert(work.prover.search(work.network)?)
        }
    };
    Ok(match search.next_within(Prover::splits(effort))? {
        Found::Exhausted => Turn::Refuted(Disproof::by_search(search, effort)),
        Found::Scenario(_) => Turn::Spent,
        Found::Unknown => Turn::Unfinished,
    })
}
