//! A statement in SMT-LIB 2, as it was stated and before it becomes clauses.

use super::formula::{Node, Sort, Statement};
use super::linear::Linear;

/// Asserts definitions, the premises, and last the negated claim. A solver should answer `unsat`.
pub fn to_smt(statement: &Statement) -> String {
    let (names, is_shared) = (vec![None; statement.nodes.len()], shared_formulas(&statement.nodes));
    let mut writer = Writer { statement, names, is_shared, text: String::new() };
    let premises: Vec<String> = statement.premises.iter().map(|&premise| writer.name(premise)).collect();
    let claim = writer.name(statement.claim);
    let premises: String = premises.iter().map(|premise| format!("(assert {premise})\n")).collect();
    format!(
        "(set-logic ALL)\n{}; The premises\n{premises}; The negated claim\n(assert (not {claim}))\n(check-sat)\n",
        writer.text
    )
}

/// For each node, whether several conjunctions have it, or its negation, as a part.
fn shared_formulas(nodes: &[Node]) -> Vec<bool> {
    let mut uses = vec![0; nodes.len()];
    for node in nodes {
        let &Node::And(first, second) = node else { continue };
        for part in [first, second] {
            uses[if let Node::Not(inner) = nodes[part] { inner } else { part }] += 1;
        }
    }
    uses.into_iter().map(|count| count > 1).collect()
}

struct Writer<'a> {
    statement: &'a Statement,
    names: Vec<Option<String>>,
    is_shared: Vec<bool>,
    /// The declarations and definitions so far.
    text: String,
}

impl Writer<'_> {
    /// What stands for a node. It is defined when it is first asked for.
    fn name(&mut self, place: usize) -> String {
        if let Some(name) = &self.names[place] {
            return name.clone();
        }
        let is_real = self.statement.is_real[place];
        let number_sort = if is_real { "Real" } else { "Int" };
        let name = match &self.statement.nodes[place] {
            Node::Unknown(name, sort) => {
                self.text += &format!("(declare-const {name} {})\n", if *sort == Sort::Real { "Real" } else { "Int" });
                name.clone()
            }
            Node::Sum(sum) => self.sum(sum, is_real),
            &Node::Choice(condition, first, second) => {
                let parts = [self.name(condition), self.number(first, is_real), self.number(second, is_real)];
                self.define(format!("t{place}"), number_sort, format!("(ite {})", parts.join(" ")))
            }
            &Node::Remainder(term, 2) => self.parity(term),
            &Node::Remainder(term, divisor) => format!("(mod {} {divisor})", self.name(term)),
            &Node::Half(term) => format!("(* 0.5 {})", self.number(term, true)),
            Node::True => "true".into(),
            &Node::AtMostZero(term) => format!("(<= {} {})", self.name(term), numeral(0, self.statement.is_real[term])),
            &Node::Not(inner) => format!("(not {})", self.name(inner)),
            &Node::And(first, second) => {
                let conjunction = format!("(and {} {})", self.name(first), self.name(second));
                let name = format!("f{place}");
                if self.is_shared[place] {
                    self.equate(name, conjunction)
                } else {
                    self.define(name, "Bool", conjunction)
                }
            }
        };
        self.names[place] = Some(name.clone());
        name
    }

    fn define(&mut self, name: String, sort: &str, body: String) -> String {
        self.text += &format!("(define-fun {name} () {sort} {body})\n");
        name
    }

    /// Z3 simplifies each copy of a `define-fun` apart, and then misses that a lemma fits its use.
    fn equate(&mut self, name: String, formula: String) -> String {
        self.text += &format!("(declare-const {name} Bool)\n(assert (= {name} {formula}))\n");
        name
    }

    /// With `mod`, Z3 takes several times as long to see that equal numbers have one parity.
    fn parity(&mut self, term: usize) -> String {
        const ODD: &str = "(declare-fun odd (Int) Bool)\n";
        if !self.text.contains(ODD) {
            self.text += ODD;
        }
        let (x, half) = (self.name(term), format!("half{term}"));
        self.text += &format!("(declare-const {half} Int)\n");
        self.text += &format!("(assert (ite (odd {x}) (= {x} (+ (* 2 {half}) 1)) (= {x} (* 2 {half}))))\n");
        format!("(ite (odd {x}) 1 0)")
    }

    fn number(&mut self, place: usize, as_real: bool) -> String {
        let name = self.name(place);
        if as_real && !self.statement.is_real[place] { format!("(to_real {name})") } else { name }
    }

    fn sum(&mut self, sum: &Linear, is_real: bool) -> String {
        let mut parts = Vec::new();
        for &(term, factor) in &sum.terms {
            let term = self.number(term, is_real);
            parts.push(match factor {
                1 => term,
                -1 => format!("(- {term})"),
                _ => format!("(* {} {term})", numeral(factor, is_real)),
            });
        }
        if sum.constant != 0 || parts.is_empty() {
            parts.push(numeral(sum.constant, is_real));
        }
        if parts.len() == 1 { parts.concat() } else { format!("(+ {})", parts.join(" ")) }
    }
}

fn numeral(number: i64, as_real: bool) -> String {
    let digits = format!("{}{}", number.unsigned_abs(), if as_real { ".0" } else { "" });
    if number < 0 { format!("(- {digits})") } else { digits }
}
