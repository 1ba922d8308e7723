//! Every map that explains the visits, found depth first on one incremental reasoner.
//!
//! Each exit of a supposed crossing is a node of the reasoner. A supposition adds constraints after
//! a checkpoint, and is taken back by rolling back to it.

use crate::robot::{Hypothesis, Visit};
use opra::reason::Error;
use opra::{Granularity, Reasoner, RelationSet};

/// What a hypothesis has to pass.
#[derive(Clone, Copy, PartialEq)]
pub enum Pruning {
    /// A crossing looks the same at each visit.
    ByLooks,
    /// Besides, closure finds no contradiction in the map.
    ByClosure,
}

/// For each step, every hypothesis that explains the visits up to it.
pub fn hypotheses(m: Granularity, visits: &[Visit], pruning: Pruning) -> Result<Vec<Vec<Hypothesis>>, Error> {
    let mut explorer = Explorer {
        visits,
        pruning,
        reasoner: Reasoner::new(m)?,
        hypothesis: Vec::new(),
        found: vec![Vec::new(); visits.len()],
    };
    explorer.suppose_arrival(Vec::new(), None, 0)?;
    Ok(explorer.found)
}

/// An exit of a supposed crossing. A map is a list of these, and an exit's place in it is its node.
#[derive(Clone, Copy)]
struct Exit {
    crossing: usize,
    /// The step at which the robot first saw the crossing.
    first_seen: usize,
    /// The exit's number at that visit.
    number: usize,
    /// The exit at the other end of its hallway, once the robot has walked that.
    leads_to: Option<usize>,
}

struct Explorer<'a> {
    visits: &'a [Visit],
    pruning: Pruning,
    reasoner: Reasoner,
    /// For the visits before the present one.
    hypothesis: Hypothesis,
    /// By step.
    found: Vec<Vec<Hypothesis>>,
}

impl Explorer<'_> {
    fn step(&self) -> usize {
        self.hypothesis.len()
    }

    /// Supposes that the hallway from exit `from` ends at exit `entrance`, which is that of a new
    /// crossing if the map has no such exit yet. Follows the idea up, then takes it back.
    fn suppose_arrival(&mut self, mut map: Vec<Exit>, from: Option<usize>, entrance: usize) -> Result<(), Error> {
        let checkpoint = self.reasoner.checkpoint();
        if entrance == map.len() {
            self.add_crossing(&mut map)?;
        }
        if let Some(from) = from {
            self.add_hallway(&mut map, from, entrance)?;
        }
        if let Some(exits) = self.matching_exits(&map, entrance)
            && (self.pruning == Pruning::ByLooks || self.reasoner.propagate().is_ok())
        {
            self.accept_and_walk_on(&map, &exits)?;
        }
        self.reasoner.roll_back(checkpoint)?;
        self.reasoner.release(checkpoint)
    }

    /// Takes the present visit to be at the crossing with these exits, and tries each way to go on.
    fn accept_and_walk_on(&mut self, map: &[Exit], exits: &[usize]) -> Result<(), Error> {
        let step = self.step();
        self.hypothesis.push(map[exits[0]].crossing);
        self.found[step].push(self.hypothesis.clone());
        if let Some(number) = self.visits[step].leaves_by {
            let exit = exits[number];
            for entrance in possible_ends(map, exit) {
                self.suppose_arrival(map.to_vec(), Some(exit), entrance)?;
            }
        }
        self.hypothesis.pop();
        Ok(())
    }

    /// Adds the crossing that the robot now sees, at a position that no other crossing has.
    fn add_crossing(&mut self, map: &mut Vec<Exit>) -> Result<(), Error> {
        let step = self.step();
        let first_node = map.len();
        let crossing = map.last().map_or(0, |exit| exit.crossing + 1);
        let elsewhere = RelationSet::parse(self.reasoner.m(), "?_?")?;
        for (number, turns) in self.visits[step].turns.iter().enumerate() {
            let node = self.reasoner.add_node();
            map.push(Exit { crossing, first_seen: step, number, leads_to: None });
            for other in 0..first_node {
                self.reasoner.constrain(node, other, &elsewhere)?;
            }
            for (sibling, &turn) in (first_node..node).zip(turns) {
                self.reasoner.constrain(node, sibling, &RelationSet::single(turn)?)?;
            }
        }
        Ok(())
    }

    /// Hallways are straight, so their two ends face each other.
    fn add_hallway(&mut self, map: &mut [Exit], from: usize, to: usize) -> Result<(), Error> {
        map[from].leads_to = Some(to);
        map[to].leads_to = Some(from);
        let facing = RelationSet::single(self.reasoner.m().apart(0, 0))?;
        self.reasoner.constrain(from, to, &facing)
    }

    /// The exits of the entrance's crossing as the robot now numbers them, if it looks as it did at first.
    fn matching_exits(&self, map: &[Exit], entrance: usize) -> Option<Vec<usize>> {
        let Exit { first_seen, number: entrance_number, .. } = map[entrance];
        let turns_then = &self.visits[first_seen].turns;
        let turns_now = &self.visits[self.step()].turns;
        let count = turns_then.len();
        if turns_now.len() != count {
            return None;
        }
        // The robot counts from the exit that it came in by, which may be another than at first.
        let number_then = |number_now: usize| (number_now + entrance_number) % count;
        for (a, turns) in turns_now.iter().enumerate() {
            for (b, &turn) in turns.iter().enumerate() {
                if turn != turns_then[number_then(a)][number_then(b)] {
                    return None;
                }
            }
        }
        let first_node = entrance - entrance_number;
        Some((0..count).map(|number| first_node + number_then(number)).collect())
    }
}

/// Where the hallway from an exit can end. `map.len()` stands for a new crossing.
fn possible_ends(map: &[Exit], exit: usize) -> Vec<usize> {
    if let Some(known) = map[exit].leads_to {
        return vec![known];
    }
    let is_free = |other: &Exit| other.leads_to.is_none() && other.crossing != map[exit].crossing;
    let mut ends: Vec<usize> = (0..map.len()).filter(|&other| is_free(&map[other])).collect();
    ends.push(map.len());
    ends
}
