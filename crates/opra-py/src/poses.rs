//! From poses to relations: `relate`, `qualify` and `track`.
//!
//! Tables go to Python column by column, and as text. `_poses.py` gives them their names and types.

use crate::call::{fail, long, stoppable};
use crate::network::Network;
use crate::sets::checked;
use crate::sources::{Reading, Source};
use opra::{Granularity, Parts, Pattern, QualifyOptions, Remarks, Snapshot, Time, TrackOptions, Watch};
use pyo3::prelude::*;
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

/// Adds a cell to each column.
fn push_row(columns: &mut [Vec<String>], row: &[&str]) {
    for (column, &cell) in columns.iter_mut().zip(row) {
        column.push(cell.to_owned());
    }
}

/// The networks of some scenes or times.
#[pyclass(frozen, module = "opra._opra")]
pub(crate) struct Snapshots(Arc<Vec<Snapshot>>);

#[pymethods]
impl Snapshots {
    /// Name, verdict, from, to and relations.
    fn columns(&self, py: Python<'_>) -> PyResult<Vec<Vec<String>>> {
        let snapshots = self.0.clone();
        long(py, move || {
            let mut columns = vec![Vec::new(); 5];
            for snapshot in snapshots.iter() {
                let ids = &snapshot.ids;
                let verdict = snapshot.verdict().word();
                for (from, to, label) in snapshot.labels() {
                    push_row(&mut columns, &[&snapshot.name, verdict, &ids[from], &ids[to], &label.to_string()]);
                }
            }
            Ok(columns)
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
        let snapshots: Vec<Snapshot> = qualification.by_ref().collect::<Result<_, _>>()?;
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

    /// From, to, start, end and relations.
    fn episodes(&self, py: Python<'_>) -> PyResult<Remarked<Vec<Vec<String>>>> {
        self.pass(py, |tracks| {
            let mut stretches = Stretches::new(tracks);
            let mut relations = Vec::new();
            let remarks = tracks.episodes(|episode| {
                stretches.push(episode.from, episode.to, &episode.start, &episode.end);
                relations.push(episode.label.to_string());
                Ok(())
            })?;
            let mut columns = stretches.columns;
            columns.push(relations);
            Ok(remarked(columns, tracks.remarks(), &remarks))
        })
    }

    /// From, to, start and end.
    fn encounters(&self, py: Python<'_>, find: &str) -> PyResult<Remarked<Vec<Vec<String>>>> {
        let pattern = self.pattern(find)?;
        self.pass(py, move |tracks| {
            let mut stretches = Stretches::new(tracks);
            let remarks = tracks.find(&pattern, |encounter| {
                stretches.push(encounter.from, encounter.to, &encounter.start, &encounter.end);
                Ok(())
            })?;
            Ok(remarked(stretches.columns, tracks.remarks(), &remarks))
        })
    }

    fn frames(&self, py: Python<'_>) -> PyResult<Remarked<Snapshots>> {
        self.pass(py, |tracks| {
            let mut snapshots = Vec::new();
            let remarks = tracks.frames(|snapshot| {
                snapshots.push(snapshot);
                Ok(())
            })?;
            Ok(remarked(Snapshots(Arc::new(snapshots)), tracks.remarks(), &remarks))
        })
    }

    fn to_svg(&self, py: Python<'_>, find: Option<&str>) -> PyResult<String> {
        let pattern = find.map(|text| self.pattern(text)).transpose()?;
        self.pass(py, move |tracks| tracks.to_svg(pattern.as_ref()))
    }
}

/// The columns that episodes and encounters share: from, to, start and end.
struct Stretches<'a> {
    names: &'a [String],
    columns: Vec<Vec<String>>,
}

impl<'a> Stretches<'a> {
    fn new(tracks: &'a opra::Tracks) -> Self {
        Self { names: tracks.names(), columns: vec![Vec::new(); 4] }
    }

    fn push(&mut self, from: u32, to: u32, start: &Time, end: &Time) {
        push_row(&mut self.columns, &[&self.names[from as usize], &self.names[to as usize], start.text(), end.text()]);
    }
}
