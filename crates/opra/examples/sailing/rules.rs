//! Right-of-way rules as data, in terms of OPRA_4.

use opra::Parts::Apart;
use opra::{BaseRelation, Granularity, Sector};
use serde::Deserialize;
use std::cmp::Ordering;
use std::collections::BTreeMap;

pub const RIGHT_OF_WAY: &str = include_str!("right-of-way.json");
/// The same, but head-on the vessel with priority turns to port, into the other's way.
pub const WRONG: &str = include_str!("wrong.json");

pub fn granularity() -> Granularity {
    Granularity::new(4).expect("4 is a granularity")
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct RuleSet {
    pub name: String,
    /// By kind of vessel. The higher number has priority.
    pub priority: BTreeMap<String, i32>,
    /// A vessel follows the first rule that applies, and else holds its course.
    rules: Vec<Rule>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Rule {
    name: String,
    /// The sectors in which the vessel sees the other,
    sees: Vec<u32>,
    /// those in which the other sees it,
    seen_in: Vec<u32>,
    /// and how its priority compares with the other's.
    rank: Vec<Rank>,
    turn: Turn,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Rank {
    Lower = -1,
    Equal = 0,
    Higher = 1,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Turn {
    Starboard = -1,
    Hold = 0,
    Port = 1,
}

impl RuleSet {
    pub fn parse(text: &str) -> Result<Self, String> {
        let set: Self = serde_json::from_str(text).map_err(|error| error.to_string())?;
        for rule in &set.rules {
            let check = |&sector: &u32| {
                Sector::new(granularity(), sector).map(drop).map_err(|error| format!("rule `{}`: {error}", rule.name))
            };
            rule.sees.iter().chain(&rule.seen_in).try_for_each(check)?;
        }
        if set.priority.is_empty() { Err("`priority` names no kind of vessel".into()) } else { Ok(set) }
    }

    /// The way to turn, 1 for port and −1 for starboard, for a vessel in this relation to the other.
    pub fn helm(&self, relation: BaseRelation, rank: Ordering) -> f64 {
        let Apart(i, j) = relation.parts() else { return 0.0 };
        let applies = |rule: &&Rule| {
            rule.sees.contains(&(i.get() as u32))
                && rule.seen_in.contains(&(j.get() as u32))
                && rule.rank.iter().any(|&r| r as i8 == rank as i8)
        };
        self.rules.iter().find(applies).map_or(0.0, |rule| f64::from(rule.turn as i8))
    }
}
