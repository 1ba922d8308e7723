//! Lemmas about the spans of the constant-time form. They cut its proof into parts that are quick.

use super::code::Definition;
use super::given::Given;
use super::logic::{Formula, Implication, Term};
use super::symbol::{Role, Symbol, is_sector, results};
use opra_core::generic::constant::{self, Span};

/// A centre and a slack.
pub type Terms = [Term; 2];

fn symbols(spans: [Terms; 3]) -> [Span<Symbol>; 3] {
    spans.map(|[centre, slack]| Span { centre: Symbol(centre), slack: Symbol(slack) })
}

pub fn between(m: Term, [i, s]: [Term; 2]) -> Terms {
    results(m, || {
        let span = Span::between(Symbol(m), Symbol(i), Symbol(s));
        [span.centre, span.slack]
    })
}

/// The sectors that the code itself finds for a triangle's angles.
pub fn corners(m: Term, spans: [Terms; 3]) -> [Term; 3] {
    let found = results(m, || constant::find_triangle(Symbol(m), symbols(spans)).unwrap_or([0.into(); 3]));
    found.map(|corner| corner.below(0).choose(corner + m * 4, corner))
}

fn is_span(m: Term, [centre, slack]: Terms) -> Formula {
    is_sector(m, centre) & slack.at_least(0) & slack.at_most(1) & (slack.at_most(0) | centre.is_even())
}

fn is_member(m: Term, u: Term, [centre, slack]: Terms) -> Formula {
    is_sector(m, u) & u.at_least(centre - slack) & (u.at_most(centre + slack) | u.at_least(centre - slack + m * 4))
}

/// The span of i and s is well formed, and has every u with `turn(u, −i, s)`.
pub fn span_complete(turn: Definition, [i, s]: [Term; 2], u: Term) -> Implication {
    let mut given = Given::any_granularity();
    let (m, span) = (given.m, between(given.m, [i, s]));
    given.are_sectors(&[i, s, u]);
    let turns = given.run_definition(Role::Premise, turn, [u, -i, s]).returns_true;
    given.claim(is_span(m, span) & turns.implies(is_member(m, u, span)))
}

/// The span of i and s is well formed, and each of its members u has `turn(u, −i, s)`.
pub fn span_sound(turn: Definition, [i, s]: [Term; 2], u: Term) -> Implication {
    let mut given = Given::any_granularity();
    let (m, span) = (given.m, between(given.m, [i, s]));
    given.are_sectors(&[i, s]);
    let turns = given.definition(turn, [u, -i, s]);
    given.claim(is_span(m, span) & is_member(m, u, span).implies(turns))
}

/// If `triangle` holds for members of three spans, the code sees that they hold a triangle.
pub fn three_spans_complete(triangle: Definition, spans: [Terms; 3], members: [Term; 3]) -> Implication {
    let mut given = Given::any_granularity();
    for (span, member) in spans.into_iter().zip(members) {
        given.assume(is_span(given.m, span) & is_member(given.m, member, span));
    }
    given.assume_definition(triangle, members);
    let claim = given.run(Role::Claim(Vec::new()), |m| constant::hold_triangle(m, symbols(spans))).returns_true;
    given.claim(claim)
}

/// If the code says that three spans hold a triangle, `triangle` holds for some of their members.
pub fn three_spans_sound(triangle: Definition, spans: [Terms; 3]) -> Implication {
    let mut given = Given::any_granularity();
    let m = given.m;
    spans.into_iter().for_each(|span| given.assume(is_span(m, span)));
    let holds = given.run(Role::Premise, |m| constant::hold_triangle(m, symbols(spans))).returns_true;
    given.assume(holds);
    let corners = corners(m, spans);
    let are_members = Formula::all((0..3).map(|place| is_member(m, corners[place], spans[place])));
    let claim = are_members & given.definition(triangle, corners);
    given.claim(claim)
}
