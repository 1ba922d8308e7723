//! The single cross: C's OPRA_2 sector from B, for one who comes from A.

use super::lr::{has_line, lineless};
use crate::Node::{At, Facing};
use crate::{Definition, Facts, Kind, Node, Object};

pub(crate) struct SingleCross;

/// The eight sectors, and the name for C at the cross itself.
pub(super) fn sectors_or(at_cross: &str) -> Vec<String> {
    (0..8).map(|sector: i32| sector.to_string()).chain([at_cross.to_owned()]).collect()
}

pub(super) fn cross(from: &Object, at: &Object, point: &Object, at_cross: &str) -> String {
    at.to(point).sector(2, &from.to(at)).map_or(at_cross.to_owned(), |sector| sector.to_string())
}

/// Translates a name of [`cross`], for an o-point at the cross that looks back.
pub(super) fn place(facts: &mut Facts, looking_back: Node, name: &str) {
    facts.sees(looking_back, name.parse().ok().map(|sector: i32| sector + 4), At(2));
}

impl Definition for SingleCross {
    fn name(&self) -> String {
        "single-cross".into()
    }

    fn objects(&self) -> Kind {
        Kind::Point
    }

    fn arity(&self) -> usize {
        3
    }

    fn m(&self) -> u32 {
        2
    }

    fn spellings(&self) -> Vec<String> {
        [sectors_or("b"), vec!["dou".into(), "tri".into()]].concat()
    }

    fn classify(&self, points: &[&Object]) -> String {
        lineless(points).unwrap_or_else(|| cross(points[0], points[1], points[2], "b"))
    }

    fn translate(&self, name: &str, facts: &mut Facts) {
        if has_line(facts, name, &[Facing(1, 0)]) {
            place(facts, Facing(1, 0), name);
        }
    }
}
