//! Checking a certificate for a network of another calculus. This file and the translation are
//! trusted, as `opra-check` is. They use neither the tables nor the search by cases.

use super::translation::Translation;
use crate::calculus::Calculus;
use crate::network::Network;
use crate::object::{Kind, Object};
use opra_check::{Budget, Case, Certificate, Claim, Failure, Point, check_drawing};
use opra_relation::{Watch, excerpt};
use std::collections::HashMap;

/// A constraint earns work as so many items, since its translation has several.
const ITEMS_A_CONSTRAINT: usize = 16;
/// The work of translating an object, besides that of its name.
const WORK_AN_OBJECT: u64 = 1000;
/// What a translation takes for an object or a constraint, besides names.
const BYTES_A_PART: u64 = 2048;
/// A translation copies a name at most so often for an object or a constraint.
const COPIES_OF_A_NAME: u64 = 8;

/// Adds the work that a claim and its network earn.
pub(super) fn earn(network: &Network, claim: &Claim, budget: &Budget) {
    budget.earn_for(claim, network.objects().len() + ITEMS_A_CONSTRAINT * network.constraints().len());
}

/// Whether the certificate proves its claim about the network, if that is a drawing or a refutation.
pub(super) fn check_verdict(
    network: &Network,
    certificate: &Certificate,
    budget: &Budget,
    watch: &Watch,
) -> Result<(), Failure> {
    let nodes = &certificate.nodes;
    match &certificate.claim {
        Claim::Realizable(points) => check_translated_drawing(network, nodes, points, budget, watch),
        Claim::Objects(points) => check_objects(network, nodes, points, budget).map_err(Failure::new),
        Claim::Cases(steps) => check_cases(network, steps, budget, watch),
        Claim::Inconsistent { .. } => check_refutation(network, certificate, budget, watch),
        _ => Err(Failure::new("the certificate claims nothing")),
    }
}

/// The o-points have to satisfy the translation, but it is the calculus's own classifier that has the last word.
fn check_translated_drawing(
    network: &Network,
    nodes: &[String],
    points: &[Point],
    budget: &Budget,
    watch: &Watch,
) -> Result<(), Failure> {
    pay_for_translation(network, budget).map_err(Failure::new)?;
    let translation = Translation::new(network).map_err(Failure::new)?;
    let points = check_drawing(translation.network(), nodes, points, budget, &|| watch.is_stopped())?;
    let objects = budget.calculate(|| translation.objects(network, &points)).map_err(Failure::new)?;
    require_satisfied(network, &objects, budget).map_err(Failure::new)
}

pub(super) fn check_refutation(
    network: &Network,
    certificate: &Certificate,
    budget: &Budget,
    watch: &Watch,
) -> Result<(), Failure> {
    let Claim::Inconsistent { closure_m, steps } = &certificate.claim else {
        return Err(Failure::new("the certificate of a case has to claim `inconsistent`"));
    };
    pay_for_translation(network, budget).map_err(Failure::new)?;
    let translation = Translation::covering(network).map_err(Failure::new)?;
    let stop = || watch.is_stopped();
    opra_check::check_refutation(translation.network(), &certificate.nodes, *closure_m, steps, budget, &stop)
}

/// A translation names its nodes after the objects, and marks a name with one more prime each time that it recurs.
fn pay_for_translation(network: &Network, budget: &Budget) -> Result<(), String> {
    let names = network.objects();
    let mut text: u64 = names.iter().map(|name| name.len() as u64).sum();
    let mut work = WORK_AN_OBJECT * names.len() as u64;
    let mut recurrences: HashMap<String, u64> = HashMap::new();
    for constraint in network.constraints() {
        let parts: Vec<&str> = constraint.objects.iter().map(|&object| names[object].trim_end_matches('\'')).collect();
        let length: usize = constraint.objects.iter().map(|&object| names[object].len()).sum();
        let primes = recurrences.entry(parts.join(" ")).or_default();
        *primes += 1;
        text += length as u64 + *primes;
        work = work.saturating_add(*primes * (length as u64 + *primes));
        budget.hold(COPIES_OF_A_NAME * text)?;
    }
    budget.hold(COPIES_OF_A_NAME * text + BYTES_A_PART * (names.len() + network.constraints().len()) as u64)?;
    budget.spend(work.saturating_add(text))
}

fn require_satisfied(network: &Network, objects: &[Object], budget: &Budget) -> Result<(), String> {
    match budget.calculate(|| network.broken_by(objects))? {
        Some(broken) => Err(format!("the coordinates break {}", network.describe(broken))),
        None => Ok(()),
    }
}

