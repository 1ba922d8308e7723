//! LR, or flip-flop: C as seen from the directed line through A and B.

use crate::Node::{At, Facing};
use crate::{Definition, Facts, Kind, Node, Object, Vector};

pub(crate) struct Lr;

/// Left, right, and along the line: behind, start, inside, end, front.
pub(super) const LETTERS: [char; 7] = ['l', 'r', 'b', 's', 'i', 'e', 'f'];

/// The letter of a point for the line from `start` to `end`, which differ.
pub(super) fn letter(start: &Vector, end: &Vector, point: &Vector) -> char {
    let line = end - start;
    // OPRA_1 sectors along the line: 0 ahead, 1 left, 2 behind, 3 right.
    let from_start = (point - start).sector(1, &line);
    let from_end = (point - end).sector(1, &line);
    match (from_start, from_end) {
        (None, _) => 's',
        (_, None) => 'e',
        (Some(1), _) => 'l',
        (Some(3), _) => 'r',
        (Some(2), _) => 'b',
        (_, Some(2)) => 'i',
        _ => 'f',
    }
}

/// Translates a letter, for two o-points that face each other.
pub(super) fn place(facts: &mut Facts, [start, end]: [Node; 2], letter: char, point: Node) {
    let (from_start, from_end) = match letter {
        'l' => (Some(1), Some(3)),
        'r' => (Some(3), Some(1)),
        'b' => (Some(2), Some(0)),
        's' => (None, Some(0)),
        'i' => (Some(0), Some(0)),
        'e' => (Some(0), None),
        _ => (Some(0), Some(2)),
    };
    facts.sees(start, from_start, point);
    facts.sees(end, from_end, point);
}

/// The name of three points whose first two are one, and so give no line.
pub(super) fn lineless(points: &[&Object]) -> Option<String> {
    let is_first = |other: &Object| points[0].to(other).is_zero();
    is_first(points[1]).then(|| if is_first(points[2]) { "tri" } else { "dou" }.to_owned())
}

/// States whether there is a line. If there is none, it also states all that `viewers` see of C.
pub(super) fn has_line(facts: &mut Facts, name: &str, viewers: &[Node]) -> bool {
    let has_line = !matches!(name, "dou" | "tri");
    let other = if viewers[0] == Facing(0, 1) { At(1) } else { At(0) };
    facts.sees(viewers[0], has_line.then_some(0), other);
    for &viewer in viewers {
        match name {
            "dou" => facts.apart(viewer, At(2)),
            "tri" => facts.sees(viewer, None, At(2)),
            _ => {}
        }
    }
    has_line
}

impl Definition for Lr {
    fn name(&self) -> String {
        "lr".into()
    }

    fn objects(&self) -> Kind {
        Kind::Point
    }

    fn arity(&self) -> usize {
        3
    }

    fn m(&self) -> u32 {
        1
    }

    fn spellings(&self) -> Vec<String> {
        LETTERS.iter().map(char::to_string).chain(["dou".into(), "tri".into()]).collect()
    }

    fn classify(&self, points: &[&Object]) -> String {
        lineless(points).unwrap_or_else(|| letter(&points[0].position, &points[1].position, &points[2].position).into())
    }

    fn translate(&self, name: &str, facts: &mut Facts) {
        let ends = [Facing(0, 1), Facing(1, 0)];
        if has_line(facts, name, &ends) {
            for letter in name.chars() {
                place(facts, ends, letter, At(2));
            }
        }
    }
}
