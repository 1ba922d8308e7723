//! The network of measured poses at one time.

use crate::answer::{Verdict, text_of};
use crate::error::Error;
use opra_calculi::Tuple;
use opra_formats::log::points_to_json;
use opra_formats::network::{self, Json, Record, Writer};
use opra_formats::scene::Placed;
use opra_formats::{Format, svg};
use opra_geom::float::Point;
use opra_relation::{BaseRelation, Granularity, Network, RelationSet, excerpt};
use opra_track::{Label, State, Surface};
use serde::{Serialize, Serializer};
use std::io::{self, Write};

/// Named poses, and the relations that their pairs can have. It serializes to the command's JSON.
#[derive(Clone, Debug)]
pub struct Snapshot {
    /// The scene's title, or the time.
    pub name: String,
    /// The poses' names.
    pub ids: Vec<String>,
    /// What the user should be told about this scene alone.
    pub warnings: Vec<String>,
    pub(crate) m: Granularity,
    pub(crate) surface: Surface,
    pub(crate) states: Vec<State>,
    /// For each pose, its pairs with later ones.
    pub(crate) rows: Vec<Row>,
    /// The pairs that a tolerance changed.
    pub(crate) snapped: usize,
}

/// A scene may have 50 million pairs, so a pair with one relation keeps no label.
#[derive(Clone, Debug, Default)]
pub(crate) struct Row {
    pairs: Vec<(u32, Option<BaseRelation>)>,
    /// For those without a single relation, in order.
    labels: Vec<Label>,
}

impl Row {
    /// Fails if the label would be too long a list.
    pub(crate) fn push(&mut self, m: Granularity, to: usize, label: Label) -> Result<(), opra_relation::Error> {
        let single = label.single();
        if single.is_none() && m.get() > RelationSet::MAX_M {
            return Err(opra_relation::Error::SetTooLarge(m));
        }
        self.pairs.push((to as u32, single));
        if single.is_none() {
            self.labels.push(label);
        }
        Ok(())
    }
}

impl Snapshot {
    /// `realizable`, as the poses themselves show, unless they are on the Earth or a tolerance changed a relation.
    pub fn verdict(&self) -> Verdict {
        if self.notes().is_empty() { Verdict::Realizable } else { Verdict::Approximate }
    }

    /// Why the verdict is `approximate`.
    pub fn notes(&self) -> Vec<String> {
        let mut notes = Vec::new();
        if self.snapped > 0 {
            notes.push(format!("relations changed by the tolerance: {}; the network may be impossible", self.snapped));
        }
        if self.surface == Surface::Earth {
            notes
                .push("the sectors come from geodesics on WGS 84; on a plane the network may be impossible".to_owned());
        }
        notes
    }

    /// The poses, in the order of `ids`.
    pub fn states(&self) -> &[State] {
        &self.states
    }

    /// Each pair as two places in `ids`, and the relations that it can have.
    pub fn pairs(&self) -> impl Iterator<Item = (usize, usize, Vec<BaseRelation>)> + '_ {
        self.labels().map(|(from, to, label)| (from, to, label.relations().collect()))
    }

    /// As [`pairs`](Self::pairs), but with labels, which print short: `15_?`.
    pub fn labels(&self) -> impl Iterator<Item = (usize, usize, Label)> + '_ {
        self.rows.iter().enumerate().flat_map(|(from, row)| {
            let mut labels = row.labels.iter().cloned();
            let mut label = move |single: Option<BaseRelation>| single.map(Label::from).or_else(|| labels.next());
            row.pairs.iter().filter_map(move |&(to, single)| Some((from, to as usize, label(single)?)))
        })
    }

    /// The network, to reason about.
    pub fn network(&self) -> Result<Network, Error> {
        let mut network = Network::new(self.m, &self.name);
        let nodes: Vec<usize> = self.ids.iter().map(|id| network.node(id)).collect();
        for (from, to, label) in self.labels() {
            network.constrain(nodes[from], nodes[to], RelationSet::of(self.m, label.relations())?)?;
        }
        Ok(network)
    }

    /// A picture of the poses, if they are on the plane and have headings.
    pub fn to_svg(&self) -> Option<String> {
        if self.surface != Surface::Plane {
            return None;
        }
        let mut points = Vec::new();
        for (id, state) in self.ids.iter().zip(&self.states) {
            let [x, y] = state.position();
            points.push(Placed::approximate(id, Point::new(x, y, state.heading()?)));
        }
        let relations: Vec<_> =
            self.labels().filter_map(|(from, to, label)| Some((from, to, label.single()?))).collect();
        Some(svg::draw_scene(self.m, &format!("{} (m = {})", excerpt(&self.name), self.m), &points, &relations))
    }

    /// Writes the verdict, the notes and the constraints.
    pub fn write<W: Write>(&self, writer: &mut Writer<W>) -> io::Result<()> {
        let record = self.record(writer.format());
        writer.write_rows(&record, &mut self.written_rows())
    }

    /// What the command prints for it.
    pub fn to_text(&self, format: Format) -> String {
        text_of(format, |writer| self.write(writer)).expect("writing to memory cannot fail")
    }

    fn record(&self, format: Format) -> Record<'_> {
        let mut record = Record::new(self.m, &self.name, &self.ids, self.verdict().word());
        record.notes = self.notes();
        if format == Format::Json {
            record.fields = points_to_json(self.surface, &self.ids, &self.states);
            record.fields.insert("snapped".into(), self.snapped.into());
        }
        record
    }

    fn written_rows(&self) -> impl Iterator<Item = network::Row> + '_ {
        self.labels().map(|(from, to, label)| network::Row {
            tuple: Tuple::pair(from, to),
            relations: label.relations().map(BaseRelation::index).collect(),
        })
    }
}

impl Serialize for Snapshot {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Json::new(&self.record(Format::Json), &mut self.written_rows()).serialize(serializer)
    }
}
