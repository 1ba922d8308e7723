//! The test on lengths, for directions that have passed their own test.
//!
//! In a proper triangle, log |pq| + log sin q = log |pr| + log sin r. That is linear in the
//! logarithms, and linear `cuts` tie each log-sine to its angle. A numeric `estimate` finds a
//! `figure` of a few sites at which the law cannot be met, and `search` splits its angles until the
//! cuts contradict each other. Floats only guide: `relaxation` confirms each contradiction in exact
//! arithmetic. This file chooses the figures.

mod cuts;
mod estimate;
mod figure;
mod nearest;
mod relaxation;
mod search;
mod spreads;
#[cfg(test)]
mod tests;

use super::bounds::{Bounds, Facts};
use super::lines::Lines;
use super::proof::Proof;
use crate::limits::Clock;
use figure::Figure;
use opra_check::Node;
use opra_relation::Granularity;

/// A single triangle has lengths whatever its corners are, so a figure that fails has this many sites or more.
const FEWEST_SITES: usize = 4;
/// Up to this many sites are studied as a whole. Of more, four at a time are.
const MOST_SITES: usize = 14;
/// A figure's cuts take the sixth power of this.
const MOST_SITES_TO_REFUTE: usize = 10;
/// At effort 1: the sets of four sites to study, and the cases that a figure may be split into.
const FOURS: u64 = 1024;
const CASES: u64 = 60;
/// In the steps of the bounds, an estimate counts as this times the cube of its lines.
const STEPS_TO_ESTIMATE: u64 = 200;

pub(super) enum Measured {
    Impossible(Proof),
    /// Directions for the lines, which together seem to meet the law.
    Possible(Vec<KnownDirection>),
    Undecided,
}

/// A value for one of the directions of the bounds.
pub(super) struct KnownDirection {
    pub(super) number: usize,
    pub(super) sectors: f64,
}

/// Every triangle has to have its orientation settled by the bounds.
pub(super) fn measure(m: Granularity, lines: &Lines, bounds: &mut Bounds, effort: u64, clock: &Clock) -> Measured {
    let mut survey = Survey { m, lines, bounds, effort, clock, tried: Vec::new(), steps: 0 };
    // Small figures come first, because their proofs are short.
    let sites = lines.sites();
    let measured = survey.four_at_a_time(&sites).unwrap_or_else(|| survey.as_a_whole(&sites));
    bounds.steps += survey.steps;
    measured
}

struct Survey<'a> {
    m: Granularity,
    lines: &'a Lines,
    bounds: &'a Bounds,
    effort: u64,
    clock: &'a Clock,
    /// The sites of the figures that the search has failed to refute.
    tried: Vec<Vec<Node>>,
    /// The work done, in the steps of the bounds.
    steps: u64,
}

impl Survey<'_> {
    /// Studies every four sites that have all their lines. It is `None` if all were studied, in vain.
    fn four_at_a_time(&mut self, sites: &[Node]) -> Option<Measured> {
        let mut fours = 0;
        for triangle in self.lines.triangles() {
            let [p, q, r] = triangle.sites;
            for &s in sites {
                if !triangle.sites.iter().all(|&site| self.lines.contains([site, s])) {
                    continue;
                }
                fours += 1;
                if fours > FOURS * self.effort || self.clock.is_up() {
                    return Some(Measured::Undecided);
                }
                if self.estimate(&[p, q, r, s]).is_none()
                    && let Some(proof) = self.refute(&[p, q, r, s])
                {
                    return Some(Measured::Impossible(proof));
                }
            }
        }
        None
    }

    /// If the estimate fails for all sites, tries to refute a few cores of them, and then all.
    fn as_a_whole(&mut self, sites: &[Node]) -> Measured {
        if sites.len() > MOST_SITES {
            return Measured::Undecided;
        }
        if let Some(directions) = self.estimate(sites) {
            return Measured::Possible(directions);
        }
        for first in 0..sites.len().min(1 + self.effort as usize) {
            let core = self.core(sites, first);
            if let Some(proof) = self.refute(&core) {
                return Measured::Impossible(proof);
            }
        }
        self.refute(sites).map_or(Measured::Undecided, Measured::Impossible)
    }

    /// Directions for the lines between these sites that seem to meet the law of sines.
    fn estimate(&mut self, sites: &[Node]) -> Option<Vec<KnownDirection>> {
        let figure = Figure::new(self.m, sites, self.lines, self.bounds)?;
        self.steps += STEPS_TO_ESTIMATE * (figure.lines.len() as u64).pow(3);
        let directions = estimate::directions(&figure, self.clock)?;
        let numbered = figure.outer_numbers.iter().zip(&directions);
        Some(numbered.map(|(&number, &sectors)| KnownDirection { number, sectors }).collect())
    }

    /// Leaves out each site in turn, from the place `first` on, if the estimate still fails without it.
    fn core(&mut self, sites: &[Node], first: usize) -> Vec<Node> {
        let mut core = sites.to_vec();
        for turn in 0..sites.len() {
            let left_out = sites[(first + turn) % sites.len()];
            let mut rest = core.clone();
            rest.retain(|&site| site != left_out);
            if rest.len() >= FEWEST_SITES && !self.clock.is_up() && self.estimate(&rest).is_none() {
                core = rest;
            }
        }
        core
    }

    fn refute(&mut self, sites: &[Node]) -> Option<Proof> {
        if sites.len() > MOST_SITES_TO_REFUTE || self.tried.iter().any(|tried| tried == sites) {
            return None;
        }
        let mut figure = Figure::new(self.m, sites, self.lines, self.bounds)?;
        self.tried.push(sites.to_vec());
        let proof = search::refute(&mut figure, CASES * self.effort, self.clock);
        self.steps += figure.bounds.steps;

        // The proof rests on the bounds that the figure was given, and those on facts of the outer search.
        let proof = proof?;
        let mut needs = Facts::new();
        for fact in proof.needs {
            let [a, b] = figure.outer_numbers_of(fact);
            self.bounds.explain_highest(a, b, &mut needs);
        }
        Some(Proof { backwards: proof.backwards, needs })
    }
}
