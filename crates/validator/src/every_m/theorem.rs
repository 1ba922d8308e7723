//! The theorem: the literal form agrees with geometry, and the constant-time form with the literal
//! one. Three distinct positions need lemmas. The other cases are proved outright.
//!
//! As in the paper, u, v and w are the sectors of the triangle's angles at A, B and C: its *corners*.
//! The *view* of a corner is the two sectors in which its o-point sees the other two.

use super::case::{Case, views};
use super::code::{Code, Definition, Predicate};
use super::geometry::{Scene, in_sector};
use super::given::{Given, real};
use super::lemmas;
use super::logic::{Formula, Implication, Term};
use super::spans::{self, Span};
use super::tracer::{Role, Trace};
use super::witnesses::{self, SHARES};
use opra_core::generic::Relation;
use opra_relation::Granularity;

/// The views of A, B and C.
type Views = [[Term; 2]; 3];

/// If three o-points have the triple, the literal form admits it.
pub fn literal_complete(code: Code, case: Case) -> Implication {
    let mut given = Given::any_granularity();
    let m = given.m;
    let triple = any_triple(&mut given, case);
    let scene = any_scene(&mut given);

    let candidates = match views(triple) {
        Some(views) => corners_of_scene(&mut given, code, scene, views).to_vec(),
        None => Vec::new(),
    };
    let admits = given.run_predicate(Role::Claim { candidates }, code.literal, triple).returns_true;
    conclude(given, case, scene.has(m, triple), admits)
}

/// The sectors of a scene's angles, with the lemmas by which they pass the literal form's tests.
fn corners_of_scene(given: &mut Given, code: Code, scene: Scene, views: Views) -> [Term; 3] {
    let m = given.m;
    let angles = scene.angles(m);
    let corners = ["u", "v", "w"].map(|name| given.any_sector(name));
    for (point, lines) in scene.corners(m).into_iter().enumerate() {
        // Every angle lies in some sector, so this excludes no scene.
        given.assume(in_sector(m, angles[point], corners[point]));
        given.use_lemma(lemmas::corner_complete(code.turn, lines, scene.headings[point], views[point], corners[point]));
    }
    given.use_lemma(lemmas::triangle_complete(code.triangle, angles, corners));
    corners
}

/// If the literal form admits the triple, three o-points have it.
pub fn literal_sound(code: Code, case: Case) -> Implication {
    let mut given = Given::any_granularity();
    let m = given.m;
    let triple = any_triple(&mut given, case);
    let literal = given.run_predicate(Role::Premise, code.literal, triple);

    let candidates = match (views(triple), corners_found_by(&literal)) {
        (Some(views), Some(corners)) => scenes_with_corners(&mut given, code, views, corners),
        _ => SHARES.iter().filter_map(|&share| witnesses::shared_position(m, triple, share)).collect(),
    };
    let is_realized = Formula::any(candidates.iter().map(|scene| scene.is_possible(m) & scene.has(m, triple)));
    conclude(given, case, literal.returns_true, is_realized)
}

/// Scenes that may have these corners and views, with the lemmas by which one of them does.
fn scenes_with_corners(given: &mut Given, code: Code, views: Views, corners: [Term; 3]) -> Vec<Scene> {
    let m = given.m;
    given.use_lemma(lemmas::triangle_sound(code.triangle, corners));
    let mut scenes = Vec::new();
    for share in SHARES {
        let mut scene = witnesses::triangle(m, corners, share);
        for (point, lines) in scene.corners(m).into_iter().enumerate() {
            scene.headings[point] = witnesses::heading(m, lines, views[point]);
            given.use_lemma(lemmas::corner_sound(code.turn, lines, views[point], corners[point]));
        }
        scenes.push(scene);
    }
    scenes
}

