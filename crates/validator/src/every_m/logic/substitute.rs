//! Puts terms in the place of unknowns. What holds for all values of the unknowns then holds for the terms.
//!
//! This is how a lemma is used, and how a loop is taken to reach a certain number.

use super::formula::Formula;
use super::node::{Node, Place, Sort, node_at};
use super::term::Term;
use std::collections::HashMap;

/// Replaces all its unknowns at once, and leaves the others as they are.
pub struct Substitution {
    values: Vec<(String, Term)>,
    /// By place, what has become of the nodes so far.
    terms: HashMap<Place, Term>,
    formulas: HashMap<Place, Formula>,
}

impl Substitution {
    /// Takes the names of the unknowns, each with its term.
    pub fn new(values: Vec<(String, Term)>) -> Self {
        Self { values, terms: HashMap::new(), formulas: HashMap::new() }
    }

    pub fn formula(&mut self, formula: Formula) -> Formula {
        if let Some(&result) = self.formulas.get(&formula.0) {
            return result;
        }
        let result = match node_at(formula.0) {
            Node::True => formula,
            Node::AtMostZero(term) => self.term(Term(term)).at_most(0),
            Node::Not(inner) => !self.formula(Formula(inner)),
            Node::And(first, second) => self.formula(Formula(first)) & self.formula(Formula(second)),
            _ => unreachable!("a term is no formula"),
        };
        self.formulas.insert(formula.0, result);
        result
    }

    pub fn term(&mut self, term: Term) -> Term {
        if let Some(&result) = self.terms.get(&term.0) {
            return result;
        }
        let result = match node_at(term.0) {
            Node::Unknown(name, sort) => self.value_of(&name, sort).unwrap_or(term),
            Node::Sum(sum) => {
                let mut total = Term::from(sum.constant);
                for (item, factor) in sum.terms {
                    total = total + self.term(Term(item)) * factor;
                }
                total
            }
            Node::Choice { condition, first, second } => {
                self.formula(Formula(condition)).choose(self.term(Term(first)), self.term(Term(second)))
            }
            Node::Remainder { term, divisor } => self.term(Term(term)) % divisor,
            Node::Half(whole) => self.term(Term(whole)).half(),
            Node::Opaque { operation, first, second } => {
                self.term(Term(first)).opaque(operation, self.term(Term(second)))
            }
            _ => unreachable!("a formula is no term"),
        };
        self.terms.insert(term.0, result);
        result
    }

    fn value_of(&self, name: &str, sort: Sort) -> Option<Term> {
        let &(_, value) = self.values.iter().find(|(unknown, _)| unknown == name)?;
        assert!(sort == Sort::Real || !value.is_real(), "{name} stands only for whole numbers");
        Some(value)
    }
}
