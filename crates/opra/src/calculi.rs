//! Other calculi of direction: OPRA*_m, LR, the single and double cross, dipoles and cardinal directions.
//!
//! This module has what defines them. To add one, implement [`Definition`]. To ask questions in one,
//! use [`any`](crate::any); the functions here are its namesakes, for the types of this module.
//!
//! ```
//! use opra::calculi::{self, Calculus, Network};
//!
//! // Seen from O, each of A, B and C is left of the one before. So they surround O, and A, C, B is a right turn.
//! let mut network = Network::new(&Calculus::named("lr", None)?, "a pinwheel");
//! for objects in [["O", "A", "B"], ["O", "B", "C"], ["O", "C", "A"], ["A", "C", "B"]] {
//!     network.add(&objects, "l")?;
//! }
//! assert_eq!(calculi::realize(&network, &opra::Options::default())?.verdict, opra::Verdict::Inconsistent);
//! # Ok::<(), opra::Error>(())
//! ```

use crate::answer::{Verdict, text_of};
use crate::options::Options;
use crate::poses::{QualifyOptions, qualify_exactly};
pub use opra_calculi::{
    Calculus, Constraint, Definition, Entries, Error, Facts, Kind, Network, Node, Object, Operation, Results, Table,
    Translation, Vector, check_table, check_translation,
};
use opra_check::Certificate;
pub use opra_formats::figure::Figure;
pub use opra_formats::network::read_in as read_networks;
use opra_formats::network::{Json, Record, Row, Writer};
use opra_formats::scene::Unit;
use opra_formats::{Format, Input};
use opra_relation::excerpt;
use serde::{Serialize, Serializer};
use serde_json::{Map, Value};
use std::fmt;
use std::io::{self, Write};

/// [`any::realize`](crate::any::realize), always with a certificate.
pub fn realize(network: &Network, options: &Options) -> Result<Answer, crate::Error> {
    let options = Options { certify: true, ..options.clone() };
    crate::questions::realize(&network.clone().into(), &options).map(Answer::of)
}

/// Objects that have an entry of composition, given as two operands and a result, or why there are none.
pub fn witness(calculus: &Calculus, names: [&str; 3], options: &Options) -> Result<Answer, crate::Error> {
    crate::witness::of_entry(calculus, names, &options.limits).map(Answer::of)
}

/// [`any::qualify`](crate::any::qualify) without its remarks. `unit` is that of the headings of o-points.
pub fn qualify(input: Input, calculus: &Calculus, unit: Option<Unit>) -> Result<Vec<Answer>, crate::Error> {
    let mut options = QualifyOptions::default();
    options.reading.unit = unit;
    let (answers, _) = qualify_exactly(input.into(), calculus, &options)?;
    Ok(answers.into_iter().map(Answer::of).collect())
}

/// The parts of an [`opra::Answer`](crate::Answer) on a network of another calculus.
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
    /// The proof of the verdict, from `realize`. It is about the network's [`Translation`], if it has one.
    pub certificate: Option<Certificate>,
    fields: Map<String, Value>,
}

impl Answer {
    fn of(answer: crate::Answer) -> Self {
        Self {
            network: answer.any_network().into_other().expect("the question was in another calculus"),
            figure: answer.figure().cloned(),
            fields: answer.to_fields(),
            verdict: answer.verdict,
            notes: answer.notes,
            certificate: answer.certificate,
        }
    }

    /// The name of the relation that the figure gives these objects, whether or not they were constrained.
    pub fn relation(&self, objects: &[&str]) -> Result<String, crate::Error> {
        let figure = self.figure.as_ref().ok_or_else(|| crate::Error::Request("there are no coordinates".into()))?;
        let mut placed = Vec::new();
        for name in objects {
            let place = figure.ids.iter().position(|id| id == name).ok_or_else(|| crate::Error::no_node(name))?;
            placed.push(&figure.objects[place]);
        }
        let calculus = self.network.calculus();
        Ok(calculus.spell(&[calculus.classify(&placed)?]))
    }

    /// A picture of the objects, if there are any.
    pub fn to_svg(&self) -> Option<String> {
        let calculus = self.network.calculus();
        let title = format!("{} ({}, {})", excerpt(self.network.name()), calculus.name(), self.verdict);
        Some(self.figure.as_ref()?.to_svg(calculus.m(), &title))
    }

    /// Writes the verdict, the notes and the constraints. GQR's format cannot hold a ternary calculus.
    pub fn write<W: Write>(&self, writer: &mut Writer<W>) -> io::Result<()> {
        writer.write_in(&self.network, self.verdict.word(), &self.notes, &self.fields)
    }

    /// What the command prints for it.
    pub fn to_text(&self, format: Format) -> Result<String, crate::Error> {
        Ok(text_of(format, |writer| self.write(writer))?)
    }
}

impl fmt::Display for Answer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.to_text(Format::Sparq).map_err(|_| fmt::Error)?.trim_end())
    }
}

impl Serialize for Answer {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let network = self.network.clone().into();
        let mut record = Record::of(&network, self.verdict.word());
        record.fields = self.fields.clone();
        Json::new(&record, &mut Row::all_of(&network)).serialize(serializer)
    }
}
