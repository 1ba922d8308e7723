//! Right-of-way rules as data, in terms of OPRA_4.

use opra::{BaseRelation, Granularity, Parts, Sector};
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
    /// The sectors in which the vessel sees the other.
    sees: Vec<u32>,
    /// The sectors in which the other sees it.
    seen_in: Vec<u32>,
    /// The ranks at which the rule applies.
    rank: Vec<Rank>,
    turn: Turn,
}

/// How a vessel's priority compares with the other's.
#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Rank {
    Lower,
    Equal,
    Higher,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Turn {
    Starboard,
    Hold,
    Port,
}

impl RuleSet {
    pub fn parse(text: &str) -> Result<Self, String> {
        let set: Self = serde_json::from_str(text).map_err(|error| error.to_string())?;
        for rule in &set.rules {
            for &sector in rule.sees.iter().chain(&rule.seen_in) {
                Sector::new(granularity(), sector).map_err(|error| format!("rule `{}`: {error}", rule.name))?;
            }
        }
        if set.priority.is_empty() {
            return Err("`priority` names no kind of vessel".into());
        }
        Ok(set)
    }

    /// What a vessel does that has this relation to the other, and this rank.
    pub fn turn(&self, relation: BaseRelation, rank: Rank) -> Turn {
        let Parts::Apart(sees, seen_in) = relation.parts() else { return Turn::Hold };
        let rule = self.rules.iter().find(|rule| rule.applies(sees, seen_in, rank));
        rule.map_or(Turn::Hold, |rule| rule.turn)
    }
}

impl Rule {
    fn applies(&self, sees: Sector, seen_in: Sector, rank: Rank) -> bool {
        self.sees.contains(&(sees.get() as u32))
            && self.seen_in.contains(&(seen_in.get() as u32))
            && self.rank.contains(&rank)
    }
}

impl Rank {
    pub fn of(own_priority: i32, other_priority: i32) -> Self {
        match own_priority.cmp(&other_priority) {
            Ordering::Less => Self::Lower,
            Ordering::Equal => Self::Equal,
            Ordering::Greater => Self::Higher,
        }
    }

    /// The other vessel's rank.
    pub fn reverse(self) -> Self {
        match self {
            Self::Lower => Self::Higher,
            Self::Equal => Self::Equal,
            Self::Higher => Self::Lower,
        }
    }
}
