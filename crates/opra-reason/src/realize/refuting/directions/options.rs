//! What the bounds leave of a clause: its options, the ranges that those give a term, and why.

use super::clauses::{Clause, Term};
use crate::realize::refuting::bounds::{Bounds, Facts};
use crate::realize::sketch::pieces::Arc;

/// The first and last sector of a term, on the unrolled circle.
pub(super) type Range = [i32; 2];

/// What to do about a clause.
pub(super) enum Finding {
    Fails,
    /// This option holds, whatever the directions are within their bounds.
    Holds(usize),
    /// The term in this slot has to lie in a narrower range.
    Narrows(usize, Range),
    /// It leaves about this many cases.
    Open(u32),
}

/// A clause under the present bounds.
pub(super) struct Options<'a> {
    clause: &'a Clause,
    bounds: &'a Bounds,
    sectors: i32,
    ranges: [Option<(i32, i32)>; 3],
}

impl<'a> Options<'a> {
    pub(super) fn of(clause: &'a Clause, bounds: &'a Bounds, sectors: i32) -> Self {
        let range = |slot: usize| clause.terms.get(slot).and_then(|term| bounds.range(term.to, term.from));
        Self { clause, bounds, sectors, ranges: [range(0), range(1), range(2)] }
    }

    fn slots(&self) -> std::ops::Range<usize> {
        0..self.clause.terms.len()
    }

    fn is_full(&self, arc: Arc) -> bool {
        arc.last - arc.first + 1 == self.sectors
    }

    /// The first and last whole turn by which an arc overlaps the range of its term.
    /// Unconnected directions can be turned freely, so one turn is as good as any.
    fn turns(&self, slot: usize, arc: Arc) -> (i32, i32) {
        let Some((low, high)) = self.ranges[slot] else { return (0, 0) };
        (-(arc.last - low).div_euclid(self.sectors), (high - arc.first).div_euclid(self.sectors))
    }

    /// From the start of the arc at its first turn to its end at the last, if it has a turn.
    fn span(&self, slot: usize, arc: Arc) -> Option<Range> {
        let (first, last) = self.turns(slot, arc);
        (first <= last).then_some([arc.first + first * self.sectors, arc.last + last * self.sectors])
    }

    /// The options that can still hold, each with the span of each of its arcs.
    fn live(&self) -> impl Iterator<Item = (usize, [Range; 3])> {
        self.clause.options.iter().enumerate().filter_map(|(option, arcs)| {
            let mut spans = [[0; 2]; 3];
            for slot in self.slots() {
                spans[slot] = self.span(slot, arcs[slot])?;
            }
            Some((option, spans))
        })
    }

    pub(super) fn examine(&self) -> Finding {
        let (mut cases, mut hulls, mut all_alike) = (0, None::<[Range; 3]>, [true; 3]);
        for (option, spans) in self.live() {
            let arcs = self.clause.options[option];
            let further_turns = |slot: usize| match self.is_full(arcs[slot]) {
                true => 0,
                false => ((spans[slot][1] - spans[slot][0]) / self.sectors) as u32,
            };
            let is_inside = |slot: usize| {
                self.ranges[slot].is_some_and(|(low, high)| spans[slot][0] <= low && high <= spans[slot][1])
            };
            if self.slots().all(|slot| self.is_full(arcs[slot]) || is_inside(slot) && further_turns(slot) == 0) {
                return Finding::Holds(option);
            }
            cases += 1 + self.slots().map(further_turns).sum::<u32>();
            let hulls = hulls.get_or_insert(spans);
            for slot in self.slots() {
                all_alike[slot] &= hulls[slot] == spans[slot] && !self.is_full(arcs[slot]);
                hulls[slot] = [hulls[slot][0].min(spans[slot][0]), hulls[slot][1].max(spans[slot][1])];
            }
        }
        let Some(hulls) = hulls else { return Finding::Fails };
        let narrows = |&slot: &usize| {
            self.ranges[slot].map_or(all_alike[slot], |(low, high)| low < hulls[slot][0] || hulls[slot][1] < high)
        };
        self.slots().find(narrows).map_or(Finding::Open(cases), |slot| Finding::Narrows(slot, hulls[slot]))
    }

    /// For an open clause: the slot with the fewest cases, and those, the most promising first.
    pub(super) fn cases(&self) -> (usize, Vec<Range>) {
        let choices = self.slots().map(|slot| (slot, self.cases_of(slot))).filter(|(_, cases)| cases.len() > 1);
        choices.min_by_key(|(_, cases)| cases.len()).expect("an open clause has a term with cases")
    }

    /// Cuts a term's range wherever an arc of a live option starts or ends, and leaves out the gaps.
    fn cases_of(&self, slot: usize) -> Vec<Range> {
        let live: Vec<(Arc, Range)> =
            self.live().map(|(option, spans)| (self.clause.options[option][slot], spans[slot])).collect();
        let cutting = || live.iter().map(|&(arc, _)| arc).filter(|&arc| !self.is_full(arc));
        let Some(any) = cutting().next() else { return Vec::new() };
        let (low, high) = self.ranges[slot].unwrap_or((any.first, any.first + self.sectors - 1));
        let mut cuts = vec![low, high + 1];
        for cut in cutting().flat_map(|arc| [arc.first, arc.last + 1]) {
            cuts.extend((low + (cut - low).rem_euclid(self.sectors)..=high).step_by(self.sectors as usize));
        }
        cuts.sort_unstable();
        cuts.dedup();

        let option_at = |sector: i32| {
            live.iter().position(|(arc, _)| (sector - arc.first).rem_euclid(self.sectors) <= arc.last - arc.first)
        };
        let mut cases: Vec<(usize, Range)> =
            cuts.windows(2).filter_map(|ends| Some((option_at(ends[0])?, [ends[0], ends[1] - 1]))).collect();
        // Options come widest first, and a ray is the least likely to hold.
        cases.sort_by_key(|&(option, [first, last])| (Arc { first, last }.is_ray(), option));
        let mut cases: Vec<Range> = cases.into_iter().map(|(_, case)| case).collect();
        // The outer cases reach as far as the arcs do, so that they do not rest on the exact bounds.
        for case in cases.iter_mut().filter(|_| self.ranges[slot].is_some()) {
            if case[0] == low {
                case[0] = live.iter().fold(low, |first, (_, span)| first.min(span[0]));
            }
            if case[1] == high {
                case[1] = live.iter().fold(high, |last, (_, span)| last.max(span[1]));
            }
        }
        cases
    }

    /// Adds the facts that confine the term in this slot to the spans of the live options.
    pub(super) fn explain(&self, slot: usize, facts: &mut Facts) {
        for arcs in &self.clause.options {
            let ruled_out_by =
                std::iter::once(slot).chain(self.slots()).find(|&slot| self.span(slot, arcs[slot]).is_none());
            let slot = ruled_out_by.unwrap_or(slot);
            if self.ranges[slot].is_some() {
                let (Term { to, from, .. }, (first, last)) = (self.clause.terms[slot], self.turns(slot, arcs[slot]));
                self.bounds.explain(to, from, arcs[slot].first + (last + 1) * self.sectors - 1, facts);
                self.bounds.explain(from, to, -(arcs[slot].last + (first - 1) * self.sectors + 1), facts);
            }
        }
    }
}
