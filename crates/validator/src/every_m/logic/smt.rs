//! A statement in SMT-LIB 2, as it was stated and before it becomes clauses.

use super::linear::Linear;
use super::node::{Node, Place};
use super::statement::Statement;

/// Asserts definitions, the premises, and last the negated claim. A solver should answer `unsat`.
pub fn to_smt(statement: &Statement) -> String {
    let names = vec![None; statement.nodes.len()];
    let is_shared = shared_formulas(&statement.nodes);
    let mut writer = Writer { statement, names, is_shared, text: String::new() };
    let mut premises = String::new();
    for &premise in &statement.premises {
        premises += &format!("(assert {})\n", writer.name(premise));
    }
    let claim = writer.name(statement.claim);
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
            match nodes[part] {
                Node::Not(inner) => uses[inner] += 1,
                _ => uses[part] += 1,
            }
        }
    }
    uses.into_iter().map(|count| count > 1).collect()
}

struct Writer<'a> {
    statement: &'a Statement,
    /// By place, what stands for each node that has been written.
    names: Vec<Option<String>>,
    is_shared: Vec<bool>,
    /// The declarations and definitions so far.
    text: String,
}

impl Writer<'_> {
    /// What stands for a node. It is defined when it is first asked for.
    fn name(&mut self, place: Place) -> String {
        if let Some(name) = &self.names[place] {
            return name.clone();
        }
        let name = self.write(place);
        self.names[place] = Some(name.clone());
        name
    }

    /// Adds the definitions that a node needs, and returns the expression for it.
    fn write(&mut self, place: Place) -> String {
        let is_real = self.statement.is_real[place];
        let number_sort = if is_real { "Real" } else { "Int" };
        match self.statement.nodes[place] {
            Node::Unknown(ref name, _) => self.declare(name.clone(), number_sort),
            Node::Opaque { operation, first, second } => {
                self.declare(format!("{operation}_{first}_{second}"), number_sort)
            }
            Node::Sum(ref sum) => self.sum(sum, is_real),
            Node::Choice { condition, first, second } => {
                let condition = self.name(condition);
                let first = self.number(first, is_real);
                let second = self.number(second, is_real);
                self.define(format!("t{place}"), number_sort, format!("(ite {condition} {first} {second})"))
            }
            Node::Remainder { term, divisor: 2 } => self.parity(term),
            Node::Remainder { term, divisor } => format!("(mod {} {divisor})", self.name(term)),
            Node::Half(term) => format!("(* 0.5 {})", self.number(term, true)),
            Node::True => "true".into(),
            Node::AtMostZero(term) => format!("(<= {} {})", self.name(term), numeral(0, self.statement.is_real[term])),
            Node::Not(inner) => format!("(not {})", self.name(inner)),
            Node::And(first, second) => {
                let conjunction = format!("(and {} {})", self.name(first), self.name(second));
                let name = format!("f{place}");
                if self.is_shared[place] {
                    self.equate(name, conjunction)
                } else {
                    self.define(name, "Bool", conjunction)
                }
            }
        }
    }

    fn declare(&mut self, name: String, sort: &str) -> String {
        self.text += &format!("(declare-const {name} {sort})\n");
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
    fn parity(&mut self, term: Place) -> String {
        const ODD: &str = "(declare-fun odd (Int) Bool)\n";
        if !self.text.contains(ODD) {
            self.text += ODD;
        }
        let x = self.name(term);
        let half = format!("half{term}");
        self.text += &format!("(declare-const {half} Int)\n");
        self.text += &format!("(assert (ite (odd {x}) (= {x} (+ (* 2 {half}) 1)) (= {x} (* 2 {half}))))\n");
        format!("(ite (odd {x}) 1 0)")
    }

    /// SMT-LIB does not mix sorts, so a whole term among real ones is converted.
    fn number(&mut self, place: Place, as_real: bool) -> String {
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
