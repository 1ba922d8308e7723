//! An answer as text, as JSON and as a picture.

use super::examples;
use super::verdict::Verdict;
use super::whole::{Answer, Body};
use opra_calculi::AnyNetwork;
use opra_formats::Format;
use opra_formats::network::{Json, Record, Row, Writer};
use opra_relation::excerpt;
use serde::{Serialize, Serializer};
use serde_json::{Map, Value};
use std::borrow::Cow;
use std::fmt;
use std::io::{self, Write};

impl Answer {
    /// A field that the JSON has beyond the network and its verdict. [`details`](Self::details) has them typed.
    pub fn field(&self, name: &str) -> Option<&Value> {
        self.fields.get_or_init(|| self.to_fields()).get(name)
    }

    pub(crate) fn to_fields(&self) -> Map<String, Value> {
        let explanation = matches!(self.body, Body::Explanation).then(|| Json::constraints_of(&self.network));
        let mut fields = self.details.to_json(explanation);
        if self.details.triple.is_some() {
            fields.insert("realizable".into(), (self.verdict == Verdict::Realizable).into());
        }
        for (name, network) in [("redundant", &self.dropped), ("undecided", &self.undecided)] {
            if let Some(network) = network {
                fields.insert(name.into(), Json::constraints_of(network));
            }
        }
        if let Some(drawing) = &self.drawing {
            fields.extend(drawing.to_json());
        }
        fields
    }

    /// A picture of the coordinates, if there are any, or of each [`example`](Self::example).
    pub fn to_svg(&self) -> Option<String> {
        let calculus = self.calculus();
        let title = format!("{} ({calculus}, {})", excerpt(self.name()), self.verdict);
        if !self.examples.is_empty() {
            return Some(examples::to_svg(&self.examples, &self.network, &title));
        }
        Some(self.drawing.as_ref()?.to_svg(&calculus, &title))
    }

    /// The exact coordinates as CSV that reads back as a scene, if they are short rational numbers.
    pub fn to_scene(&self) -> Option<Vec<u8>> {
        self.drawing.as_ref()?.to_csv()
    }

    /// Writes the verdict, the notes and the constraints.
    pub fn write<W: Write>(&self, writer: &mut Writer<W>) -> io::Result<()> {
        let network = self.shown_network(writer.format());
        let record = self.record(&network, writer.format());
        match &self.body {
            Body::Labels(_) => writer.write_rows(&record, &mut self.rows(&network)),
            _ => writer.write_any(&record, &network),
        }
    }

    /// What the command prints for it. GQR's format cannot hold a ternary calculus, so that gives SparQ's.
    pub fn to_text(&self, format: Format) -> String {
        let fits = Writer::new(io::sink(), format).check(&self.calculus()).is_ok();
        text_of(if fits { format } else { Format::Sparq }, |writer| self.write(writer))
            .expect("writing to memory cannot fail")
    }

    /// An explanation or an excerpt shows only the nodes of its constraints. But GQR knows nodes by their numbers, and
    /// the JSON of another calculus lists them all.
    fn shown_network(&self, format: Format) -> Cow<'_, AnyNetwork> {
        let keeps_nodes = format == Format::Gqr || (format == Format::Json && self.calculus().other().is_some());
        let is_short = match self.body {
            Body::Explanation => true,
            Body::Excerpt => format != Format::Json && self.network.constraints().len() > 0,
            Body::Network | Body::Labels(_) => false,
        };
        if is_short && !keeps_nodes {
            Cow::Owned(self.network.subset(&Vec::from_iter(0..self.network.constraints().len())))
        } else {
            Cow::Borrowed(&self.network)
        }
    }

    fn record<'a>(&self, network: &'a AnyNetwork, format: Format) -> Record<'a> {
        let mut record = Record::of(network, self.verdict.word());
        if format == Format::Json {
            record.fields = self.to_fields();
        } else {
            record.notes = self.notes.clone();
        }
        record
    }

    fn rows<'a>(&'a self, network: &'a AnyNetwork) -> Box<dyn Iterator<Item = Row> + 'a> {
        let Body::Labels(labels) = &self.body else { return Box::new(Row::all_of(network)) };
        Box::new(labels.constraints().map(|(tuple, label)| Row { tuple, relations: label.numbers() }))
    }
}

/// What `write` writes in a format.
pub(crate) fn text_of(
    format: Format,
    write: impl FnOnce(&mut Writer<Vec<u8>>) -> io::Result<()>,
) -> io::Result<String> {
    let mut writer = Writer::new(Vec::new(), format);
    write(&mut writer)?;
    Ok(String::from_utf8_lossy(writer.output()).into_owned())
}

impl fmt::Display for Answer {
    /// As SparQ's list, with the verdict and the notes as comments.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.to_text(Format::Sparq).trim_end())
    }
}

impl Serialize for Answer {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let network = self.shown_network(Format::Json);
        let record = self.record(&network, Format::Json);
        Json::new(&record, &mut self.rows(&network)).serialize(serializer)
    }
}
