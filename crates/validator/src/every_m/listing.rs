//! Compares a composition, as the compiled code lists it, with the triples that the predicate admits.
//!
//! It confirms a counterexample to the proof, and it is what a spot check does.

use super::code::Code;
use opra_relation::Parts::{Apart, Same};
use opra_relation::{BaseRelation, RelationSet, Triple};
use std::cell::Cell;

/// The sectors of a triangle's three angles add up to a half turn to within this many.
const MOST_MISS: i32 = 4;

/// A relation A–C that composition gets wrong.
pub struct Mismatch {
    pub triple: Triple,
    pub fault: Fault,
    /// The call that shows it.
    pub call: String,
}

pub enum Fault {
    LeftOut,
    Listed,
    Misplaced,
    Refused(String),
}

/// Composes two base relations as `opra compose` does.
pub fn mismatch_of_pair(code: Code, [ab, bc]: [BaseRelation; 2]) -> Option<Mismatch> {
    compare(code, [ab, bc], [name(ab), name(bc)], &admitted(code, ab, bc))
}

/// The composition of two sets is the union over the pairs of their members. Past the sets' limit,
/// there is nothing to compare.
pub fn mismatch_of_sets(code: Code, abs: &[BaseRelation], bcs: &[BaseRelation]) -> Option<Mismatch> {
    if abs.first()?.m().get() > RelationSet::MAX_M {
        return None;
    }
    let mut expected = Vec::new();
    for &ab in abs {
        for &bc in bcs {
            expected.extend(admitted(code, ab, bc));
        }
    }
    expected.sort_by_key(|triple| triple.ac());
    expected.dedup_by_key(|triple| triple.ac());
    compare(code, [abs[0], bcs[0]], [set_name(abs), set_name(bcs)], &expected)
}

/// `expected` is in rising order of A–C. A relation that is not among them is shown with A–B and B–C.
fn compare(code: Code, [ab, bc]: [BaseRelation; 2], names: [String; 2], expected: &[Triple]) -> Option<Mismatch> {
    let m = ab.m();
    let [first, second] = &names;
    let mismatch =
        |triple, fault| Mismatch { triple, fault, call: format!("opra compose --m {m} '{first}' '{second}'") };
    let listed = match (code.composition.named)(m, first, second) {
        Ok(listed) => listed,
        Err(error) => {
            let wanted = expected.first().copied().unwrap_or(triple(ab, bc, ab));
            return Some(mismatch(wanted, Fault::Refused(error.to_string())));
        }
    };
    let agreed = listed.iter().zip(expected).take_while(|&(&ac, triple)| ac == triple.ac()).count();
    match (listed.get(agreed), expected.get(agreed)) {
        (_, Some(&wanted)) if !listed.contains(&wanted.ac()) => Some(mismatch(wanted, Fault::LeftOut)),
        (Some(&ac), _) => {
            let admitting = expected.iter().find(|triple| triple.ac() == ac);
            Some(match admitting {
                Some(&admitting) => mismatch(admitting, Fault::Misplaced),
                None => mismatch(triple(ab, bc, ac), Fault::Listed),
            })
        }
        // The command prints the names. The last has the largest numbers.
        (None, _) => {
            let last = expected.last().filter(|last| last.ac().to_string() != name(last.ac()))?;
            Some(mismatch(*last, Fault::LeftOut))
        }
    }
}

/// `compose_each` passes over a visit with wrong corners, and past the sets' limit nothing else shows it.
pub fn wrong_visit(code: Code, [ab, bc]: [BaseRelation; 2]) -> Option<Mismatch> {
    let rejected = Cell::new(None);
    (code.composition.machine)(ab, bc, &|ac| {
        if !(code.constant.machine)(triple(ab, bc, ac)) {
            rejected.set(Some(triple(ab, bc, ac)));
        }
    });
    Some(Mismatch { triple: rejected.get()?, fault: Fault::Listed, call: "the forward algorithm".into() })
}

/// The admitted triples, in rising order of A–C. There are too many relations to ask about all, so it
/// asks where the angles nearly add up. One that it missed would fail the comparison, not pass it.
fn admitted(code: Code, ab: BaseRelation, bc: BaseRelation) -> Vec<Triple> {
    let m = ab.m();
    let half = 2 * m.get() as i32;
    let mut triples = Vec::new();
    let mut ask = |ac: BaseRelation| {
        if (code.constant.machine)(triple(ab, bc, ac)) {
            triples.push(triple(ab, bc, ac));
        }
    };
    let near = |sector: i32| sector - MOST_MISS..=sector + MOST_MISS;
    match (ab.parts(), bc.parts()) {
        (Same(i), Same(k)) => near(i.get() + k.get()).for_each(|s| ask(m.same(s))),
        (Same(i), Apart(k, l)) => near(i.get() + k.get()).for_each(|s| ask(m.apart(s, l.get()))),
        (Apart(i, j), Same(k)) => near(j.get() - k.get()).for_each(|t| ask(m.apart(i.get(), t))),
        (Apart(i, j), Apart(k, l)) => {
            near(i.get() - l.get()).for_each(|s| ask(m.same(s)));
            // The angle u at A lies between 0 and this, and that at C is what u leaves of it.
            let rest = half - m.sector(k.get() - j.get()).get();
            let angles_at_a = match (rest == half, j.is_ray()) {
                (true, true) => vec![0..=0, half..=half],
                (true, false) => vec![-half..=half],
                (false, _) => vec![rest.min(0) - MOST_MISS..=rest.max(0) + MOST_MISS],
            };
            for u in angles_at_a.into_iter().flatten() {
                near(l.get() + rest - u).for_each(|t| ask(m.apart(i.get() - u, t)));
            }
        }
    }
    triples.sort_by_key(|triple| triple.ac());
    triples.dedup();
    triples
}

fn triple(ab: BaseRelation, bc: BaseRelation, ac: BaseRelation) -> Triple {
    Triple::new(ab, bc, ac).expect("one granularity")
}

/// Not by `Display`, which is among what is checked.
fn name(relation: BaseRelation) -> String {
    match relation.parts() {
        Apart(i, j) => format!("{}_{}", i.get(), j.get()),
        Same(i) => format!("s_{}", i.get()),
    }
}

fn set_name(members: &[BaseRelation]) -> String {
    let names: Vec<String> = members.iter().copied().map(name).collect();
    format!("({})", names.join(" "))
}
