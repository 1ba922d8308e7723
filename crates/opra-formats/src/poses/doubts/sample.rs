//! A bounded sample of a table's rows, in floats, from all parts of the table.
//!
//! Motion shows only in rows that follow each other. So a sample that is full first keeps fewer objects,
//! each whole, and then fewer *bursts* of consecutive rows. The order of the rows hardly matters.

use crate::poses::file::table::{HeldRow, filled, float};
use crate::poses::meaning::clock::{Clock, TICKS_A_UNIT};
use crate::poses::meaning::entry::Entry;
use crate::poses::meaning::layout::Layout;
use crate::poses::meaning::names::Role;
use rustc_hash::FxHashSet;

const MOST_POINTS: usize = 5_000;
/// With no more objects than this, bursts are given up instead.
const FEW_OBJECTS: usize = 24;
const ROWS_A_BURST: u64 = 500;

/// One row.
pub(super) struct Point {
    /// The hash of its id.
    pub(super) object: u64,
    burst: u64,
    /// Since the first row, and zero in a table without times.
    pub(super) time: f64,
    pub(super) position: [f64; 2],
    /// In degrees counter-clockwise from the x axis, as it is read.
    pub(super) heading: Option<f64>,
    pub(super) written_heading: [f64; 4],
}

pub(super) struct Sample {
    pub(super) points: Vec<Point>,
    /// The z of the first rows, if there is such a column.
    pub(super) heights: Vec<f64>,
    /// The times of the first rows, if they are numbers that may count seconds.
    pub(super) plain_times: Vec<f64>,
    clock: Clock,
    first_ticks: Option<i128>,
    /// Only an object, and a burst, whose number has none of these bits is kept.
    object_mask: u64,
    burst_mask: u64,
    /// The rows so far of the objects that are kept.
    rows: u64,
}

impl Sample {
    /// `rows` are the table's first, which are then added as any others.
    pub(super) fn new(layout: &Layout, rows: &[HeldRow]) -> Self {
        let numbers = |column: Option<usize>| {
            column.into_iter().flat_map(|column| filled(rows, column)).filter_map(float).collect()
        };
        let timing = layout.timing();
        let mut clock = Clock::default();
        clock.begin(timing.map(|timing| timing.format).unwrap_or_default());
        Self {
            points: Vec::new(),
            heights: numbers(layout.column_of(Role::Z)),
            plain_times: numbers(timing.filter(|timing| timing.format.may_count_seconds()).map(|timing| timing.column)),
            clock,
            first_ticks: None,
            object_mask: 0,
            burst_mask: 0,
            rows: 0,
        }
    }

    #[inline]
    pub(super) fn add(&mut self, entry: &Entry<'_>) {
        let object = hash(entry.id.unwrap_or(""));
        if object & self.object_mask == 0 {
            self.rows += 1;
            let burst = self.rows / ROWS_A_BURST;
            if burst & self.burst_mask == 0 {
                self.keep(entry, object, burst);
            }
        }
    }

    #[inline(never)]
    fn keep(&mut self, entry: &Entry<'_>, object: u64, burst: u64) {
        // Whatever is wrong with a time is told by the result that needs it.
        let time = match (!entry.time.is_empty()).then(|| self.clock.read(&entry.time, entry.line)) {
            Some(Ok(time)) => (time.ticks - *self.first_ticks.get_or_insert(time.ticks)) as f64 / TICKS_A_UNIT as f64,
            _ => 0.0,
        };
        let position = [entry.pose.x.to_f64(), entry.pose.y.to_f64()];
        let heading = entry.pose.facing.degrees();
        self.points.push(Point { object, burst, time, position, heading, written_heading: entry.written_heading });
        if self.points.len() >= MOST_POINTS {
            self.thin_out();
        }
    }

    fn thin_out(&mut self) {
        let objects: FxHashSet<u64> = self.points.iter().map(|point| point.object).collect();
        if objects.len() > FEW_OBJECTS {
            self.object_mask = self.object_mask << 1 | 1;
        } else {
            self.burst_mask = self.burst_mask << 1 | 1;
        }
        self.points.retain(|point| point.object & self.object_mask == 0 && point.burst & self.burst_mask == 0);
    }

    /// By object and then by time, with one point for each.
    pub(super) fn in_order(mut self) -> Self {
        self.points.sort_by(|a, b| a.object.cmp(&b.object).then(a.time.total_cmp(&b.time)));
        self.points.dedup_by(|later, first| later.object == first.object && later.time == first.time);
        self
    }

    pub(super) fn counts_seconds(&self) -> bool {
        self.clock.counts_seconds()
    }
}

/// FNV-1a, folded so that its low bits depend on all others. It is the same on every machine, and so are the warnings.
#[inline]
fn hash(id: &str) -> u64 {
    const BASIS: u64 = 0xCBF2_9CE4_8422_2325;
    const PRIME: u64 = 0x0100_0000_01B3;
    let hash = id.bytes().fold(BASIS, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(PRIME));
    hash ^ (hash >> 32)
}