/// If the literal form admits the triple, so does the constant-time one.
pub fn constant_complete(code: Code, case: Case) -> Implication {
    let mut given = Given::any_granularity();
    let m = given.m;
    let triple = any_triple(&mut given, case);
    let literal = given.run_predicate(Role::Premise, code.literal, triple);

    if let (Some(views), Some(corners)) = (views(triple), corners_found_by(&literal)) {
        for (view, corner) in views.into_iter().zip(corners) {
            given.use_lemma(spans::span_complete(code.turn, view, corner));
        }
        let spans = views.map(|view| Span::between(m, view));
        given.use_lemma(spans::three_spans_complete(code.triangle, spans, corners));
    }
    let constant = given.run_predicate(Role::PLAIN_CLAIM, code.constant, triple);
    conclude(given, case, literal.returns_true, constant.returns_true)
}

/// If the constant-time form admits the triple, so does the literal one.
pub fn constant_sound(code: Code, case: Case) -> Implication {
    let mut given = Given::any_granularity();
    let triple = any_triple(&mut given, case);
    let constant = given.run_predicate(Role::Premise, code.constant, triple);

    let candidates = match views(triple) {
        Some(views) => corners_in_spans(&mut given, code, views).to_vec(),
        None => Vec::new(),
    };
    let literal = given.run_predicate(Role::Claim { candidates }, code.literal, triple);
    conclude(given, case, constant.returns_true, literal.returns_true)
}

/// The corners that the constant-time form finds, with the lemmas by which they pass the literal form's tests.
fn corners_in_spans(given: &mut Given, code: Code, views: Views) -> [Term; 3] {
    let spans = views.map(|view| Span::between(given.m, view));
    let corners = spans::corners(given.m, spans);
    for (view, corner) in views.into_iter().zip(corners) {
        given.use_lemma(spans::span_sound(code.turn, view, corner));
    }
    given.use_lemma(spans::three_spans_sound(code.triangle, spans));
    corners
}

/// Up to the largest m, every number that the predicate computes in any case fits an `i32`.
pub fn predicate_fits(predicate: Predicate) -> Implication {
    let mut given = Given::any_granularity();
    let mut numbers = Vec::new();
    for case in Case::all() {
        let triple = any_triple(&mut given, case);
        numbers.extend(given.run_predicate(Role::Premise, predicate, triple).numbers);
    }
    all_fit(given, &numbers)
}

/// The same for `turn` or `triangle`.
pub fn definition_fits(definition: Definition) -> Implication {
    let mut given = Given::any_granularity();
    let sectors = ["i", "j", "k"].map(|name| given.any_sector(name));
    let numbers = given.run_definition(Role::Premise, definition, sectors).numbers;
    all_fit(given, &numbers)
}

fn all_fit(given: Given, numbers: &[Term]) -> Implication {
    let fits = |number: &Term| number.at_least(i64::from(i32::MIN)) & number.at_most(i64::from(i32::MAX));
    let m_is_accepted = given.m.at_most(i64::from(Granularity::MAX));
    given.claim(m_is_accepted.implies(Formula::all(numbers.iter().map(fits))))
}

fn any_triple(given: &mut Given, case: Case) -> [Relation<Term>; 3] {
    case.triple(|name| given.any_sector(name))
}

/// Any three o-points of the plane.
fn any_scene(given: &mut Given) -> Scene {
    let scene = Scene {
        places: ["place_a", "place_b", "place_c"].map(real),
        headings: ["heading_a", "heading_b", "heading_c"].map(real),
        lines: ["line_ab", "line_bc", "line_ac"].map(real),
    };
    given.assume_within_turns(1, &scene.headings);
    given.assume_within_turns(1, &scene.lines);
    given.assume(scene.is_possible(given.m));
    scene
}

/// The unknowns that stand for u, v and w, if the literal form searched for three sectors.
fn corners_found_by(literal: &Trace) -> Option<[Term; 3]> {
    literal.sectors.as_slice().try_into().ok()
}

/// Ends the statement that `claim` follows from `assumption`. If exactly two pairs share a position, the
/// assumption is meant never to hold. It then joins the claim, so that the premises can always be met.
fn conclude(mut given: Given, case: Case, assumption: Formula, claim: Formula) -> Implication {
    if case.shared_positions() == 2 {
        return given.claim(assumption.implies(claim));
    }
    given.assume(assumption);
    given.claim(claim)
}
