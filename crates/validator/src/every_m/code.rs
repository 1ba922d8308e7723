//! The code that the proof is about. Each function comes twice from one source: on symbols, to be
//! proved, and as users call it, to confirm a counterexample.

use super::symbol::Symbol;
use opra_core::generic::{Relation, constant, literal};
use opra_relation::{Granularity, Triple};

/// The tests put wrong functions in, to see that the proof can fail.
#[derive(Clone, Copy)]
pub struct Code {
    pub turn: Definition,
    pub triangle: Definition,
    pub literal: Predicate,
    pub constant: Predicate,
}

/// `turn` or `triangle`: it takes m and three sectors.
#[derive(Clone, Copy)]
pub struct Definition {
    pub symbolic: fn(Symbol, Symbol, Symbol, Symbol) -> bool,
    pub machine: fn(Granularity, i32, i32, i32) -> bool,
}

/// A form of the predicate: it takes m and a triple.
#[derive(Clone, Copy)]
pub struct Predicate {
    pub symbolic: fn(Symbol, [Relation<Symbol>; 3]) -> bool,
    pub machine: fn(Triple) -> bool,
}

/// What `opra-core` has.
pub const SHIPPED: Code = Code {
    turn: Definition { symbolic: literal::turn, machine: opra_core::turn },
    triangle: Definition { symbolic: literal::triangle, machine: opra_core::triangle },
    literal: Predicate { symbolic: literal::opra, machine: opra_core::literal::opra },
    constant: Predicate { symbolic: constant::opra, machine: opra_core::opra },
};
