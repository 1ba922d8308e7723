//! Tables as JSON, read as a stream: they are too large to hold as values.

use super::Draft;
use crate::text::json::syntax_error;
use crate::{Error, Input};
use opra_calculi::Operation;
use serde::Deserialize;
use serde::de::{DeserializeSeed, Deserializer, Error as _, IgnoredAny, MapAccess, SeqAccess, Visitor};
use std::cell::Cell;
use std::io::{self, Read};

#[derive(Deserialize)]
struct Row {
    #[serde(alias = "AB", alias = "Ab")]
    ab: String,
    #[serde(alias = "BC", alias = "Bc")]
    bc: String,
    #[serde(alias = "AC", alias = "Ac")]
    ac: Vec<String>,
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "a relation or a list of them")]
enum Results {
    One(String),
    Many(Vec<String>),
}

/// The part of the document that is being read.
#[derive(Clone, Copy)]
enum Part {
    Table,
    Converses,
    /// Of another calculus.
    Unary(Operation),
    Rows,
}

struct Reader<'a> {
    part: Part,
    draft: &'a mut Draft,
    line: &'a Cell<u64>,
}

pub(super) fn read(mut input: Input, draft: &mut Draft) -> Result<(), Error> {
    let (name, line) = (input.name().to_owned(), Cell::new(1));
    let mut json = serde_json::Deserializer::from_reader(LineCounter { source: input.reader(), line: &line });
    let reader = Reader { part: Part::Table, draft, line: &line };
    reader.deserialize(&mut json).and_then(|()| json.end()).map_err(|error| syntax_error(&name, &error))
}

impl Reader<'_> {
    fn inside(&mut self, part: Part) -> Reader<'_> {
        Reader { part, draft: self.draft, line: self.line }
    }

    fn read_field<'de, M: MapAccess<'de>>(&mut self, key: &str, map: &mut M) -> Result<(), M::Error> {
        if let (Part::Table, Some(operation)) = (self.part, self.draft.unary_named(key.trim())) {
            return map.next_value_seed(self.inside(Part::Unary(operation)));
        }
        let outcome = match (self.part, &key.trim().to_lowercase()[..]) {
            (Part::Unary(operation), operand) => self.add_unary(operation, operand, map.next_value()?),
            (Part::Converses, relation) => {
                let names = [relation, &map.next_value::<String>()?].map(|text| self.draft.name(text.as_bytes()));
                let [relation, converse] = names;
                relation.and_then(|relation| self.draft.converse(relation, converse?, self.line.get()))
            }
            (_, "converse") => return map.next_value_seed(self.inside(Part::Converses)),
            (_, "composition") => return map.next_value_seed(self.inside(Part::Rows)),
            (_, "identity") => self
                .draft
                .name(map.next_value::<String>()?.as_bytes())
                .map(|name| self.draft.identity(name, self.line.get())),
            (_, "m") => {
                let text = map.next_value::<serde_json::Value>()?.to_string();
                text.trim_matches('"')
                    .trim_end_matches(".0")
                    .parse()
                    .map_err(|error: opra_relation::Error| error.to_string())
                    .and_then(|m| self.draft.state_m(m))
            }
            (_, "schema") => crate::text::json::check_schema(&map.next_value::<serde_json::Value>()?.to_string()),
            _ => map.next_value::<IgnoredAny>().map(|_| Ok(()))?,
        };
        outcome.map_err(M::Error::custom)
    }

    fn add_unary(&mut self, operation: Operation, operand: &str, results: Results) -> Result<(), String> {
        let results = match results {
            Results::One(name) => vec![name],
            Results::Many(names) => names,
        };
        let results: Vec<_> = results.iter().map(|name| self.draft.name(name.as_bytes())).collect::<Result<_, _>>()?;
        self.draft.unary(operation, self.draft.name(operand.as_bytes())?, &results, self.line.get())
    }

    fn add_row(&mut self, row: &Row) -> Result<(), String> {
        let (ab, bc) = (self.draft.name(row.ab.as_bytes())?, self.draft.name(row.bc.as_bytes())?);
        row.ac.iter().try_for_each(|name| self.draft.entry(name.as_bytes()))?;
        self.draft.end_row(ab, bc, self.line.get())
    }
}

impl<'de> DeserializeSeed<'de> for Reader<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        match self.part {
            Part::Table | Part::Unary(_) => deserializer.deserialize_map(self),
            Part::Converses => {
                self.draft.expect_converses();
                deserializer.deserialize_map(self)
            }
            Part::Rows => {
                self.draft.expect_compositions();
                deserializer.deserialize_seq(self)
            }
        }
    }
}

impl<'de> Visitor<'de> for Reader<'_> {
    type Value = ();

    fn expecting(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(match self.part {
            Part::Table => "an object with `composition`",
            Part::Converses => "an object from relations to their converses",
            Part::Unary(_) => "an object from relations to their results",
            Part::Rows => "a list of rows",
        })
    }

    fn visit_map<M: MapAccess<'de>>(mut self, mut map: M) -> Result<(), M::Error> {
        while let Some(key) = map.next_key::<String>()? {
            self.read_field(&key, &mut map)?;
        }
        Ok(())
    }

    fn visit_seq<S: SeqAccess<'de>>(mut self, mut rows: S) -> Result<(), S::Error> {
        while let Some(row) = rows.next_element::<Row>()? {
            self.add_row(&row).map_err(S::Error::custom)?;
        }
        Ok(())
    }
}

/// The parser takes one byte at a time, so this count is the line that it is on.
struct LineCounter<'a, R> {
    source: R,
    line: &'a Cell<u64>,
}

impl<R: Read> Read for LineCounter<'_, R> {
    #[inline]
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.source.read(buffer)?;
        self.line.set(self.line.get() + buffer[..count].iter().filter(|&&byte| byte == b'\n').count() as u64);
        Ok(count)
    }
}
