//! From poses to relations: `relate`, `qualify` and `track`.

use crate::call::{fail, long, stoppable};
use crate::network::Network;
use crate::sets::checked;
use crate::sources::{Reading, Source};
use opra::{Granularity, Parts, Pattern, QualifyOptions, Remarks, Snapshot, Time, TrackOptions, Watch};
use pyo3::prelude::*;
use std::sync::atomic::Ordering;
use std::sync::{Arc, Mutex, PoisonError};

/// A result, with the notes and the warnings about its input.
type Remarked<T> = (T, Vec<String>, Vec<String>);

fn remarked<T>(result: T, remarks: [&Remarks; 2]) -> Remarked<T> {
    (result, remarks.map(|part| &part.notes[..]).concat(), remarks.map(|part| &part.warnings[..]).concat())
}

/// Takes rows of three floats, and gives rows of two integers: i, or −1 for a shared position, and j.
#[pyfunction]
pub(crate) fn relate(py: Python<'_>, m: u32, a: &[u8], b: &[u8], first_row: usize) -> PyResult<Vec<u8>> {
    let m = checked(m)?;
    let pose = |row: &[u8; 24]| std::array::from_fn(|place| f64::from_ne_bytes(row.as_chunks().0[place]));
    py.detach(|| {
        let mut sectors = Vec::with_capacity(a.len() / 3);
        for (row, (a, b)) in (first_row..).zip(a.as_chunks().0.iter().zip(b.as_chunks().0)) {
            let relation = opra::relate(m, pose(a), pose(b)).map_err(|error| fail(format!("row {row}: {error}")))?;
            let (i, j) = match relation.parts() {
                Parts::Apart(i, j) => (i.get(), j.get()),
                Parts::Same(j) => (-1, j.get()),
            };
            sectors.extend_from_slice([i.to_ne_bytes(), j.to_ne_bytes()].as_flattened());
        }
        Ok(sectors)
    })
}

#[pyclass(frozen, module = "opra._opra")]
pub(crate) struct Snapshots(Arc<Vec<Snapshot>>);

#[pymethods]
impl Snapshots {
    /// Name, verdict, from, to and relations.
    fn columns(&self, py: Python<'_>) -> PyResult<[Vec<String>; 5]> {
        let snapshots = self.0.clone();
        long(py, move || {
            let mut columns: [Vec<String>; 5] = Default::default();
            for snapshot in snapshots.iter() {
                let (ids, verdict) = (&snapshot.ids, snapshot.verdict().word());
                for (from, to, label) in snapshot.labels() {
                    let row = [&snapshot.name, verdict, &ids[from], &ids[to], &label.to_string()];
                    columns.iter_mut().zip(row).for_each(|(column, cell)| column.push(cell.to_owned()));
                }
            }
            Ok(columns)
        })
    }

    fn networks(&self, py: Python<'_>) -> PyResult<Vec<Network>> {
        let snapshots = self.0.clone();
        let network = |snapshot: &Snapshot| Ok(Network { network: Arc::new(snapshot.network()?), case: None });
        long(py, move || snapshots.iter().map(network).collect())
    }

    fn to_svg(&self, py: Python<'_>) -> PyResult<Option<String>> {
        let snapshots = self.0.clone();
        long(py, move || Ok(snapshots.first().and_then(Snapshot::to_svg)))
    }
}

