//! Tries the values that break a claim on the real code, and on exact coordinates.

use super::case::Case;
use super::code::Code;
use super::listing::{Fault, Mismatch, mismatch_of_pair, mismatch_of_sets, wrong_visit};
use super::logic::Values;
use crate::report::{Check, Failure};
use opra_core::generic::Relation::{self, Apart, Same};
use opra_geom::{ExactPoint, classify_triple};
use opra_relation::{Granularity, Triple};
use serde::Serialize;
use std::sync::atomic::{AtomicBool, Ordering};

/// The literal form takes time in proportion to m. This many tries times m take a second or two.
const MOST_WORK: usize = 8_000_000;

/// A composition is up to some tens of m long. This many of them times m take a second or two.
const MOST_COMPOSING: usize = 400_000;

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
    Composition(Case),
    Overflow,
    /// It is not about the code.
    Mathematics,
}

/// Fails, with the reason, unless the code is seen to be wrong at or near these values.
pub(super) fn confirm(
    code: Code,
    subject: Subject,
    values: &Values,
    stop: &AtomicBool,
) -> Result<Counterexample, String> {
    let place = describe(values);
    let Some(m) = u32::try_from(values["m"]).ok().and_then(|m| Granularity::new(m).ok()) else {
        return Err(format!("the claim fails at {place}, which is past the largest m that can be run"));
    };
    let suspect = Suspect { code, m, values, stop };
    let failure = match subject {
        Subject::Turn => suspect.wrong_turn(),
        Subject::Triangle => suspect.wrong_triangle(),
        Subject::Corner => suspect.wrong_near(suspect.triple_with_corner()),
        Subject::ThreeSpans => suspect.wrong_near(suspect.triple_with_spans()),
        Subject::Case(case) => suspect.wrong_near(case.triple(|name| suspect.sector(name))),
        Subject::Composition(case) => suspect.composes_wrongly_near(case.triple(|name| suspect.sector(name))),
        Subject::Mathematics => None,
        Subject::Overflow => {
            let detail = format!("a number cannot be shown to fit 32 bits at {place}");
            Some(Failure { check: Check::Overflow, triple: None, detail, points: Vec::new() })
        }
    };
    match failure {
        Some(failure) => Ok(Counterexample { m: m.get(), failure }),
        None => Err(format!("the argument fails at {place}, though the code agrees with geometry there")),
    }
}

/// The values of the unknowns that the statement names. Those that tracing has made up have digits in their names.
fn describe(values: &Values) -> String {
    let mut stated = Vec::new();
    for (name, value) in values {
        if !name.contains(|letter: char| letter.is_ascii_digit()) {
            stated.push(format!("{name} = {value}"));
        }
    }
    stated.join(", ")
}

/// The values at which a claim fails.
struct Suspect<'a> {
    code: Code,
    m: Granularity,
    values: &'a Values,
    stop: &'a AtomicBool,
}

