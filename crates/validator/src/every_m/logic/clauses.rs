//! Turns "the premises hold and the claim does not" into clauses.
//!
//! A term becomes a list of cases, in each of which it is linear. An unknown whose parity matters
//! is 2h in one case and 2h + 1 in the other. Its remainders are then constants, and comparisons
//! can be rounded, which rational arithmetic alone could not do.

use super::circuit::{Circuit, FALSE, TRUE};
use super::formula::{Node, Sort, Statement};
use super::linear::Linear;
use super::problem::{Literal, Model, Problem};
use std::collections::{BTreeMap, HashMap};

/// Exactly one of the literals holds, and the term then equals the expression beside it.
type Cases = Vec<(Linear, Literal)>;

pub struct Clauses {
    pub problem: Problem,
    /// Conditions that a checked sum has shown to be always true, or always false.
    pub settled: usize,
    whole_unknowns: Vec<(String, Cases)>,
}

pub fn negation_of(statement: &Statement) -> Clauses {
    let mut translation = Translation {
        nodes: &statement.nodes,
        is_real: &statement.is_real,
        circuit: Circuit::new(),
        terms: HashMap::new(),
        formulas: HashMap::new(),
        whole_unknowns: Vec::new(),
    };
    for &premise in &statement.premises {
        translation.require(premise, true);
    }
    translation.require(statement.claim, false);
    let Translation { circuit, whole_unknowns, .. } = translation;
    Clauses { settled: circuit.settled, problem: circuit.into_problem(), whole_unknowns }
}

impl Clauses {
    /// What a model of the clauses says about the statement's whole unknowns.
    pub fn values(&self, model: &Model) -> BTreeMap<String, i64> {
        let mut values = BTreeMap::new();
        for (name, cases) in &self.whole_unknowns {
            for (value, _) in cases.iter().filter(|(_, case)| model.variables[case.variable()] == case.is_positive()) {
                let terms = value.terms.iter().map(|term| term.1.saturating_mul(model.unknowns[term.0]));
                values.insert(name.clone(), terms.fold(value.constant, i64::saturating_add));
            }
        }
        values
    }
}

struct Translation<'a> {
    nodes: &'a [Node],
    is_real: &'a [bool],
    circuit: Circuit,
    terms: HashMap<usize, Cases>,
    formulas: HashMap<usize, Literal>,
    whole_unknowns: Vec<(String, Cases)>,
}

