//! What the bounds leave of a clause: its options, the ranges that those give a term, and why.
//!
//! The bounds live on the unrolled circle, where an arc comes back at every whole turn. An arc's
//! *span* reaches from the first of these copies that meets the range of its term to the last.
//! An option is *live* while each of its arcs has a span.

use super::clauses::{Clause, MOST_TERMS, Term};
use crate::realize::numeric::vector::rising_order;
use crate::realize::refuting::bounds::{Bounds, Facts, Range};
use crate::realize::sketch::Arc;

/// What to do about a clause.
pub(super) enum Finding {
    Fails,
    /// This option holds, whatever the directions are within their bounds.
    Holds {
        option: usize,
    },
    /// A term has to lie in a narrower range.
    Narrows {
        slot: usize,
        range: Range,
    },
    /// It leaves about this many cases.
    Open {
        cases: u32,
    },
}

/// A clause under the present bounds.
pub(super) struct Options<'a> {
    clause: &'a Clause,
    bounds: &'a Bounds,
    /// A whole turn.
    sectors: i32,
    /// For each term, if its two directions are connected.
    ranges: [Option<Range>; MOST_TERMS],
}

/// The first and last whole turn by which an arc meets a range. If it misses it, `first` is the greater.
struct Turns {
    first: i32,
    last: i32,
}

/// What a live option says about one term.
struct Live {
    arc: Arc,
    span: Range,
}

impl<'a> Options<'a> {
    pub(super) fn of(clause: &'a Clause, bounds: &'a Bounds, sectors: i32) -> Self {
        let mut ranges = [None; MOST_TERMS];
        for (range, term) in ranges.iter_mut().zip(&clause.terms) {
            *range = bounds.range(term.to, term.from);
        }
        Self { clause, bounds, sectors, ranges }
    }

    pub(super) fn examine(&self) -> Finding {
        let mut cases = 0;
        // For each term: the hull of its spans, and whether they are all the same.
        let mut hulls: Option<[Range; MOST_TERMS]> = None;
        let mut all_alike = [true; MOST_TERMS];
        for (option, arcs) in self.clause.options.iter().enumerate() {
            let Some(spans) = self.spans(arcs) else { continue };
            if self.slots().all(|slot| self.is_sure(slot, arcs[slot], spans[slot])) {
                return Finding::Holds { option };
            }
            cases += 1;
            let hulls = hulls.get_or_insert(spans);
            for slot in self.slots() {
                cases += self.further_turns(arcs[slot], spans[slot]);
                all_alike[slot] &= hulls[slot] == spans[slot] && !self.is_full(arcs[slot]);
                hulls[slot] = hulls[slot].hull(spans[slot]);
            }
        }

        let Some(hulls) = hulls else { return Finding::Fails };
        for slot in self.slots() {
            let narrows = match self.ranges[slot] {
                Some(range) => !hulls[slot].contains(range),
                // Different arcs could lie any number of turns apart, so their hull would say nothing.
                None => all_alike[slot],
            };
            if narrows {
                return Finding::Narrows { slot, range: hulls[slot] };
            }
        }
        Finding::Open { cases }
    }

    /// For an open clause: the slot with the fewest cases, and those, the most promising first.
    pub(super) fn cases(&self) -> (usize, Vec<Range>) {
        let mut best: Option<(usize, Vec<Range>)> = None;
        for slot in self.slots() {
            let cases = self.cases_of(slot);
            if cases.len() > 1 && best.as_ref().is_none_or(|(_, fewest)| cases.len() < fewest.len()) {
                best = Some((slot, cases));
            }
        }
        best.expect("an open clause has a term with cases")
    }

    /// Adds the facts that confine the term in this slot to the spans of the live options.
    pub(super) fn explain(&self, slot: usize, facts: &mut Facts) {
        for arcs in &self.clause.options {
            // An option that is not live is explained by a term that rules it out, this one if it can.
            let is_missed = |slot: usize| self.span(slot, arcs[slot]).is_none();
            let reason =
                if is_missed(slot) { slot } else { self.slots().find(|&other| is_missed(other)).unwrap_or(slot) };
            self.explain_turns(reason, arcs[reason], facts);
        }
    }

    /// Adds the facts that keep a term from the next copy of an arc on either side.
    fn explain_turns(&self, slot: usize, arc: Arc, facts: &mut Facts) {
        if self.ranges[slot].is_none() {
            return;
        }
        let Term { to, from, .. } = self.clause.terms[slot];
        let turns = self.turns(slot, arc);
        let above = arc.turned((turns.last + 1) * self.sectors);
        let below = arc.turned((turns.first - 1) * self.sectors);
        self.bounds.explain(to, from, above.first - 1, facts);
        self.bounds.explain(from, to, -(below.last + 1), facts);
    }

