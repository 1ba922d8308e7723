//! OPRA*_m: which way B's heading is turned against A's, and then their OPRA_m relation.

use crate::Node::At;
use crate::{Definition, Facts, Kind, Object};
use opra_relation::{BaseRelation, Granularity};

pub(crate) struct OpraStar(pub(crate) Granularity);

/// Parallel, to the left, opposite, to the right.
const TURNS: [char; 4] = ['P', '+', 'O', '-'];

impl Definition for OpraStar {
    fn name(&self) -> String {
        format!("opra-star-{}", self.0)
    }

    fn objects(&self) -> Kind {
        Kind::Oriented
    }

    fn arity(&self) -> usize {
        2
    }

    fn m(&self) -> u32 {
        self.0.get()
    }

    fn spellings(&self) -> Vec<String> {
        self.0.relations().flat_map(|relation| TURNS.map(|turn| format!("{turn}_{relation}"))).collect()
    }

    fn classify(&self, points: &[&Object]) -> String {
        let (a, b, m) = (points[0], points[1], self.m());
        let turn = |m| b.heading.sector(m, &a.heading).unwrap_or(0);
        let relation = match (a.to(b).sector(m, &a.heading), b.to(a).sector(m, &b.heading)) {
            (Some(i), Some(j)) => self.0.apart(i, j),
            _ => self.0.same(turn(m)),
        };
        format!("{}_{relation}", TURNS[turn(1) as usize])
    }

    fn translate(&self, name: &str, facts: &mut Facts) {
        let named = BaseRelation::parse(self.0, &name[2..]).ok();
        facts.relate(At(0), |relation| Some(relation) == named, At(1));
        if let Some(side) = TURNS.iter().position(|&turn| name.starts_with(turn)) {
            facts.turns(At(0), side as i32, At(1));
        }
    }
}
