//! Checks of a definition's translation against its classifier, and of its table against geometry.

use crate::calculus::facts_of;
use crate::definition::Fact;
use crate::realize::decide;
use crate::scenes::{scenes, tuples};
use crate::witnesses::{SCENES, Witnesses};
use crate::{Calculus, Error, Kind, Network, Node, Object, Realization, Table, Translation, Vector, realize};
use opra_geom::ExactPoint;
use opra_reason::Limits;
use opra_relation::RelationSet;
use rayon::prelude::*;
use std::collections::HashSet;

/// Of each relation, at most so many tuples of objects are held against its facts.
const TUPLES_A_RELATION: usize = 100;
/// No derivation has seen these scenes.
const FRESH_SEED: u64 = 2;

/// One check of a calculus.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Checked {
    /// What was checked.
    pub name: &'static str,
    /// In how many cases.
    pub cases: usize,
    /// Those in which it does not hold, in words.
    pub failures: Vec<String>,
}

fn check<T: Sync>(name: &'static str, cases: &[T], fault: impl Fn(&T) -> Option<String> + Sync + Send) -> Checked {
    Checked { name, cases: cases.len(), failures: cases.par_iter().filter_map(fault).collect() }
}

/// Checks that objects satisfy the translation of their own relation, and of no other.
pub fn check_translation(calculus: &Calculus, limits: &Limits) -> Result<Vec<Checked>, Error> {
    let occurring: Vec<_> = calculus.occurring().collect();
    let names: HashSet<&String> = occurring.iter().map(|(name, _)| *name).collect();
    let mut unseen = calculus.definition().spellings();
    // The relations of o-points come from a complete enumeration.
    unseen.retain(|name| !names.contains(name) && calculus.objects() != Kind::Oriented);
    let universal = RelationSet::universal(calculus.m())?;
    let relations = Vec::from_iter(0..calculus.relations().len());

    Ok(vec![
        check("objects satisfy the facts of their relation", &sampled(calculus), |(relation, objects)| {
            let broken = calculus.facts(*relation).list.iter().find(|fact| !holds(calculus, fact, objects))?;
            Some(format!("objects in {} break its fact about {:?}", calculus.relations()[*relation], broken.nodes))
        }),
        check("the facts of a relation exclude each other relation", &occurring, |(name, facts)| {
            let mut others = occurring.iter().filter(|(other, _)| other != name);
            let (other, _) = others.find(|(_, other)| !facts.list.iter().any(|fact| other.exclude(fact)))?;
            Some(format!("the facts of {name} do not exclude {other}"))
        }),
        check("a solution of a relation's translation has that relation", &relations, |&relation| {
            let found = one_constraint(calculus, &[relation]).and_then(|network| realize(&network, limits, 1));
            unless(
                found.map(|found| found.realization),
                |found| matches!(found, Realization::Realizable(_)),
                &calculus.relations()[relation],
            )
        }),
        check("a spelling that is no relation is refuted", &unseen, |name| {
            let facts = facts_of(calculus.definition(), name, &universal).list.into_iter().map(|fact| (0, fact));
            let found = one_constraint(calculus, &[])
                .and_then(|network| decide(&network, Translation::of_facts(&network, facts.collect())?, limits, 1));
            unless(
                found.map(|found| found.realization),
                |found| matches!(found, Realization::Inconsistent { .. }),
                name,
            )
        }),
    ])
}

fn unless(found: Result<Realization, Error>, is_expected: fn(&Realization) -> bool, name: &str) -> Option<String> {
    match found {
        Ok(found) if is_expected(&found) => None,
        Ok(Realization::Unknown(reason)) => Some(format!("{name} is undecided: {reason}")),
        Ok(Realization::Realizable(_)) => Some(format!("objects have {name}")),
        Ok(_) => Some(format!("the translation of {name} is refuted")),
        Err(error) => Some(format!("{name}: {error}")),
    }
}

