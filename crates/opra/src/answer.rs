//! A verdict on a network, with all that is printed beside it.

use crate::{Error, Verdict};
use opra_check::Certificate;
use opra_formats::network::{Record, Writer, constraints_to_json};
use opra_formats::scene::{Placed, points_to_json, to_csv};
use opra_formats::{Format, svg};
use opra_reason::{LocalLabels, Reasoner, certified};
use opra_relation::{BaseRelation, Granularity, Network, RelationSet, excerpt};
use serde::{Serialize, Serializer};
use serde_json::{Map, Value};
use std::io::{self, Write};

/// The answer of [`close`](crate::close), [`solve`](crate::solve) or [`realize`](crate::realize()).
/// It serializes to the command's JSON.
#[derive(Clone, Debug)]
pub struct Answer {
    /// What is known.
    pub verdict: Verdict,
    /// Reasons and caveats, for people.
    pub notes: Vec<String>,
    /// It has every node of the network that was asked about.
    network: Network,
    body: Body,
    drawing: Option<Drawing>,
    certificate: Option<Certificate>,
    fields: Map<String, Value>,
}

/// Where an answer's constraints are.
#[derive(Clone, Debug)]
enum Body {
    Network,
    /// In the network, as the few that are enough for the verdict.
    Explanation,
    /// Here, which takes far less memory than a constraint for every pair.
    Labels(Labels),
}

#[derive(Clone, Debug)]
pub(crate) enum Labels {
    All(Box<Reasoner>),
    Local(Box<LocalLabels>),
}

impl Labels {
    fn get(&self, from: usize, to: usize) -> Option<RelationSet> {
        match self {
            Self::All(labels) => Some(labels.label(from, to)),
            Self::Local(labels) => labels.label(from, to),
        }
    }

    fn informative(&self) -> impl Iterator<Item = (usize, usize, RelationSet)> {
        let labels: Box<dyn Iterator<Item = _>> = match self {
            Self::All(labels) => Box::new(labels.labels()),
            Self::Local(labels) => Box::new(labels.labels()),
        };
        labels.filter(|(_, _, label): &(usize, usize, RelationSet)| !label.is_universal())
    }
}

/// A solution, exact or not, and the relation that it gives each constrained pair.
#[derive(Clone, Debug)]
pub(crate) struct Drawing {
    pub(crate) points: Vec<Placed>,
    pub(crate) relations: Vec<(usize, usize, BaseRelation)>,
}

impl Answer {
    pub(crate) fn new(verdict: Verdict, network: Network) -> Self {
        Self {
            verdict,
            notes: Vec::new(),
            network,
            body: Body::Network,
            drawing: None,
            certificate: None,
            fields: Map::new(),
        }
    }

    pub(crate) fn of_labels(verdict: Verdict, network: &Network, labels: Labels) -> Self {
        Self { body: Body::Labels(labels), ..Self::new(verdict, network.with_only(&[])) }
    }

    /// `unknown`, with the network as it was given.
    pub(crate) fn unknown(network: &Network, reason: &str) -> Self {
        Self::new(Verdict::Unknown, network.clone()).because(reason)
    }

    /// Adds a note, which JSON has as `reason`.
    pub(crate) fn because(self, reason: &str) -> Self {
        self.noting(reason.to_owned()).with("reason", reason.into())
    }

    pub(crate) fn noting(mut self, note: String) -> Self {
        self.notes.push(note);
        self
    }

    pub(crate) fn with(mut self, field: &str, value: Value) -> Self {
        self.fields.insert(field.to_owned(), value);
        self
    }

    /// Shows these constraints of the network, if given, which are enough for the verdict.
    pub(crate) fn explained_by(self, network: &Network, places: Option<Vec<usize>>) -> Self {
        let Some(places) = places else { return self };
        let note = format!("these {} of its {} constraints are enough", places.len(), network.constraints().len());
        let network = network.with_only(&places);
        let explanation = constraints_to_json(&network);
        Self { network, body: Body::Explanation, ..self.noting(note).with("explanation", explanation) }
    }

    pub(crate) fn certified_by(self, certificate: Option<Certificate>) -> Self {
        Self { certificate, ..self }
    }

