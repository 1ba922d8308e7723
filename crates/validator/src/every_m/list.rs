//! Every obligation, with its name and its claim in words. A lemma is listed for unknowns, which is
//! what lets later obligations use it for any terms.

use super::case::Case;
use super::code::Code;
use super::counterexample::Subject;
use super::given::{real, whole};
use super::logic::{Implication, Term};
use super::obligation::Obligation;
use super::spans::{self, Span};
use super::{lemmas, theorem};
use opra_relation::Granularity;

pub fn all(code: Code) -> Vec<Obligation> {
    let mut obligations = turn_lemmas(code);
    obligations.extend(triangle_lemmas(code));
    obligations.extend(corner_lemmas(code));
    obligations.extend(span_lemmas(code));
    obligations.extend(the_theorem(code));
    obligations.extend(overflow(code));
    obligations
}

fn turn_lemmas(code: Code) -> Vec<Obligation> {
    let mut obligations = vec![
        Obligation {
            name: "turn-complete".into(),
            claim: "If angles from i, j and k add up to 0, turn(i, j, k)".into(),
            state: Box::new(|code| lemmas::turn_complete(code.turn, any_angles(), any_sectors())),
            subject: Subject::Turn,
            code,
        },
        Obligation {
            name: "turn-sound".into(),
            claim: "If turn(i, j, k), some angles from i, j and k add up to 0".into(),
            state: Box::new(|code| lemmas::turn_sound(code.turn, any_sectors())),
            subject: Subject::Turn,
            code,
        },
    ];
    for (fixed, letter) in ["i", "j", "k"].into_iter().enumerate() {
        obligations.push(Obligation {
            name: format!("turn-any-angle-of-{letter}"),
            claim: format!("If turn(i, j, k), any angle from {letter} adds up to 0 with some from the other two"),
            state: Box::new(move |code| lemmas::turn_from_any_angle(code.turn, any_sectors(), fixed, real("alpha"))),
            subject: Subject::Turn,
            code,
        });
    }
    obligations
}

fn triangle_lemmas(code: Code) -> Vec<Obligation> {
    vec![
        Obligation {
            name: "triangle-complete".into(),
            claim: "If a triangle has its angles in i, j and k, triangle(i, j, k)".into(),
            state: Box::new(|code| lemmas::triangle_complete(code.triangle, any_angles(), any_sectors())),
            subject: Subject::Triangle,
            code,
        },
        Obligation {
            name: "triangle-sound".into(),
            claim: "If triangle(i, j, k), some triangle has its angles in i, j and k".into(),
            state: Box::new(|code| lemmas::triangle_sound(code.triangle, any_sectors())),
            subject: Subject::Triangle,
            code,
        },
    ]
}

fn corner_lemmas(code: Code) -> Vec<Obligation> {
    vec![
        Obligation {
            name: "corner-complete".into(),
            claim: "If a heading sees two lines in i and s, and their angle is in u, turn(u, -i, s)".into(),
            state: Box::new(|code| {
                lemmas::corner_complete(code.turn, any_lines(), real("heading"), any_view(), whole("u"))
            }),
            subject: Subject::Corner,
            code,
        },
        Obligation {
            name: "corner-sound".into(),
            claim: "If turn(u, -i, s), and the angle of two lines is in u, some heading sees them in i and s".into(),
            state: Box::new(|code| lemmas::corner_sound(code.turn, any_lines(), any_view(), whole("u"))),
            subject: Subject::Corner,
            code,
        },
    ]
}

fn span_lemmas(code: Code) -> Vec<Obligation> {
    vec![
        Obligation {
            name: "span-complete".into(),
            claim: "If turn(u, -i, s), the span of i and s has u".into(),
            state: Box::new(|code| spans::span_complete(code.turn, any_view(), whole("u"))),
            subject: Subject::Corner,
            code,
        },
        Obligation {
            name: "span-sound".into(),
            claim: "If the span of i and s has u, turn(u, -i, s)".into(),
            state: Box::new(|code| spans::span_sound(code.turn, any_view(), whole("u"))),
            subject: Subject::Corner,
            code,
        },
        Obligation {
            name: "three-spans-complete".into(),
            claim: "If triangle(u, v, w) for members of three spans, hold_triangle is true of them".into(),
            state: Box::new(|code| spans::three_spans_complete(code.triangle, any_spans(), any_corners())),
            subject: Subject::ThreeSpans,
            code,
        },
        Obligation {
            name: "three-spans-sound".into(),
            claim: "If hold_triangle is true of three spans, triangle(u, v, w) for some of their members".into(),
            state: Box::new(|code| spans::three_spans_sound(code.triangle, any_spans())),
            subject: Subject::ThreeSpans,
            code,
        },
    ]
}

/// One of the four implications of the theorem: if `from` a triple, `to` it.
struct Direction {
    name: &'static str,
    from: &'static str,
    to: &'static str,
    state: fn(Code, Case) -> Implication,
}

const GEOMETRY: &str = "three o-points have";
const LITERAL: &str = "the literal form admits";
const CONSTANT: &str = "the constant-time form admits";

const DIRECTIONS: [Direction; 4] = [
    Direction { name: "literal-complete", from: GEOMETRY, to: LITERAL, state: theorem::literal_complete },
    Direction { name: "literal-sound", from: LITERAL, to: GEOMETRY, state: theorem::literal_sound },
    Direction { name: "constant-complete", from: LITERAL, to: CONSTANT, state: theorem::constant_complete },
    Direction { name: "constant-sound", from: CONSTANT, to: LITERAL, state: theorem::constant_sound },
];

/// Each direction in each case.
fn the_theorem(code: Code) -> Vec<Obligation> {
    let mut obligations = Vec::new();
    for Direction { name, from, to, state } in DIRECTIONS {
        for case in Case::all() {
            let proviso = if case.shared_positions() == 0 { ", given the lemmas" } else { "" };
            obligations.push(Obligation {
                name: format!("{name}-{}", case.name()),
                claim: format!("If {from} {case}, {to} it{proviso}"),
                state: Box::new(move |code| state(code, case)),
                subject: Subject::Case(case),
                code,
            });
        }
    }
    obligations
}

fn overflow(code: Code) -> Vec<Obligation> {
    let no_overflow = |function: &str, state: fn(Code) -> Implication| Obligation {
        name: format!("{function}-no-overflow"),
        claim: format!("Up to m = {}, every number that it computes fits 32 bits", Granularity::MAX),
        state: Box::new(state),
        subject: Subject::Overflow,
        code,
    };
    vec![
        no_overflow("turn", |code| theorem::definition_fits(code.turn)),
        no_overflow("triangle", |code| theorem::definition_fits(code.triangle)),
        no_overflow("literal", |code| theorem::predicate_fits(code.literal)),
        no_overflow("constant", |code| theorem::predicate_fits(code.constant)),
    ]
}

// The unknowns of the lemmas. `counterexample` reads their values by these names.

fn any_sectors() -> [Term; 3] {
    ["i", "j", "k"].map(whole)
}

fn any_corners() -> [Term; 3] {
    ["u", "v", "w"].map(whole)
}

fn any_view() -> [Term; 2] {
    ["i", "s"].map(whole)
}

fn any_angles() -> [Term; 3] {
    ["alpha", "beta", "gamma"].map(real)
}

fn any_lines() -> [Term; 2] {
    ["first_line", "second_line"].map(real)
}

fn any_spans() -> [Span; 3] {
    let span = |corner| Span { centre: whole(&format!("{corner}_centre")), slack: whole(&format!("{corner}_slack")) };
    ["u", "v", "w"].map(span)
}
