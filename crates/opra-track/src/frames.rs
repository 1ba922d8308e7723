//! Frames: the network of the objects that are present at one time.

use crate::tracker::Walk;
use crate::{Error, Label, Reports, State, Summary, Time, Tracker};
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
        let (mut walk, mut chosen) = (Walk::new(self, reports)?, Vec::new());
        while walk.advance()? {
            walk.present_pairs(&mut chosen)?;
            let timeline = &walk.timeline;
            let mut is_shown = vec![false; timeline.slots()];
            let shown = if chosen.is_empty() { &timeline.reporting[..] } else { chosen.as_flattened() };
            shown.iter().for_each(|&slot| is_shown[slot] = true);
            let mut slots: Vec<usize> = timeline.present().filter(|&slot| is_shown[slot]).collect();
            slots.sort_unstable_by_key(|&slot| timeline.track(slot).object);
            let mut places = vec![0; timeline.slots()];
            slots.iter().enumerate().for_each(|(place, &slot)| places[slot] = place);

            let tracks = slots.iter().map(|&slot| timeline.track(slot));
            let (objects, states): (_, Vec<State>) = tracks.map(|track| (track.object, track.state.clone())).unzip();
            chosen.iter_mut().for_each(|pair| *pair = pair.map(|slot| places[slot]));
            chosen.sort_unstable();
            let label =
                |&[a, b]: &[usize; 2]| self.check_stop().map(|()| (a, b, self.observer.label(&states[a], &states[b])));
            let labels = chosen.iter().map(label).collect::<Result<_, _>>()?;
            receive(Frame { time: timeline.now.clone(), objects, states, labels })?;
        }
        Ok(walk.timeline.summary)
    }
}
