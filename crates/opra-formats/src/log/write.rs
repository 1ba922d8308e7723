//! Writes episodes and encounters, as CSV or as JSON Lines.

use crate::SCHEMA;
use crate::text::sheet::{guarded, push_cell};
use opra_relation::Granularity;
use opra_track::{Encounter, Episode, Label, State, Surface, Time};
use serde_json::{Map, Value, json};
use std::io::{self, Write};

const BUFFER_BYTES: usize = 1 << 16;

/// Writes one row for each episode or encounter. [`finish`](Self::finish) writes the last ones.
pub struct Writer<W> {
    out: W,
    /// For JSON, how each line starts.
    opening: Option<String>,
    /// Each object's name as a cell.
    names: Vec<Vec<u8>>,
    buffer: Vec<u8>,
}

impl<W: Write> Writer<W> {
    /// A writer of CSV, with the header `from,to,start,end`, and `relations` if it is for episodes.
    pub fn csv(out: W, names: &[String], for_episodes: bool) -> Self {
        let cell = |name: &String| {
            let mut cell = Vec::new();
            push_cell(&mut cell, guarded(name).as_bytes());
            cell
        };
        let header = if for_episodes { "from,to,start,end,relations\n" } else { "from,to,start,end\n" };
        Self { out, opening: None, names: names.iter().map(cell).collect(), buffer: header.into() }
    }

    /// A writer of JSON, one object a line.
    pub fn json(out: W, names: &[String], m: Granularity) -> Self {
        let names = names.iter().map(|name| json!(name).to_string().into_bytes()).collect();
        Self { out, opening: Some(format!(r#"{{"schema":{SCHEMA},"m":{m},"from":"#)), names, buffer: Vec::new() }
    }

    /// Writes an episode.
    pub fn episode(&mut self, episode: &Episode) -> io::Result<()> {
        self.row([episode.from, episode.to], [&episode.start, &episode.end], Some(&episode.label))
    }

    /// Writes an encounter.
    pub fn encounter(&mut self, encounter: &Encounter) -> io::Result<()> {
        self.row([encounter.from, encounter.to], [&encounter.start, &encounter.end], None)
    }

    /// Writes what is left.
    pub fn finish(mut self) -> io::Result<()> {
        self.out.write_all(&self.buffer)
    }

    #[inline]
    fn row(&mut self, pair: [u32; 2], times: [&Time; 2], label: Option<&Label>) -> io::Result<()> {
        let name =
            |object: u32| self.names.get(object as usize).ok_or_else(|| io::Error::other("an object has no name"));
        let names = [&name(pair[0])?[..], &name(pair[1])?[..]];
        match &self.opening {
            None => push_csv(&mut self.buffer, names, times, label),
            Some(opening) => push_json(&mut self.buffer, opening, names, times, label),
        }
        if self.buffer.len() >= BUFFER_BYTES {
            self.out.write_all(&self.buffer)?;
            self.buffer.clear();
        }
        Ok(())
    }
}

#[inline]
fn push_csv(row: &mut Vec<u8>, names: [&[u8]; 2], times: [&Time; 2], label: Option<&Label>) {
    row.extend_from_slice(names[0]);
    row.push(b',');
    row.extend_from_slice(names[1]);
    for time in times.map(|time| time.text().as_bytes()) {
        row.push(b',');
        if time.iter().any(|byte| matches!(byte, b',' | b'"' | b'\n')) {
            push_cell(row, time)
        } else {
            row.extend_from_slice(time)
        }
    }
    if let Some(label) = label {
        row.push(b',');
        label.push_text(row);
    }
    row.push(b'\n');
}

fn push_json(row: &mut Vec<u8>, opening: &str, [from, to]: [&[u8]; 2], times: [&Time; 2], label: Option<&Label>) {
    // A time that is a number in JSON as well stays one, with all its digits.
    let [start, end] = times.map(|time| match serde_json::from_str::<serde_json::Number>(time.text()) {
        Ok(_) => time.text().to_owned(),
        Err(_) => json!(time.text()).to_string(),
    });
    let parts =
        [opening.as_bytes(), from, br#","to":"#, to, br#","start":"#, start.as_bytes(), br#","end":"#, end.as_bytes()];
    parts.iter().for_each(|part| row.extend_from_slice(part));
    if let Some(label) = label {
        row.extend_from_slice(br#","relations":[""#);
        label.push_names(row, br#"",""#);
        row.extend_from_slice(br#""]"#);
    }
    row.extend_from_slice(b"}\n");
}

/// The JSON field `points`, and `heading_unit`. On the Earth a point has `lon`, `lat` and a compass
/// heading. An unknown heading is null.
pub fn points_to_json(surface: Surface, ids: &[String], states: &[State]) -> Map<String, Value> {
    let describe = |(id, state): (&String, &State)| {
        let [x, y] = state.position();
        if surface == Surface::Plane {
            return json!({"id": id, "x": x, "y": y, "heading": state.heading()});
        }
        let compass = state.heading().map(|radians| ((450.0 - radians.to_degrees()) * 1e10).round() % 360e10 / 1e10);
        json!({"id": id, "lon": x, "lat": y, "heading": compass})
    };
    let unit = if surface == Surface::Plane { "radians" } else { "compass" };
    let points = ids.iter().zip(states).map(describe).collect();
    [("heading_unit".to_owned(), unit.into()), ("points".to_owned(), points)].into_iter().collect()
}
