//! What the checker's rules for an inference need of another calculus. This file is trusted, and uses
//! no table: a label is narrowed only by a refutation, and each order of the same objects has its own.

use super::check::{check_cases, check_refutation, check_verdict, earn, object};
use crate::network::Network;
use crate::object::Object;
use opra_check::inference::{self, Known, Numbered, places_of};
use opra_check::{Budget, Certificate, Claim, Failure, Inference, Node, Point};
use opra_relation::Watch;
use std::collections::HashMap;

/// The work of one call to a classifier, besides its arithmetic.
const WORK_A_CLASSIFICATION: u64 = 500;

/// Whether the certificate proves its claim about the network.
pub(crate) fn check(
    network: &Network,
    certificate: &Certificate,
    budget: &Budget,
    watch: &Watch,
) -> Result<(), Failure> {
    earn(network, &certificate.claim, budget);
    let outcome = match &certificate.claim {
        Claim::Inference(inference) => check_inference(network, &certificate.nodes, inference, budget, watch),
        _ => check_verdict(network, certificate, budget, watch),
    };
    outcome.map_err(|failure| failure.under(budget))
}

fn check_inference(
    network: &Network,
    names: &[String],
    inference: &Inference,
    budget: &Budget,
    watch: &Watch,
) -> Result<(), Failure> {
    let places = places_of(network.objects(), names).map_err(Failure::new)?;
    let mut known = InCalculus { network, names, labels: HashMap::new(), budget, watch };
    for place in inference.staying(network.constraints().len()) {
        let constraint = &network.constraints()[place];
        let nodes: Vec<Node> = constraint.objects.iter().map(|&object| places[object]).collect();
        known.keep(&nodes, &|relation| constraint.relations.binary_search(relation).is_ok()).map_err(Failure::new)?;
    }
    inference::check(known, names, &places, inference, &|| watch.is_stopped())
}

struct InCalculus<'a> {
    network: &'a Network,
    names: &'a [String],
    /// Those that have been narrowed.
    labels: HashMap<Vec<Node>, Vec<usize>>,
    budget: &'a Budget,
    watch: &'a Watch,
}

impl InCalculus<'_> {
    fn keep(&mut self, nodes: &[Node], is_kept: &dyn Fn(&usize) -> bool) -> Result<(), String> {
        let mut label = self.label(nodes)?;
        label.retain(is_kept);
        self.labels.insert(nodes.to_vec(), label);
        self.budget.hold((self.labels.len() * self.network.calculus().relations().len() * size_of::<usize>()) as u64)
    }
}

impl Known for InCalculus<'_> {
    type Scene = Vec<Object>;

    fn arity(&self) -> usize {
        self.network.calculus().arity()
    }

    fn relation(&self, name: &str) -> Result<usize, String> {
        self.network.calculus().relation(name).map_err(|error| error.to_string())
    }

    fn name(&self, relation: usize) -> String {
        self.network.calculus().spell(&[relation])
    }

    fn constrained(&self) -> Vec<Vec<usize>> {
        self.network.constraints().iter().map(|constraint| constraint.objects.clone()).collect()
    }

    fn allows(&self, constraint: usize, relation: usize) -> bool {
        self.network.constraints()[constraint].relations.binary_search(&relation).is_ok()
    }

    fn label(&self, nodes: &[Node]) -> Result<Vec<usize>, String> {
        let count = self.network.calculus().relations().len();
        self.budget.spend(8 * count as u64)?;
        Ok(self.labels.get(nodes).cloned().unwrap_or_else(|| (0..count).collect()))
    }

    fn exclude(&mut self, Numbered { nodes, relations }: &Numbered) -> Result<(), String> {
        self.keep(nodes, &|relation| relations.binary_search(relation).is_err())
    }

    fn revise(&mut self, _: [Node; 3]) -> Result<(), String> {
        Err("`revise` is a step of OPRA alone".into())
    }

    fn refutes(&self, constraints: &[Numbered], refutation: &Certificate) -> Result<(), Failure> {
        let mut part = Network::new(self.network.calculus(), "");
        for Numbered { nodes, relations } in constraints {
            let names: Vec<&String> = nodes.iter().map(|&node| &self.names[node as usize]).collect();
            self.budget.spend(names.iter().map(|name| name.len() as u64).sum()).map_err(Failure::new)?;
            let objects: Vec<usize> = names.iter().map(|name| part.object(name)).collect();
            part.constrain(&objects, relations).map_err(Failure::new)?;
        }
        match &refutation.claim {
            Claim::Cases(steps) => check_cases(&part, steps, self.budget, self.watch),
            _ => check_refutation(&part, refutation, self.budget, self.watch),
        }
    }

    fn scene(&self, points: &[Point]) -> Result<Self::Scene, String> {
        let read = |(name, point): (&String, &Point)| object(self.network.calculus(), name, point, self.budget);
        self.names.iter().zip(points).map(read).collect()
    }

    fn classify(&self, scene: &Self::Scene, nodes: &[Node]) -> Result<usize, String> {
        let objects: Vec<&Object> = nodes.iter().map(|&node| &scene[node as usize]).collect();
        self.budget.spend(WORK_A_CLASSIFICATION)?;
        self.budget.calculate(|| self.network.calculus().classify(&objects))?.map_err(|error| error.to_string())
    }
}
