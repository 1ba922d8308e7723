//! The path of every object that is in a chosen pair, laid flat and thinned out to what a map can show.

use crate::log::Log;
use opra_track::{Error, Report, Surface, Time, Tracker};
use rustc_hash::FxHashMap;
use std::io;

/// Nothing finer than this part of a map or a timeline can be seen.
pub(super) const DETAIL: f64 = 1.0 / 500.0;
/// Later points are left out.
const MOST_POINTS: usize = 200_000;
/// A coordinate may be past the range of floats, and has to be brought to where its square is not.
const FARTHEST: f64 = 1e150;

/// Lays longitude and latitude flat around a centre, so that angles there are true.
#[derive(Clone, Copy)]
pub(super) struct Projection {
    pub(super) surface: Surface,
    pub(super) centre: [f64; 2],
}

impl Projection {
    /// The centre becomes the origin.
    pub(super) fn flat(self, position: [f64; 2]) -> [f64; 2] {
        let bounded = |point: [f64; 2]| point.map(|value| value.clamp(-FARTHEST, FARTHEST));
        let centre = bounded(self.centre);
        let [x, y] = self.surface.step(centre, bounded(position));
        if self.surface == Surface::Earth { [x * centre[1].to_radians().cos(), y] } else { [x, y] }
    }
}

pub(super) struct Overview {
    /// Around the first position.
    pub(super) projection: Projection,
    /// The lower left and the upper right, of all positions.
    pub(super) corners: [[f64; 2]; 2],
    /// One for each track, so that a gap that is too long is not drawn.
    pub(super) paths: Vec<Vec<[f64; 2]>>,
}

/// The path that an object is on.
struct OpenPath {
    place: usize,
    last_report: Time,
}

impl Overview {
    pub(super) fn gather(log: &Log, tracker: &Tracker) -> Result<Self, Error> {
        let first = chosen_reports(log, tracker).next().transpose()?;
        let projection = Projection { surface: log.surface(), centre: first.as_ref().map_or([0.0; 2], position) };
        let mut overview = Self { projection, corners: [[0.0; 2]; 2], paths: Vec::new() };
        overview.find_corners(log, tracker)?;
        overview.trace_paths(log, tracker)?;
        if tracker.watch().is_stopped() { Err(Error::Stopped) } else { Ok(overview) }
    }

    /// The height of a map of this width. It is infinite or NaN if the positions have no width.
    pub(super) fn height_at_width(&self, width: f64) -> f64 {
        let [low, high] = self.corners;
        width * (high[1] - low[1]) / (high[0] - low[0])
    }

    fn find_corners(&mut self, log: &Log, tracker: &Tracker) -> Result<(), Error> {
        for report in chosen_reports(log, tracker) {
            let [x, y] = self.projection.flat(position(&report?));
            let [low, high] = self.corners;
            self.corners = [[low[0].min(x), low[1].min(y)], [high[0].max(x), high[1].max(y)]];
        }
        Ok(())
    }

    fn trace_paths(&mut self, log: &Log, tracker: &Tracker) -> Result<(), Error> {
        let least_step = DETAIL * Surface::Plane.distance(self.corners[0], self.corners[1]);
        let mut open: FxHashMap<u32, OpenPath> = FxHashMap::default();
        let mut points = 0;
        for report in chosen_reports(log, tracker) {
            let report = report?;
            let place = match open.get(&report.object) {
                Some(path) if !report.after_break && report.time.since(&path.last_report) <= tracker.max_gap => {
                    path.place
                }
                _ => {
                    self.paths.push(Vec::new());
                    self.paths.len() - 1
                }
            };
            let point = self.projection.flat(position(&report));
            let path = &mut self.paths[place];
            if path.last().is_none_or(|&last| Surface::Plane.distance(last, point) > least_step) {
                path.push(point);
                points += 1;
            }
            if points == MOST_POINTS {
                break;
            }
            open.insert(report.object, OpenPath { place, last_report: report.time });
        }
        Ok(())
    }
}

/// The reports of the objects that are in a chosen pair, until the work is to end.
pub(super) fn chosen_reports<'a>(log: &'a Log, tracker: &'a Tracker) -> impl Iterator<Item = io::Result<Report>> + 'a {
    let watch = tracker.watch();
    log.reports().take_while(move |_| !watch.is_stopped()).filter(|report| match report {
        Ok(report) => tracker.pairs.involves(report.object),
        Err(_) => true,
    })
}

fn position(report: &Report) -> [f64; 2] {
    [report.pose.x.to_f64(), report.pose.y.to_f64()]
}
