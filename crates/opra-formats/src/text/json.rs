//! JSON values that remember their line and keep numbers as written.

use super::input::line_after;
use crate::error::{Error, listed};
use opra_relation::excerpt;
use serde::de::{Deserialize, Deserializer, MapAccess, Visitor};
use serde_json::error::Category;
use serde_json::value::RawValue;

/// The parser's messages may quote the file at any length.
const LONGEST_MESSAGE: usize = 300;

/// A value in a document. Its inside is parsed only when asked for.
#[derive(Clone, Copy)]
pub(crate) struct Value<'a> {
    file: &'a str,
    document: &'a str,
    /// A slice of `document`, whose place in it gives the line.
    text: &'a str,
}

/// An object, with its keys in lower case.
pub(crate) struct Object<'a> {
    pub(crate) value: Value<'a>,
    fields: Vec<(String, Value<'a>)>,
}

/// The values of a document, which may hold several, as JSON Lines does.
pub(crate) fn values<'a>(file: &'a str, document: &'a str) -> Result<Vec<Value<'a>>, Error> {
    let mut values = Vec::new();
    for raw in serde_json::Deserializer::from_str(document).into_iter::<&RawValue>() {
        let raw = raw.map_err(|error| syntax_error(file, &error))?;
        values.push(Value { file, document, text: raw.get() });
    }
    Ok(values)
}

pub(crate) fn syntax_error(file: &str, error: &serde_json::Error) -> Error {
    // The parser's message ends with its place, which ours starts with.
    let message = error.to_string();
    let cause = message.rsplit_once(" at line ").map_or(message.as_str(), |(cause, _)| cause);
    let cause = match error.classify() {
        Category::Eof => format!("the file is cut off: {cause}"),
        Category::Syntax => format!(
            "not valid JSON at column {}: {cause} (JSON has no NaN, Infinity, comments or trailing commas)",
            error.column()
        ),
        _ => cause.chars().take(LONGEST_MESSAGE).collect(),
    };
    Error::at(file, (error.line() as u64).max(1), cause)
}

impl<'a> Value<'a> {
    /// Counts from the start of the document, so it is for messages only.
    pub(crate) fn line(&self) -> u64 {
        line_after(&self.document.as_bytes()[..self.offset()])
    }

    /// Where the value starts in the document.
    pub(crate) fn offset(&self) -> usize {
        self.text.as_ptr().addr() - self.document.as_ptr().addr()
    }

    /// The value as it is written.
    pub(crate) fn raw(&self) -> &'a str {
        self.text
    }

    pub(crate) fn error(&self, cause: impl ToString) -> Error {
        Error::at(self.file, self.line(), cause)
    }

    fn parse<T: Deserialize<'a>>(&self, wanted: &str) -> Result<T, Error> {
        serde_json::from_str(self.text)
            .map_err(|_| self.error(format!("expected {wanted}, found `{}`", excerpt(self.text))))
    }

    pub(crate) fn is_array(&self) -> bool {
        self.text.starts_with('[')
    }

    pub(crate) fn array(&self) -> Result<Vec<Self>, Error> {
        let items: Vec<&RawValue> = self.parse("a list")?;
        Ok(items.into_iter().map(|item| self.part(item)).collect())
    }

    /// A value within this one.
    fn part(&self, raw: &'a RawValue) -> Self {
        Self { text: raw.get(), ..*self }
    }

    pub(crate) fn object(&self) -> Result<Object<'a>, Error> {
        let Fields(fields) = self.parse("an object")?;
        Ok(self.with_fields(fields))
    }

    fn with_fields(&self, fields: Vec<(String, &'a RawValue)>) -> Object<'a> {
        let fields = fields.into_iter().map(|(key, raw)| (key.trim().to_lowercase(), self.part(raw)));
        Object { value: *self, fields: fields.collect() }
    }

    /// The member that is spelled exactly so, or else in another letter case, unless it is null.
    pub(crate) fn member(&self, key: &str) -> Result<Option<Self>, Error> {
        let Fields(mut fields) = self.parse("an object")?;
        if fields.iter().any(|(name, _)| name == key) {
            fields.retain(|(name, _)| name == key);
        }
        self.with_fields(fields).get(key)
    }

    /// A string, or a number as it is written.
    pub(crate) fn text(&self) -> Result<String, Error> {
        if self.text.starts_with(|c: char| c == '-' || c.is_ascii_digit()) {
            Ok(self.text.to_owned())
        } else {
            self.parse("a string or a number")
        }
    }
}

impl<'a> Object<'a> {
    pub(crate) fn fields(&self) -> &[(String, Value<'a>)] {
        &self.fields
    }

    /// The field, unless it is absent or null.
    pub(crate) fn get(&self, key: &str) -> Result<Option<Value<'a>>, Error> {
        let mut matching = self.fields.iter().filter(|(name, _)| name == key).map(|(_, value)| *value);
        let first = matching.next();
        if let Some(again) = matching.next() {
            return Err(again.error(format!("the field `{key}` is given twice")));
        }
        Ok(first.filter(|value| value.text != "null"))
    }

    pub(crate) fn require(&self, key: &str) -> Result<Value<'a>, Error> {
        self.get(key)?.ok_or_else(|| {
            let found = listed(self.fields.iter().map(|(name, _)| name));
            self.value.error(format!("the field `{key}` is missing: found {found}"))
        })
    }

    pub(crate) fn check_schema(&self) -> Result<(), Error> {
        let Some(schema) = self.get("schema")? else { return Ok(()) };
        check_schema(schema.text).map_err(|cause| schema.error(cause))
    }

    pub(crate) fn text(&self, key: &str) -> Result<Option<String>, Error> {
        self.get(key)?.map(|value| value.text()).transpose()
    }
}

/// An object's fields in order, repeats included, which a map would lose. It is its own visitor.
struct Fields<'a>(Vec<(String, &'a RawValue)>);

impl<'a> Deserialize<'a> for Fields<'a> {
    fn deserialize<D: Deserializer<'a>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Fields(Vec::new()))
    }
}

impl<'a> Visitor<'a> for Fields<'a> {
    type Value = Self;

    fn expecting(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<M: MapAccess<'a>>(mut self, mut map: M) -> Result<Self, M::Error> {
        while let Some(field) = map.next_entry()? {
            self.0.push(field);
        }
        Ok(self)
    }
}

/// Refuses a file from a later release, whose fields may mean something else.
pub(crate) fn check_schema(written: &str) -> Result<(), String> {
    match written.trim_matches('"').parse::<f64>() {
        Ok(schema) if schema <= f64::from(crate::SCHEMA) => Ok(()),
        _ => Err(format!("this release reads schema {}, not `{}`", crate::SCHEMA, excerpt(written))),
    }
}