impl Suspect<'_> {
    fn sector(&self, name: &str) -> i32 {
        self.m.sector(self.values[name] as i32).get()
    }

    /// `turn(i, j, k)` should hold exactly if three o-points at one position have `s_i s_j s_−k`.
    fn wrong_turn(&self) -> Option<Failure> {
        let [i, j, k] = ["i", "j", "k"].map(|name| self.sector(name));
        let answer = (self.code.turn.machine)(self.m, i, j, k);
        let triple = triple(self.m, [Same(i), Same(j), Same(-k)]);
        wrong_definition(&format!("Proposition 2: turn({i}, {j}, {k})"), answer, triple)
    }

    /// If each o-point faces one of the others, the sector of the second is that of the triangle's angle.
    fn wrong_triangle(&self) -> Option<Failure> {
        let [i, j, k] = ["i", "j", "k"].map(|name| self.sector(name));
        let answer = (self.code.triangle.machine)(self.m, i, j, k);
        let triple = triple(self.m, [Apart(i, 0), Apart(j, 0), Apart(0, k)]);
        wrong_definition(&format!("Proposition 3: triangle({i}, {j}, {k})"), answer, triple)
    }

    /// A sees its lines in i and s. The angles at B and C are such that the one at A has to be in u.
    fn triple_with_corner(&self) -> [Relation<i32>; 3] {
        let [i, s, u] = ["i", "s", "u"].map(|name| self.sector(name));
        let half_turn = 2 * self.m.get() as i32;
        let v = if u < half_turn { 1 } else { -1 };
        let w = half_turn - u - v;
        [Apart(i, 0), Apart(v, 0), Apart(s, w)]
    }

    /// A triple whose corners have about these spans. A slack of 1 puts a line in an open sector.
    fn triple_with_spans(&self) -> [Relation<i32>; 3] {
        let [u, v, w] = ["u_centre", "v_centre", "w_centre"].map(|name| self.sector(name));
        let [s, j, l] = ["u_slack", "v_slack", "w_slack"].map(|name| self.sector(name));
        [Apart(u + s, j), Apart(v + j, l), Apart(s, w + l)]
    }

    /// A lemma can fail where the predicate happens to be right, but it is then wrong close by.
    fn wrong_near(&self, relations: [Relation<i32>; 3]) -> Option<Failure> {
        for offsets in small_moves().into_iter().take(MOST_WORK / self.m.get() as usize) {
            if self.stop.load(Ordering::Relaxed) {
                return None;
            }
            let failure = wrong_answer(self.code, triple(self.m, moved(relations, offsets)));
            if failure.is_some() {
                return failure;
            }
        }
        None
    }

    /// Another visit may make up for a lost one. So whole compositions are compared, here and close by.
    fn composes_wrongly_near(&self, relations: [Relation<i32>; 3]) -> Option<Failure> {
        let moves_of_operands = small_moves().into_iter().filter(|&[_, _, s, _, _, t]| s == 0 && t == 0);
        for offsets in moves_of_operands.take(1 + MOST_COMPOSING / self.m.get() as usize) {
            if self.stop.load(Ordering::Relaxed) {
                return None;
            }
            let near = triple(self.m, moved(relations, offsets));
            let pair = [near.ab(), near.bc()];
            let mismatch = mismatch_of_pair(self.code, pair)
                .or_else(|| mismatch_of_sets(self.code, &[near.ab()], &[near.bc()]))
                .or_else(|| wrong_visit(self.code, pair));
            if let Some(mismatch) = mismatch {
                return Some(wrong_composition(self.code, mismatch));
            }
        }
        None
    }
}

/// Composition and the predicate disagree about a triple. Geometry says which of them is wrong.
pub(super) fn wrong_composition(code: Code, Mismatch { triple, fault, call }: Mismatch) -> Failure {
    if let Some(failure) = wrong_answer(code, triple) {
        return failure;
    }
    let points = witness(triple);
    let truth = if points.is_empty() { "no configuration has it" } else { "it is realizable" };
    let deed = match fault {
        Fault::LeftOut => "leaves it out".to_owned(),
        Fault::Listed => "lists it".to_owned(),
        Fault::Misplaced => "lists it twice, or out of order".to_owned(),
        Fault::Refused(reason) => format!("fails: {reason}"),
    };
    Failure { check: Check::Composition, triple: Some(triple), detail: format!("{truth}, but {call} {deed}"), points }
}

/// Every way to move six sectors by −1, 0 or 1 each. Those that move the fewest come first.
fn small_moves() -> Vec<[i32; 6]> {
    let mut by_count = vec![Vec::new(); 7];
    for number in 0..3_i32.pow(6) {
        // The number's digits in base 3, less 1.
        let offsets: [i32; 6] = std::array::from_fn(|digit| number / 3_i32.pow(digit as u32) % 3 - 1);
        let count = offsets.iter().filter(|&&offset| offset != 0).count();
        by_count[count].push(offsets);
    }
    by_count.concat()
}

/// The first three offsets are for each relation's first sector, and the others for its second.
fn moved(relations: [Relation<i32>; 3], offsets: [i32; 6]) -> [Relation<i32>; 3] {
    std::array::from_fn(|pair| match relations[pair] {
        Apart(i, j) => Apart(i + offsets[pair], j + offsets[pair + 3]),
        Same(i) => Same(i + offsets[pair]),
    })
}

/// The failure, if one of the forms disagrees with geometry about this triple.
fn wrong_answer(code: Code, triple: Triple) -> Option<Failure> {
    let points = witness(triple);
    let is_realizable = !points.is_empty();
    let forms = [("literal", code.literal), ("constant-time", code.constant)];
    let (form, _) = forms.iter().find(|(_, form)| (form.machine)(triple) != is_realizable)?;
    let (check, detail) = if is_realizable {
        (Check::Completeness, format!("it is realizable, but the {form} form rejects it"))
    } else {
        (Check::Soundness, format!("the {form} form admits it, but no configuration has it"))
    };
    Some(Failure { check, triple: Some(triple), detail, points })
}

/// The call should return true exactly if the triple is realizable.
fn wrong_definition(call: &str, answer: bool, triple: Triple) -> Option<Failure> {
    let points = witness(triple);
    let expected = !points.is_empty();
    let article = if expected { "a" } else { "no" };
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
