//! Which pairs are looked at, at one time.

use crate::nearby::Nearby;
use crate::timeline::Timeline;
use crate::{Error, Pairs, Surface};

/// The most pairs that are followed at one time. They are all pairs of 3,000 objects.
const MOST_PAIRS: usize = 4_500_000;

pub(crate) struct Chooser<'a> {
    pairs: &'a Pairs,
    surface: Surface,
    within: Option<(f64, Nearby)>,
    candidates: Vec<usize>,
}

impl<'a> Chooser<'a> {
    pub(crate) fn new(pairs: &'a Pairs, surface: Surface, within: Option<f64>) -> Self {
        let within = within.map(|distance| (distance, Nearby::new(surface, distance)));
        Self { pairs, surface, within, candidates: Vec::new() }
    }

    pub(crate) fn takes_all(&self) -> bool {
        self.pairs.is_all() && self.within.is_none()
    }

    /// Whether a pair can stop being chosen while both objects stay.
    pub(crate) fn is_fickle(&self) -> bool {
        self.within.is_some()
    }

    /// To be called once for each time.
    pub(crate) fn update(&mut self, timeline: &Timeline<'_>) -> Result<(), Error> {
        if let Some((_, nearby)) = &mut self.within {
            nearby.update(timeline);
        }
        let present = timeline.present_count();
        check_count(if self.takes_all() { present * present.saturating_sub(1) / 2 } else { 0 }, timeline)
    }

    /// Adds the chosen pairs of slot `a`, settled and with their `from` first. `has_its_turn` tells
    /// the slots that are asked about as well, so that no pair comes twice.
    pub(crate) fn add_pairs_of(
        &mut self,
        a: usize,
        timeline: &mut Timeline<'_>,
        has_its_turn: impl Fn(&Timeline<'_>, usize) -> bool,
        chosen: &mut Vec<[usize; 2]>,
    ) -> Result<(), Error> {
        timeline.settle(a);
        self.find_candidates(a, timeline);
        for &b in &self.candidates {
            let comes_elsewhere = b == a || (b < a && has_its_turn(timeline, b));
            if !comes_elsewhere && self.pairs.contains(timeline.track(a).object, timeline.track(b).object) {
                timeline.settle(b);
                chosen.extend(self.is_near(timeline, a, b).then(|| timeline.ordered(a, b)));
            }
        }
        check_count(chosen.len(), timeline)
    }

    fn find_candidates(&mut self, a: usize, timeline: &Timeline<'_>) {
        let track = timeline.track(a);
        self.candidates.clear();
        match &self.within {
            _ if !self.pairs.takes_all_with(track.object) => {
                self.candidates
                    .extend(self.pairs.partners_of(track.object).filter_map(|object| timeline.slot_of(object)));
            }
            Some((_, nearby)) => nearby.candidates(track.state.position, &mut self.candidates),
            None => self.candidates.extend(timeline.present()),
        }
    }

    /// Exactly the distance is near enough, however it rounds.
    fn is_near(&self, timeline: &Timeline<'_>, a: usize, b: usize) -> bool {
        let [a, b] = [a, b].map(|slot| &timeline.track(slot).state);
        let is_within = |most: f64| self.surface.distance(a.position, b.position) <= most + a.slack + b.slack;
        self.within.as_ref().is_none_or(|(most, _)| is_within(*most))
    }
}

pub(crate) fn check_count(pairs: usize, timeline: &Timeline<'_>) -> Result<(), Error> {
    if pairs <= MOST_PAIRS {
        return Ok(());
    }
    Err(Error::PastLimit(format!(
        "at {}, {} objects make more pairs than the limit of {MOST_PAIRS}: choose fewer with --within or --pairs",
        timeline.now,
        timeline.present_count()
    )))
}
