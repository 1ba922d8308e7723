//! A verdict on a network of another calculus, with all that is printed beside it.

use crate::{Error, Verdict};
use opra_calculi::Network;
use opra_check::Certificate;
use opra_formats::Format;
use opra_formats::figure::Figure;
use opra_formats::network::Writer;
use opra_relation::excerpt;
use serde::{Serialize, Serializer};
use serde_json::{Map, Value};
use std::fmt;
use std::io::{self, Write};

/// The answer of [`realize`](super::realize()), [`witness`](super::witness()) or [`qualify`](super::qualify()).
/// It serializes to the command's JSON.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Answer {
    /// What is known.
    pub verdict: Verdict,
    /// Reasons and coordinates, for people.
    pub notes: Vec<String>,
    /// The relations of the objects, a few constraints that are inconsistent, or the given ones.
    pub network: Network,
    /// The objects, if some were found.
    pub figure: Option<Figure>,
    /// The proof of the verdict on the network's [`Translation`](super::Translation), from `realize`.
    pub certificate: Option<Certificate>,
    pub(super) fields: Map<String, Value>,
}

impl Answer {
    pub(super) fn new(verdict: Verdict, network: Network) -> Self {
        let fields = Map::from_iter([("points".to_owned(), Value::Array(Vec::new()))]);
        Self { verdict, notes: Vec::new(), network, figure: None, certificate: None, fields }
    }

    /// A picture of the objects, if there are any.
    pub fn to_svg(&self) -> Option<String> {
        let calculus = self.network.calculus();
        let title = format!("{} ({}, {})", excerpt(self.network.name()), calculus.name(), self.verdict);
        Some(self.figure.as_ref()?.to_svg(calculus.m(), &title))
    }

    /// Writes the verdict, the notes and the constraints, in any format but GQR's.
    pub fn write<W: Write>(&self, writer: &mut Writer<W>) -> io::Result<()> {
        writer.write_in(&self.network, self.verdict.word(), &self.notes, &self.fields)
    }

    /// What the command prints for it.
    pub fn to_text(&self, format: Format) -> Result<String, Error> {
        let mut writer = Writer::new(Vec::new(), format);
        self.write(&mut writer)?;
        Ok(String::from_utf8_lossy(writer.output()).into_owned())
    }
}

impl fmt::Display for Answer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.to_text(Format::Sparq).map_err(|_| fmt::Error)?.trim_end())
    }
}

impl Serialize for Answer {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let text = self.to_text(Format::Json).map_err(serde::ser::Error::custom)?;
        serde_json::from_str::<Value>(&text).map_err(serde::ser::Error::custom)?.serialize(serializer)
    }
}
