//! Writes episodes and encounters, as CSV or as JSON Lines.
//!
//! A log may have millions, so each name is escaped only once, and rows are put together as bytes.

use crate::SCHEMA;
use crate::text::sheet::{guarded, push_cell};
use opra_relation::Granularity;
use opra_track::{Encounter, Episode, Label, Time};
use serde_json::json;
use std::io::{self, Write};

const BUFFER_BYTES: usize = 1 << 16;

/// Writes one row for each episode or encounter. [`finish`](Self::finish) writes the last ones.
pub struct Writer<W> {
    out: W,
    syntax: Syntax,
    /// Each object's name, as it is written.
    names: Vec<Vec<u8>>,
    buffer: Vec<u8>,
}

enum Syntax {
    Csv,
    Json {
        /// What every line starts with.
        opening: String,
    },
}

/// An episode, or without a label an encounter.
struct Row<'a> {
    from: &'a [u8],
    to: &'a [u8],
    start: &'a Time,
    end: &'a Time,
    label: Option<&'a Label>,
}

impl<W: Write> Writer<W> {
    /// A writer of CSV, with the header `from,to,start,end`, and `relations` if it is for episodes.
    pub fn csv(out: W, names: &[String], for_episodes: bool) -> Self {
        let names = names.iter().map(|name| csv_cell(name)).collect();
        let header = if for_episodes { "from,to,start,end,relations\n" } else { "from,to,start,end\n" };
        Self { out, syntax: Syntax::Csv, names, buffer: header.into() }
    }

    /// A writer of JSON, one object a line.
    pub fn json(out: W, names: &[String], m: Granularity) -> Self {
        let names = names.iter().map(|name| json!(name).to_string().into_bytes()).collect();
        let opening = format!(r#"{{"schema":{SCHEMA},"m":{m}"#);
        Self { out, syntax: Syntax::Json { opening }, names, buffer: Vec::new() }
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
    fn row(&mut self, [from, to]: [u32; 2], [start, end]: [&Time; 2], label: Option<&Label>) -> io::Result<()> {
        let (Some(from), Some(to)) = (self.names.get(from as usize), self.names.get(to as usize)) else {
            return Err(io::Error::other("an object has no name"));
        };
        let row = Row { from, to, start, end, label };
        match &self.syntax {
            Syntax::Csv => row.push_csv(&mut self.buffer),
            Syntax::Json { opening } => row.push_json(opening, &mut self.buffer),
        }
        if self.buffer.len() >= BUFFER_BYTES {
            self.out.write_all(&self.buffer)?;
            self.buffer.clear();
        }
        Ok(())
    }
}

impl Row<'_> {
    fn push_csv(&self, out: &mut Vec<u8>) {
        out.extend_from_slice(self.from);
        out.push(b',');
        out.extend_from_slice(self.to);
        for time in [self.start.text().as_bytes(), self.end.text().as_bytes()] {
            out.push(b',');
            // Few times need quotes, and this is a quicker test than that of `push_cell`.
            if time.iter().any(|byte| matches!(byte, b',' | b'"' | b'\n')) {
                push_cell(out, time);
            } else {
                out.extend_from_slice(time);
            }
        }
        if let Some(label) = self.label {
            out.push(b',');
            label.push_text(out);
        }
        out.push(b'\n');
    }

    fn push_json(&self, opening: &str, out: &mut Vec<u8>) {
        out.extend_from_slice(opening.as_bytes());
        out.extend_from_slice(br#","from":"#);
        out.extend_from_slice(self.from);
        out.extend_from_slice(br#","to":"#);
        out.extend_from_slice(self.to);
        out.extend_from_slice(br#","start":"#);
        push_json_time(self.start, out);
        out.extend_from_slice(br#","end":"#);
        push_json_time(self.end, out);
        if let Some(label) = self.label {
            out.extend_from_slice(br#","relations":[""#);
            label.push_names(out, br#"",""#);
            out.extend_from_slice(br#""]"#);
        }
        out.extend_from_slice(b"}\n");
    }
}

fn csv_cell(name: &str) -> Vec<u8> {
    let mut cell = Vec::new();
    push_cell(&mut cell, guarded(name).as_bytes());
    cell
}

/// A time that is a number in JSON as well stays one, with all its digits.
fn push_json_time(time: &Time, out: &mut Vec<u8>) {
    let text = time.text();
    if serde_json::from_str::<serde_json::Number>(text).is_ok() {
        out.extend_from_slice(text.as_bytes());
    } else {
        out.extend_from_slice(json!(text).to_string().as_bytes());
    }
}
