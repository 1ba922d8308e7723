//! Tries the values that break a claim on the real code, and on exact coordinates.

use super::case::Case;
use super::code::Code;
use super::logic::Values;
use crate::{Check, Failure};
use opra_core::generic::Relation::{self, Apart, Same};
use opra_geom::{ExactPoint, classify_triple};
use opra_relation::{Granularity, Triple};
use serde::Serialize;
use std::sync::atomic::{AtomicBool, Ordering};

/// The literal form takes time in proportion to m. This many tries times m take a second or two.
const MOST_WORK: usize = 8_000_000;

/// A granularity at which the code is wrong, and how.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Counterexample {
    /// The granularity.
    pub m: u32,
    /// The triple, and coordinates if it is realizable.
    #[serde(flatten)]
    pub failure: Failure,
}

/// What a claim is about, which says how its unknowns make a triple.
#[derive(Clone, Copy)]
pub(super) enum Subject {
    Turn,
    Triangle,
    Corner,
    ThreeSpans,
    Case(Case),
    Overflow,
}

/// Fails, with the reason, unless the code is seen to be wrong at or near these values.
pub(super) fn confirm(
    code: Code,
    subject: Subject,
    values: &Values,
    stop: &AtomicBool,
) -> Result<Counterexample, String> {
    let stated = values.iter().filter(|(name, _)| !name.contains(|letter: char| letter.is_ascii_digit()));
    let place = stated.map(|(name, value)| format!("{name} = {value}")).collect::<Vec<_>>().join(", ");
    let Some(m) = u32::try_from(values["m"]).ok().and_then(|m| Granularity::new(m).ok()) else {
        return Err(format!("the claim fails at {place}, which is past the largest m that can be run"));
    };
    let sector = |name: &str| m.sector(values[name] as i32).get();
    // A lemma can fail where the predicate happens to be right, but it is then wrong close by.
    let wrong_near = |suspect: [Relation<i32>; 3]| {
        let tries = nearby(m, suspect).into_iter().take(MOST_WORK / m.get() as usize);
        tries.take_while(|_| !stop.load(Ordering::Relaxed)).find_map(|triple| wrong_answer(code, triple))
    };
    let failure = match subject {
        Subject::Turn => {
            let [i, j, k] = ["i", "j", "k"].map(sector);
            let call = format!("Proposition 2: turn({i}, {j}, {k})");
            wrong_definition(&call, (code.turn.machine)(m, i, j, k), triple(m, [i, j, -k].map(Same)))
        }
        Subject::Triangle => {
            let [i, j, k] = ["i", "j", "k"].map(sector);
            let call = format!("Proposition 3: triangle({i}, {j}, {k})");
            let relations = [Apart(i, 0), Apart(j, 0), Apart(0, k)];
            wrong_definition(&call, (code.triangle.machine)(m, i, j, k), triple(m, relations))
        }
        Subject::Corner => {
            let ([i, s, u], half) = (["i", "s", "u"].map(sector), 2 * m.get() as i32);
            let v = if u < half { 1 } else { -1 };
            wrong_near([Apart(i, 0), Apart(v, 0), Apart(s, half - u - v)])
        }
        Subject::ThreeSpans => {
            let span = |corner| ["centre", "slack"].map(|part| sector(&format!("{corner}_{part}")));
            let [[u, s], [v, j], [w, l]] = ["u", "v", "w"].map(span);
            wrong_near([Apart(u + s, j), Apart(v + j, l), Apart(s, w + l)])
        }
        Subject::Case(case) => wrong_near(case.triple(sector)),
        Subject::Overflow => {
            let detail = format!("a number cannot be shown to fit 32 bits at {place}");
            Some(Failure { check: Check::Overflow, triple: None, detail, points: Vec::new() })
        }
    };
    let unconfirmed = || format!("the argument fails at {place}, though the code agrees with geometry there");
    Ok(Counterexample { m: m.get(), failure: failure.ok_or_else(unconfirmed)? })
}

/// The triples whose sectors differ from these by at most 1, the nearest first.
fn nearby(m: Granularity, relations: [Relation<i32>; 3]) -> Vec<Triple> {
    let offsets = |number: i32| [1, 3, 9, 27, 81, 243].map(|digit| number / digit % 3 - 1);
    let mut moves: Vec<[i32; 6]> = (0..729).map(offsets).collect();
    moves.sort_by_key(|offsets| offsets.iter().filter(|&&offset| offset != 0).count());
    let moved = |offsets: [i32; 6], pair: usize| match relations[pair] {
        Apart(i, j) => Apart(i + offsets[pair], j + offsets[pair + 3]),
        Same(i) => Same(i + offsets[pair]),
    };
    moves.into_iter().map(|offsets| triple(m, [0, 1, 2].map(|pair| moved(offsets, pair)))).collect()
}

fn wrong_answer(code: Code, triple: Triple) -> Option<Failure> {
    let points = witness(triple);
    let forms = [("literal", code.literal), ("constant-time", code.constant)];
    let (form, _) = forms.iter().find(|(_, form)| (form.machine)(triple) == points.is_empty())?;
    let (check, detail) = if points.is_empty() {
        (Check::Soundness, format!("the {form} form admits it, but no configuration has it"))
    } else {
        (Check::Completeness, format!("it is realizable, but the {form} form rejects it"))
    };
    Some(Failure { check, triple: Some(triple), detail, points })
}

/// The call should return true exactly if the triple is realizable.
fn wrong_definition(call: &str, answer: bool, triple: Triple) -> Option<Failure> {
    let points = witness(triple);
    let (expected, article) = if points.is_empty() { (false, "no") } else { (true, "a") };
    let detail = format!("{call} should be {expected}, as {article} configuration has this triple");
    (answer != expected).then_some(Failure { check: Check::Proposition, triple: Some(triple), detail, points })
}

pub(super) fn triple(m: Granularity, relations: [Relation<i32>; 3]) -> Triple {
    let [ab, bc, ac] = relations.map(|relation| match relation {
        Apart(i, j) => m.apart(i, j),
        Same(i) => m.same(i),
    });
    Triple::new(ab, bc, ac).expect("one granularity")
}

/// Exact coordinates that have the triple, or none if it is impossible.
fn witness(triple: Triple) -> Vec<String> {
    let points = opra_geom::witness(triple).filter(|points| classify_triple(triple.m(), points) == triple);
    points.iter().flatten().map(ExactPoint::to_string).collect()
}
