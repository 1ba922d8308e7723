//! The answer of `witness`.

use crate::Error;
use opra_formats::scene::{Placed, points_to_json};
use opra_formats::{SCHEMA, svg};
use opra_relation::{BaseRelation, Granularity, Triple};
use serde::{Serialize, Serializer};
use serde_json::json;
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
    let [ab, bc, ac] =
        names.map(|name| BaseRelation::parse(m, name.trim().trim_start_matches('(').trim_end_matches(')')));
    let triple = Triple::new(ab?, bc?, ac?)?;
    let reason = match opra_core::derive(triple) {
        Ok(derivation) => derivation.to_string(),
        Err(rejection) => return Ok(Witness { triple, points: Vec::new(), reason: rejection.to_string() }),
    };
    let wrong =
        || Error::Request("the algorithm admits this triple, but its witness is wrong: please report this".into());
    let points = opra_geom::witness_from(triple, opra_core::corners(triple)).ok_or_else(wrong)?;
    let points = ["A", "B", "C"].into_iter().zip(&points).map(|(id, point)| Placed::exact(id, point, 0)).collect();
    Ok(Witness { triple, points, reason })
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
        self.points.iter().try_for_each(|point| {
            let [x, y, heading] = point.formulas().unwrap_or_default();
            write!(f, "\n{point}   exactly ({x}, {y}) heading {heading}")
        })
    }
}

impl Serialize for Witness {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (triple, realizable) = (self.triple, self.is_realizable());
        let names = [triple.ab(), triple.bc(), triple.ac()].map(|relation| relation.to_string());
        let key = if realizable { "derivation" } else { "reason" };
        let mut fields = json!({"schema": SCHEMA, "m": triple.m().get(), "triple": names, "realizable": realizable, key: self.reason});
        fields["corners"] = json!(opra_core::corners(triple).map(|corners| corners.map(|corner| corner.get())));
        points_to_json(&self.points).into_iter().for_each(|(key, value)| fields[key] = value);
        fields.serialize(serializer)
    }
}
