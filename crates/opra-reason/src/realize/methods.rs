//! The methods that take turns. Each gets an effort, and says what came of it.

use super::drawing::Drawing;
use super::refuting::cases::{Cases, Explored};
use super::refuting::directions::Plan;
use super::refuting::{Disproof, Prover};
use super::verdict::{Argument, Solution};
use crate::{Error, Found, Limits, Search};
use opra_relation::Network;

/// The starting points to fit from, at effort 1.
const FITS: u64 = 3;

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
    Ok(match work.cases.explore(work.prover.plan(Argument::Directions, effort))? {
        Explored::Refuted(steps) => Turn::Refuted(Disproof::on_angles(steps, effort)),
        Explored::Survivor(_) => Turn::Spent,
        Explored::Unfinished => Turn::Unfinished,
    })
}

/// Fits from several starting points. The labels as given have the widest pieces; closed ones
/// show rays that are forced; a solution of the directions also settles shared positions.
pub(super) fn draw(work: &mut Work, effort: u64) -> Result<Turn, Error> {
    let Work { prover, cases, drawing, .. } = work;
    let (given, closed) = (cases.sketch(false), cases.sketch(true));
    for attempt in (0..FITS * effort).take_while(|_| !prover.clock.is_up()) {
        let guided = if attempt % 3 == 2 && cases.has_survivor() {
            cases.explore(Plan { random: Some(drawing.random()), ..prover.plan(Argument::Directions, 1) })?
        } else {
            Explored::Unfinished
        };
        let sketch = match &guided {
            Explored::Survivor(sketch) => sketch,
            _ if attempt % 3 == 1 => &closed,
            _ => &given,
        };
        if let Some(solution) = drawing.attempt(sketch) {
            return Ok(Turn::Drawn(solution));
        }
    }
    Ok(Turn::Unfinished)
}

/// Once there are directions, looks for some that also meet the law of sines, and fits from those.
pub(super) fn lengths(work: &mut Work, effort: u64) -> Result<Turn, Error> {
    if !work.cases.has_survivor() {
        return Ok(Turn::Unfinished);
    }
    // A case that survives one turn would survive the next, so later turns start elsewhere.
    let random = (effort > 1).then(|| work.drawing.random());
    Ok(match work.cases.explore(Plan { random, ..work.prover.plan(Argument::Lengths, effort) })? {
        Explored::Refuted(steps) => Turn::Refuted(Disproof::on_angles(steps, effort)),
        Explored::Survivor(sketch) => work.drawing.attempt(&sketch).map_or(Turn::Unfinished, Turn::Drawn),
        Explored::Unfinished => Turn::Unfinished,
    })
}

/// Goes on with the search for a closed scenario.
pub(super) fn scenarios(work: &mut Work, effort: u64) -> Result<Turn, Error> {
    let mut go_on = || {
        let search = match &mut work.search {
            Some(search) => search,
            none => {
                work.limits.check(work.network)?;
                none.insert(work.prover.search(work.network)?)
            }
        };
        Ok(match search.next_within(Prover::splits(effort))? {
            Found::Exhausted => {
                Turn::Refuted(Disproof { argument: Argument::NoScenario, effort, steps: search.take_steps() })
            }
            Found::Scenario(_) => Turn::Spent,
            Found::Unknown => Turn::Unfinished,
        })
    };
    match go_on() {
        Err(Error::TooFine(_) | Error::TooLarge { .. }) => Ok(Turn::Spent),
        turn => turn,
    }
}
