//! Tables as JSON, read as a stream: they are too large to hold as values.

use super::draft::Draft;
use crate::text::json::{check_schema, syntax_error};
use crate::{Error, Input};
use opra_calculi::Operation;
use opra_relation::Granularity;
use serde::Deserialize;
use serde::de::{DeserializeSeed, Deserializer, Error as _, IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde_json::Value;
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
    /// The outermost object.
    Table,
    /// An object from each relation to its one converse.
    Converses,
    /// An object from each relation to one result or a list of them.
    Unary(Operation),
    /// The list of compositions.
    Rows,
}

struct Reader<'a> {
    part: Part,
    draft: &'a mut Draft,
    line: &'a Cell<u64>,
}

pub(super) fn read(mut input: Input, draft: &mut Draft) -> Result<(), Error> {
    let name = input.name().to_owned();
    let line = Cell::new(1);
    let mut json = serde_json::Deserializer::from_reader(LineCounter { source: input.reader(), line: &line });
    let reader = Reader { part: Part::Table, draft, line: &line };
    reader.deserialize(&mut json).and_then(|()| json.end()).map_err(|error| syntax_error(&name, &error))
}

impl Reader<'_> {
    /// Reads the value of a field of this part. `key` is in lower case.
    fn read_field<'de, M: MapAccess<'de>>(&mut self, key: &str, map: &mut M) -> Result<(), M::Error> {
        if let Some(part) = self.part_under(key) {
            return map.next_value_seed(Reader { part, draft: self.draft, line: self.line });
        }
        let outcome = match (self.part, key) {
            (Part::Unary(operation), operand) => self.add_unary(operation, operand, map.next_value()?),
            (Part::Converses, relation) => self.add_converse(relation, &map.next_value::<String>()?),
            (_, "identity") => self.declare_identity(&map.next_value::<String>()?),
            (_, "m") => self.state_m(&map.next_value()?),
            (_, "schema") => check_schema(&map.next_value::<Value>()?.to_string()),
            _ => {
                map.next_value::<IgnoredAny>()?;
                Ok(())
            }
        };
        outcome.map_err(M::Error::custom)
    }

    /// The part that a field of this one holds, if it holds any.
    fn part_under(&self, key: &str) -> Option<Part> {
        match (self.part, self.draft.unary_named(key)) {
            (Part::Table, Some(operation)) if !self.draft.converse_is_one_relation() => Some(Part::Unary(operation)),
            (Part::Table, _) if key == "converse" => Some(Part::Converses),
            (Part::Table, _) if key == "composition" => Some(Part::Rows),
            _ => None,
        }
    }

    fn declare_identity(&mut self, name: &str) -> Result<(), String> {
        let identity = self.draft.relation(name.as_bytes())?;
        self.draft.declare_identity(identity, self.line.get());
        Ok(())
    }

    /// Takes `2`, `2.0` and `"2"` alike.
    fn state_m(&mut self, value: &Value) -> Result<(), String> {
        let text = value.to_string();
        let digits = text.trim_matches('"').trim_end_matches(".0");
        let m = digits.parse::<Granularity>().map_err(|error| error.to_string())?;
        self.draft.state_m(m)
    }

    fn add_converse(&mut self, relation: &str, converse: &str) -> Result<(), String> {
        let relation = self.draft.relation(relation.as_bytes())?;
        let converse = self.draft.relation(converse.as_bytes())?;
        self.draft.add_unary(Operation::Converse, relation, &[converse], self.line.get())
    }

    fn add_unary(&mut self, operation: Operation, operand: &str, results: Results) -> Result<(), String> {
        let names = match results {
            Results::One(name) => vec![name],
            Results::Many(names) => names,
        };
        let mut results = Vec::new();
        for name in names {
            results.push(self.draft.relation(name.as_bytes())?);
        }
        let operand = self.draft.relation(operand.as_bytes())?;
        self.draft.add_unary(operation, operand, &results, self.line.get())
    }

    fn add_row(&mut self, row: &Row) -> Result<(), String> {
        let ab = self.draft.relation(row.ab.as_bytes())?;
        let bc = self.draft.relation(row.bc.as_bytes())?;
        for name in &row.ac {
            self.draft.add_result(name.as_bytes())?;
        }
        self.draft.end_composition(ab, bc, self.line.get())
    }
}

impl<'de> DeserializeSeed<'de> for Reader<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        match self.part {
            Part::Table => deserializer.deserialize_map(self),
            Part::Unary(operation) => {
                self.draft.expect_unary(operation);
                deserializer.deserialize_map(self)
            }
            Part::Converses => {
                self.draft.expect_unary(Operation::Converse);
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
            self.read_field(&key.trim().to_lowercase(), &mut map)?;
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
        let line_ends = buffer[..count].iter().filter(|&&byte| byte == b'\n').count();
        self.line.set(self.line.get() + line_ends as u64);
        Ok(count)
    }
}
