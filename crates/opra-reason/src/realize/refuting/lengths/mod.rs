//! The test on lengths, for directions that have passed their own test.
//!
//! In a proper triangle, log |pq| + log sin q = log |pr| + log sin r. That is linear in the
//! logarithms, and linear `cuts` tie each log-sine to its angle. A numeric `estimate` finds a few
//! sites at which the law cannot be met, and `search` splits their angles until the cuts
//! contradict each other. Floats only guide: each contradiction is confirmed in exact arithmetic.

mod cuts;
mod estimate;
mod figure;
mod nearest;
mod search;
mod spreads;

use crate::limits::Clock;
use crate::realize::refuting::bounds::{Bounds, Facts};
use crate::realize::refuting::directions::clauses::{Lines, triangles};
use figure::Figure;
use opra_check::{Node, Step};
use opra_relation::Granularity;
use std::collections::BTreeSet;

/// Up to this many sites are studied as a whole. Of more, four at a time are.
const MOST_SITES: usize = 14;
/// A figure's cuts take the sixth power of this.
const MOST_SITES_TO_REFUTE: usize = 10;
/// At effort 1: the sets of four sites to study, and the cases that a figure may be split into.
const FOURS: u64 = 1024;
const CASES: u64 = 60;

pub(crate) enum Measured {
    /// The steps that refute the bounds, last first, and the facts of the bounds that they rest on.
    Impossible {
        backwards: Vec<Step>,
        needs: Facts,
    },
    /// For each line, by its number, a direction in sectors. Together they seem to meet the law.
    Possible(Vec<(usize, f64)>),
    Undecided,
}

/// Every triangle has to have its orientation settled by the bounds.
pub(crate) fn measure(m: Granularity, lines: &Lines, bounds: &mut Bounds, effort: u64, clock: &Clock) -> Measured {
    let mut survey = Survey { m, lines, bounds, effort, clock, tried: BTreeSet::new(), steps: 0 };
    let measured = survey.run();
    bounds.steps += survey.steps;
    measured
}

struct Survey<'a> {
    m: Granularity,
    lines: &'a Lines,
    bounds: &'a Bounds,
    effort: u64,
    clock: &'a Clock,
    tried: BTreeSet<Vec<Node>>,
    /// The work done, in the units of the bounds.
    steps: u64,
}

impl Survey<'_> {
    /// Small figures come first, because their proofs are short.
    fn run(&mut self) -> Measured {
        let sites = Vec::from_iter(self.lines.keys().flatten().copied().collect::<BTreeSet<Node>>());
        let mut fours = 0;
        for [p, q, r] in triangles(self.lines) {
            for &s in sites.iter().filter(|&&s| [p, q, r].iter().all(|&site| self.lines.contains_key(&[site, s]))) {
                fours += 1;
                if fours > FOURS * self.effort || self.clock.is_up() {
                    return Measured::Undecided;
                } else if self.estimate(&[p, q, r, s]).is_none()
                    && let Some(refuted) = self.refute(vec![p, q, r, s])
                {
                    return refuted;
                }
            }
        }
        if sites.len() > MOST_SITES {
            return Measured::Undecided;
        }
        if let Some(directions) = self.estimate(&sites) {
            return Measured::Possible(directions);
        }
        for first in 0..sites.len().min(1 + self.effort as usize) {
            let core = self.core(&sites, first);
            if let Some(refuted) = self.refute(core) {
                return refuted;
            }
        }
        self.refute(sites).unwrap_or(Measured::Undecided)
    }

    /// Directions for the lines between these sites that seem to meet the law of sines.
    fn estimate(&mut self, sites: &[Node]) -> Option<Vec<(usize, f64)>> {
        let figure = Figure::new(self.m, sites, self.lines, self.bounds)?;
        self.steps += 200 * (figure.lines.len() as u64).pow(3);
        let directions = estimate::directions(&figure, self.clock)?;
        Some(figure.lines.iter().map(|line| self.lines[line]).zip(directions).collect())
    }

    /// Leaves out each site in turn, from the place `first` on, if the estimate still fails without it.
    fn core(&mut self, sites: &[Node], first: usize) -> Vec<Node> {
        let mut core = sites.to_vec();
        for site in sites[first..].iter().chain(&sites[..first]) {
            let rest: Vec<Node> = core.iter().copied().filter(|other| other != site).collect();
            if rest.len() >= 4 && !self.clock.is_up() && self.estimate(&rest).is_none() {
                core = rest;
            }
        }
        core
    }

    fn refute(&mut self, sites: Vec<Node>) -> Option<Measured> {
        let mut figure = Figure::new(self.m, &sites, self.lines, self.bounds)?;
        if sites.len() > MOST_SITES_TO_REFUTE || !self.tried.insert(sites) {
            return None;
        }
        let proof = search::refute(&mut figure, CASES * self.effort, self.clock);
        self.steps += figure.bounds.steps;
        let search::Proof { backwards, needs: cells } = proof?;
        let mut needs = Facts::new();
        for [a, b] in cells.into_iter().map(|cell| figure.given(cell).map(|line| self.lines[&line])) {
            self.bounds.explain(a, b, self.bounds.highest(a, b), &mut needs);
        }
        Some(Measured::Impossible { backwards, needs })
    }
}

#[cfg(test)]
mod tests;
