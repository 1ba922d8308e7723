//! Where poses come from, and telling the formats apart by their content.

use super::memory::{self, Column};
use super::table::Table;
use super::{delimited, json, sparq};
#[cfg(feature = "tracks")]
use super::{geojson, gpx, robots, xml};
use crate::poses::options::Options;
use crate::poses::reader::Reader;
use crate::poses::remarks::Remarks;
use crate::poses::results::sink::Sink;
use crate::{Error, Format, Input, text};

/// A format that is read whole has a lower limit than one that streams.
const LARGEST_DOCUMENT_MIB: u64 = 64;

/// A file, or columns in memory.
#[non_exhaustive]
pub enum Source {
    /// A file of any format.
    Input(Input),
    /// Named columns of one length, read as those of a file are. Messages count rows from 1.
    Columns(Vec<(String, Column)>),
}

impl From<Input> for Source {
    fn from(input: Input) -> Self {
        Self::Input(input)
    }
}

impl Source {
    /// What messages call it.
    #[doc(hidden)]
    pub fn name(&self) -> &str {
        match self {
            Self::Input(input) => input.name(),
            Self::Columns(_) => memory::NAME,
        }
    }

    pub(crate) fn title(&self) -> String {
        match self {
            Self::Input(input) => input.title(),
            Self::Columns(_) => memory::NAME.into(),
        }
    }

    /// Hands every entry to `sink`. A file of more than `mebibytes` is refused.
    pub(crate) fn read(self, options: &Options, mebibytes: u64, sink: &mut dyn Sink) -> Result<Remarks, Error> {
        let name = self.name().to_owned();
        let mut reader = Reader::new(&name, options, sink);
        match self {
            Self::Input(input) => read_any_format(input.limited(mebibytes)?, &mut reader)?,
            Self::Columns(columns) => memory::read(&columns, &mut reader)?,
        }
        Ok(reader.into_remarks())
    }
}

#[cfg(not(feature = "tracks"))]
fn read_any_format(input: Input, reader: &mut Reader<'_>) -> Result<(), Error> {
    read_scene_format(input, reader)
}

#[cfg(feature = "tracks")]
fn read_any_format(input: Input, reader: &mut Reader<'_>) -> Result<(), Error> {
    let title = input.title();
    match xml::root(&input) {
        Some(root) if root == "gpx" => return gpx::read(title, &input.into_text(LARGEST_DOCUMENT_MIB)?, reader),
        Some(root) => return Err(Error::of(input.name(), xml::refusal(&root))),
        None => {}
    }
    if let Some(format) = robots::recognise(&input, reader.options) {
        return robots::read(input, format, reader);
    }
    let is_json = Format::bracketed(&input) == Some(Format::Json)
        && delimited::header(&input, reader.subject, reader.options).is_err();
    if !is_json {
        return read_scene_format(input, reader);
    }
    let document = input.into_text(LARGEST_DOCUMENT_MIB)?;
    let values = text::json::values(reader.file, &document)?;
    if values.first().is_some_and(geojson::fits) {
        geojson::read(&title, &document, &values, reader)
    } else {
        json::read(&title, &document, &values, reader)
    }
}

/// Reads one of the formats that are made for scenes: delimited text, JSON or SparQ's lists.
pub(crate) fn read_scene_format(mut input: Input, reader: &mut Reader<'_>) -> Result<(), Error> {
    // A title above a header may start with a bracket, so the header is looked for first.
    let not_delimited = match delimited::header(&input, reader.subject, reader.options) {
        Ok(header) => return delimited::read(&mut input, &header, Table::default(), reader),
        Err(error) => error,
    };
    match Format::bracketed(&input) {
        Some(Format::Sparq) => sparq::read(input, reader),
        Some(_) => {
            let document = input.text()?;
            let values = text::json::values(input.name(), &document)?;
            json::read(&input.title(), &document, &values, reader)
        }
        None => Err(not_delimited),
    }
}
