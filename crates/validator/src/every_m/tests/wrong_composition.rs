//! A composition that is wrong only above m = 1,000 has to fail, with a triple on which it is wrong.

use super::faulty::{Faulty, PLANTED, REACHED};
use crate::Check;
use crate::every_m::code::{Code, Composition, SHIPPED};
use crate::every_m::counterexample::triple;
use crate::every_m::symbol::Symbol;
use crate::every_m::{Counterexample, Outcome, list, spot_checks};
use opra_core::generic::Relation::{self, Apart, Same};
use opra_core::generic::{Counter, constant, forward};
use opra_core::{Error, Word, compose_named};
use opra_relation::{BaseRelation, Granularity, Parts, Triple};
use std::cell::RefCell;
use std::sync::atomic::AtomicBool;

static NEVER: AtomicBool = AtomicBool::new(false);

type Visitor<'a, N> = &'a dyn Fn(Relation<N>, Option<[N; 3]>);

/// A forward algorithm, which like the real one serves both symbols and machine words.
trait Forward {
    fn above_1000<N: Counter>(m: N, operands: [Relation<N>; 2], visit: Visitor<N>);

    fn compose<N: Counter>(m: N, operands: [Relation<N>; 2], visit: Visitor<N>) {
        if m > 1000 { Self::above_1000(m, operands, visit) } else { forward::compose(m, operands, visit) }
    }

    fn on_words(ab: BaseRelation, bc: BaseRelation, visit: &dyn Fn(Triple, Option<[Word; 3]>)) {
        let operands = [ab, bc].map(|relation| match relation.parts() {
            Parts::Apart(i, j) => Apart(i.get(), j.get()),
            Parts::Same(i) => Same(i.get()),
        });
        Self::compose(Word(ab.m().get() as i32), operands.map(|operand| map(operand, Word)), &|ac, corners| {
            visit(triple(ab.m(), [operands[0], operands[1], map(ac, |word| word.0)]), corners);
        });
    }

    /// As `compose_named`, for operands of one relation each.
    fn named(m: Granularity, ab: &str, bc: &str) -> Result<Vec<BaseRelation>, Error> {
        let [ab, bc] = [ab, bc].map(|name| BaseRelation::parse(m, name.trim_matches(['(', ')'])));
        let listed = RefCell::new(Vec::new());
        Self::on_words(ab?, bc?, &|triple, corners| {
            if opra_core::corners(triple) == corners.map(|corners| corners.map(|corner| m.sector(corner.0))) {
                listed.borrow_mut().push(triple.ac());
            }
        });
        listed.borrow_mut().sort();
        Ok(listed.take())
    }

    fn code() -> Code {
        let composition = Composition {
            symbolic: |m, operands, visit| Self::compose(m, operands, visit),
            machine: |ab, bc, visit| Self::on_words(ab, bc, &|triple, _| visit(triple.ac())),
            named: Self::named,
            ..SHIPPED.composition
        };
        Code { composition, ..SHIPPED }
    }
}

fn map<A, B>(relation: Relation<A>, change: impl Fn(A) -> B) -> Relation<B> {
    match relation {
        Apart(i, j) => Apart(change(i), change(j)),
        Same(i) => Same(change(i)),
    }
}

/// The first of these obligations that is not proved.
fn first_failure(code: Code, names: &[&str]) -> Option<Outcome> {
    let obligations = list::all(code);
    let prove = |name| obligations.iter().find(|obligation| obligation.name() == name).unwrap().prove(&NEVER);
    names.iter().map(|&name| prove(name)).find(|outcome| !outcome.proved)
}

/// The counterexample is above m = 1,000, and has coordinates exactly if its triple is admitted.
fn detail_of(found: Option<Counterexample>, fault: &str) -> String {
    let found = found.unwrap_or_else(|| panic!("{fault} has no counterexample"));
    let triple = found.failure.triple.unwrap();
    assert!(found.m > 1000 && found.m == triple.m().get() && found.failure.check == Check::Composition, "{found:?}");
    assert_eq!(found.failure.points.len(), if opra_core::opra(triple) { 3 } else { 0 }, "{fault}");
    found.failure.detail
}

/// `forward.rs` itself, on numbers with a fault.
struct Planted;

impl Forward for Planted {
    fn above_1000<N: Counter>(m: N, operands: [Relation<N>; 2], visit: Visitor<N>) {
        forward::compose(Faulty(m), operands.map(|operand| map(operand, Faulty)), |ac, corners| {
            visit(map(ac, |number| number.0), corners.map(|corners| corners.map(|corner| corner.0)));
        });
    }
}

#[test]
fn a_fault_at_any_operation_or_loop_of_the_real_source_fails_the_proof() {
    // The quick ones first.
    let obligations = [
        "compose-complete-same-same-same",
        "compose-sound-same-same-same",
        "compose-complete-same-apart-apart",
        "compose-complete-apart-same-apart",
        "compose-complete-apart-apart-same",
        "compose-any-corners",
        "compose-sound-apart-apart-apart",
    ];
    let m = Granularity::new(1001).unwrap();
    for ab in [m.same(1), m.apart(1, 1)] {
        for bc in [m.same(1), m.apart(1, 1)] {
            Planted::on_words(ab, bc, &|triple, _| assert!(opra_core::opra(triple)));
        }
    }
    let sites = Vec::from_iter(REACHED.take());
    assert!(sites.len() >= 25 && sites.iter().all(|(place, _)| place.file().ends_with("forward.rs")), "{sites:?}");

    crate::parallel::map(sites.len(), &|place| {
        PLANTED.set(Some(sites[place]));
        let failure = first_failure(Planted::code(), &obligations);
        detail_of(failure.and_then(|outcome| outcome.counterexample), &format!("{:?}", sites[place]));
    });
}

