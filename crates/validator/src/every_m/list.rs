//! Every obligation, with its name and its claim in words. A lemma is listed for unknowns, which is
//! what lets later obligations use it for any terms.

use super::case::Case;
use super::code::Code;
use super::counterexample::Subject;
use super::given::{real, whole};
use super::logic::{Implication, Term};
use super::obligation::Obligation;
use super::{lemmas, spans, theorem};
use opra_relation::Granularity;

pub fn all(code: Code) -> Vec<Obligation> {
    let mut list = List { code, obligations: Vec::new() };
    list.turn();
    list.triangle();
    list.corners();
    list.spans();
    list.cases();
    list.overflow();
    list.obligations
}

fn sectors() -> [Term; 3] {
    ["i", "j", "k"].map(whole)
}

fn angles() -> [Term; 3] {
    ["alpha", "beta", "gamma"].map(real)
}

fn lines() -> [Term; 2] {
    ["first_line", "second_line"].map(real)
}

fn view() -> [Term; 2] {
    ["i", "s"].map(whole)
}

fn three_spans() -> [spans::Terms; 3] {
    ["u", "v", "w"].map(|corner| ["centre", "slack"].map(|part| whole(&format!("{corner}_{part}"))))
}

type Direction = fn(Code, Case) -> Implication;

struct List {
    code: Code,
    obligations: Vec<Obligation>,
}

impl List {
    fn add(
        &mut self,
        name: &str,
        claim: &str,
        subject: Subject,
        state: impl Fn(Code) -> Implication + Send + Sync + 'static,
    ) {
        self.obligations.push(Obligation::new(name, claim, self.code, subject, Box::new(state)));
    }

    fn turn(&mut self) {
        let claim = "If angles from i, j and k add up to 0, turn(i, j, k)";
        self.add("turn-complete", claim, Subject::Turn, |code| lemmas::turn_complete(code.turn, angles(), sectors()));
        let claim = "If turn(i, j, k), some angles from i, j and k add up to 0";
        self.add("turn-sound", claim, Subject::Turn, |code| lemmas::turn_sound(code.turn, sectors()));
        for (fixed, letter) in ["i", "j", "k"].into_iter().enumerate() {
            let claim = format!("If turn(i, j, k), any angle from {letter} adds up to 0 with some from the other two");
            self.add(&format!("turn-any-angle-of-{letter}"), &claim, Subject::Turn, move |code| {
                lemmas::turn_from_any_angle(code.turn, sectors(), fixed, real("alpha"))
            });
        }
    }

    fn triangle(&mut self) {
        let claim = "If a triangle has its angles in i, j and k, triangle(i, j, k)";
        self.add("triangle-complete", claim, Subject::Triangle, |code| {
            lemmas::triangle_complete(code.triangle, angles(), sectors())
        });
        let claim = "If triangle(i, j, k), some triangle has its angles in i, j and k";
        self.add("triangle-sound", claim, Subject::Triangle, |code| lemmas::triangle_sound(code.triangle, sectors()));
    }

    fn corners(&mut self) {
        let claim = "If a heading sees two lines in i and s, and their angle is in u, turn(u, -i, s)";
        self.add("corner-complete", claim, Subject::Corner, |code| {
            lemmas::corner_complete(code.turn, lines(), real("heading"), view(), whole("u"))
        });
        let claim = "If turn(u, -i, s), and the angle of two lines is in u, some heading sees them in i and s";
        self.add("corner-sound", claim, Subject::Corner, |code| {
            lemmas::corner_sound(code.turn, lines(), view(), whole("u"))
        });
    }

    fn spans(&mut self) {
        let claim = "If turn(u, -i, s), the span of i and s has u";
        self.add("span-complete", claim, Subject::Corner, |code| spans::span_complete(code.turn, view(), whole("u")));
        let claim = "If the span of i and s has u, turn(u, -i, s)";
        self.add("span-sound", claim, Subject::Corner, |code| spans::span_sound(code.turn, view(), whole("u")));
        let claim = "If triangle(u, v, w) for members of three spans, hold_triangle is true of them";
        self.add("three-spans-complete", claim, Subject::ThreeSpans, |code| {
            spans::three_spans_complete(code.triangle, three_spans(), ["u", "v", "w"].map(whole))
        });
        let claim = "If hold_triangle is true of three spans, triangle(u, v, w) for some of their members";
        self.add("three-spans-sound", claim, Subject::ThreeSpans, |code| {
            spans::three_spans_sound(code.triangle, three_spans())
        });
    }

    fn cases(&mut self) {
        let (literal, constant) = ("the literal form admits", "the constant-time form admits");
        let directions: [(_, _, _, Direction); 4] = [
            ("literal-complete", "three o-points have", literal, theorem::literal_complete),
            ("literal-sound", literal, "three o-points have", theorem::literal_sound),
            ("constant-complete", literal, constant, theorem::constant_complete),
            ("constant-sound", constant, literal, theorem::constant_sound),
        ];
        for (name, first, second, state) in directions {
            for case in Case::all() {
                let lemmas = if case.0 == [false; 3] { ", given the lemmas" } else { "" };
                let claim = format!("If {first} {case}, {second} it{lemmas}");
                self.add(&format!("{name}-{}", case.name()), &claim, Subject::Case(case), move |code| {
                    state(code, case)
                });
            }
        }
    }

    fn overflow(&mut self) {
        let claim = format!("Up to m = {}, every number that it computes fits 32 bits", Granularity::MAX);
        self.add("turn-no-overflow", &claim, Subject::Overflow, |code| theorem::definition_fits(code.turn));
        self.add("triangle-no-overflow", &claim, Subject::Overflow, |code| theorem::definition_fits(code.triangle));
        self.add("literal-no-overflow", &claim, Subject::Overflow, |code| theorem::predicate_fits(code.literal));
        self.add("constant-no-overflow", &claim, Subject::Overflow, |code| theorem::predicate_fits(code.constant));
    }
}
