//! Frames: the network of the objects that are present at one time.

use super::tracker::Tracker;
use super::walk::Walk;
use crate::error::{Error, check_stop};
use crate::labels::{Label, Observer};
use crate::poses::State;
use crate::time::{Reports, SlotPair, Summary, Time, Timeline};
use std::io;

/// The objects at one time, and the labels of the chosen pairs.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Frame {
    /// The time.
    pub time: Time,
    /// The objects of the chosen pairs in rising order, or those that report if no pair is chosen.
    pub objects: Vec<u32>,
    /// Their poses, reported or interpolated.
    pub states: Vec<State>,
    /// Two places in `objects`, and their label.
    pub labels: Vec<(usize, usize, Label)>,
}

impl Tracker {
    /// Gives a frame for each time at which an object reports.
    pub fn frames(
        &self,
        reports: Reports<'_>,
        receive: &mut dyn FnMut(Frame) -> io::Result<()>,
    ) -> Result<Summary, Error> {
        let mut walk = Walk::new(self, reports)?;
        while walk.advance()? {
            walk.choose_present_pairs()?;
            receive(present_frame(&walk, &self.observer)?)?;
        }
        Ok(walk.timeline.summary())
    }
}

fn present_frame(walk: &Walk<'_, '_>, observer: &Observer) -> Result<Frame, Error> {
    let timeline = &walk.timeline;
    let slots = shown_slots(timeline, &walk.chosen);
    let objects = slots.iter().map(|&slot| timeline.object(slot)).collect();
    let states: Vec<State> = slots.iter().map(|&slot| timeline.state(slot).clone()).collect();

    let mut place_of = vec![0; timeline.slots()];
    for (place, &slot) in slots.iter().enumerate() {
        place_of[slot] = place;
    }
    let mut pairs: Vec<[usize; 2]> = walk.chosen.iter().map(|&[from, to]| [place_of[from], place_of[to]]).collect();
    pairs.sort_unstable();

    let mut labels = Vec::with_capacity(pairs.len());
    for [from, to] in pairs {
        check_stop(&walk.watch)?;
        labels.push((from, to, observer.label(&states[from], &states[to])));
    }
    Ok(Frame { time: timeline.now.clone(), objects, states, labels })
}

/// The slots of a frame's objects, in their order.
fn shown_slots(timeline: &Timeline<'_>, chosen: &[SlotPair]) -> Vec<usize> {
    let with_repeats = if chosen.is_empty() { &timeline.reporting[..] } else { chosen.as_flattened() };
    let mut is_shown = vec![false; timeline.slots()];
    for &slot in with_repeats {
        is_shown[slot] = true;
    }
    let mut slots: Vec<usize> = timeline.present().filter(|&slot| is_shown[slot]).collect();
    slots.sort_unstable_by_key(|&slot| timeline.object(slot));
    slots
}
