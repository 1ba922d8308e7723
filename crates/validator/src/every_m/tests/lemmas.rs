//! A statement gets a lemma only if that is an earlier obligation, and only as an instance of it.

use crate::every_m::Outcome;
use crate::every_m::code::{Code, SHIPPED};
use crate::every_m::counterexample::Subject;
use crate::every_m::given::{Argument, Given, Instance, real, whole};
use crate::every_m::list::List;
use crate::every_m::logic::Term;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

type Statement = fn(Code) -> Argument;

fn prove_in_order(statements: &[(&str, Statement)]) -> Vec<Outcome> {
    let mut list = List { code: SHIPPED, obligations: Vec::new() };
    for &(name, state) in statements {
        list.add(name, Subject::Mathematics, "", Arc::new(state));
    }
    list.obligations.iter().map(|obligation| obligation.prove(&AtomicBool::new(false))).collect()
}

/// False, so that only a use of it can prove another false statement.
fn positive_is_large(_: Code) -> Argument {
    let mut given = Given::any_granularity();
    given.assume(whole("x").above(0));
    given.claim(whole("x").above(100))
}

/// That a number from `least` on is large, by the lemma for `term`.
fn is_large_by_lemma(least: i64, term: Term) -> Argument {
    let mut given = Given::any_granularity();
    given.assume(whole("y").at_least(least));
    given.use_lemmas([Instance::of("positive-is-large", &["x"], &[term])]);
    given.claim(whole("y").above(100))
}

#[test]
fn a_lemma_is_an_obligation_that_comes_earlier() {
    let lemma: (&str, Statement) = ("positive-is-large", positive_is_large);
    let user: (&str, Statement) = ("user", |_| is_large_by_lemma(1, whole("y")));
    let in_order = prove_in_order(&[lemma, user]);
    assert!(!in_order[0].proved && in_order[1].proved && in_order[1].lemmas == ["positive-is-large"]);

    let uses_itself = ("positive-is-large", user.1);
    for statements in [&[user][..], &[user, lemma], &[uses_itself]] {
        let outcome = prove_in_order(statements).remove(0);
        assert!(!outcome.proved && outcome.open.unwrap().contains("positive-is-large, which is no earlier obligation"));
    }
}

#[test]
fn an_instance_has_the_premises_of_its_lemma_and_speaks_only_of_its_terms() {
    let outcomes = prove_in_order(&[
        ("positive-is-large", positive_is_large),
        ("premise-not-met", |_| is_large_by_lemma(0, whole("y"))),
        ("other-term", |_| is_large_by_lemma(1, whole("y") + 1)),
    ]);
    assert!(outcomes.iter().all(|outcome| !outcome.proved));
}

#[test]
#[should_panic(expected = "x stands only for whole numbers")]
fn a_lemma_about_whole_numbers_is_not_given_real_ones() {
    prove_in_order(&[("positive-is-large", positive_is_large), ("user", |_| is_large_by_lemma(1, real("z")))]);
}
