//! The answer of `witness`.

use crate::answer::{Answer, Outcome};
use crate::engine::answer_of_realization;
use crate::error::Error;
use opra_calculi::{AnyCalculus, Calculus, Network, Operation};
use opra_core::Derivation;
use opra_formats::scene::{Placed, points_to_json};
use opra_formats::{SCHEMA, svg};
use opra_reason::Limits;
use opra_relation::{BaseRelation, Granularity, Sector, Triple};
use serde::{Serialize, Serializer};
use serde_json::{Map, json};
use std::fmt;

/// Three o-points that have a triple of relations, or why there are none.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Witness {
    /// What was asked about.
    pub triple: Triple,
    /// A, B and C, checked exactly; or none.
    pub points: Vec<Placed>,
    /// The case of the algorithm that admits the triple, or the condition that rules it out.
    pub reason: String,
}

/// Constructs three o-points with the relations A–B, B–C and A–C, which are given by name.
///
/// ```
/// let m = opra::Granularity::new(2)?;
/// assert!(opra::witness(m, ["0_0", "1_4", "7_7"])?.is_realizable());
/// assert!(!opra::witness(m, ["0_0", "0_0", "0_0"])?.is_realizable());
/// # Ok::<(), opra::Error>(())
/// ```
pub fn witness(m: Granularity, names: [&str; 3]) -> Result<Witness, Error> {
    let [ab, bc, ac] = names.map(|name| BaseRelation::parse(m, bare(name)));
    let triple = Triple::new(ab?, bc?, ac?)?;
    let derivation = match opra_core::derive(triple) {
        Ok(derivation) => derivation,
        Err(rejection) => return Ok(Witness { triple, points: Vec::new(), reason: rejection.to_string() }),
    };
    let wrong =
        || Error::Request("the algorithm admits this triple, but its witness is wrong: please report this".into());
    let points = opra_geom::witness_from(triple, corners_of(derivation)).ok_or_else(wrong)?;
    let points = ["A", "B", "C"].into_iter().zip(&points).map(|(id, point)| Placed::exact(id, point, 0)).collect();
    Ok(Witness { triple, points, reason: derivation.to_string() })
}

fn corners_of(derivation: Derivation) -> Option<[Sector; 3]> {
    if let Derivation::Triangle(corners) = derivation { Some(corners) } else { None }
}

/// A relation may be given as a set of one.
fn bare(name: &str) -> &str {
    name.trim().trim_start_matches('(').trim_end_matches(')')
}

/// A witness in any calculus.
#[derive(Clone, Debug)]
pub enum AnyWitness {
    /// In OPRA, it is constructed.
    Opra(Witness),
    /// In another calculus, it is the answer on the entry's network.
    Other(Box<Answer>),
}

/// Objects that have an entry of composition, given as two operands and a result, or why there are none.
pub fn witness_any(calculus: &AnyCalculus, names: [&str; 3], limits: &Limits) -> Result<AnyWitness, Error> {
    Ok(match calculus {
        AnyCalculus::Opra(m) => AnyWitness::Opra(witness(*m, names)?),
        AnyCalculus::Other(calculus) => AnyWitness::Other(Box::new(of_entry(calculus, names, limits)?)),
    })
}

pub(crate) fn of_entry(calculus: &Calculus, names: [&str; 3], limits: &Limits) -> Result<Answer, Error> {
    let [ab, bc, ac] = names.map(|name| calculus.relation(bare(name)));
    let entry = [ab?, bc?, ac?];
    let network = Network::of_entry(calculus, Operation::Composition, &entry)?;
    let mut answer = answer_of_realization(&network, opra_calculi::witness(calculus, entry, limits)?, false)?;
    answer.details.triple = Some(entry.map(|relation| calculus.relations()[relation].clone()));
    Ok(answer)
}

impl AnyWitness {
    /// Whether objects have the entry.
    pub fn outcome(&self) -> Outcome {
        match self {
            Self::Opra(witness) if witness.is_realizable() => Outcome::Yes,
            Self::Opra(_) => Outcome::No,
            Self::Other(answer) => answer.verdict.outcome(),
        }
    }

    /// A picture of the objects, if there are any.
    pub fn to_svg(&self) -> Option<String> {
        match self {
            Self::Opra(witness) => witness.to_svg(),
            Self::Other(answer) => answer.to_svg(),
        }
    }
}

impl fmt::Display for AnyWitness {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Opra(witness) => witness.fmt(f),
            Self::Other(answer) => answer.fmt(f),
        }
    }
}

impl Serialize for AnyWitness {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Opra(witness) => witness.serialize(serializer),
            Self::Other(answer) => answer.serialize(serializer),
        }
    }
}

impl Witness {
    /// Whether three o-points have the triple.
    pub fn is_realizable(&self) -> bool {
        !self.points.is_empty()
    }

    /// A picture of the o-points, if there are any.
    pub fn to_svg(&self) -> Option<String> {
        let triple = self.triple;
        let relations = [(0, 1, triple.ab()), (1, 2, triple.bc()), (0, 2, triple.ac())];
        self.is_realizable().then(|| svg::draw_scene(triple.m(), &self.title(), &self.points, &relations))
    }

    fn title(&self) -> String {
        let triple = self.triple;
        format!("A {} B,  B {} C,  A {} C  (m = {})", triple.ab(), triple.bc(), triple.ac(), triple.m())
    }
}

impl fmt::Display for Witness {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let verdict = if self.is_realizable() { "realizable" } else { "not realizable" };
        write!(f, "{}\n{verdict}: {}", self.title(), self.reason)?;
        for point in &self.points {
            let [x, y, heading] = point.formulas().unwrap_or_default();
            write!(f, "\n{point}   exactly ({x}, {y}) heading {heading}")?;
        }
        Ok(())
    }
}

impl Serialize for Witness {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let triple = self.triple;
        let names = [triple.ab(), triple.bc(), triple.ac()].map(|relation| relation.to_string());
        let corners =
            opra_core::derive(triple).ok().and_then(corners_of).map(|corners| corners.map(|corner| corner.get()));
        let mut fields = Map::new();
        fields.insert("schema".into(), SCHEMA.into());
        fields.insert("m".into(), triple.m().get().into());
        fields.insert("triple".into(), names.to_vec().into());
        fields.insert("realizable".into(), self.is_realizable().into());
        fields.insert(if self.is_realizable() { "derivation" } else { "reason" }.into(), self.reason.clone().into());
        fields.insert("corners".into(), json!(corners));
        fields.extend(points_to_json(&self.points));
        fields.serialize(serializer)
    }
}
