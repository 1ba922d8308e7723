//! Turns "the premises hold and the claim does not" into clauses.
//!
//! A formula becomes a literal of the circuit. A term becomes a list of cases, in each of which it is
//! linear. An unknown whose parity matters is 2h in one case and 2h + 1 in the other. Its remainders
//! are then constants, and comparisons can be rounded, which rational arithmetic alone could not do.

use super::circuit::{Circuit, FALSE, TRUE};
use super::linear::Linear;
use super::literal::Literal;
use super::node::{Node, Place, Sort};
use super::problem::{Model, Problem};
use super::statement::Statement;
use std::collections::BTreeMap;

/// The whole unknowns of a counterexample, by name.
pub type Values = BTreeMap<String, i64>;

/// Where `when` is true, the thing that has this case equals `value`. Of all its cases, exactly one holds.
#[derive(Clone)]
struct Case<Value = Linear> {
    when: Literal,
    value: Value,
}

/// The one case of a term that is linear everywhere.
fn always(value: Linear) -> Vec<Case> {
    vec![Case { when: TRUE, value }]
}

pub struct Clauses {
    pub problem: Problem,
    /// Conditions that a checked sum has shown to be always true, or always false.
    pub settled: usize,
    whole_unknowns: Vec<(String, Vec<Case>)>,
}

/// Clauses that have a solution if the statement is false for some values of its unknowns.
pub fn negation_of(statement: &Statement) -> Clauses {
    let mut translation = Translation {
        statement,
        circuit: Circuit::new(),
        terms: vec![None; statement.nodes.len()],
        formulas: vec![None; statement.nodes.len()],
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
    pub fn values(&self, model: &Model) -> Values {
        let mut values = Values::new();
        for (name, cases) in &self.whole_unknowns {
            if let Some(case) = cases.iter().find(|case| model.is_true(case.when)) {
                values.insert(name.clone(), model.value_of(&case.value));
            }
        }
        values
    }
}

struct Translation<'a> {
    statement: &'a Statement,
    circuit: Circuit,
    /// By place, the nodes that have been translated. A node that is used twice has to mean the same both times.
    terms: Vec<Option<Vec<Case>>>,
    formulas: Vec<Option<Literal>>,
    whole_unknowns: Vec<(String, Vec<Case>)>,
}

/// Formulas.
impl Translation<'_> {
    /// Requires a formula to hold, or not to. Conjunctions are taken apart, so that their earlier
    /// parts can settle conditions of later ones.
    fn require(&mut self, formula: Place, holds: bool) {
        match self.statement.nodes[formula] {
            Node::Not(inner) => self.require(inner, !holds),
            Node::And(first, second) if holds => {
                self.require(first, true);
                self.require(second, true);
            }
            _ => {
                let literal = self.literal_of(formula);
                self.circuit.require(if holds { literal } else { !literal });
            }
        }
    }

    /// A literal that is true exactly where the formula holds.
    fn literal_of(&mut self, formula: Place) -> Literal {
        if let Some(literal) = self.formulas[formula] {
            return literal;
        }
        let literal = match self.statement.nodes[formula] {
            Node::True => TRUE,
            Node::Not(inner) => !self.literal_of(inner),
            Node::And(first, second) => self.conjunction(first, second),
            Node::AtMostZero(term) => self.at_most_zero(term),
            _ => unreachable!("a term is no formula"),
        };
        self.formulas[formula] = Some(literal);
        literal
    }

    fn conjunction(&mut self, first: Place, second: Place) -> Literal {
        let first = self.literal_of(first);
        // Most runs of the traced code are impossible. What follows in them is never translated.
        if first == FALSE {
            return FALSE;
        }
        let second = self.literal_of(second);
        self.circuit.and(&[first, second])
    }

    /// True if, in the case that holds, the term's value is at most 0.
    fn at_most_zero(&mut self, term: Place) -> Literal {
        let mut comparisons = Vec::new();
        for case in self.cases_of(term) {
            comparisons.push(Case { when: case.when, value: self.circuit.at_most_zero(&case.value) });
        }
        let mut ways_to_hold = Vec::new();
        for comparison in self.merged(comparisons) {
            ways_to_hold.push(self.circuit.and(&[comparison.value, comparison.when]));
        }
        self.circuit.or(&ways_to_hold)
    }
}

