//! The code that the proof is about. Each function comes twice from one source: on symbols, to be
//! proved, and as users call it, to confirm a counterexample.

use super::symbol::Symbol;
use opra_core::generic::{Relation, constant, forward, literal};
use opra_relation::{BaseRelation, Granularity, Triple};

/// The tests put wrong functions in, to see that the proof can fail.
#[derive(Clone, Copy)]
pub struct Code {
    pub turn: Definition,
    pub triangle: Definition,
    pub literal: Predicate,
    pub constant: Predicate,
    pub composition: Composition,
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

/// Takes a relation A–C, and its corners if it has any.
pub type Visitor<'a> = dyn Fn(Relation<Symbol>, Option<[Symbol; 3]>) + 'a;

/// The forward algorithm, with what `opra compose` puts around it.
#[derive(Clone, Copy)]
pub struct Composition {
    pub symbolic: fn(Symbol, [Relation<Symbol>; 2], &Visitor),
    /// The corners by which `compose_each` picks one of the visits to a relation.
    pub corners: fn(Symbol, [Relation<Symbol>; 3]) -> Option<[Symbol; 3]>,
    pub machine: fn(BaseRelation, BaseRelation, &dyn Fn(BaseRelation)),
    /// From the operands' names to the command's answer.
    pub named: fn(Granularity, &str, &str) -> Result<Vec<BaseRelation>, opra_core::Error>,
}

/// What `opra-core` has.
pub const SHIPPED: Code = Code {
    turn: Definition { symbolic: literal::turn, machine: opra_core::turn },
    triangle: Definition { symbolic: literal::triangle, machine: opra_core::triangle },
    literal: Predicate { symbolic: literal::opra, machine: opra_core::literal::opra },
    constant: Predicate { symbolic: constant::opra, machine: opra_core::opra },
    composition: Composition {
        symbolic: |m, operands, visit| forward::compose(m, operands, visit),
        corners: constant::corners,
        machine: |ab, bc, visit| opra_core::compose_forwards(ab, bc, |ac, _| visit(ac)),
        named: opra_core::compose_named,
    },
};
