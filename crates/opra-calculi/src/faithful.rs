//! Checks of a definition's translation against its classifier, and of its table against geometry.

use crate::calculus::{Calculus, facts_of};
use crate::definition::{Fact, Node};
use crate::error::Error;
use crate::network::Network;
use crate::object::{Kind, Object, Vector};
use crate::realize::{Decision, Realization, Stated, Translation, decide, realize};
use crate::scenes::{scenes, tuples};
use crate::table::{Entries, SCENES, Table, Witnesses};
use opra_geom::ExactPoint;
use opra_reason::Limits;
use opra_relation::RelationSet;
use rayon::prelude::*;
use std::collections::HashSet;

/// Of each relation, at most so many tuples of objects are held against its facts.
const TUPLES_A_RELATION: usize = 100;
/// No derivation has seen these scenes.
const FRESH_SEED: u64 = 2;
const REALIZATION_SEED: u64 = 1;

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

/// Runs `fault` on each of so many cases, by number.
fn check(name: &'static str, cases: usize, fault: &(dyn Fn(usize) -> Option<String> + Sync)) -> Checked {
    Checked { name, cases, failures: (0..cases).into_par_iter().filter_map(fault).collect() }
}

/// Checks that objects satisfy the translation of their own relation, and of no other.
pub fn check_translation(calculus: &Calculus, limits: &Limits) -> Result<Vec<Checked>, Error> {
    Ok(vec![
        objects_satisfy_their_facts(calculus),
        relations_exclude_each_other(calculus),
        translations_are_realized(calculus, limits),
        other_spellings_are_refuted(calculus, limits)?,
    ])
}

fn objects_satisfy_their_facts(calculus: &Calculus) -> Checked {
    let sampled = sampled(calculus);
    check("objects satisfy the facts of their relation", sampled.len(), &|case| {
        let (relation, objects) = &sampled[case];
        let broken = calculus.facts(*relation).list.iter().find(|fact| !holds(calculus, fact, objects))?;
        Some(format!("objects in {} break its fact about {:?}", calculus.relations()[*relation], broken.nodes))
    })
}

fn relations_exclude_each_other(calculus: &Calculus) -> Checked {
    let occurring: Vec<_> = calculus.occurring().collect();
    check("the facts of a relation exclude each other relation", occurring.len(), &|case| {
        let (name, facts) = occurring[case];
        let mut others = occurring.iter().filter(|(other, _)| *other != name);
        let (other, _) = others.find(|(_, other)| !facts.list.iter().any(|fact| other.exclude(fact)))?;
        Some(format!("the facts of {name} do not exclude {other}"))
    })
}

fn translations_are_realized(calculus: &Calculus, limits: &Limits) -> Checked {
    check("a solution of a relation's translation has that relation", calculus.relations().len(), &|relation| {
        let found =
            one_constraint(calculus, &[relation]).and_then(|network| realize(&network, limits, REALIZATION_SEED));
        match found {
            Ok(Decision { realization: Realization::Realizable(_), .. }) => None,
            other => Some(in_words(&calculus.relations()[relation], other)),
        }
    })
}

fn other_spellings_are_refuted(calculus: &Calculus, limits: &Limits) -> Result<Checked, Error> {
    let names: HashSet<&String> = calculus.occurring().map(|(name, _)| name).collect();
    // The relations of o-points come from a complete enumeration.
    let mut unseen = if calculus.objects() == Kind::Oriented { Vec::new() } else { calculus.definition().spellings() };
    unseen.retain(|name| !names.contains(name));
    let universal = RelationSet::universal(calculus.m())?;
    let network = one_constraint(calculus, &[])?;
    Ok(check("a spelling that is no relation is refuted", unseen.len(), &|case| {
        let facts = facts_of(calculus.definition(), &unseen[case], &universal).list;
        let translation =
            Translation::of_facts(&network, facts.into_iter().map(|fact| Stated { place: 0, fact }).collect());
        match translation.and_then(|translation| decide(&network, translation, limits, REALIZATION_SEED)) {
            Ok(Decision { realization: Realization::Inconsistent { .. }, .. }) => None,
            other => Some(in_words(&unseen[case], other)),
        }
    }))
}

/// What realization found for a name.
fn in_words(name: &str, found: Result<Decision, Error>) -> String {
    match found.map(|decision| decision.realization) {
        Ok(Realization::Unknown(reason)) => format!("{name} is undecided: {reason}"),
        Ok(Realization::Realizable(_)) => format!("objects have {name}"),
        Ok(Realization::Inconsistent { .. }) => format!("the translation of {name} is refuted"),
        Err(error) => format!("{name}: {error}"),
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
    let arity = calculus.arity();
    let mut counts = vec![0; calculus.relations().len()];
    let mut sampled = Vec::new();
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
        // A point's own heading means nothing, so it gets one that is on no ray.
        let heading = if heading.is_zero() { Vector::new(2, 1) } else { heading };
        ExactPoint::along(position.exact(), heading.exact()).expect("the heading is not zero")
    });
    fact.relations.contains(opra_geom::classify(calculus.m(), &from, &to))
}

/// Checks every entry's witness with the exact classifier, and fresh scenes against the gaps.
pub fn check_table(table: &Table, limits: &Limits) -> Result<Vec<Checked>, Error> {
    let calculus = table.calculus();
    let fresh_scenes = if calculus.objects() == Kind::Oriented { SCENES / 10 } else { SCENES };
    let mut witnessed = Vec::new();
    let mut seen = Vec::new();
    for entries in table.operations() {
        let fresh = Witnesses::sample(calculus, entries.operation(), fresh_scenes, FRESH_SEED, &limits.watch())?;
        witnessed.extend(sorted_keys(&entries.witnesses).into_iter().map(|key| (entries, key)));
        seen.extend(sorted_keys(&fresh).into_iter().map(|key| (entries, key)));
    }
    let witnesses = check("an entry's witness has it", witnessed.len(), &|case| {
        let (entries, key) = witnessed[case];
        let entry = entries.entry(key);
        let name = entries.operation().name();
        (!witness_holds(calculus, entries, &entry))
            .then(|| format!("the witness of {name} {} is wrong", calculus.spell(&entry)))
    });
    let gaps = check("an entry of a fresh scene is in the table", seen.len(), &|case| {
        let (entries, key) = seen[case];
        let entry = entries.entry(key);
        (!entries.contains(&entry)).then(|| format!("{} lacks {}", entries.operation().name(), calculus.spell(&entry)))
    });
    Ok(vec![witnesses, gaps])
}

fn sorted_keys(witnesses: &Witnesses) -> Vec<usize> {
    let mut keys: Vec<usize> = witnesses.keys().collect();
    keys.sort_unstable();
    keys
}

fn witness_holds(calculus: &Calculus, entries: &Entries, entry: &[usize]) -> bool {
    let Some(objects) = entries.witness(entry) else { return false };
    // This sets the classifier's shortcut for small integers aside.
    let general =
        |object: &Object| Object { position: object.position.exact().into(), heading: object.heading.exact().into() };
    let objects: Vec<Object> = objects.iter().map(general).collect();
    let network = Network::of_entry(calculus, entries.operation(), entry);
    network.is_ok_and(|network| network.broken_by(&objects).is_none())
}
