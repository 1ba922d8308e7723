//! The theorem about composition: the forward algorithm visits exactly what the predicate admits.
//!
//! A triple of three distinct positions is visited with each of its corners (u, v, w). `compose_into` takes
//! every visit. `compose_each` takes that with the corners which the constant-time form finds, so there
//! has to be such a visit, and only one.

use super::case::{Case, views};
use super::code::Code;
use super::given::{Argument, Given, on_symbols, whole};
use super::logic::{Formula, Substitution, Term};
use super::symbol::Symbol;
use super::theorem::{all_fit, any_triple, conclude};
use super::tracer::{Role, Visit, results};
use super::{instances, witnesses};
use opra_core::generic::Relation::{self, Apart, Same};

/// A relation A–C with its corners, if it has any. All are sectors.
#[derive(Clone, Copy)]
struct Target {
    ac: Relation<Term>,
    corners: Option<[Term; 3]>,
}

impl Target {
    /// With unknown corners.
    fn any(given: &mut Given, triple: [Relation<Term>; 3]) -> Self {
        let corners = views(triple).map(|_| ["u", "v", "w"].map(|name| given.any_sector(name)));
        Self { ac: triple[2], corners }
    }

    /// Each number of the visit with the sector that it has to stand for, unless they are of different kinds.
    fn pairs(self, visit: &Visit) -> Option<Vec<(Term, Term)>> {
        let mut pairs = match (visit.ac, self.ac) {
            (Apart(first, second), Apart(s, t)) => vec![(first, s), (second, t)],
            (Same(only), Same(s)) => vec![(only, s)],
            _ => return None,
        };
        if let (Some(numbers), Some(corners)) = (visit.corners, self.corners) {
            pairs.extend(numbers.into_iter().zip(corners));
        }
        Some(pairs)
    }

    /// That the visit takes place, and is to this target. Corners count only if both have them.
    fn is_hit(self, m: Term, visit: &Visit) -> Formula {
        let Some(pairs) = self.pairs(visit) else { return false.into() };
        visit.when & Formula::all(pairs.into_iter().map(|(number, sector)| (number % (m * 4)).equals(sector)))
    }

    /// That some visit is to this target, and has corners exactly if the target does.
    fn is_visited(self, m: Term, visits: &[Visit]) -> Formula {
        let mut ways = Vec::new();
        for visit in visits.iter().filter(|visit| visit.corners.is_some() == self.corners.is_some()) {
            let Some(pairs) = self.pairs(visit) else { continue };
            // `when` says that the counters are within their ranges, so any candidates may be tried.
            let names = visit.loops.iter().map(|enclosing| enclosing.name.clone());
            let mut counters = Substitution::new(names.zip(witnesses::rounds(m, &visit.loops, &pairs)).collect());
            ways.push(counters.formula(self.is_hit(m, visit)));
        }
        Formula::any(ways)
    }
}

/// A lemma: if u, v and w pass the literal form's tests for a triple, composition visits it with them.
pub fn any_corners(code: Code) -> Argument {
    let mut given = Given::any_granularity();
    let triple = any_triple(&mut given, Case::DISTINCT);
    let target = Target::any(&mut given, triple);
    if let (Some(views), Some(corners)) = (views(triple), target.corners) {
        for ([i, s], u) in views.into_iter().zip(corners) {
            given.assume_holds(code.turn, [u, -i, s]);
        }
        given.assume_holds(code.triangle, corners);
        given.use_lemmas(instances::for_loops(views, corners, &[]));
    }
    let claim = target.is_visited(given.m, &given.run_composition(code.composition, triple).visits);
    given.claim(claim)
}

/// If the constant-time form admits the triple, composition visits it with the corners that this form finds.
pub fn complete(code: Code, case: Case) -> Argument {
    let mut given = Given::any_granularity();
    let m = given.m;
    let triple = any_triple(&mut given, case);
    let admits = given.run_predicate(Role::Premise, code.constant, triple).returns_true;

    let find_corners = || (code.composition.corners)(Symbol(m), on_symbols(triple));
    let has_corners = given.run(Role::PLAIN_CLAIM, &|_| find_corners().is_some()).returns_true;
    let mut target = Target { ac: triple[2], corners: None };
    let mut are_found = !has_corners;
    if let Some(views) = views(triple) {
        let signed = results(m, &|| find_corners().unwrap_or([0.into(); 3]).map(|corner| corner.0));
        let corners = signed.map(|corner| corner.below(0).choose(corner + m * 4, corner));
        given.use_lemmas(instances::for_visit(m, views));
        target.corners = Some(corners);
        are_found = has_corners;
    }
    let is_visited = target.is_visited(m, &given.run_composition(code.composition, triple).visits);
    conclude(given, case, admits, are_found & is_visited)
}

/// If composition visits the triple, the literal form admits it.
pub fn sound(code: Code, case: Case) -> Argument {
    let mut given = Given::any_granularity();
    let m = given.m;
    let triple = any_triple(&mut given, case);
    let target = Target::any(&mut given, triple);
    let visits = given.run_composition(code.composition, triple).visits;
    let is_visited = Formula::any(visits.iter().map(|visit| target.is_hit(m, visit)));
    if let (Some(views), Some(corners)) = (views(triple), target.corners) {
        given.use_lemmas(instances::for_loops(views, corners, &visits));
    }

    let candidates = target.corners.map_or(Vec::new(), Vec::from);
    let admits = given.run_predicate(Role::Claim { candidates }, code.literal, triple).returns_true;
    conclude(given, case, is_visited, admits)
}

/// Two visits to the triple with the same corners are one: the same call, in the same round of each loop.
pub fn once(code: Code, case: Case) -> Argument {
    let mut given = Given::any_granularity();
    let m = given.m;
    let triple = any_triple(&mut given, case);
    let target = Target::any(&mut given, triple);
    let visits = given.run_composition(code.composition, triple).visits;

    let mut claims = Vec::new();
    for (place, second) in visits.iter().enumerate() {
        let mut other_counters = Vec::new();
        let mut is_same_round = Formula::from(true);
        for enclosing in &second.loops {
            let other = whole(&format!("other_{}", enclosing.name));
            other_counters.push((enclosing.name.clone(), other));
            is_same_round = is_same_round & other.equals(enclosing.counter);
        }
        let second_hits = Substitution::new(other_counters).formula(target.is_hit(m, second));
        let earlier_hits = Formula::any(visits[..place].iter().map(|first| target.is_hit(m, first)));
        claims.push(second_hits.implies(!earlier_hits & target.is_hit(m, second).implies(is_same_round)));
    }
    given.claim(Formula::all(claims))
}

/// Up to the largest m, every number that composition computes fits an `i32`.
pub fn fits(code: Code) -> Argument {
    let mut given = Given::any_granularity();
    let mut numbers = Vec::new();
    for case in Case::all() {
        let triple = any_triple(&mut given, case);
        numbers.extend(given.run_composition(code.composition, triple).numbers);
    }
    all_fit(given, &numbers)
}