impl Translation<'_> {
    /// Takes conjunctions apart, so that earlier parts can settle conditions of later ones.
    fn require(&mut self, place: usize, holds: bool) {
        match self.nodes[place] {
            Node::Not(inner) => self.require(inner, !holds),
            Node::And(first, second) if holds => {
                self.require(first, true);
                self.require(second, true);
            }
            _ => {
                let literal = self.formula(place);
                self.circuit.require(if holds { literal } else { !literal });
            }
        }
    }

    fn formula(&mut self, place: usize) -> Literal {
        if let Some(&literal) = self.formulas.get(&place) {
            return literal;
        }
        let literal = match self.nodes[place] {
            Node::True => TRUE,
            Node::Not(inner) => !self.formula(inner),
            Node::And(first, second) => match self.formula(first) {
                FALSE => FALSE,
                first => {
                    let second = self.formula(second);
                    self.circuit.and([first, second])
                }
            },
            Node::AtMostZero(term) => self.at_most_zero(term),
            _ => unreachable!("a term is no formula"),
        };
        self.formulas.insert(place, literal);
        literal
    }

    fn at_most_zero(&mut self, term: usize) -> Literal {
        let cases = self.term(term);
        let conditions = cases.iter().map(|(value, case)| (self.circuit.at_most_zero(value), *case)).collect();
        let conditions = self.merged(conditions);
        let holding: Vec<_> = conditions.into_iter().map(|pair| self.circuit.and([pair.0, pair.1])).collect();
        self.circuit.or(holding)
    }

    fn term(&mut self, place: usize) -> Cases {
        if let Some(cases) = self.terms.get(&place) {
            return cases.clone();
        }
        let cases = match &self.nodes[place] {
            Node::Unknown(name, sort) => {
                let cases = self.unknown(*sort);
                self.whole_unknowns.extend((*sort != Sort::Real).then(|| (name.clone(), cases.clone())));
                cases
            }
            Node::Sum(sum) => self.sum(sum),
            Node::Choice(..) => {
                let cases = self.choices(place);
                let is_one_sum = cases.windows(2).all(|pair| pair[0].0.terms == pair[1].0.terms);
                if is_one_sum || self.is_real[place] { cases } else { self.named(&cases) }
            }
            &Node::Half(term) => self.half(term),
            &Node::Remainder(term, divisor) => self.remainder(term, divisor),
            _ => unreachable!("a formula is no term"),
        };
        self.terms.insert(place, cases.clone());
        cases
    }

    fn unknown(&mut self, sort: Sort) -> Cases {
        let unknown = self.circuit.unknown(sort != Sort::Real);
        if sort != Sort::EvenOrOdd {
            return vec![(unknown, TRUE)];
        }
        let is_odd = self.circuit.free_variable();
        vec![(Linear::constant(0).plus(2, &unknown), !is_odd), (Linear::constant(1).plus(2, &unknown), is_odd)]
    }

    /// A new unknown that equals a whole term. It keeps the term's cases from multiplying with others.
    fn named(&mut self, term: &Cases) -> Cases {
        let name = self.unknown(Sort::EvenOrOdd);
        self.require_equal(&name, term);
        name
    }

    fn half(&mut self, term: usize) -> Cases {
        let (half, term) = (self.circuit.unknown(false), self.term(term));
        self.require_equal(&vec![(half.plus(1, &half), TRUE)], &term);
        vec![(half, TRUE)]
    }

    fn require_equal(&mut self, first: &Cases, second: &Cases) {
        for (one, one_case) in first {
            for (other, other_case) in second {
                let bounds = [one.plus(-1, other), other.plus(-1, one)].map(|gap| self.circuit.at_most_zero(&gap));
                let are_equal = self.circuit.and(bounds);
                let is_met = self.circuit.or([!*one_case, !*other_case, are_equal]);
                self.circuit.require(is_met);
            }
        }
    }

    fn sum(&mut self, sum: &Linear) -> Cases {
        let mut totals = vec![(Linear::constant(sum.constant), TRUE)];
        for &(term, factor) in &sum.terms {
            let mut pairs = Vec::new();
            for (value, case) in self.term(term) {
                for (total, earlier_case) in &totals {
                    pairs.push((total.plus(factor, &value), self.circuit.and([*earlier_case, case])));
                }
            }
            totals = self.merged(pairs);
        }
        totals
    }

    /// The cases of a whole tree of choices.
    fn choices(&mut self, place: usize) -> Cases {
        if let Some(cases) = self.terms.get(&place) {
            return cases.clone();
        }
        let Node::Choice(condition, first, second) = self.nodes[place] else { return self.term(place) };
        let condition = self.formula(condition);
        let mut cases = Vec::new();
        for (term, is_chosen) in [(first, condition), (second, !condition)] {
            if is_chosen != FALSE {
                for (value, case) in self.choices(term) {
                    cases.push((value, self.circuit.and([is_chosen, case])));
                }
            }
        }
        self.merged(cases)
    }

    fn remainder(&mut self, term: usize, divisor: i64) -> Cases {
        let mut cases = Vec::new();
        for (value, case) in self.term(term) {
            if value.terms.iter().all(|term| term.1 % divisor == 0) {
                cases.push((Linear::constant(value.constant.rem_euclid(divisor)), case));
                continue;
            }
            // Some whole quotient leaves a remainder from 0 to divisor − 1.
            let remainder = value.plus(-divisor, &self.circuit.unknown(true));
            for bound in [remainder.taken_from(0), remainder.plus(1, &Linear::constant(1 - divisor))] {
                let bound = self.circuit.at_most_zero(&bound);
                self.circuit.require(bound);
            }
            cases.push((remainder, case));
        }
        self.merged(cases)
    }

    /// Joins the cases that have one outcome, and drops those that cannot occur.
    fn merged<Outcome: Ord>(&mut self, cases: Vec<(Outcome, Literal)>) -> Vec<(Outcome, Literal)> {
        let mut outcomes = BTreeMap::<Outcome, Vec<Literal>>::new();
        for (outcome, case) in cases.into_iter().filter(|pair| pair.1 != FALSE) {
            outcomes.entry(outcome).or_default().push(case);
        }
        let is_certain = outcomes.len() == 1;
        let join = |(outcome, cases)| (outcome, if is_certain { TRUE } else { self.circuit.or(cases) });
        outcomes.into_iter().map(join).collect()
    }
}