/// Terms.
impl Translation<'_> {
    fn cases_of(&mut self, term: Place) -> Vec<Case> {
        if let Some(cases) = &self.terms[term] {
            return cases.clone();
        }
        let cases = match self.statement.nodes[term] {
            Node::Unknown(ref name, sort) => self.stated_unknown(name, sort),
            Node::Opaque { .. } if self.statement.is_real[term] => always(self.circuit.real_unknown()),
            Node::Opaque { .. } => always(self.circuit.whole_unknown()),
            Node::Sum(ref sum) => self.sum(sum),
            Node::Choice { .. } => self.choice(term),
            Node::Half(whole) => self.half(whole),
            Node::Remainder { term, divisor } => self.remainder(term, divisor),
            _ => unreachable!("a formula is no term"),
        };
        self.terms[term] = Some(cases.clone());
        cases
    }

    /// An unknown of the statement. Whole ones are remembered, to be read from a counterexample.
    fn stated_unknown(&mut self, name: &str, sort: Sort) -> Vec<Case> {
        let cases = match sort {
            Sort::Real => return always(self.circuit.real_unknown()),
            Sort::Whole => always(self.circuit.whole_unknown()),
            Sort::EvenOrOdd => self.even_or_odd_unknown(),
        };
        self.whole_unknowns.push((name.to_owned(), cases.clone()));
        cases
    }

    fn even_or_odd_unknown(&mut self) -> Vec<Case> {
        let even = self.circuit.whole_unknown().times(2);
        let odd = even.plus(&Linear::constant(1));
        let is_odd = self.circuit.free_variable();
        vec![Case { when: !is_odd, value: even }, Case { when: is_odd, value: odd }]
    }

    /// A sum has a case for each combination of the cases of its terms.
    fn sum(&mut self, sum: &Linear) -> Vec<Case> {
        let mut totals = always(Linear::constant(sum.constant));
        for &(term, factor) in &sum.terms {
            let mut combinations = Vec::new();
            for case in self.cases_of(term) {
                for total in &totals {
                    let when = self.circuit.and(&[total.when, case.when]);
                    combinations.push(Case { when, value: total.value.plus_multiple(factor, &case.value) });
                }
            }
            totals = self.merged(combinations);
        }
        totals
    }

    fn choice(&mut self, term: Place) -> Vec<Case> {
        let cases = self.leaves_of_choice(term);
        let differ_only_by_constants = cases.iter().all(|case| case.value.terms == cases[0].value.terms);
        if differ_only_by_constants || self.statement.is_real[term] {
            return cases;
        }
        // A new unknown that equals the term has two cases. That keeps the term's many from multiplying in sums.
        let stand_in = self.even_or_odd_unknown();
        self.require_equal(&stand_in, &cases);
        stand_in
    }

    /// The cases of a whole tree of choices, without a stand-in for the inner ones.
    fn leaves_of_choice(&mut self, term: Place) -> Vec<Case> {
        if let Some(cases) = &self.terms[term] {
            return cases.clone();
        }
        let Node::Choice { condition, first, second } = self.statement.nodes[term] else { return self.cases_of(term) };
        let condition = self.literal_of(condition);
        let mut cases = Vec::new();
        for (branch, is_chosen) in [(first, condition), (second, !condition)] {
            if is_chosen == FALSE {
                continue;
            }
            for case in self.leaves_of_choice(branch) {
                cases.push(Case { when: self.circuit.and(&[is_chosen, case.when]), value: case.value });
            }
        }
        self.merged(cases)
    }

    /// A new real unknown whose double is the term.
    fn half(&mut self, term: Place) -> Vec<Case> {
        let half = self.circuit.real_unknown();
        let cases = self.cases_of(term);
        self.require_equal(&always(half.times(2)), &cases);
        always(half)
    }

    fn remainder(&mut self, term: Place, divisor: i64) -> Vec<Case> {
        let mut cases = Vec::new();
        for case in self.cases_of(term) {
            cases.push(Case { when: case.when, value: self.linear_remainder(&case.value, divisor) });
        }
        self.merged(cases)
    }

    fn linear_remainder(&mut self, value: &Linear, divisor: i64) -> Linear {
        if value.terms.iter().all(|&(_, coefficient)| coefficient % divisor == 0) {
            return Linear::constant(value.constant.rem_euclid(divisor));
        }
        // Some whole quotient leaves a remainder from 0 to divisor − 1.
        let quotient = self.circuit.whole_unknown();
        let remainder = value.minus(&quotient.times(divisor));
        let is_not_negative = self.circuit.at_most(&Linear::constant(0), &remainder);
        self.circuit.require(is_not_negative);
        let is_below_divisor = self.circuit.at_most(&remainder, &Linear::constant(divisor - 1));
        self.circuit.require(is_below_divisor);
        remainder
    }

    /// Whichever case of each term holds, their values are equal.
    fn require_equal(&mut self, first: &[Case], second: &[Case]) {
        for one in first {
            for other in second {
                let is_at_most = self.circuit.at_most(&one.value, &other.value);
                let is_at_least = self.circuit.at_most(&other.value, &one.value);
                let are_equal = self.circuit.and(&[is_at_most, is_at_least]);
                let is_met = self.circuit.or(&[!one.when, !other.when, are_equal]);
                self.circuit.require(is_met);
            }
        }
    }

    /// Joins the cases that have one value, and drops those that cannot occur. The values come in rising order.
    fn merged<Value: Ord>(&mut self, cases: Vec<Case<Value>>) -> Vec<Case<Value>> {
        let mut groups: Vec<(Value, Vec<Literal>)> = Vec::new();
        for case in cases {
            if case.when == FALSE {
                continue;
            }
            match groups.binary_search_by(|(value, _)| value.cmp(&case.value)) {
                Ok(place) => groups[place].1.push(case.when),
                Err(place) => groups.insert(place, (case.value, vec![case.when])),
            }
        }
        // Some case always holds, so a value that is the only one is certain.
        let is_certain = groups.len() == 1;
        let mut merged = Vec::new();
        for (value, whens) in groups {
            let when = if is_certain { TRUE } else { self.circuit.or(&whens) };
            merged.push(Case { when, value });
        }
        merged
    }
}
