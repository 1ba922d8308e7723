//! The one mapping from columns to poses.
//!
//! Every format presents itself to a [`Reader`] as [`Table`]s of text. The names of a table's
//! columns give their roles, the roles give a [`Layout`], and each row becomes an [`Entry`] for a [`Sink`].

pub(crate) mod csv;
pub(crate) mod json;
mod layout;
mod names;
mod options;
mod reader;
mod roles;
mod row;
mod sparq;

use crate::{Error, Format, Input};
pub(crate) use layout::Layout;
pub use options::{Options, Unit};
pub(crate) use reader::{Reader, Sink, Table};
pub(crate) use row::Entry;
#[cfg(feature = "tracks")]
pub(crate) use row::Texts;

/// Reads delimited text, JSON or a SparQ scene.
pub(crate) fn read(mut input: Input, reader: &mut Reader<'_>) -> Result<(), Error> {
    match (csv::header(&input, reader.options), Format::bracketed(&input)) {
        (Ok(header), _) => csv::read(&mut input, &header, reader, None),
        (Err(_), Some(Format::Sparq)) => sparq::read(input, reader),
        (Err(_), Some(_)) => {
            let text = input.text()?;
            json::read(&input.title(), &text, &crate::text::json::values(input.name(), &text)?, reader)
        }
        (Err(error), None) => Err(error),
    }
}