    pub(crate) fn drawn_as(mut self, drawing: Drawing) -> Self {
        self.notes.extend(drawing.points.iter().map(Placed::to_string));
        self.fields.extend(points_to_json(&drawing.points));
        Self { drawing: Some(drawing), ..self }
    }

    /// The granularity.
    pub fn m(&self) -> Granularity {
        self.network.m()
    }

    /// The name of the network that was asked about.
    pub fn name(&self) -> &str {
        self.network.name()
    }

    /// A field that the JSON has beyond the network and its verdict, such as `reason` or `scenarios`.
    pub fn field(&self, name: &str) -> Option<&Value> {
        self.fields.get(name)
    }

    /// The relations from one node to another that the answer's [`network`](Self::network) allows.
    pub fn label(&self, from: &str, to: &str) -> Result<RelationSet, Error> {
        let node = |name: &str| self.network.find_node(name).ok_or_else(|| Error::no_node(name));
        let (from, to, m) = (node(from)?, node(to)?, self.network.m());
        if let Body::Labels(labels) = &self.body
            && let Some(label) = labels.get(from, to)
        {
            return Ok(label);
        }
        let mut label = if from == to { RelationSet::single(m.same(0))? } else { RelationSet::universal(m)? };
        for constraint in self.network.constraints() {
            if (constraint.from, constraint.to) == (from, to) {
                label = label.intersection(&constraint.relations)?;
            } else if (constraint.to, constraint.from) == (from, to) {
                label = label.intersection(&opra_core::converse_set(&constraint.relations))?;
            }
        }
        Ok(label)
    }

    /// The answer's constraints: the closed labels, the scenario, or the relations of the coordinates.
    /// Those of an `inconsistent` are inconsistent too, and those of an `unknown` are the given ones.
    pub fn network(&self) -> Network {
        let mut network = self.network.clone();
        if let Body::Labels(labels) = &self.body {
            for (from, to, label) in labels.informative() {
                network.constrain(from, to, label).expect("the labels are the network's own");
            }
        }
        network
    }

    /// The proof of the verdict. It claims nothing unless one was asked for, and the verdict is
    /// `inconsistent` or `realizable`.
    pub fn certificate(&self) -> Certificate {
        self.certificate.clone().unwrap_or_else(|| certified::nothing(&self.network))
    }

    /// An o-point for each node, if coordinates were found.
    pub fn points(&self) -> &[Placed] {
        self.drawing.as_ref().map_or(&[], |drawing| &drawing.points)
    }

    /// A picture of the coordinates, if there are any.
    pub fn to_svg(&self) -> Option<String> {
        let (m, drawing) = (self.network.m(), self.drawing.as_ref()?);
        let title = format!("{} (m = {m}, {})", excerpt(self.name()), self.verdict);
        Some(svg::draw_scene(m, &title, &drawing.points, &drawing.relations))
    }

    /// The exact coordinates as CSV that reads back as a scene, if they are short rational numbers.
    pub fn to_scene(&self) -> Option<Vec<u8>> {
        to_csv(&self.drawing.as_ref()?.points)
    }

    /// Writes the verdict, the notes and the constraints.
    pub fn write<W: Write>(&self, writer: &mut Writer<W>) -> io::Result<()> {
        let network = match self.body {
            // GQR knows nodes by their numbers, so those that are left out have to stay.
            Body::Explanation if writer.format() != Format::Gqr => {
                &self.network.subset(&Vec::from_iter(0..self.network.constraints().len()))
            }
            _ => &self.network,
        };
        let mut record = Record::new(network.m(), network.name(), network.nodes(), self.verdict.word());
        (record.notes, record.fields) = (self.notes.clone(), self.fields.clone());
        match &self.body {
            Body::Labels(labels) => {
                writer.write(&record, labels.informative().map(|(from, to, label)| (from, to, label.iter().collect())))
            }
            _ => writer.write_network(&record, network),
        }
    }

    /// What the command prints for it.
    pub fn to_text(&self, format: Format) -> String {
        let mut writer = Writer::new(Vec::new(), format);
        self.write(&mut writer).expect("writing to memory cannot fail");
        String::from_utf8_lossy(writer.output()).into_owned()
    }
}

impl Serialize for Answer {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let fields: Value = serde_json::from_str(&self.to_text(Format::Json)).map_err(serde::ser::Error::custom)?;
        fields.serialize(serializer)
    }
}
