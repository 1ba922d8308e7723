//! What the rules for an inference need of OPRA.

use super::rules::{self, Known, Numbered, places_of};
use crate::budget::{Budget, work_of_a_pass};
use crate::format::{Certificate, Claim, Inference, Node, Point};
use crate::known::given::Given;
use crate::known::labels::Labels;
use crate::rules::revise::{self, FINEST_M, Kept};
use crate::{Failure, check_refutation};
use opra_geom::{ExactPoint, classify};
use opra_relation::{BaseRelation, Network, RelationSet};
use std::borrow::Cow;

const OF_THIS_M: &str = "the number is that of a relation at the network's m";

pub(crate) fn check(
    network: &Network,
    names: &[String],
    inference: &Inference,
    budget: &Budget,
    stop: &dyn Fn() -> bool,
) -> Result<(), Failure> {
    if network.m().get() > FINEST_M {
        return Err(Failure::new(format!("an inference is checked up to m = {FINEST_M}")));
    }
    let places = places_of(network.nodes(), names).map_err(Failure::new)?;
    let staying = network.with_only(&inference.staying(network.constraints().len()));
    let given = Given::new(Cow::Owned(staying), names, budget).map_err(Failure::new)?;
    let labels = Labels::new(&given, names, network.m(), budget).map_err(Failure::new)?;
    let known = InOpra { network, names, labels, kept: Kept::default(), budget, stop };
    rules::check(known, names, &places, inference, stop)
}

struct InOpra<'a> {
    network: &'a Network,
    names: &'a [String],
    labels: Labels<'a>,
    kept: Kept,
    budget: &'a Budget,
    stop: &'a dyn Fn() -> bool,
}

impl InOpra<'_> {
    fn base(&self, number: usize) -> BaseRelation {
        BaseRelation::from_index(self.network.m(), number as u64).expect(OF_THIS_M)
    }

    fn set(&self, relations: &[usize]) -> RelationSet {
        RelationSet::of(self.network.m(), relations.iter().map(|&number| self.base(number))).expect(OF_THIS_M)
    }
}

impl Known for InOpra<'_> {
    type Scene = Vec<ExactPoint>;

    fn arity(&self) -> usize {
        2
    }

    fn relation(&self, name: &str) -> Result<usize, String> {
        let relation = BaseRelation::parse(self.network.m(), name).map_err(|error| error.to_string())?;
        Ok(relation.index() as usize)
    }

    fn name(&self, relation: usize) -> String {
        self.base(relation).to_string()
    }

    fn constrained(&self) -> Vec<Vec<usize>> {
        self.network.constraints().iter().map(|constraint| vec![constraint.from, constraint.to]).collect()
    }

    fn allows(&self, constraint: usize, relation: usize) -> bool {
        self.network.constraints()[constraint].relations.contains(self.base(relation))
    }

    fn label(&self, nodes: &[Node]) -> Result<Vec<usize>, String> {
        let label = self.labels.get([nodes[0], nodes[1]])?;
        self.budget.spend(work_of_a_pass(label))?;
        Ok(label.indices().collect())
    }

    fn exclude(&mut self, Numbered { nodes, relations }: &Numbered) -> Result<(), String> {
        let others = self.set(relations).complement();
        self.budget.spend(work_of_a_pass(&others))?;
        self.labels.narrow([nodes[0], nodes[1]], &others).map(drop)
    }

    fn revise(&mut self, nodes: [Node; 3]) -> Result<(), String> {
        revise::revise(&mut self.labels, nodes, &mut self.kept, self.budget)
    }

    fn refutes(&self, constraints: &[Numbered], refutation: &Certificate) -> Result<(), Failure> {
        let Claim::Inconsistent { closure_m, steps } = &refutation.claim else {
            return Err(Failure::new("the certificate has to claim `inconsistent`"));
        };
        let mut part = Network::new(self.network.m(), "");
        let bytes_a_set = size_of_val(self.set(&[]).words());
        self.budget.hold((constraints.len() * bytes_a_set) as u64).map_err(Failure::new)?;
        for Numbered { nodes, relations } in constraints {
            let names = [nodes[0], nodes[1]].map(|node| &self.names[node as usize]);
            self.budget.spend((names[0].len() + names[1].len()) as u64).map_err(Failure::new)?;
            let [from, to] = names.map(|name| part.node(name));
            part.constrain(from, to, self.set(relations)).expect(OF_THIS_M);
        }
        // A refutation may speak of a node about which it assumes nothing.
        for name in &refutation.nodes {
            part.node(name);
        }
        check_refutation(&part, &refutation.nodes, *closure_m, steps, self.budget, self.stop)
    }

    fn scene(&self, points: &[Point]) -> Result<Self::Scene, String> {
        self.budget.calculate(|| points.iter().map(|point| point.exact(self.network.m())).collect())?
    }

    fn classify(&self, scene: &Self::Scene, nodes: &[Node]) -> Result<usize, String> {
        let [from, to] = [nodes[0], nodes[1]].map(|node| &scene[node as usize]);
        self.budget.calculate(|| classify(self.network.m(), from, to).index() as usize)
    }
}
