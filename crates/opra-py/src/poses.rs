//! From poses to relations: `relate`, `qualify` and `track`.
//!
//! Tables go to Python column by column, and [`Coded`]. `_poses.py` gives them their names and types.

use crate::call::{fail, long, stoppable};
use crate::coded::{Coded, Vocabulary, check_spare_memory, make_room, text_of};
use crate::network::Network;
use crate::sets::checked;
use crate::sources::{Reading, Source};
use opra::{
    Encounter, Episode, Granularity, Parts, Pattern, QualifyOptions, Remarks, Snapshot, Time, TrackOptions, Watch,
};
use pyo3::prelude::*;
use std::io;
use std::sync::atomic::Ordering;
use std::sync::{Arc, Mutex, PoisonError};

/// A result, with what the user should be told about its input.
type Remarked<T> = (T, Notes, Warnings);
type Notes = Vec<String>;
type Warnings = Vec<String>;

fn remarked<T>(result: T, on_reading: &Remarks, on_run: &Remarks) -> Remarked<T> {
    let notes = [on_reading.notes.as_slice(), &on_run.notes].concat();
    let warnings = [on_reading.warnings.as_slice(), &on_run.warnings].concat();
    (result, notes, warnings)
}

/// The bytes of x, y and the heading.
type PoseBytes = [u8; 3 * size_of::<f64>()];
/// In place of i, where two poses share their position.
const SAME: i32 = -1;

/// Takes rows of three floats, and gives rows of two integers: i, or −1 for a shared position, and j.
/// An error counts the rows from `first_row`.
#[pyfunction]
pub(crate) fn relate(py: Python<'_>, m: u32, a: &[u8], b: &[u8], first_row: usize) -> PyResult<Vec<u8>> {
    let m = checked(m)?;
    let rows_of_a: &[PoseBytes] = a.as_chunks().0;
    let rows_of_b: &[PoseBytes] = b.as_chunks().0;
    py.detach(|| {
        let mut sectors = Vec::with_capacity(rows_of_a.len() * 2 * size_of::<i32>());
        for (row, (a, b)) in (first_row..).zip(rows_of_a.iter().zip(rows_of_b)) {
            let relation = opra::relate(m, pose(a), pose(b)).map_err(|error| fail(format!("row {row}: {error}")))?;
            let (i, j) = match relation.parts() {
                Parts::Apart(i, j) => (i.get(), j.get()),
                Parts::Same(j) => (SAME, j.get()),
            };
            sectors.extend_from_slice([i.to_ne_bytes(), j.to_ne_bytes()].as_flattened());
        }
        Ok(sectors)
    })
}

#[inline]
fn pose(row: &PoseBytes) -> [f64; 3] {
    let floats = row.as_chunks().0;
    std::array::from_fn(|place| f64::from_ne_bytes(floats[place]))
}

/// Snapshots as they come, for as long as there is memory for them.
#[derive(Default)]
struct Kept {
    snapshots: Vec<Snapshot>,
    /// The poses and pairs since memory was last checked.
    unchecked: usize,
}

impl Kept {
    fn push(&mut self, snapshot: Snapshot) -> io::Result<()> {
        /// They take far less than the memory that is kept spare.
        const MOST_UNCHECKED: usize = 20_000;
        self.unchecked += 1 + snapshot.ids.len() * snapshot.ids.len();
        if self.unchecked > MOST_UNCHECKED {
            self.unchecked = 0;
            check_spare_memory()?;
        }
        make_room(&mut self.snapshots, 1)?;
        self.snapshots.push(snapshot);
        Ok(())
    }
}

/// The networks of some scenes or times.
#[pyclass(frozen, module = "opra._opra")]
pub(crate) struct Snapshots(Arc<Vec<Snapshot>>);

#[pymethods]
impl Snapshots {
    /// Name, verdict, from, to and relations. The first four share a vocabulary.
    fn columns(&self, py: Python<'_>) -> PyResult<Coded> {
        let snapshots = self.0.clone();
        long(py, move || {
            let mut table = Coded::new(5);
            let mut words = Vocabulary::new();
            let mut labels = Vocabulary::new();
            for snapshot in snapshots.iter() {
                let mut number = |word| words.number(&word, || str::to_owned(word));
                let name = number(&snapshot.name)?;
                let verdict = number(snapshot.verdict().word())?;
                let ids: Vec<u32> = snapshot.ids.iter().map(|id| number(id)).collect::<Result<_, _>>()?;
                for (from, to, label) in snapshot.labels() {
                    table.push(&[name, verdict, ids[from], ids[to], labels.number(&label, || label.to_string())?])?;
                }
            }
            table.vocabularies = vec![words.into_text(), labels.into_text()];
            Ok(table)
        })
    }

    fn networks(&self, py: Python<'_>) -> PyResult<Vec<Network>> {
        let snapshots = self.0.clone();
        let network = |snapshot: &Snapshot| Ok(Network::of(snapshot.network()?, None));
        long(py, move || snapshots.iter().map(network).collect())
    }

    fn to_svg(&self, py: Python<'_>) -> PyResult<Option<String>> {
        let snapshots = self.0.clone();
        long(py, move || Ok(snapshots.first().and_then(Snapshot::to_svg)))
    }
}

