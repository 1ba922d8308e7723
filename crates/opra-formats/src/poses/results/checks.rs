//! What is checked of every table, whichever result is made of it: that its last row is no sum.
//! The limits of a scene are here too.

use crate::error::Fault;
use crate::poses::meaning::entry::Entry;
use crate::poses::options::Subject;
use opra_relation::excerpt;

pub(super) const LARGEST_SCENE_MIB: u64 = 64;
/// The most o-points in a scene: its network has 50 million pairs.
const MOST_POINTS: usize = 10_000;
/// How far a row of totals may be from the true sums, as a share of all that was added. Sheets round.
const SUM_TOLERANCE: f64 = 0.01;

pub(super) fn check_scene_size(points: usize) -> Result<(), String> {
    if points > MOST_POINTS { Err(format!("the scene is past the limit of {MOST_POINTS} o-points")) } else { Ok(()) }
}

/// Watches for a spreadsheet's row of totals, which would pass for one more object.
#[derive(Default)]
pub(crate) struct Totals {
    rows: usize,
    sum_x: f64,
    sum_y: f64,
    /// The sum of the absolute values of all coordinates.
    magnitude: f64,
    /// The last row, if it has the name and the position of a row of totals.
    suspect: Option<Suspect>,
}

struct Suspect {
    line: u64,
    id: String,
}

impl Totals {
    /// `is_named_so` says whether the row's id is what a spreadsheet calls its sums.
    #[inline]
    pub(crate) fn add(&mut self, entry: &Entry<'_>, is_named_so: impl FnOnce() -> bool) {
        let rows_before = self.rows;
        self.rows += 1;
        // A longer table is no scene, and a row of totals in a log has no time.
        if rows_before > MOST_POINTS {
            return;
        }
        let x = entry.pose.x.to_f64();
        let y = entry.pose.y.to_f64();
        let adds_up = (x - self.sum_x).abs() + (y - self.sum_y).abs() <= SUM_TOLERANCE * self.magnitude;
        let is_suspect = (2..MOST_POINTS).contains(&rows_before) && adds_up && is_named_so();
        self.suspect = match entry.id {
            Some(id) if is_suspect => Some(Suspect { line: entry.line, id: excerpt(id) }),
            _ => None,
        };
        self.sum_x += x;
        self.sum_y += y;
        self.magnitude += x.abs() + y.abs();
    }

    /// To be called after the last row.
    pub(crate) fn check(&self, subject: Subject) -> Result<(), Fault> {
        let Some(Suspect { line, id }) = &self.suspect else { return Ok(()) };
        let noun = subject.noun();
        let cause = format!("`{id}` may be an {noun} or a row of totals: put the name in quotes, or remove the row");
        Err(Fault::new(*line, cause))
    }
}
