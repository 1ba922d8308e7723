//! Where poses come from, and how they are read.

use crate::call::fail;
use opra::{Column, DateOrder, Input, ReadOptions, Unit};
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
    #[pyo3(signature = (
        unit, roles, columns, y_down, *, ned=false, up=None, forward=None, zero=None, mirrored=false, r#box=false,
        front=None, back=None, wide=false, header_rows=None, time_unit=None, day_first=false, month_first=false
    ))]
    #[expect(clippy::too_many_arguments, reason = "Python passes the options by name")]
    fn new(
        unit: Option<&str>,
        roles: Vec<(String, String)>,
        columns: Vec<String>,
        y_down: bool,
        ned: bool,
        up: Option<&str>,
        forward: Option<&str>,
        zero: Option<&str>,
        mirrored: bool,
        r#box: bool,
        front: Option<String>,
        back: Option<String>,
        wide: bool,
        header_rows: Option<usize>,
        time_unit: Option<Vec<(Option<String>, String)>>,
        day_first: bool,
        month_first: bool,
    ) -> PyResult<Self> {
        let axis = |name: Option<&str>| name.map(str::parse).transpose().map_err(fail);
        let mut options = ReadOptions::default();
        options.unit = unit.map(unit_called).transpose()?;
        options.roles = roles;
        options.columns = columns;
        options.y_down = y_down;
        options.ned = ned;
        options.up = axis(up)?;
        options.forward = axis(forward)?;
        options.zero = axis(zero)?;
        options.mirrored = mirrored;
        options.box_corner = r#box;
        options.front = front;
        options.back = back;
        options.wide = wide;
        options.header_rows = header_rows;
        for (file, unit) in time_unit.unwrap_or_default() {
            let unit = unit.parse().map_err(fail)?;
            match file {
                Some(file) => options.time_units.push((file, unit)),
                None => options.time_unit = Some(unit),
            }
        }
        options.date_order = match (day_first, month_first) {
            (true, true) => return Err(fail("give day_first or month_first, not both")),
            (true, false) => Some(DateOrder::DayFirst),
            (false, _) => month_first.then_some(DateOrder::MonthFirst),
        };
        Ok(Self(options))
    }
}

fn unit_called(name: &str) -> PyResult<Unit> {
    match name {
        "degrees" => Ok(Unit::Degrees),
        "radians" => Ok(Unit::Radians),
        "compass" => Ok(Unit::Compass),
        "compass-radians" => Ok(Unit::CompassRadians),
        other => Err(fail(format!("the units are degrees, radians, compass and compass-radians, not `{other}`"))),
    }
}