#[pyfunction]
#[pyo3(signature = (m, source, reading, *, heading_error, position_error, tolerance, position_tolerance))]
pub(crate) fn qualify(
    m: u32,
    source: &Bound<'_, Source>,
    reading: &Reading,
    heading_error: f64,
    position_error: f64,
    tolerance: f64,
    position_tolerance: f64,
) -> PyResult<Remarked<Snapshots>> {
    let py = source.py();
    let m = checked(m)?;
    let source = Source::take(source);
    let mut options = QualifyOptions::default();
    options.reading = reading.0.clone();
    options.heading_error = heading_error;
    options.position_error = position_error;
    options.tolerance = tolerance;
    options.position_tolerance = position_tolerance;
    stoppable(py, &options.watch.stop.clone(), move || {
        let mut qualification = opra::qualify(source.open()?, m, &options)?;
        let mut kept = Kept::default();
        for snapshot in qualification.by_ref() {
            kept.push(snapshot?)?;
        }
        let snapshots = kept.snapshots;
        let mut on_scenes = Remarks::default();
        on_scenes.warnings = snapshots.iter().flat_map(|snapshot| snapshot.warnings.clone()).collect();
        Ok(remarked(Snapshots(Arc::new(snapshots)), &qualification.remarks, &on_scenes))
    })
}

/// A log that has been read. Each method is one more pass over it.
#[pyclass(frozen, module = "opra._opra")]
pub(crate) struct Tracks {
    m: Granularity,
    /// Passes take turns, because they share one flag to stop them.
    tracks: Arc<Mutex<opra::Tracks>>,
    watch: Watch,
}

impl Tracks {
    fn pass<T: Send + 'static>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&opra::Tracks) -> Result<T, opra::Error> + Send + 'static,
    ) -> PyResult<T> {
        let tracks = self.tracks.clone();
        let watch = self.watch.clone();
        stoppable(py, &self.watch.stop, move || {
            let tracks = tracks.lock().unwrap_or_else(PoisonError::into_inner);
            // Ctrl-C may have stopped the pass before this one.
            watch.stop.store(false, Ordering::Relaxed);
            work(&tracks)
        })
    }

    fn pattern(&self, text: &str) -> PyResult<Pattern> {
        Pattern::parse(self.m, text).map_err(fail)
    }
}

#[pymethods]
impl Tracks {
    #[new]
    #[pyo3(signature = (m, sources, reading, *, heading_error, position_error, min_speed, max_gap, pairs, within))]
    #[expect(clippy::too_many_arguments, reason = "Python passes the options by name")]
    fn new(
        py: Python<'_>,
        m: u32,
        sources: Vec<Bound<'_, Source>>,
        reading: &Reading,
        heading_error: f64,
        position_error: f64,
        min_speed: Option<f64>,
        max_gap: Option<f64>,
        pairs: Vec<String>,
        within: Option<f64>,
    ) -> PyResult<Self> {
        let m = checked(m)?;
        let sources: Vec<Source> = sources.iter().map(Source::take).collect();
        let mut options = TrackOptions::default();
        options.reading = reading.0.clone();
        options.heading_error = heading_error;
        options.position_error = position_error;
        options.min_speed = min_speed.unwrap_or(options.min_speed);
        options.max_gap = max_gap;
        options.pairs = pairs;
        options.within = within;
        let watch = options.watch.clone();
        let tracks = stoppable(py, &watch.stop, move || {
            let opened: Vec<opra::Source> = sources.into_iter().map(Source::open).collect::<Result<_, _>>()?;
            opra::track(opened, m, &options)
        })?;
        Ok(Self { m, tracks: Arc::new(Mutex::new(tracks)), watch })
    }

    /// From, to, start, end and relations, with the vocabularies of names, times and labels.
    fn episodes(&self, py: Python<'_>) -> PyResult<Remarked<Coded>> {
        self.pass(py, |tracks| {
            let mut table = Coded::new(5);
            let mut times = Vocabulary::new();
            let mut labels = Vocabulary::new();
            let remarks = tracks.episodes(|Episode { from, to, start, end, label, .. }| {
                let label = labels.number(label, || label.to_string())?;
                table.push(&[*from, *to, number_of(start, &mut times)?, number_of(end, &mut times)?, label])
            })?;
            table.vocabularies = vec![text_of(tracks.names())?, times.into_text(), labels.into_text()];
            Ok(remarked(table, tracks.remarks(), &remarks))
        })
    }

    /// From, to, start and end, with the vocabularies of names and times.
    fn encounters(&self, py: Python<'_>, find: &str) -> PyResult<Remarked<Coded>> {
        let pattern = self.pattern(find)?;
        self.pass(py, move |tracks| {
            let mut table = Coded::new(4);
            let mut times = Vocabulary::new();
            let mut remarks = tracks.find(&pattern, |Encounter { from, to, start, end, .. }| {
                table.push(&[*from, *to, number_of(start, &mut times)?, number_of(end, &mut times)?])
            })?;
            // Python has no exit status, and shows no notes. The last says why there is no row.
            if table.is_empty() {
                remarks.warnings.extend(remarks.notes.pop());
            }
            table.vocabularies = vec![text_of(tracks.names())?, times.into_text()];
            Ok(remarked(table, tracks.remarks(), &remarks))
        })
    }

    fn frames(&self, py: Python<'_>) -> PyResult<Remarked<Snapshots>> {
        self.pass(py, |tracks| {
            let mut kept = Kept::default();
            let remarks = tracks.frames(|snapshot| kept.push(snapshot))?;
            Ok(remarked(Snapshots(Arc::new(kept.snapshots)), tracks.remarks(), &remarks))
        })
    }

    fn to_svg(&self, py: Python<'_>, find: Option<&str>) -> PyResult<String> {
        let pattern = find.map(|text| self.pattern(text)).transpose()?;
        self.pass(py, move |tracks| tracks.to_svg(pattern.as_ref()))
    }
}

#[inline]
fn number_of(time: &Time, times: &mut Vocabulary<i128>) -> io::Result<u32> {
    times.number(&time.ticks(), || time.text().to_owned())
}