#[test]
fn the_same_source_without_a_fault_is_proved() {
    assert!(
        first_failure(Planted::code(), &["compose-complete-same-same-same", "compose-sound-apart-same-apart"])
            .is_none()
    );
}

/// A wrong visit in one round of one loop, at one m, which no spot check would meet.
struct Stray;

impl Forward for Stray {
    fn above_1000<N: Counter>(m: N, operands: [Relation<N>; 2], visit: Visitor<N>) {
        forward::compose(m, operands, |ac, corners| match (ac, corners) {
            (Apart(s, t), Some([u, ..])) if m == 4321 && u == 777 && t == 5 => {
                visit(ac, corners);
                visit(Apart(s, t + 50), corners);
            }
            _ => visit(ac, corners),
        });
    }
}

#[test]
fn a_visit_too_many_at_one_m() {
    let found = first_failure(Stray::code(), &["compose-sound-apart-apart-apart"]).unwrap().counterexample;
    assert_eq!(found.as_ref().map(|found| found.m), Some(4321));
    assert!(detail_of(found, "a stray visit").contains("no configuration has it"));
}

/// By two calls, or by one call in two rounds of a loop.
struct Twice<const IN_A_LOOP: bool>;

impl<const IN_A_LOOP: bool> Forward for Twice<IN_A_LOOP> {
    fn above_1000<N: Counter>(m: N, operands: [Relation<N>; 2], visit: Visitor<N>) {
        if IN_A_LOOP {
            N::for_each(0.into()..2.into(), |_| forward::compose(m, operands, visit));
        } else {
            forward::compose(m, operands, visit);
            forward::compose(m, operands, visit);
        }
    }
}

#[test]
fn a_relation_that_is_visited_twice() {
    for code in [Twice::<false>::code(), Twice::<true>::code()] {
        let failure =
            first_failure(code, &["compose-sound-same-apart-apart", "compose-once-same-apart-apart"]).unwrap();
        assert!(failure.name.contains("once") && detail_of(failure.counterexample, "twice").contains("twice"));
    }
}

/// Right in whole numbers, but a product of its counter leaves 32 bits.
struct Overflowing;

impl Forward for Overflowing {
    fn above_1000<N: Counter>(m: N, operands: [Relation<N>; 2], visit: Visitor<N>) {
        forward::compose(m, operands, |ac, corners| visit(map(ac, |sector| sector * 1000 - sector * 999), corners));
    }
}

#[test]
fn a_product_that_overflows_only_at_large_m() {
    let failure = first_failure(Overflowing::code(), &["compose-sound-same-same-same", "compose-no-overflow"]).unwrap();
    let found = failure.counterexample.unwrap();
    assert!(found.failure.check == Check::Overflow && found.m > 250_000, "{found:?}");
}

#[test]
fn corners_that_no_visit_has_fail_the_proof() {
    let where_there_are_none = |m, triple| constant::corners(m, triple).or(Some([Symbol::from(1); 3]));
    let code = Code { composition: Composition { corners: where_there_are_none, ..SHIPPED.composition }, ..SHIPPED };
    assert!(first_failure(code, &["compose-complete-same-apart-apart"]).is_some());
}

/// What `compose_named` gives, changed above m = 1,000 in a way that no symbol shows.
macro_rules! changed {
    (|$m:ident, $first:ident, $list:ident| $change:expr) => {
        |$m, $first, second| {
            let mut $list = compose_named($m, $first, second)?;
            if $m.get() > 1000 {
                $change;
            }
            Ok($list)
        }
    };
}

#[test]
fn a_fault_in_the_lines_around_the_proved_code_fails_a_spot_check() {
    type Named = fn(Granularity, &str, &str) -> Result<Vec<BaseRelation>, Error>;
    let faults: [(Named, u32, &str); 6] = [
        (changed!(|m, first, list| list.pop()), 1001, "leaves it out"),
        (
            changed!(|m, first, list| list.truncate(if first.starts_with('(') { 1 } else { usize::MAX })),
            1024,
            "'(1_3)'",
        ),
        (changed!(|m, first, list| list.truncate(4000)), 1025, "leaves it out"),
        (changed!(|m, first, list| list.retain(|ac| ac.index() <= u32::MAX.into())), 16_384, "leaves it out"),
        (changed!(|m, first, list| list.push(list[0])), 1_000_000, "twice"),
        (changed!(|m, first, list| list.push(m.apart(7, 7))), 65_536, "no configuration has it"),
    ];
    for (named, m, words) in faults {
        let m = Granularity::new(m).unwrap();
        assert!(spot_checks::granularities().contains(&m));
        let code = Code { composition: Composition { named, ..SHIPPED.composition }, ..SHIPPED };
        let check = spot_checks::run(code, m, &NEVER);
        assert!(!check.passed && detail_of(check.counterexample, words).contains(words), "m = {m}");
    }
}

#[test]
fn a_stopped_spot_check_does_not_pass() {
    let m = Granularity::new(2).unwrap();
    assert!(
        spot_checks::run(SHIPPED, m, &NEVER).passed && !spot_checks::run(SHIPPED, m, &AtomicBool::new(true)).passed
    );
}
