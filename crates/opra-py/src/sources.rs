//! Where poses come from, and how they are read.

use crate::call::fail;
use opra::{Column, Input, ReadOptions, Unit};
use pyo3::prelude::*;
use std::path::PathBuf;

/// A file, or else a text. A path is always a file: `-` is not standard input.
pub(crate) fn open(path: Option<PathBuf>, text: String) -> Result<Input, opra::Error> {
    Ok(match path {
        Some(path) if path.as_os_str() == "-" => Input::open("./-".as_ref())?,
        Some(path) => Input::open(&path)?,
        None => Input::from_bytes("<text>", text)?,
    })
}

/// A file, or else columns. Numbers come as the bytes of a NumPy array.
#[pyclass(module = "opra._opra")]
#[derive(Default)]
pub(crate) struct Source {
    path: Option<PathBuf>,
    columns: Vec<(String, Column)>,
}

impl Source {
    /// Leaves it empty, to spare a copy of the columns.
    pub(crate) fn take(this: &Bound<'_, Self>) -> Self {
        std::mem::take(&mut this.borrow_mut())
    }

    pub(crate) fn open(self) -> Result<opra::Source, opra::Error> {
        Ok(if self.path.is_some() {
            open(self.path, String::new())?.into()
        } else {
            opra::Source::Columns(self.columns)
        })
    }
}

#[pymethods]
impl Source {
    #[new]
    fn new(path: Option<PathBuf>) -> Self {
        Self { path, columns: Vec::new() }
    }

    fn add_text(&mut self, name: String, cells: Vec<String>) {
        self.columns.push((name, Column::Text(cells)));
    }

    fn add_floats(&mut self, name: String, cells: &[u8]) {
        self.columns
            .push((name, Column::Floats(cells.as_chunks().0.iter().copied().map(f64::from_ne_bytes).collect())));
    }

    fn add_integers(&mut self, name: String, cells: &[u8]) {
        self.columns
            .push((name, Column::Integers(cells.as_chunks().0.iter().copied().map(i64::from_ne_bytes).collect())));
    }
}

#[pyclass(frozen, module = "opra._opra")]
pub(crate) struct Reading(pub(crate) ReadOptions);

#[pymethods]
impl Reading {
    #[new]
    fn new(unit: Option<&str>, roles: Vec<(String, String)>, columns: Vec<String>, y_down: bool) -> PyResult<Self> {
        let mut options = ReadOptions::default();
        options.unit = match unit {
            None => None,
            Some("degrees") => Some(Unit::Degrees),
            Some("radians") => Some(Unit::Radians),
            Some("compass") => Some(Unit::Compass),
            Some(other) => return Err(fail(format!("the units are degrees, radians and compass, not `{other}`"))),
        };
        options.roles = roles;
        options.columns = columns;
        options.y_down = y_down;
        Ok(Self(options))
    }
}