    fn slots(&self) -> std::ops::Range<usize> {
        0..self.clause.terms.len()
    }

    fn is_full(&self, arc: Arc) -> bool {
        arc.last - arc.first + 1 == self.sectors
    }

    fn turns(&self, slot: usize, arc: Arc) -> Turns {
        // Unconnected directions can be turned freely, so one turn is as good as any.
        let Some(range) = self.ranges[slot] else { return Turns { first: 0, last: 0 } };
        Turns {
            first: -(arc.last - range.low).div_euclid(self.sectors),
            last: (range.high - arc.first).div_euclid(self.sectors),
        }
    }

    fn span(&self, slot: usize, arc: Arc) -> Option<Range> {
        let Turns { first, last } = self.turns(slot, arc);
        (first <= last).then_some(Range { low: arc.first + first * self.sectors, high: arc.last + last * self.sectors })
    }

    /// The spans of an option, if it is live.
    fn spans(&self, arcs: &[Arc; MOST_TERMS]) -> Option<[Range; MOST_TERMS]> {
        let mut spans = [Range::default(); MOST_TERMS];
        for slot in self.slots() {
            spans[slot] = self.span(slot, arcs[slot])?;
        }
        Some(spans)
    }

    /// How many gaps there are between the copies of an arc in its span.
    fn further_turns(&self, arc: Arc, span: Range) -> u32 {
        if self.is_full(arc) { 0 } else { ((span.high - span.low) / self.sectors) as u32 }
    }

    /// Whether the term lies in the arc, wherever it is in its range.
    fn is_sure(&self, slot: usize, arc: Arc, span: Range) -> bool {
        let is_inside = self.ranges[slot].is_some_and(|range| span.contains(range));
        self.is_full(arc) || (is_inside && self.further_turns(arc, span) == 0)
    }

    /// Cuts a term's range wherever an arc of a live option starts or ends, and leaves out the gaps.
    fn cases_of(&self, slot: usize) -> Vec<Range> {
        let mut live = Vec::new();
        for arcs in &self.clause.options {
            if let Some(spans) = self.spans(arcs) {
                live.push(Live { arc: arcs[slot], span: spans[slot] });
            }
        }
        let Some(any) = live.iter().find(|live| !self.is_full(live.arc)) else { return Vec::new() };
        let one_turn = Range { low: any.arc.first, high: any.arc.first + self.sectors - 1 };
        let range = self.ranges[slot].unwrap_or(one_turn);
        let mut cases = self.most_promising_first(&self.cuts(range, &live), &live);

        // The outer cases reach as far as the arcs do, so that they do not rest on the exact bounds.
        if self.ranges[slot].is_some() {
            let reach = live.iter().fold(range, |reach, live| reach.hull(live.span));
            for case in &mut cases {
                if case.low == range.low {
                    case.low = reach.low;
                }
                if case.high == range.high {
                    case.high = reach.high;
                }
            }
        }
        cases
    }

    /// The first sector of each part of the range, rising, and then the first sector past the range.
    fn cuts(&self, range: Range, live: &[Live]) -> Vec<i32> {
        let mut cuts = vec![range.low, range.high + 1];
        for &Live { arc, .. } in live {
            if self.is_full(arc) {
                continue;
            }
            for edge in [arc.first, arc.last + 1] {
                let mut cut = range.low + (edge - range.low).rem_euclid(self.sectors);
                while cut <= range.high {
                    if let Err(place) = cuts.binary_search(&cut) {
                        cuts.insert(place, cut);
                    }
                    cut += self.sectors;
                }
            }
        }
        cuts
    }

    /// The parts that lie in some arc. They follow the options, which come widest first, but rays go
    /// last, as the least likely to hold.
    fn most_promising_first(&self, cuts: &[i32], live: &[Live]) -> Vec<Range> {
        let mut parts = Vec::new();
        let mut ranks = Vec::new();
        for ends in cuts.windows(2) {
            let part = Arc { first: ends[0], last: ends[1] - 1 };
            let has_part = |arc: Arc| (part.first - arc.first).rem_euclid(self.sectors) <= arc.last - arc.first;
            if let Some(option) = live.iter().position(|live| has_part(live.arc)) {
                let rank = if part.is_ray() { live.len() + option } else { option };
                parts.push(Range { low: part.first, high: part.last });
                ranks.push(rank as f64);
            }
        }
        rising_order(&ranks).iter().map(|&place| parts[place]).collect()
    }
}
