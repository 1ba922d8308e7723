//! Lists the pairs that are looked at, at one time.

use super::choice::Pairs;
use super::nearby::Nearby;
use crate::error::Error;
use crate::poses::Surface;
use crate::time::{SlotPair, Timeline};

/// The most pairs that are followed at one time. They are all pairs of 3,000 objects.
const MOST_PAIRS: usize = 4_500_000;

/// The objects whose pairs are being listed.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Among {
    Reporting,
    Present,
}

pub(crate) struct Chooser<'a> {
    pairs: &'a Pairs,
    /// `None` if a pair counts at any distance.
    nearby: Option<Nearby>,
    /// Scratch space.
    candidates: Vec<usize>,
}

impl<'a> Chooser<'a> {
    pub(crate) fn new(pairs: &'a Pairs, surface: Surface, within: Option<f64>) -> Self {
        Self { pairs, nearby: within.map(|distance| Nearby::new(surface, distance)), candidates: Vec::new() }
    }

    pub(crate) fn takes_all(&self) -> bool {
        self.pairs.is_all() && self.nearby.is_none()
    }

    /// If so, a pair can stop being chosen while both objects stay.
    pub(super) fn limits_distance(&self) -> bool {
        self.nearby.is_some()
    }

    /// To be called once for each time.
    pub(crate) fn update(&mut self, timeline: &Timeline<'_>) -> Result<(), Error> {
        if let Some(nearby) = &mut self.nearby {
            nearby.update(timeline);
        }
        if self.takes_all() {
            let present = timeline.present_count();
            check_count(present * present.saturating_sub(1) / 2, timeline)?;
        }
        Ok(())
    }

    /// Adds the chosen pairs of slot `a`, and settles their objects. To be called for each slot
    /// `among` those, and then gives each pair once.
    pub(crate) fn add_pairs_of(
        &mut self,
        a: usize,
        among: Among,
        timeline: &mut Timeline<'_>,
        chosen: &mut Vec<SlotPair>,
    ) -> Result<(), Error> {
        timeline.settle(a);
        self.find_candidates(a, timeline);
        for &b in &self.candidates {
            // If both slots have their turn, the lower adds the pair.
            let is_left_to_b = b < a && (among == Among::Present || timeline.reports_now(b));
            if b == a || is_left_to_b || !self.pairs.contains(timeline.object(a), timeline.object(b)) {
                continue;
            }
            timeline.settle(b);
            if self.nearby.as_ref().is_none_or(|nearby| nearby.are_near(timeline.state(a), timeline.state(b))) {
                chosen.push(timeline.pair(a, b));
            }
        }
        check_count(chosen.len(), timeline)
    }

    /// Finds the slots that may make a chosen pair with `a`, in the way that gives few others.
    fn find_candidates(&mut self, a: usize, timeline: &Timeline<'_>) {
        let object = timeline.object(a);
        self.candidates.clear();
        if !self.pairs.takes_all_with(object) {
            self.candidates.extend(self.pairs.partners_of(object).filter_map(|partner| timeline.slot_of(partner)));
        } else if let Some(nearby) = &self.nearby {
            nearby.add_candidates(timeline.state(a).position, &mut self.candidates);
        } else {
            self.candidates.extend(timeline.present());
        }
    }
}

/// Fails if there are too many pairs to follow.
pub(super) fn check_count(pairs: usize, timeline: &Timeline<'_>) -> Result<(), Error> {
    if pairs <= MOST_PAIRS {
        return Ok(());
    }
    Err(Error::PastLimit(format!(
        "at {}, {} objects make more pairs than the limit of {MOST_PAIRS}: choose fewer with --within or --pairs",
        timeline.now,
        timeline.present_count()
    )))
}
