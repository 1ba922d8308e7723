//! Sets of relations, which Python holds as bytes: one bit a relation, the lowest first.

use crate::call::{fail, long};
use opra::any::AnySet;
use opra::{BaseRelation, Chain, Granularity, Placed, RelationSet, Relations};
use pyo3::prelude::*;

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

/// A set of any calculus: OPRA's as bits, and another's as names.
#[derive(IntoPyObject)]
pub(crate) enum Members {
    Bits(Vec<u8>),
    Names(Vec<String>),
}

impl Members {
    pub(crate) fn of(set: &AnySet) -> Self {
        set.as_opra().map_or_else(|| Self::Names(set.names()), |set| Self::Bits(to_bits(set)))
    }
}

/// An object's name and coordinates.
pub(crate) type Located = (String, Vec<f64>);

pub(crate) fn located(point: &Placed) -> Located {
    (point.id.clone(), point.coordinates().to_vec())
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
    let ab = from_bits(checked(m)?, ab)?;
    let bc = from_bits(checked(m)?, bc)?;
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
    let set = from_bits(checked(m)?, bits)?;
    let target = checked(to)?;
    operate(py, m.max(to), move || Ok(opra::convert(&set, target)?))
}

#[pyfunction]
pub(crate) fn chain(py: Python<'_>, m: u32, start: String, end: String) -> PyResult<Vec<u64>> {
    let m = checked(m)?;
    long(py, move || Ok(Chain::between(m, &start, &end)?.path.iter().map(|relation| relation.index()).collect()))
}

#[pyclass(frozen, get_all, module = "opra._opra")]
pub(crate) struct Witness {
    reason: String,
    points: Vec<Located>,
    text: String,
    json: String,
    svg: Option<String>,
}

#[pyfunction]
pub(crate) fn witness(py: Python<'_>, m: u32, names: [String; 3]) -> PyResult<Witness> {
    let m = checked(m)?;
    long(py, move || {
        let witness = opra::witness(m, names.each_ref().map(String::as_str))?;
        Ok(Witness {
            points: witness.points.iter().map(located).collect(),
            text: witness.to_string(),
            json: serde_json::to_string(&witness).map_err(std::io::Error::from)?,
            svg: witness.to_svg(),
            reason: witness.reason,
        })
    })
}
