//! The theorem: the literal form agrees with geometry, and the constant-time form with the literal
//! one. Three distinct positions need lemmas. The other cases are proved outright.
//!
//! As in the paper, u, v and w are the sectors of the triangle's angles at A, B and C: its *corners*.
//! The *view* of a corner is the two sectors in which its o-point sees the other two.

use super::case::{Case, Views, views};
use super::code::{Code, Definition};
use super::geometry::{Scene, is_number_of};
use super::given::{Argument, Given, on_symbols, real, whole};
use super::instances;
use super::logic::{Formula, Sort, Term};
use super::symbol::Symbol;
use super::tracer::{Number, Role, Trace};
use super::witnesses::{self, SHARES};
use opra_core::generic::Relation;
use opra_relation::Granularity;

/// If three o-points have the triple, the literal form admits it.
pub fn literal_complete(code: Code, case: Case) -> Argument {
    let mut given = Given::any_granularity();
    let m = given.m;
    let triple = any_triple(&mut given, case);
    let scene = any_scene(&mut given);

    let candidates = match views(triple) {
        Some(views) => corners_of_scene(&mut given, scene, views).to_vec(),
        None => Vec::new(),
    };
    let admits = given.run_predicate(Role::Claim { candidates }, code.literal, triple).returns_true;
    conclude(given, case, scene.has(m, triple), admits)
}

/// The sectors of a scene's angles, with the lemmas by which they pass the literal form's tests.
fn corners_of_scene(given: &mut Given, scene: Scene, views: Views) -> [Term; 3] {
    let m = given.m;
    let corners = ["u", "v", "w"].map(whole);
    let floors = ["floor_1", "floor_2", "floor_3"].map(|name| Term::unknown(name, Sort::Whole));
    for (point, angle) in scene.angles(m).into_iter().enumerate() {
        // This only defines the two unknowns, so it excludes no scene.
        given.assume(is_number_of(m, angle, floors[point], corners[point]));
    }
    given.use_lemmas(instances::for_scene(m, scene, views, floors, corners));
    corners
}

/// If the literal form admits the triple, three o-points have it.
pub fn literal_sound(code: Code, case: Case) -> Argument {
    let mut given = Given::any_granularity();
    let m = given.m;
    let triple = any_triple(&mut given, case);
    let literal = given.run_predicate(Role::Premise, code.literal, triple);

    let (candidates, lemmas) = match (views(triple), corners_found_by(&literal)) {
        (Some(views), Some(corners)) => instances::scenes_with(m, views, corners),
        _ => (SHARES.iter().filter_map(|&share| witnesses::shared_position(m, triple, share)).collect(), Vec::new()),
    };
    given.use_lemmas(lemmas);
    let is_realized = Formula::any(candidates.iter().map(|scene| scene.is_possible(m) & scene.has(m, triple)));
    conclude(given, case, literal.returns_true, is_realized)
}

/// If the literal form admits the triple, so does the constant-time one.
pub fn constant_complete(code: Code, case: Case) -> Argument {
    let mut given = Given::any_granularity();
    let triple = any_triple(&mut given, case);
    let literal = given.run_predicate(Role::Premise, code.literal, triple);

    if let (Some(views), Some(corners)) = (views(triple), corners_found_by(&literal)) {
        given.use_lemmas(instances::for_spans(given.m, views, corners));
    }
    let constant = given.run_predicate(Role::PLAIN_CLAIM, code.constant, triple);
    conclude(given, case, literal.returns_true, constant.returns_true)
}

/// If the constant-time form admits the triple, so does the literal one.
pub fn constant_sound(code: Code, case: Case) -> Argument {
    let mut given = Given::any_granularity();
    let triple = any_triple(&mut given, case);
    let constant = given.run_predicate(Role::Premise, code.constant, triple);

    let mut candidates = Vec::new();
    if let Some(views) = views(triple) {
        let (corners, lemmas) = instances::corners_in_spans(given.m, views);
        candidates.extend(corners);
        given.use_lemmas(lemmas);
    }
    let literal = given.run_predicate(Role::Claim { candidates }, code.literal, triple);
    conclude(given, case, constant.returns_true, literal.returns_true)
}

/// Up to the largest m, every number that the literal form computes in any case fits an `i32`.
pub fn literal_fits(code: Code) -> Argument {
    let mut given = Given::any_granularity();
    let numbers = numbers_in_each_case(&mut given, &code.literal.symbolic);
    all_fit(given, &numbers)
}

/// The same for the constant-time form, also where it finds corners.
pub fn constant_fits(code: Code) -> Argument {
    let mut given = Given::any_granularity();
    let mut numbers = numbers_in_each_case(&mut given, &code.constant.symbolic);
    numbers.extend(numbers_in_each_case(&mut given, &|m, triple| (code.composition.corners)(m, triple).is_some()));
    all_fit(given, &numbers)
}

fn numbers_in_each_case(given: &mut Given, test: &dyn Fn(Symbol, [Relation<Symbol>; 3]) -> bool) -> Vec<Number> {
    let mut numbers = Vec::new();
    for case in Case::all() {
        let triple = any_triple(given, case);
        numbers.extend(given.run(Role::Premise, &|m| test(m, on_symbols(triple))).numbers);
    }
    numbers
}

/// The same for `turn` or `triangle`.
pub fn definition_fits(definition: Definition) -> Argument {
    let mut given = Given::any_granularity();
    let sectors = ["i", "j", "k"].map(|name| given.any_sector(name));
    let numbers = given.run_definition(Role::Premise, definition, sectors).numbers;
    all_fit(given, &numbers)
}

pub fn all_fit(given: Given, numbers: &[Number]) -> Argument {
    let fits = |&Number { value, in_range }: &Number| {
        in_range.implies(value.at_least(i64::from(i32::MIN)) & value.at_most(i64::from(i32::MAX)))
    };
    let m_is_accepted = given.m.at_most(i64::from(Granularity::MAX));
    given.claim(m_is_accepted.implies(Formula::all(numbers.iter().map(fits))))
}

pub fn any_triple(given: &mut Given, case: Case) -> [Relation<Term>; 3] {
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
pub fn conclude(mut given: Given, case: Case, assumption: Formula, claim: Formula) -> Argument {
    if case.shared_positions() == 2 {
        return given.claim(assumption.implies(claim));
    }
    given.assume(assumption);
    given.claim(claim)
}
