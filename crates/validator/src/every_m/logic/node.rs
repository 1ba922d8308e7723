//! The nodes of which terms and formulas are made.
//!
//! Terms and formulas have to be `Copy`, as the algorithm's numbers are. So each is only the place
//! of its node in a table that belongs to the thread. Equal nodes are one node.
//!
//! The SMT-LIB files name nodes by their places. Making the same nodes in another order therefore
//! changes the hashes in `validation-reports/every-m.json`, though not what is proved.

use super::linear::Linear;
use std::cell::RefCell;
use std::collections::HashMap;

/// Where a node is in its table.
pub type Place = usize;

/// What an unknown ranges over.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sort {
    Real,
    Whole,
    /// A whole number whose parity matters: the clauses treat the even and the odd apart.
    EvenOrOdd,
}

/// A node refers only to earlier ones. The first six kinds are terms, and the others are formulas.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    Unknown(String, Sort),
    /// Its items are the places of terms that are no sums.
    Sum(Linear),
    /// The first term if the condition holds, and otherwise the second.
    Choice {
        condition: Place,
        first: Place,
        second: Place,
    },
    /// Of a whole term by a positive number. It is never negative.
    Remainder {
        term: Place,
        divisor: i64,
    },
    /// Half of a term, without rounding.
    Half(Place),
    /// The result of an operation that linear arithmetic cannot express. A proof holds whatever it is.
    Opaque {
        operation: &'static str,
        first: Place,
        second: Place,
    },
    True,
    AtMostZero(Place),
    Not(Place),
    And(Place, Place),
}

#[derive(Default)]
pub struct Table {
    pub nodes: Vec<Node>,
    /// For each node, whether it is a term that may be other than whole.
    pub is_real: Vec<bool>,
    places: HashMap<Node, Place>,
}

thread_local!(static TABLE: RefCell<Table> = RefCell::default());

impl Table {
    /// Takes the thread's table away, and leaves an empty one.
    pub fn take() -> Self {
        TABLE.take()
    }

    fn find_or_add(&mut self, node: Node) -> Place {
        if let Some(&place) = self.places.get(&node) {
            return place;
        }
        let place = self.nodes.len();
        self.is_real.push(self.may_be_real(&node));
        self.nodes.push(node.clone());
        self.places.insert(node, place);
        place
    }

    fn may_be_real(&self, node: &Node) -> bool {
        match *node {
            Node::Unknown(_, sort) => sort == Sort::Real,
            Node::Sum(ref sum) => sum.terms.iter().any(|&(term, _)| self.is_real[term]),
            Node::Choice { first, second, .. } | Node::Opaque { first, second, .. } => {
                self.is_real[first] || self.is_real[second]
            }
            Node::Half(_) => true,
            Node::Remainder { .. } | Node::True | Node::AtMostZero(_) | Node::Not(_) | Node::And(..) => false,
        }
    }
}

/// The place of a node in the thread's table. It is added if it is new.
pub fn place_of(node: Node) -> Place {
    TABLE.with_borrow_mut(|table| table.find_or_add(node))
}

pub fn node_at(place: Place) -> Node {
    TABLE.with_borrow(|table| table.nodes[place].clone())
}

pub fn is_real_at(place: Place) -> bool {
    TABLE.with_borrow(|table| table.is_real[place])
}
