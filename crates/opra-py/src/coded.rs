//! Long tables on their way to Python. A cell is the number of a word in a vocabulary, so that Python
//! makes one object for each name, time or label, and its lists only point to them.
//!
//! Rust ends the process if memory runs out. So all that grows here asks first, and fails with `MemoryError`.

use pyo3::exceptions::{PyIndexError, PyMemoryError};
use pyo3::prelude::*;
use pyo3::types::PyBytes;
use rustc_hash::FxHashMap;
use std::hash::Hash;
use std::io;

/// Follows each word. No UTF-8 has it.
const WORD_END: u8 = 0xFF;
/// So much has to stay free for the work that does not ask, and for Python to report the error.
const SPARE_BYTES: usize = 32 << 20;
const LEAST_GROWTH: usize = 1 << 12;

/// Fails unless there is memory to spare.
pub(crate) fn check_spare_memory() -> io::Result<()> {
    let mut probe: Vec<u8> = Vec::new();
    probe.try_reserve_exact(SPARE_BYTES)?;
    // Else the compiler would see that it is not used.
    std::hint::black_box(&probe);
    Ok(())
}

/// A list grows by an eighth, as doubling would ask for far more than it needs.
#[inline]
pub(crate) fn make_room<T>(list: &mut Vec<T>, more: usize) -> io::Result<()> {
    if list.capacity() - list.len() >= more {
        return Ok(());
    }
    list.try_reserve_exact(more.max(list.len() / 8).max(LEAST_GROWTH))?;
    check_spare_memory()
}

/// Whether work failed for lack of memory.
pub(crate) fn is_out_of_memory(error: &opra::Error) -> bool {
    matches!(error, opra::Error::Output(error) if error.kind() == io::ErrorKind::OutOfMemory)
}

pub(crate) fn memory_error() -> PyErr {
    PyMemoryError::new_err(
        "the rows do not fit in memory: ask for fewer, or let the `opra` command write them to a file",
    )
}

/// Words, numbered as they first come. `K` is what a word stands for.
pub(crate) struct Vocabulary<K> {
    numbers: FxHashMap<K, u32>,
    text: Vec<u8>,
}

impl<K: Hash + Eq + Clone> Vocabulary<K> {
    pub(crate) fn new() -> Self {
        Self { numbers: FxHashMap::default(), text: Vec::new() }
    }

    #[inline]
    pub(crate) fn number(&mut self, key: &K, word: impl FnOnce() -> String) -> io::Result<u32> {
        match self.numbers.get(key) {
            Some(&number) => Ok(number),
            None => self.add(key, &word()),
        }
    }

    fn add(&mut self, key: &K, word: &str) -> io::Result<u32> {
        let number = u32::try_from(self.numbers.len()).map_err(|_| io::ErrorKind::OutOfMemory)?;
        make_room(&mut self.text, word.len() + 1)?;
        self.text.extend(word.bytes().chain([WORD_END]));
        if self.numbers.len() == self.numbers.capacity() {
            self.numbers.try_reserve(1)?;
            check_spare_memory()?;
        }
        self.numbers.insert(key.clone(), number);
        Ok(number)
    }

    pub(crate) fn into_text(self) -> Vec<u8> {
        self.text
    }
}

/// The text of a vocabulary whose words are numbered already.
pub(crate) fn text_of(words: &[String]) -> io::Result<Vec<u8>> {
    let mut text = Vec::new();
    for word in words {
        make_room(&mut text, word.len() + 1)?;
        text.extend(word.bytes().chain([WORD_END]));
    }
    Ok(text)
}

/// Columns of numbers, and the texts of their vocabularies. Python takes each once, which frees it here.
#[pyclass(module = "opra._opra")]
pub(crate) struct Coded {
    columns: Vec<Vec<u32>>,
    pub(crate) vocabularies: Vec<Vec<u8>>,
}

impl Coded {
    pub(crate) fn new(columns: usize) -> Self {
        Self { columns: vec![Vec::new(); columns], vocabularies: Vec::new() }
    }

    #[inline]
    pub(crate) fn push(&mut self, row: &[u32]) -> io::Result<()> {
        for (column, &cell) in self.columns.iter_mut().zip(row) {
            make_room(column, 1)?;
            column.push(cell);
        }
        Ok(())
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.columns.iter().all(Vec::is_empty)
    }
}

#[pymethods]
impl Coded {
    /// Unsigned integers of 32 bits.
    fn take_column<'py>(&mut self, py: Python<'py>, place: usize) -> PyResult<Bound<'py, PyBytes>> {
        let column = std::mem::take(self.columns.get_mut(place).ok_or_else(|| PyIndexError::new_err(place))?);
        PyBytes::new_with(py, size_of_val(&column[..]), |bytes| {
            for (cell, number) in bytes.as_chunks_mut().0.iter_mut().zip(&column) {
                *cell = number.to_ne_bytes();
            }
            Ok(())
        })
    }

    /// Words in UTF-8, each followed by the byte 0xFF.
    fn take_vocabulary<'py>(&mut self, py: Python<'py>, place: usize) -> PyResult<Bound<'py, PyBytes>> {
        let text = std::mem::take(self.vocabularies.get_mut(place).ok_or_else(|| PyIndexError::new_err(place))?);
        PyBytes::new_with(py, text.len(), |bytes| {
            bytes.copy_from_slice(&text);
            Ok(())
        })
    }
}
