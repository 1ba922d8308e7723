//! Collects the premises of a statement.

use super::code::{Definition, Predicate};
use super::logic::{Formula, Implication, Sort, Term};
use super::symbol::{Role, Symbol, Trace, is_sector, trace};
use opra_core::generic::Relation::{self, Apart, Same};

pub fn whole(name: &str) -> Term {
    Term::unknown(name, Sort::EvenOrOdd)
}

pub fn real(name: &str) -> Term {
    Term::unknown(name, Sort::Real)
}

pub struct Given {
    pub m: Term,
    premises: Vec<Formula>,
}

impl Given {
    pub fn any_granularity() -> Self {
        let m = Term::unknown("m", Sort::Whole);
        Self { m, premises: vec![m.at_least(1)] }
    }

    pub fn assume(&mut self, premise: Formula) {
        if !self.premises.contains(&premise) {
            self.premises.push(premise);
        }
    }

    /// A lemma is an obligation of its own, stated for unknowns. So it holds for any terms.
    pub fn use_lemma(&mut self, lemma: Implication) {
        self.assume(Formula::all(lemma.premises).implies(lemma.claim));
    }

    pub fn are_sectors(&mut self, sectors: &[Term]) {
        sectors.iter().for_each(|&sector| self.assume(is_sector(self.m, sector)));
    }

    pub fn any_sector(&mut self, name: &str) -> Term {
        self.are_sectors(&[whole(name)]);
        whole(name)
    }

    /// The angles are at least 0, and less than this many turns.
    pub fn are_within(&mut self, turns: i64, angles: &[Term]) {
        angles.iter().for_each(|angle| self.assume(angle.at_least(0) & angle.below(self.m * 12 * turns)));
    }

    pub fn run(&mut self, role: Role, code: impl Fn(Symbol) -> bool) -> Trace {
        let traced = trace(self.m, role, || code(Symbol(self.m)));
        self.are_sectors(&traced.sectors);
        traced
    }

    pub fn run_definition(&mut self, role: Role, definition: Definition, [i, j, k]: [Term; 3]) -> Trace {
        self.run(role, |m| (definition.symbolic)(m, Symbol(i), Symbol(j), Symbol(k)))
    }

    pub fn run_predicate(&mut self, role: Role, predicate: Predicate, triple: [Relation<Term>; 3]) -> Trace {
        let symbols = triple.map(|relation| match relation {
            Apart(i, j) => Apart(Symbol(i), Symbol(j)),
            Same(i) => Same(Symbol(i)),
        });
        self.run(role, |m| (predicate.symbolic)(m, symbols))
    }

    pub fn assume_definition(&mut self, definition: Definition, arguments: [Term; 3]) {
        let holds = self.run_definition(Role::Premise, definition, arguments).returns_true;
        self.assume(holds);
    }

    /// That a definition holds, for use in the claim.
    pub fn definition(&mut self, definition: Definition, arguments: [Term; 3]) -> Formula {
        self.run_definition(Role::Claim(Vec::new()), definition, arguments).returns_true
    }

    pub fn claim(self, claim: Formula) -> Implication {
        Implication { premises: self.premises, claim }
    }
}
