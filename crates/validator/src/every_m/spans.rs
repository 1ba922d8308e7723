//! Lemmas about the spans of the constant-time form. They cut its proof into parts that are quick.
//!
//! A corner that sees its two lines in i and s can have its angle in one sector, or in three next to
//! each other. That is its *span*.

use super::code::Definition;
use super::given::{Argument, Given};
use super::logic::{Formula, Term};
use super::symbol::Symbol;
use super::tracer::{Role, is_sector, results};
use opra_core::generic::constant;

/// The names of three unknown spans.
pub const SPAN_UNKNOWNS: [[&str; 2]; 3] = [["u_centre", "u_slack"], ["v_centre", "v_slack"], ["w_centre", "w_slack"]];

/// The sectors from `centre − slack` to `centre + slack`.
#[derive(Clone, Copy)]
pub struct Span {
    pub centre: Term,
    pub slack: Term,
}

impl Span {
    /// The span that the code itself computes for a corner.
    pub fn between(m: Term, [i, s]: [Term; 2]) -> Self {
        let [centre, slack] = results(m, &|| {
            let span = constant::Span::between(Symbol(m), Symbol(i), Symbol(s));
            [span.centre.0, span.slack.0]
        });
        Self { centre, slack }
    }

    /// It is one sector, or a ray with the open sectors on both sides.
    fn is_well_formed(self, m: Term) -> Formula {
        let Self { centre, slack } = self;
        is_sector(m, centre) & slack.at_least(0) & slack.at_most(1) & (slack.at_most(0) | centre.is_even())
    }

    /// Whether u is one of its sectors. The span around 0 wraps round, and has 4m − 1.
    fn has(self, m: Term, u: Term) -> Formula {
        let Self { centre, slack } = self;
        is_sector(m, u) & u.at_least(centre - slack) & (u.at_most(centre + slack) | u.at_least(centre - slack + m * 4))
    }

    fn to_symbols(self) -> constant::Span<Symbol> {
        constant::Span { centre: Symbol(self.centre), slack: Symbol(self.slack) }
    }
}

/// The sectors that the code itself finds for a triangle's angles, as candidates.
pub fn corners(m: Term, spans: [Span; 3]) -> [Term; 3] {
    let found = results(m, &|| {
        let found = constant::find_triangle(Symbol(m), spans.map(Span::to_symbols));
        // Where there is no triangle, any candidates will do.
        found.unwrap_or([0.into(); 3]).map(|corner| corner.0)
    });
    // The code's angles are signed, and sectors are not.
    found.map(|corner| corner.below(0).choose(corner + m * 4, corner))
}

/// The span of i and s is well formed, and has every u with `turn(u, −i, s)`.
pub fn span_complete(turn: Definition, [i, s]: [Term; 2], u: Term) -> Argument {
    let mut given = Given::any_granularity();
    let m = given.m;
    let span = Span::between(m, [i, s]);
    given.assume_sectors(&[i, s, u]);

    let turns = given.run_definition(Role::Premise, turn, [u, -i, s]).returns_true;
    given.claim(span.is_well_formed(m) & turns.implies(span.has(m, u)))
}

/// The span of i and s is well formed, and each of its members u has `turn(u, −i, s)`.
pub fn span_sound(turn: Definition, [i, s]: [Term; 2], u: Term) -> Argument {
    let mut given = Given::any_granularity();
    let m = given.m;
    let span = Span::between(m, [i, s]);
    given.assume_sectors(&[i, s]);

    let turns = given.holds(turn, [u, -i, s]);
    given.claim(span.is_well_formed(m) & span.has(m, u).implies(turns))
}

/// If `triangle` holds for members of three spans, the code sees that they hold a triangle.
pub fn three_spans_complete(triangle: Definition, spans: [Span; 3], members: [Term; 3]) -> Argument {
    let mut given = Given::any_granularity();
    let m = given.m;
    for (span, member) in spans.into_iter().zip(members) {
        given.assume(span.is_well_formed(m) & span.has(m, member));
    }
    given.assume_holds(triangle, members);

    let claim = hold_triangle(&mut given, Role::PLAIN_CLAIM, spans);
    given.claim(claim)
}

/// If the code says that three spans hold a triangle, `triangle` holds for some of their members.
pub fn three_spans_sound(triangle: Definition, spans: [Span; 3]) -> Argument {
    let mut given = Given::any_granularity();
    let m = given.m;
    for span in spans {
        given.assume(span.is_well_formed(m));
    }
    let premise = hold_triangle(&mut given, Role::Premise, spans);
    given.assume(premise);

    let corners = corners(m, spans);
    let are_members = Formula::all(spans.iter().zip(corners).map(|(span, corner)| span.has(m, corner)));
    let claim = are_members & given.holds(triangle, corners);
    given.claim(claim)
}

/// That the code's `hold_triangle` returns true.
fn hold_triangle(given: &mut Given, role: Role, spans: [Span; 3]) -> Formula {
    given.run(role, &|m| constant::hold_triangle(m, spans.map(Span::to_symbols))).returns_true
}
