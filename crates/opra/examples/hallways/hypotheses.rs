//! Every route graph that explains the observations, found depth first on one incremental reasoner.

use opra::reason::Error;
use opra::{BaseRelation, Granularity, Reasoner, RelationSet};

/// One stop of the robot. Exit 0 is the one that it came in by.
pub struct Visit {
    /// The relation from each exit to each.
    pub turns: Vec<Vec<BaseRelation>>,
    pub leaves_by: Option<usize>,
}

/// An exit of a supposed crossing. Its place in the map is its node in the reasoner.
#[derive(Clone, Copy)]
struct Exit {
    crossing: usize,
    /// The visit that first saw it, and its number then.
    seen: (usize, usize),
    leads_to: Option<usize>,
}

struct Explorer<'a> {
    visits: &'a [Visit],
    reasons: bool,
    reasoner: Reasoner,
    /// The crossing that each visit so far is taken to be.
    story: Vec<usize>,
    found: Vec<Vec<Vec<usize>>>,
}

/// For each step, every hypothesis so far, as the crossing that it takes each visit to be.
/// Unless `reasons` is set, a hypothesis only has to match how each crossing looks.
pub fn hypotheses(m: Granularity, visits: &[Visit], reasons: bool) -> Result<Vec<Vec<Vec<usize>>>, Error> {
    let mut explorer = Explorer {
        visits,
        reasons,
        reasoner: Reasoner::new(m)?,
        story: Vec::new(),
        found: vec![Vec::new(); visits.len()],
    };
    explorer.arrive(Vec::new(), None, 0)?;
    Ok(explorer.found)
}

impl Explorer<'_> {
    /// Supposes that the hallway from exit `from` ends at exit `entrance`, which is that of a new
    /// crossing if the map has no such exit yet. Follows the idea up, then takes it back.
    fn arrive(&mut self, mut map: Vec<Exit>, from: Option<usize>, entrance: usize) -> Result<(), Error> {
        let before = self.reasoner.checkpoint();
        let (step, m) = (self.story.len(), self.reasoner.m());
        if entrance == map.len() {
            self.add_crossing(&mut map)?;
        }
        if let Some(from) = from {
            (map[from].leads_to, map[entrance].leads_to) = (Some(entrance), Some(from));
            self.reasoner.constrain(from, entrance, &RelationSet::single(m.apart(0, 0))?)?;
        }
        if let Some(exits) = self.matching_exits(&map, entrance)
            && (!self.reasons || self.reasoner.propagate().is_ok())
        {
            self.story.push(map[entrance].crossing);
            self.found[step].push(self.story.clone());
            if let Some(exit) = self.visits[step].leaves_by.map(|number| exits[number]) {
                let is_free = |other: &usize| {
                    map.get(*other).is_none_or(|other| other.leads_to.is_none() && other.crossing != map[exit].crossing)
                };
                let ends: Vec<usize> =
                    map[exit].leads_to.map_or_else(|| (0..=map.len()).filter(is_free).collect(), |known| vec![known]);
                ends.into_iter().try_for_each(|end| self.arrive(map.clone(), Some(exit), end))?;
            }
            self.story.pop();
        }
        self.reasoner.roll_back(before)?;
        self.reasoner.release(before)
    }

    /// Adds the crossing that the robot now sees, at a position that no other crossing has.
    fn add_crossing(&mut self, map: &mut Vec<Exit>) -> Result<(), Error> {
        let (step, first) = (self.story.len(), map.len());
        let crossing = map.last().map_or(0, |exit| exit.crossing + 1);
        let elsewhere = RelationSet::parse(self.reasoner.m(), "?_?")?;
        for (number, turns) in self.visits[step].turns.iter().enumerate() {
            let node = self.reasoner.add_node();
            map.push(Exit { crossing, seen: (step, number), leads_to: None });
            (0..first).try_for_each(|other| self.reasoner.constrain(node, other, &elsewhere))?;
            (0..number).try_for_each(|other| {
                self.reasoner.constrain(node, first + other, &RelationSet::single(turns[other])?)
            })?;
        }
        Ok(())
    }

    /// The exits of the entrance's crossing as the robot now numbers them, if it looks as it should.
    fn matching_exits(&self, map: &[Exit], entrance: usize) -> Option<Vec<usize>> {
        let (first_visit, offset) = map[entrance].seen;
        let (then, now) = (&self.visits[first_visit].turns, &self.visits[self.story.len()].turns);
        let count = then.len();
        let old = |number: usize| (number + offset) % count;
        let looks_alike =
            now.len() == count && (0..count).all(|a| (0..count).all(|b| now[a][b] == then[old(a)][old(b)]));
        looks_alike.then(|| (0..count).map(|number| entrance - offset + old(number)).collect())
    }
}
