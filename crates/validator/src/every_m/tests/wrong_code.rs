//! Wrong code has to fail, with a counterexample that is one.

use crate::Check;
use crate::every_m::code::{Code, Definition, Predicate, SHIPPED};
use crate::every_m::{Counterexample, Outcome, list};
use opra_core::generic::Relation::{Apart, Same};
use opra_core::generic::{Integer, constant, literal};
use opra_relation::{Parts, Triple};
use std::sync::atomic::AtomicBool;

fn prove(code: Code, name: &str, is_stopped: bool) -> Outcome {
    list::all(code).iter().find(|obligation| obligation.name() == name).unwrap().prove(&AtomicBool::new(is_stopped))
}

fn counterexample(code: Code, name: &str, check: Check) -> Counterexample {
    let outcome = prove(code, name, false);
    assert!(!outcome.proved);
    let found = outcome.counterexample.unwrap_or_else(|| panic!("{:?}", outcome.open));
    assert_eq!(found.failure.check, check);
    if let Some(triple) = found.failure.triple {
        assert_eq!(triple.m().get(), found.m);
        assert_eq!(found.failure.points.len(), if opra_core::opra(triple) { 3 } else { 0 });
    }
    found
}

fn first_sector(triple: Triple) -> i32 {
    let (Parts::Apart(i, _) | Parts::Same(i)) = triple.ab().parts();
    i.get()
}

#[test]
fn a_turn_that_is_wrong_only_from_m_1000() {
    let turn = Definition {
        symbolic: |m, i, j, k| literal::turn(m, i, j, k) && (m < 1000 || i + j + k != m * 4 + 1),
        machine: |m, i, j, k| opra_core::turn(m, i, j, k) && (m.get() < 1000 || i + j + k != m.sectors() as i32 + 1),
    };
    let found = counterexample(Code { turn, ..SHIPPED }, "turn-complete", Check::Proposition);
    assert!(found.m >= 1000 && found.failure.detail.contains("should be true"));
}

#[test]
fn a_triangle_with_three_straight_angles() {
    let triangle = Definition {
        symbolic: |m, i, j, k| literal::triangle(m, i, j, k) || (i, j, k) == (m * 2, m * 2, m * 2),
        machine: |m, i, j, k| opra_core::triangle(m, i, j, k) || [i, j, k] == [2 * m.get() as i32; 3],
    };
    let found = counterexample(Code { triangle, ..SHIPPED }, "triangle-sound", Check::Proposition);
    assert!(found.failure.detail.contains("should be false"));
}

#[test]
fn a_predicate_that_admits_too_much_only_from_m_1000() {
    let constant = Predicate {
        symbolic: |m, triple| m >= 1000 || constant::opra(m, triple),
        machine: |triple| triple.m().get() >= 1000 || opra_core::opra(triple),
    };
    for case in ["apart-apart-apart", "same-apart-apart", "same-same-apart"] {
        let found = counterexample(Code { constant, ..SHIPPED }, &format!("constant-sound-{case}"), Check::Soundness);
        assert!(found.m >= 1000);
    }
}

#[test]
fn a_predicate_that_rejects_a_single_sector() {
    let wrong =
        |first| Predicate { symbolic: first, machine: |triple| first_sector(triple) != 777 && opra_core::opra(triple) };
    let literal = wrong(|m, triple| !matches!(triple[0], Apart(i, _) if i == 777) && literal::opra(m, triple));
    let constant = wrong(|m, triple| !matches!(triple[0], Apart(i, _) if i == 777) && constant::opra(m, triple));
    for (code, form) in [(Code { literal, ..SHIPPED }, "literal"), (Code { constant, ..SHIPPED }, "constant")] {
        let found = counterexample(code, &format!("{form}-complete-apart-apart-apart"), Check::Completeness);
        assert_eq!(found.failure.triple.map(first_sector), Some(777));
        assert!(found.failure.detail.contains(form));
    }
}

#[test]
fn a_predicate_that_admits_one_triple_too_many_at_one_m() {
    let literal = Predicate {
        symbolic: |m, triple| match triple {
            [Apart(i, j), Apart(k, l), Apart(s, t)]
                if m == 4321 && i == 1 && j == 20 && k == 300 && l == 4000 && s == 5 && t == 6 =>
            {
                true
            }
            _ => literal::opra(m, triple),
        },
        machine: |triple| {
            (triple.m().get() == 4321 && triple.to_string() == "1_20 300_4000 5_6") || opra_core::opra(triple)
        },
    };
    let found = counterexample(Code { literal, ..SHIPPED }, "literal-sound-apart-apart-apart", Check::Soundness);
    assert_eq!((found.m, found.failure.triple.unwrap().to_string()), (4321, "1_20 300_4000 5_6".into()));
}

#[test]
fn a_case_that_forgets_its_equation() {
    let literal = Predicate {
        symbolic: |m, triple| matches!(triple, [Same(i), Apart(k, _), Apart(s, _)] if literal::turn(m, i, k, -s)),
        machine: |triple| match (triple.bc().parts(), triple.ac().parts()) {
            (Parts::Apart(k, _), Parts::Apart(s, _)) => {
                opra_core::turn(triple.m(), first_sector(triple), k.get(), -s.get())
            }
            _ => false,
        },
    };
    counterexample(Code { literal, ..SHIPPED }, "literal-sound-same-apart-apart", Check::Soundness);
}

#[test]
fn a_sum_that_overflows_only_at_large_m() {
    let turn =
        Definition { symbolic: |m, i, j, k| literal::turn(m, (i + m * 2400).abs() - m * 2400, j, k), ..SHIPPED.turn };
    assert!(prove(Code { turn, ..SHIPPED }, "turn-sound", false).proved);
    assert!(counterexample(Code { turn, ..SHIPPED }, "turn-no-overflow", Check::Overflow).m > 890_000);
}

#[test]
fn a_fault_that_cannot_be_confirmed_still_fails() {
    let past_the_largest_m = Predicate { symbolic: |m, _| m > 2_000_000, ..SHIPPED.literal };
    let only_on_symbols = Predicate { symbolic: |m, _| m == 2, ..SHIPPED.literal };
    for (literal, reason) in [(past_the_largest_m, "past the largest m"), (only_on_symbols, "agrees with geometry")] {
        let outcome = prove(Code { literal, ..SHIPPED }, "literal-sound-same-same-apart", false);
        assert!(!outcome.proved && outcome.counterexample.is_none() && outcome.open.unwrap().contains(reason));
    }
}

#[test]
fn a_stopped_proof_is_no_proof() {
    let outcome = prove(SHIPPED, "turn-sound", true);
    assert!(!outcome.proved && outcome.open.unwrap().contains("stopped"));
}