/// `errors` and `tolerances` are those of headings and of positions.
#[pyfunction]
pub(crate) fn qualify(
    m: u32,
    source: &Bound<'_, Source>,
    reading: &Reading,
    errors: (f64, f64),
    tolerances: (f64, f64),
) -> PyResult<Remarked<Snapshots>> {
    let (py, m, source, mut options) = (source.py(), checked(m)?, Source::take(source), QualifyOptions::default());
    options.reading = reading.0.clone();
    (options.heading_error, options.position_error) = errors;
    (options.tolerance, options.position_tolerance) = tolerances;
    stoppable(py, &options.watch.stop.clone(), move || {
        let mut qualification = opra::qualify(source.open()?, m, &options)?;
        let snapshots: Vec<Snapshot> = qualification.by_ref().collect::<Result<_, _>>()?;
        let mut later = Remarks::default();
        later.warnings = snapshots.iter().flat_map(|snapshot| snapshot.warnings.clone()).collect();
        Ok(remarked(Snapshots(Arc::new(snapshots)), [&qualification.remarks, &later]))
    })
}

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
        let (tracks, stop) = (self.tracks.clone(), self.watch.stop.clone());
        stoppable(py, &self.watch.stop, move || {
            let tracks = tracks.lock().unwrap_or_else(PoisonError::into_inner);
            stop.store(false, Ordering::Relaxed);
            work(&tracks)
        })
    }

    fn pattern(&self, find: Option<&str>) -> PyResult<Option<Pattern>> {
        find.map(|text| Pattern::parse(self.m, text)).transpose().map_err(fail)
    }
}

#[pymethods]
impl Tracks {
    /// `motion` is the least speed and the longest gap, and `chosen` the pairs and their greatest distance.
    #[new]
    fn new(
        py: Python<'_>,
        m: u32,
        sources: Vec<Bound<'_, Source>>,
        reading: &Reading,
        errors: (f64, f64),
        motion: (Option<f64>, Option<f64>),
        chosen: (Vec<String>, Option<f64>),
    ) -> PyResult<Self> {
        let (m, sources, mut options) =
            (checked(m)?, Vec::from_iter(sources.iter().map(Source::take)), TrackOptions::default());
        options.reading = reading.0.clone();
        (options.heading_error, options.position_error) = errors;
        (options.min_speed, options.max_gap) = (motion.0.unwrap_or(options.min_speed), motion.1);
        (options.pairs, options.within) = chosen;
        let watch = options.watch.clone();
        let read =
            move || opra::track(sources.into_iter().map(Source::open).collect::<Result<Vec<_>, _>>()?, m, &options);
        Ok(Self { m, tracks: Arc::new(Mutex::new(stoppable(py, &watch.stop, read)?)), watch })
    }

    /// From, to, start and end, and without a pattern the relations.
    fn episodes(&self, py: Python<'_>, find: Option<&str>) -> PyResult<Remarked<Vec<Vec<String>>>> {
        let pattern = self.pattern(find)?;
        self.pass(py, move |tracks| {
            let (mut columns, mut labels) = (vec![Vec::new(); 4], Vec::new());
            let mut add = |from: u32, to: u32, start: &Time, end: &Time| {
                let [from, to] = [from, to].map(|object| tracks.names()[object as usize].clone());
                let row = [from, to, start.to_string(), end.to_string()];
                columns.iter_mut().zip(row).for_each(|(column, cell)| column.push(cell));
                Ok(())
            };
            let remarks = match &pattern {
                Some(pattern) => tracks.find(pattern, |found| add(found.from, found.to, &found.start, &found.end))?,
                None => tracks.episodes(|episode| {
                    labels.push(episode.label.to_string());
                    add(episode.from, episode.to, &episode.start, &episode.end)
                })?,
            };
            columns.extend(pattern.is_none().then_some(labels));
            Ok(remarked(columns, [tracks.remarks(), &remarks]))
        })
    }

    fn frames(&self, py: Python<'_>) -> PyResult<Remarked<Snapshots>> {
        self.pass(py, |tracks| {
            let mut snapshots = Vec::new();
            let remarks = tracks.frames(|snapshot| {
                snapshots.push(snapshot);
                Ok(())
            })?;
            Ok(remarked(Snapshots(Arc::new(snapshots)), [tracks.remarks(), &remarks]))
        })
    }

    fn to_svg(&self, py: Python<'_>, find: Option<&str>) -> PyResult<String> {
        let pattern = self.pattern(find)?;
        self.pass(py, move |tracks| tracks.to_svg(pattern.as_ref()))
    }
}
