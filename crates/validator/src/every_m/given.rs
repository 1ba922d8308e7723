//! Collects the premises of a statement, and runs the code under them.

use super::code::{Composition, Definition, Predicate};
use super::geometry::FULL_TURN;
use super::logic::{Formula, Implication, Sort, Term};
use super::symbol::Symbol;
use super::tracer::{LoopTrace, Role, Trace, is_sector, note_visit, trace, trace_loops};
use opra_core::generic::Relation::{self, Apart, Same};

/// An unknown whole number.
pub fn whole(name: &str) -> Term {
    Term::unknown(name, Sort::EvenOrOdd)
}

/// An unknown real number.
pub fn real(name: &str) -> Term {
    Term::unknown(name, Sort::Real)
}

pub fn on_symbols(triple: [Relation<Term>; 3]) -> [Relation<Symbol>; 3] {
    triple.map(|relation| match relation {
        Apart(i, j) => Apart(Symbol(i), Symbol(j)),
        Same(i) => Same(Symbol(i)),
    })
}

/// An implication, and the lemmas that its proof may take for granted.
pub struct Argument {
    pub implication: Implication,
    pub lemmas: Vec<Instance>,
}

/// A lemma with terms for its unknowns. It is only named here: `obligation` looks up what it says.
pub struct Instance {
    pub lemma: &'static str,
    pub values: Vec<(String, Term)>,
}

impl Instance {
    /// The obligation of this name, with these terms for these of its unknowns.
    pub fn of(lemma: &'static str, unknowns: &[&str], terms: &[Term]) -> Self {
        Self { lemma, values: unknowns.iter().map(|&name| name.to_owned()).zip(terms.iter().copied()).collect() }
    }
}

/// The premises so far. A statement starts with [`any_granularity`](Self::any_granularity), assumes more,
/// and ends with its [`claim`](Self::claim).
pub struct Given {
    pub m: Term,
    premises: Vec<Formula>,
    lemmas: Vec<Instance>,
}

impl Given {
    pub fn any_granularity() -> Self {
        let m = Term::unknown("m", Sort::Whole);
        Self { m, premises: vec![m.at_least(1)], lemmas: Vec::new() }
    }

    pub fn claim(self, claim: Formula) -> Argument {
        Argument { implication: Implication { premises: self.premises, claim }, lemmas: self.lemmas }
    }

    pub fn assume(&mut self, premise: Formula) {
        if !self.premises.contains(&premise) {
            self.premises.push(premise);
        }
    }

    pub fn use_lemmas(&mut self, instances: impl IntoIterator<Item = Instance>) {
        self.lemmas.extend(instances);
    }

    pub fn assume_sectors(&mut self, numbers: &[Term]) {
        for &number in numbers {
            self.assume(is_sector(self.m, number));
        }
    }

    /// An unknown that is assumed to be a sector.
    pub fn any_sector(&mut self, name: &str) -> Term {
        let sector = whole(name);
        self.assume_sectors(&[sector]);
        sector
    }

    /// Assumes that the angles are at least 0, and less than this many full turns.
    pub fn assume_within_turns(&mut self, turns: i64, angles: &[Term]) {
        for angle in angles {
            self.assume(angle.at_least(0) & angle.below(self.m * FULL_TURN * turns));
        }
    }

    /// Assumes that `turn` or `triangle` returns true.
    pub fn assume_holds(&mut self, definition: Definition, arguments: [Term; 3]) {
        let holds = self.run_definition(Role::Premise, definition, arguments).returns_true;
        self.assume(holds);
    }

    /// That `turn` or `triangle` returns true, for use in the claim.
    pub fn holds(&mut self, definition: Definition, arguments: [Term; 3]) -> Formula {
        self.run_definition(Role::PLAIN_CLAIM, definition, arguments).returns_true
    }

    /// Traces code, which is given m. What its searches find is assumed to be sectors.
    pub fn run(&mut self, role: Role, code: &dyn Fn(Symbol) -> bool) -> Trace {
        let traced = trace(self.m, role, &|| code(Symbol(self.m)));
        self.assume_sectors(&traced.sectors);
        traced
    }

    pub fn run_definition(&mut self, role: Role, definition: Definition, [i, j, k]: [Term; 3]) -> Trace {
        self.run(role, &|m| (definition.symbolic)(m, Symbol(i), Symbol(j), Symbol(k)))
    }

    pub fn run_predicate(&mut self, role: Role, predicate: Predicate, triple: [Relation<Term>; 3]) -> Trace {
        self.run(role, &|m| (predicate.symbolic)(m, on_symbols(triple)))
    }

    /// Composes the first two relations of a triple.
    pub fn run_composition(&self, composition: Composition, triple: [Relation<Term>; 3]) -> LoopTrace {
        let [ab, bc, _] = on_symbols(triple);
        let visit = |ac: Relation<Symbol>, corners: Option<[Symbol; 3]>| {
            let ac = match ac {
                Apart(s, t) => Apart(s.0, t.0),
                Same(s) => Same(s.0),
            };
            note_visit(ac, corners.map(|corners| corners.map(|corner| corner.0)));
        };
        trace_loops(self.m, &|| (composition.symbolic)(Symbol(self.m), [ab, bc], &visit))
    }
}