fn one_constraint(calculus: &Calculus, relations: &[usize]) -> Result<Network, Error> {
    let mut network = Network::new(calculus, "one relation");
    let objects: Vec<usize> = ["A", "B", "C"][..calculus.arity()].iter().map(|name| network.object(name)).collect();
    network.constrain(&objects, relations)?;
    Ok(network)
}

/// Tuples of objects with their relations, from large grids down, as small ones hold few different tuples.
fn sampled(calculus: &Calculus) -> Vec<(usize, Vec<Object>)> {
    let (arity, mut counts, mut sampled) = (calculus.arity(), vec![0; calculus.relations().len()], Vec::new());
    for scene in Vec::from_iter(scenes(calculus.objects(), SCENES / 10, FRESH_SEED)).iter().rev() {
        for tuple in tuples(scene.len(), arity) {
            let objects = &tuple.map(|place| &scene[place])[..arity];
            if let Some(relation) = calculus.number_of(objects).filter(|&relation| counts[relation] < TUPLES_A_RELATION)
            {
                counts[relation] += 1;
                sampled.push((relation, objects.iter().copied().cloned().collect()));
            }
        }
    }
    sampled
}

/// Whether OPRA's own classifier finds the fact true of the o-points that the nodes stand for.
fn holds(calculus: &Calculus, fact: &Fact, objects: &[Object]) -> bool {
    let [from, to] = fact.nodes.map(|node| {
        let (position, heading) = match node {
            Node::At(a) => (objects[a].position.clone(), objects[a].heading.clone()),
            Node::End(a) => (objects[a].end(), &Vector::ZERO - &objects[a].heading),
            Node::Facing(a, b) => (objects[a].position.clone(), objects[a].to(&objects[b])),
            Node::East(a) => (objects[a].position.clone(), Vector::new(1, 0)),
        };
        let position = if fact.is_turn { Vector::ZERO } else { position };
        let heading = if heading.is_zero() { Vector::new(2, 1) } else { heading };
        ExactPoint::along(position.exact(), heading.exact()).expect("the heading is not zero")
    });
    fact.relations.contains(opra_geom::classify(calculus.m(), &from, &to))
}

/// Checks every entry's witness with the exact classifier, and fresh scenes against the gaps.
pub fn check_table(table: &Table, limits: &Limits) -> Result<Vec<Checked>, Error> {
    let (calculus, mut entries, mut seen) = (table.calculus(), Vec::new(), Vec::new());
    for of in table.operations() {
        let sorted = |witnesses: &Witnesses| std::collections::BTreeSet::from_iter(witnesses.keys());
        let count = if calculus.objects() == Kind::Oriented { SCENES / 10 } else { SCENES };
        let fresh = Witnesses::sample(calculus, of.operation(), scenes(calculus.objects(), count, FRESH_SEED), limits)?;
        entries.extend(sorted(&of.witnesses).into_iter().map(|key| (of, key)));
        seen.extend(sorted(&fresh).into_iter().map(|key| (of, key)));
    }
    Ok(vec![
        check("an entry's witness has it", &entries, |&(of, key)| {
            let entry = of.entry(key);
            // This sets the shortcut for small integers aside.
            let slow = |object: &Object| Object {
                position: object.position.exact().into(),
                heading: object.heading.exact().into(),
            };
            let objects: Vec<Object> = of.witness(&entry).unwrap_or_default().iter().map(slow).collect();
            let relation = |tuple: &&[usize]| {
                calculus.classify(&Vec::from_iter(tuple.iter().filter_map(|&object| objects.get(object)))).ok()
            };
            let has_it =
                of.operation().tuples(calculus.arity()).iter().map(relation).eq(entry.iter().copied().map(Some));
            (!has_it).then(|| format!("the witness of {} {} is wrong", of.operation().name(), calculus.spell(&entry)))
        }),
        check("an entry of a fresh scene is in the table", &seen, |&(of, key)| {
            let entry = of.entry(key);
            (!of.contains(&entry)).then(|| format!("{} lacks {}", of.operation().name(), calculus.spell(&entry)))
        }),
    ])
}