fn check_objects(network: &Network, names: &[String], points: &[Point], budget: &Budget) -> Result<(), String> {
    let by_name: HashMap<&String, &Point> = names.iter().zip(points).collect();
    if by_name.len() != names.len() || names.len() != points.len() {
        return Err("the nodes and the objects do not match one to one".into());
    }
    let calculus = network.calculus();
    let mut objects = Vec::new();
    for name in network.objects() {
        let point = by_name.get(name).ok_or_else(|| format!("{} has no coordinates", excerpt(name)))?;
        objects.push(object(calculus, name, point, budget)?);
    }
    require_satisfied(network, &objects, budget)
}

pub(super) fn object(calculus: &Calculus, name: &str, point: &Point, budget: &Budget) -> Result<Object, String> {
    let [position, heading] = budget.calculate(|| point.vectors(calculus.translation_m()))??;
    if budget.calculate(|| heading.is_zero())? != (calculus.objects() == Kind::Point) {
        return Err(format!("{}: a heading is zero for a point, and for no other object", excerpt(name)));
    }
    Ok(Object { position: position.into(), heading: heading.into() })
}

pub(super) fn check_cases(network: &Network, steps: &[Case], budget: &Budget, watch: &Watch) -> Result<(), Failure> {
    let mut state = Suppositions::new(network);
    for (place, step) in steps.iter().enumerate() {
        let fails = |reason: String| Failure::new(reason).at_step(place + 1);
        if let Taken::Refutation(part, certificate) = state.take(step).map_err(fails)? {
            check_refutation(&part, certificate, budget, watch)
                .map_err(|failure| fails(format!("in its own proof, {failure}")))?;
        }
        budget.hold(state.bytes).map_err(fails)?;
    }
    if state.is_refuted { Ok(()) } else { Err(Failure::new("the steps end before every case is refuted")) }
}

/// What a step has done, or still has to show.
pub(super) enum Taken<'a> {
    /// The constraint at this place is narrowed.
    Supposition(usize),
    /// The certificate has to refute this network.
    Refutation(Network, &'a Certificate),
}

/// A supposition that no contradiction has ended yet.
struct Open {
    /// The length of the trail before it.
    mark: usize,
    bytes: u64,
    place: usize,
    /// What its constraint keeps once it is refuted.
    rest: Vec<usize>,
}

/// A network, narrowed by the steps so far.
pub(super) struct Suppositions {
    pub(super) network: Network,
    /// Each narrowed constraint's place, with its earlier relations.
    trail: Vec<(usize, Vec<usize>)>,
    open: Vec<Open>,
    /// About what the trail and the open suppositions take.
    bytes: u64,
    is_refuted: bool,
}

impl Suppositions {
    pub(super) fn new(network: &Network) -> Self {
        Self { network: network.clone(), trail: Vec::new(), open: Vec::new(), bytes: 0, is_refuted: false }
    }

    pub(super) fn take<'a>(&mut self, step: &'a Case) -> Result<Taken<'a>, String> {
        match step {
            _ if self.is_refuted => Err("every case is refuted already".into()),
            Case::Suppose { constraint, relations } => {
                self.suppose(*constraint, relations)?;
                Ok(Taken::Supposition(*constraint))
            }
            Case::Refute { constraints, certificate } => {
                for &place in constraints {
                    self.require(place)?;
                }
                if !constraints.is_sorted_by(|earlier, later| earlier < later) {
                    return Err("the constraints are not in rising order".into());
                }
                let part = self.network.with_only(constraints);
                self.contradict();
                Ok(Taken::Refutation(part, certificate))
            }
            _ => Err("the step is not one of this release".into()),
        }
    }

    fn require(&self, place: usize) -> Result<(), String> {
        if place < self.network.constraints().len() { Ok(()) } else { Err(format!("there is no constraint {place}")) }
    }

    fn suppose(&mut self, place: usize, names: &[String]) -> Result<(), String> {
        self.require(place)?;
        let mut supposed = Vec::new();
        for name in names {
            supposed.push(self.network.calculus().relation(name).map_err(|error| error.to_string())?);
        }
        let relations = &self.network.constraints()[place].relations;
        let (part, rest) = relations.iter().partition(|relation| supposed.contains(relation));
        self.open.push(Open { mark: self.trail.len(), bytes: self.bytes, place, rest });
        self.narrow(place, part);
        Ok(())
    }

    fn narrow(&mut self, place: usize, relations: Vec<usize>) {
        let earlier = self.network.replace(place, relations);
        self.bytes += 3 * (size_of::<Open>() + size_of_val(&earlier[..])) as u64;
        self.trail.push((place, earlier));
    }

    /// Ends the innermost supposition, and forgets all that was learned under it.
    fn contradict(&mut self) {
        let Some(Open { mark, bytes, place, rest }) = self.open.pop() else {
            self.is_refuted = true;
            return;
        };
        for (narrowed, earlier) in self.trail.drain(mark..).rev() {
            self.network.replace(narrowed, earlier);
        }
        self.bytes = bytes;
        self.narrow(place, rest);
    }
}
