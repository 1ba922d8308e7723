//! Every obligation, with its name and its claim in words. A lemma is listed for unknowns, and later
//! obligations ask for it by its name, with terms for those unknowns.

use super::case::Case;
use super::code::Code;
use super::counterexample::Subject;
use super::given::{Argument, real, whole};
use super::logic::{Sort, Term};
use super::obligation::{Obligation, State};
use super::spans::{self, SPAN_UNKNOWNS, Span};
use super::{composition, lemmas, theorem};
use opra_relation::Granularity;
use std::sync::Arc;

pub fn all(code: Code) -> Vec<Obligation> {
    let mut list = List { code, obligations: Vec::new() };
    turn_lemmas(&mut list);
    triangle_lemmas(&mut list);
    corner_lemmas(&mut list);
    span_lemmas(&mut list);
    the_predicate(&mut list);
    the_composition(&mut list);
    overflow(&mut list);
    list.obligations
}

/// The obligations so far.
pub struct List {
    pub code: Code,
    pub obligations: Vec<Obligation>,
}

impl List {
    /// Adds an obligation, which may use those before it as lemmas.
    pub fn add(&mut self, name: &str, subject: Subject, claim: &str, state: State) {
        let earlier = self.obligations.iter().map(|earlier| (earlier.name.clone(), earlier.state.clone())).collect();
        let code = self.code;
        self.obligations.push(Obligation { name: name.into(), claim: claim.into(), state, earlier, subject, code });
    }

    /// Adds one for each case. `{}` in the claim stands for its triple.
    fn add_cases(&mut self, name: &str, subject: fn(Case) -> Subject, claim: &str, state: fn(Code, Case) -> Argument) {
        for case in Case::all() {
            let name = format!("{name}-{}", case.name());
            let claim = claim.replace("{}", &case.to_string());
            self.add(&name, subject(case), &claim, Arc::new(move |code| state(code, case)));
        }
    }
}

fn turn_lemmas(list: &mut List) {
    list.add(
        "turn-complete",
        Subject::Turn,
        "If angles from i, j and k add up to 0, turn(i, j, k)",
        Arc::new(|code| lemmas::turn_complete(code.turn, any_angles(), any_sectors())),
    );
    list.add(
        "turn-sound",
        Subject::Turn,
        "If turn(i, j, k), some angles from i, j and k add up to 0",
        Arc::new(|code| lemmas::turn_sound(code.turn, any_sectors())),
    );
    list.add(
        "turn-rotates",
        Subject::Turn,
        "turn(i, j, k) holds exactly if turn(j, k, i) does",
        Arc::new(|code| lemmas::turn_rotates(code.turn, any_sectors())),
    );
    for (fixed, letter) in ["i", "j", "k"].into_iter().enumerate() {
        list.add(
            &format!("turn-any-angle-of-{letter}"),
            Subject::Turn,
            &format!("If turn(i, j, k), any angle from {letter} adds up to 0 with some from the other two"),
            Arc::new(move |code| lemmas::turn_from_any_angle(code.turn, any_sectors(), fixed, real("alpha"))),
        );
    }
}

fn triangle_lemmas(list: &mut List) {
    list.add(
        "triangle-complete",
        Subject::Triangle,
        "If a triangle has its angles in i, j and k, triangle(i, j, k)",
        Arc::new(|code| lemmas::triangle_complete(code.triangle, any_angles(), any_sectors())),
    );
    list.add(
        "triangle-sound",
        Subject::Triangle,
        "If triangle(i, j, k), some triangle has its angles in i, j and k",
        Arc::new(|code| lemmas::triangle_sound(code.triangle, any_sectors())),
    );
}

