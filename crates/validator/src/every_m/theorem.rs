//! The theorem: the literal form agrees with geometry, and the constant-time form with the literal
//! one. Three distinct positions need lemmas. The other cases are proved outright.

use super::case::{Case, views};
use super::code::{Code, Definition, Predicate};
use super::geometry::{Scene, in_sector};
use super::given::{Given, real};
use super::logic::{Formula, Implication, Term};
use super::symbol::Role;
use super::witnesses::{self, SHARES};
use super::{lemmas, spans};
use opra_core::generic::Relation;
use opra_relation::Granularity;

fn any_triple(case: Case) -> (Given, Term, [Relation<Term>; 3]) {
    let mut given = Given::any_granularity();
    let (m, triple) = (given.m, case.triple(|name| given.any_sector(name)));
    (given, m, triple)
}

/// If exactly two pairs share a position, the assumption is meant never to hold. It then joins the
/// claim, so that the premises can always be met.
fn implication(mut given: Given, case: Case, assumption: Formula, claim: Formula) -> Implication {
    if case.0.iter().filter(|&&is_same| is_same).count() == 2 {
        return given.claim(assumption.implies(claim));
    }
    given.assume(assumption);
    given.claim(claim)
}

/// If three o-points have the triple, the literal form admits it.
pub fn literal_complete(code: Code, case: Case) -> Implication {
    let (mut given, m, triple) = any_triple(case);
    let scene = Scene {
        places: ["place_a", "place_b", "place_c"].map(real),
        headings: ["heading_a", "heading_b", "heading_c"].map(real),
        lines: ["line_ab", "line_bc", "line_ac"].map(real),
    };
    given.are_within(1, &[scene.headings, scene.lines].concat());
    given.assume(scene.is_possible(m));
    let mut candidates = Vec::new();
    if let Some(views) = views(triple) {
        // Every angle lies in some sector.
        let (angles, corners) = (scene.angles(m), ["u", "v", "w"].map(|name| given.any_sector(name)));
        for (place, lines) in scene.corners(m).into_iter().enumerate() {
            let (heading, corner) = (scene.headings[place], corners[place]);
            given.assume(in_sector(m, angles[place], corner));
            given.use_lemma(lemmas::corner_complete(code.turn, lines, heading, views[place], corner));
        }
        given.use_lemma(lemmas::triangle_complete(code.triangle, angles, corners));
        candidates = corners.into();
    }
    let admits = given.run_predicate(Role::Claim(candidates), code.literal, triple).returns_true;
    implication(given, case, scene.has(m, triple), admits)
}

/// If the literal form admits the triple, three o-points have it.
pub fn literal_sound(code: Code, case: Case) -> Implication {
    let (mut given, m, triple) = any_triple(case);
    let traced = given.run_predicate(Role::Premise, code.literal, triple);
    let mut scenes = Vec::from_iter(SHARES.iter().filter_map(|&share| witnesses::shared_position(m, triple, share)));
    if let (Some(views), Ok(corners)) = (views(triple), traced.sectors.try_into()) {
        given.use_lemma(lemmas::triangle_sound(code.triangle, corners));
        for share in SHARES {
            let mut scene = witnesses::triangle(m, corners, share);
            for (place, lines) in scene.corners(m).into_iter().enumerate() {
                scene.headings[place] = witnesses::heading(m, lines, views[place]);
                given.use_lemma(lemmas::corner_sound(code.turn, lines, views[place], corners[place]));
            }
            scenes.push(scene);
        }
    }
    let is_realized = Formula::any(scenes.into_iter().map(|scene| scene.is_possible(m) & scene.has(m, triple)));
    implication(given, case, traced.returns_true, is_realized)
}

/// If the literal form admits the triple, so does the constant-time one.
pub fn constant_complete(code: Code, case: Case) -> Implication {
    let (mut given, m, triple) = any_triple(case);
    let literal = given.run_predicate(Role::Premise, code.literal, triple);
    if let (Some(views), Ok(corners)) = (views(triple), <[Term; 3]>::try_from(literal.sectors)) {
        (0..3).for_each(|place| given.use_lemma(spans::span_complete(code.turn, views[place], corners[place])));
        given.use_lemma(spans::three_spans_complete(code.triangle, views.map(|view| spans::between(m, view)), corners));
    }
    let constant = given.run_predicate(Role::Claim(Vec::new()), code.constant, triple);
    implication(given, case, literal.returns_true, constant.returns_true)
}

/// If the constant-time form admits the triple, so does the literal one.
pub fn constant_sound(code: Code, case: Case) -> Implication {
    let (mut given, m, triple) = any_triple(case);
    let constant = given.run_predicate(Role::Premise, code.constant, triple);
    let mut candidates = Vec::new();
    if let Some(views) = views(triple) {
        let spans = views.map(|view| spans::between(m, view));
        candidates = spans::corners(m, spans).into();
        (0..3).for_each(|place| given.use_lemma(spans::span_sound(code.turn, views[place], candidates[place])));
        given.use_lemma(spans::three_spans_sound(code.triangle, spans));
    }
    let literal = given.run_predicate(Role::Claim(candidates), code.literal, triple);
    implication(given, case, constant.returns_true, literal.returns_true)
}

/// Up to the largest m, every number that the predicate computes in any case fits an `i32`.
pub fn predicate_fits(predicate: Predicate) -> Implication {
    let mut given = Given::any_granularity();
    let mut numbers = Vec::new();
    for case in Case::all() {
        let triple = case.triple(|name| given.any_sector(name));
        numbers.extend(given.run_predicate(Role::Premise, predicate, triple).numbers);
    }
    fits(given, numbers)
}

/// The same for `turn` or `triangle`.
pub fn definition_fits(definition: Definition) -> Implication {
    let mut given = Given::any_granularity();
    let sectors = ["i", "j", "k"].map(|name| given.any_sector(name));
    let numbers = given.run_definition(Role::Premise, definition, sectors).numbers;
    fits(given, numbers)
}

fn fits(given: Given, numbers: Vec<Term>) -> Implication {
    let fits = |number: Term| number.at_least(i64::from(i32::MIN)) & number.at_most(i64::from(i32::MAX));
    let is_accepted = given.m.at_most(i64::from(Granularity::MAX));
    given.claim(is_accepted.implies(Formula::all(numbers.into_iter().map(fits))))
}
