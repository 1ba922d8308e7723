//! Sets of relations, which Python holds as bytes: one bit a relation, the lowest first.

use crate::call::{fail, long, stoppable};
use opra::{BaseRelation, Chain, Export, Format, Granularity, RelationSet, Relations};
use pyo3::prelude::*;
use std::path::PathBuf;
use std::sync::atomic::AtomicBool;

/// Up to this m an operation on sets takes less time than starting a thread for it.
const QUICK: u32 = 16;

pub(crate) fn checked(m: u32) -> PyResult<Granularity> {
    Granularity::new(m).map_err(fail)
}

pub(crate) fn from_bits(m: Granularity, bits: &[u8]) -> PyResult<RelationSet> {
    let mut set = RelationSet::empty(m).map_err(fail)?;
    set.edit_words(|words| {
        for (word, bytes) in words.iter_mut().zip(bits.chunks(8)) {
            *word = bytes.iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte));
        }
    });
    Ok(set)
}

pub(crate) fn to_bits(set: &RelationSet) -> Vec<u8> {
    set.words().iter().flat_map(|word| word.to_le_bytes()).collect()
}

fn operate(
    py: Python<'_>,
    m: u32,
    operation: impl FnOnce() -> Result<RelationSet, opra::Error> + Send + 'static,
) -> PyResult<Vec<u8>> {
    let set = if m <= QUICK { operation().map_err(fail) } else { long(py, operation) };
    Ok(to_bits(&set?))
}

#[pyfunction]
pub(crate) fn granularity(text: &str) -> PyResult<u32> {
    text.parse().map(Granularity::get).map_err(fail)
}

#[pyfunction]
pub(crate) fn parse(m: u32, text: &str) -> PyResult<Vec<u8>> {
    Ok(to_bits(&RelationSet::parse(checked(m)?, text).map_err(fail)?))
}

/// A base relation's bit.
#[pyfunction]
pub(crate) fn number(m: u32, name: &str) -> PyResult<u64> {
    Ok(BaseRelation::parse(checked(m)?, name).map_err(fail)?.index())
}

#[pyfunction]
pub(crate) fn members(m: u32, bits: &[u8]) -> PyResult<Vec<usize>> {
    Ok(from_bits(checked(m)?, bits)?.indices().collect())
}

#[pyfunction]
pub(crate) fn compose(py: Python<'_>, m: u32, ab: &[u8], bc: &[u8]) -> PyResult<Vec<u8>> {
    let (ab, bc) = (from_bits(checked(m)?, ab)?, from_bits(checked(m)?, bc)?);
    operate(py, m, move || Ok(opra::compose_sets(&ab, &bc)?))
}

#[pyfunction]
pub(crate) fn converse(py: Python<'_>, m: u32, bits: &[u8]) -> PyResult<Vec<u8>> {
    let set = from_bits(checked(m)?, bits)?;
    operate(py, m, move || Ok(opra::converse_set(&set)))
}

#[pyfunction]
pub(crate) fn neighbors(py: Python<'_>, m: u32, names: String, steps: Option<u32>) -> PyResult<Vec<u8>> {
    let granularity = checked(m)?;
    operate(py, m, move || Ok(RelationSet::of(granularity, Relations::neighbors(granularity, &names, steps)?.members)?))
}

#[pyfunction]
pub(crate) fn convert(py: Python<'_>, m: u32, to: u32, bits: &[u8]) -> PyResult<Vec<u8>> {
    let (set, target) = (from_bits(checked(m)?, bits)?, checked(to)?);
    operate(py, m.max(to), move || Ok(opra::convert(&set, target)?))
}

#[pyfunction]
pub(crate) fn chain(py: Python<'_>, m: u32, start: String, end: String) -> PyResult<Vec<u64>> {
    let m = checked(m)?;
    long(py, move || Ok(Chain::between(m, &start, &end)?.path.iter().map(|relation| relation.index()).collect()))
}

/// The witness as text, as JSON and as a picture.
#[pyfunction]
pub(crate) fn witness(py: Python<'_>, m: u32, names: [String; 3]) -> PyResult<(String, String, Option<String>)> {
    let m = checked(m)?;
    long(py, move || {
        let witness = opra::witness(m, names.each_ref().map(String::as_str))?;
        Ok((witness.to_string(), serde_json::json!(witness).to_string(), witness.to_svg()))
    })
}

#[pyfunction]
pub(crate) fn table(py: Python<'_>, m: u32, path: PathBuf, format: &str, upper: bool) -> PyResult<()> {
    let (m, format) = (checked(m)?, format.parse::<Format>().map_err(fail)?);
    let stop = std::sync::Arc::new(AtomicBool::new(false));
    let stopped = stop.clone();
    stoppable(py, &stop, move || {
        // The writer has no way to be stopped but unwinding, which also removes its temporary file.
        let unwind_if_stopped = |_| {
            if stopped.load(std::sync::atomic::Ordering::Relaxed) {
                std::panic::resume_unwind(Box::new(()));
            }
        };
        Ok(opra::save_table(&Export::new(m, upper)?, format, &path, &unwind_if_stopped)?)
    })
}