fn corner_lemmas(list: &mut List) {
    list.add(
        "angle-in-sector",
        Subject::Mathematics,
        "Every angle lies in some sector",
        Arc::new(|_| lemmas::angle_in_sector(real("alpha"), Term::unknown("floor", Sort::Whole), whole("u"))),
    );
    list.add(
        "corner-complete",
        Subject::Corner,
        "If a heading sees two lines in i and s, and their angle is in u, turn(u, -i, s)",
        Arc::new(|code| lemmas::corner_complete(code.turn, any_lines(), real("heading"), any_view(), whole("u"))),
    );
    list.add(
        "corner-sound",
        Subject::Corner,
        "If turn(u, -i, s), and the angle of two lines is in u, some heading sees them in i and s",
        Arc::new(|code| lemmas::corner_sound(code.turn, any_lines(), any_view(), whole("u"))),
    );
}

fn span_lemmas(list: &mut List) {
    list.add(
        "span-complete",
        Subject::Corner,
        "If turn(u, -i, s), the span of i and s has u",
        Arc::new(|code| spans::span_complete(code.turn, any_view(), whole("u"))),
    );
    list.add(
        "span-sound",
        Subject::Corner,
        "If the span of i and s has u, turn(u, -i, s)",
        Arc::new(|code| spans::span_sound(code.turn, any_view(), whole("u"))),
    );
    list.add(
        "three-spans-complete",
        Subject::ThreeSpans,
        "If triangle(u, v, w) for members of three spans, hold_triangle is true of them",
        Arc::new(|code| spans::three_spans_complete(code.triangle, any_spans(), any_corners())),
    );
    list.add(
        "three-spans-sound",
        Subject::ThreeSpans,
        "If hold_triangle is true of three spans, triangle(u, v, w) for some of their members",
        Arc::new(|code| spans::three_spans_sound(code.triangle, any_spans())),
    );
}

fn the_predicate(list: &mut List) {
    list.add_cases(
        "literal-complete",
        Subject::Case,
        "If three o-points have {}, the literal form admits it",
        theorem::literal_complete,
    );
    list.add_cases(
        "literal-sound",
        Subject::Case,
        "If the literal form admits {}, three o-points have it",
        theorem::literal_sound,
    );
    list.add_cases(
        "constant-complete",
        Subject::Case,
        "If the literal form admits {}, the constant-time form admits it",
        theorem::constant_complete,
    );
    list.add_cases(
        "constant-sound",
        Subject::Case,
        "If the constant-time form admits {}, the literal form admits it",
        theorem::constant_sound,
    );
}

fn the_composition(list: &mut List) {
    list.add(
        "parity-of-sector",
        Subject::Mathematics,
        "A number has the parity of the sector that it stands for",
        Arc::new(|_| lemmas::parity_of_sector(whole("number"), whole("u"))),
    );
    list.add(
        "compose-any-corners",
        Subject::Composition(Case::DISTINCT),
        "If u, v and w pass the literal form's tests for (i_j k_l s_t), composition visits it with them",
        Arc::new(composition::any_corners),
    );
    list.add_cases(
        "compose-complete",
        Subject::Composition,
        "If the constant-time form admits {}, composition visits it, with any corners that this form finds",
        composition::complete,
    );
    list.add_cases(
        "compose-sound",
        Subject::Composition,
        "If composition visits {}, the literal form admits it",
        composition::sound,
    );
    list.add_cases(
        "compose-once",
        Subject::Composition,
        "Composition does not visit {} twice, unless with different corners",
        composition::once,
    );
}

fn overflow(list: &mut List) {
    let claim = format!("Up to m = {}, every number that it computes fits 32 bits", Granularity::MAX);
    let mut add = |name: &str, state: fn(Code) -> Argument| list.add(name, Subject::Overflow, &claim, Arc::new(state));
    add("turn-no-overflow", |code| theorem::definition_fits(code.turn));
    add("triangle-no-overflow", |code| theorem::definition_fits(code.triangle));
    add("literal-no-overflow", theorem::literal_fits);
    add("constant-no-overflow", theorem::constant_fits);
    add("compose-no-overflow", composition::fits);
}

// The unknowns of the lemmas. Instances give terms for these names, and `counterexample` reads their values.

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
    SPAN_UNKNOWNS.map(|[centre, slack]| Span { centre: whole(centre), slack: whole(slack) })
}
