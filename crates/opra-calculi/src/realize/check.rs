//! Checking a certificate for a network of another calculus. This file and the translation are
//! trusted, as `opra-check` is. They use neither the tables nor the search by cases.

use super::translation::Translation;
use crate::network::Network;
use crate::object::{Kind, Object};
use opra_check::{Case, Certificate, Claim, Failure, Point, check_until};
use opra_relation::{Watch, excerpt};
use std::collections::HashMap;

/// Whether the certificate proves its claim about the network.
pub(crate) fn check(network: &Network, certificate: &Certificate, watch: &Watch) -> Result<(), Failure> {
    match &certificate.claim {
        Claim::Objects(points) => check_objects(network, &certificate.nodes, points).map_err(Failure::new),
        Claim::Cases(steps) => check_cases(network, steps, watch),
        Claim::Inconsistent { .. } => check_refutation(network, certificate, watch),
        // O-points for a translation that is not exact would prove nothing.
        _ => {
            let translation = Translation::new(network).map_err(Failure::new)?;
            check_until(translation.network(), certificate, &|| watch.is_stopped())
        }
    }
}

fn check_refutation(network: &Network, certificate: &Certificate, watch: &Watch) -> Result<(), Failure> {
    if !matches!(certificate.claim, Claim::Inconsistent { .. }) {
        return Err(Failure::new("the certificate of a case has to claim `inconsistent`"));
    }
    let translation = Translation::covering(network).map_err(Failure::new)?;
    check_until(translation.network(), certificate, &|| watch.is_stopped())
}

fn check_objects(network: &Network, names: &[String], points: &[Point]) -> Result<(), String> {
    let by_name: HashMap<&String, &Point> = names.iter().zip(points).collect();
    if by_name.len() != names.len() || names.len() != points.len() {
        return Err("the nodes and the objects do not match one to one".into());
    }
    let calculus = network.calculus();
    let mut objects = Vec::new();
    for name in network.objects() {
        let point = by_name.get(name).ok_or_else(|| format!("{} has no coordinates", excerpt(name)))?;
        let [position, heading] = point.vectors(calculus.translation_m())?;
        if heading.is_zero() != (calculus.objects() == Kind::Point) {
            return Err(format!("{}: a heading is zero for a point, and for no other object", excerpt(name)));
        }
        objects.push(Object { position: position.into(), heading: heading.into() });
    }
    match network.broken_by(&objects) {
        Some(broken) => Err(format!("the coordinates break {}", network.describe(broken))),
        None => Ok(()),
    }
}

fn check_cases(network: &Network, steps: &[Case], watch: &Watch) -> Result<(), Failure> {
    let mut state = Suppositions::new(network);
    for (place, step) in steps.iter().enumerate() {
        let fails = |reason: String| Failure::new(reason).at_step(place + 1);
        if let Taken::Refutation(part, certificate) = state.take(step).map_err(fails)? {
            check_refutation(&part, certificate, watch)
                .map_err(|failure| fails(format!("in its own proof, {failure}")))?;
        }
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
    is_refuted: bool,
}

impl Suppositions {
    pub(super) fn new(network: &Network) -> Self {
        Self { network: network.clone(), trail: Vec::new(), open: Vec::new(), is_refuted: false }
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
        self.open.push(Open { mark: self.trail.len(), place, rest });
        self.narrow(place, part);
        Ok(())
    }

    fn narrow(&mut self, place: usize, relations: Vec<usize>) {
        let earlier = self.network.replace(place, relations);
        self.trail.push((place, earlier));
    }

    /// Ends the innermost supposition, and forgets all that was learned under it.
    fn contradict(&mut self) {
        let Some(Open { mark, place, rest }) = self.open.pop() else {
            self.is_refuted = true;
            return;
        };
        for (narrowed, earlier) in self.trail.drain(mark..).rev() {
            self.network.replace(narrowed, earlier);
        }
        self.narrow(place, rest);
    }
}
