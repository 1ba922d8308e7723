//! The double cross: `i_j` is the single cross of (A, B, C) and that of (B, A, C).

use super::lr::{has_line, lineless};
use super::single_cross::{cross, place, sectors_or};
use crate::Node::Facing;
use crate::{Definition, Facts, Kind, Object};

pub(crate) struct DoubleCross;

impl Definition for DoubleCross {
    fn name(&self) -> String {
        "double-cross".into()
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
        let with_second = |i: String| sectors_or("a").into_iter().map(move |j| format!("{i}_{j}"));
        sectors_or("b").into_iter().flat_map(with_second).chain(["dou".into(), "tri".into()]).collect()
    }

    fn classify(&self, points: &[&Object]) -> String {
        let (a, b, c) = (points[0], points[1], points[2]);
        lineless(points).unwrap_or_else(|| format!("{}_{}", cross(a, b, c, "b"), cross(b, a, c, "a")))
    }

    fn translate(&self, name: &str, facts: &mut Facts) {
        let ends = [Facing(1, 0), Facing(0, 1)];
        if has_line(facts, name, &ends) {
            for (end, half) in ends.into_iter().zip(name.split('_')) {
                place(facts, end, half);
            }
        }
    }
}
