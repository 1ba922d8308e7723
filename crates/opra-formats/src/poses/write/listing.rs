//! The shape that every scene is written in, whatever its objects are, and that the reader takes back.

use crate::text::sheet::{guarded, write_row};
use serde_json::{Map, Value};

/// One object in JSON: its id, its numbers as floats, and under `exact` those that are known as formulas.
pub(super) fn json_point(id: &str, floats: &[(&str, f64)], exact: Option<Vec<(&str, String)>>) -> Value {
    let mut fields = Map::new();
    fields.insert("id".into(), id.into());
    for &(name, value) in floats {
        fields.insert(name.into(), value.into());
    }
    if let Some(exact) = exact {
        fields.insert("exact".into(), Value::from_iter(exact));
    }
    fields.into()
}

/// The JSON field `points`, after `heading_unit` if they have headings.
pub(super) fn json_scene(heading_unit: Option<&str>, points: Vec<Value>) -> Map<String, Value> {
    let mut fields = Map::new();
    if let Some(unit) = heading_unit {
        fields.insert("heading_unit".into(), unit.into());
    }
    fields.insert("points".into(), points.into());
    fields
}

/// A scene as CSV, while it is written.
pub(super) struct Csv(Vec<u8>);

impl Csv {
    /// Starts with the header: `id`, and these columns.
    pub(super) fn new(columns: &[&str]) -> Self {
        Self(format!("id,{}\n", columns.join(",")).into_bytes())
    }

    pub(super) fn push(&mut self, id: &str, numbers: &[String]) {
        let id = guarded(id);
        let mut cells = vec![id.as_ref()];
        cells.extend(numbers.iter().map(String::as_str));
        // Writing to memory cannot fail.
        let _ = write_row(&mut self.0, cells);
    }

    pub(super) fn finish(self) -> Vec<u8> {
        self.0
    }
}
