//! What an answer says beyond its verdict and its constraints.

use opra_reason::Argument;
use serde_json::{Map, Value};

/// What an [`Answer`](crate::Answer) says beyond its verdict and its constraints. Each part is there
/// where it applies, and JSON has it under the same name.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Details {
    /// Why the verdict is no yes.
    pub reason: Option<String>,
    /// The label that closure emptied.
    pub conflict: Option<EmptyLabel>,
    /// The argument by which realization refuted the network.
    pub argument: Option<Argument>,
    /// The refutation, step by step.
    pub steps: Option<Vec<String>>,
    /// What a yes does not say.
    pub caveat: Option<String>,
    /// How many pairs local closure kept.
    pub pairs: Option<usize>,
    /// In radians, the furthest that a direction of an approximate drawing is from its ray.
    pub residual: Option<f64>,
    /// In radians, how far each direction with an open constraint can turn and still satisfy it.
    pub margin: Option<f64>,
    /// The number of this closed scenario, from 1.
    pub scenario: Option<u64>,
    /// How many closed scenarios there are.
    pub scenarios: Option<u64>,
    /// How many were found before the time ran out.
    pub scenarios_found: Option<u64>,
    /// The entry of composition that a witness was sought for.
    pub triple: Option<[String; 3]>,
    /// How many relations closure leaves to the labels that were inferred.
    pub left_by_closure: Option<u64>,
    /// How many of those no scene has.
    pub impossible: Option<u64>,
    /// The places of constraints that can all be dropped together. JSON has the constraints themselves.
    pub redundant: Option<Vec<usize>>,
}

/// The label that closure emptied, by the names of its nodes.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct EmptyLabel {
    /// Its first node.
    pub from: String,
    /// In a ternary calculus, its middle node. Otherwise the third node of the triangle that emptied it.
    pub via: Option<String>,
    /// Its last node.
    pub to: String,
    /// In a ternary calculus, the fourth node of the composition that emptied it.
    pub through: Option<String>,
}

impl EmptyLabel {
    fn to_json(&self) -> Value {
        let mut fields = Map::new();
        fields.insert("from".into(), self.from.clone().into());
        fields.insert("via".into(), self.via.clone().into());
        fields.insert("to".into(), self.to.clone().into());
        if let Some(through) = &self.through {
            fields.insert("through".into(), through.clone().into());
        }
        fields.into()
    }
}

impl Details {
    /// The parts that are there, and with them the constraints of an explanation.
    pub(super) fn to_json(&self, explanation: Option<Value>) -> Map<String, Value> {
        let fields: [(&str, Option<Value>); 15] = [
            ("reason", self.reason.clone().map(Value::from)),
            ("conflict", self.conflict.as_ref().map(EmptyLabel::to_json)),
            ("argument", self.argument.map(|argument| argument.name().into())),
            ("explanation", explanation),
            ("steps", self.steps.clone().map(Value::from)),
            ("caveat", self.caveat.clone().map(Value::from)),
            ("pairs", self.pairs.map(Value::from)),
            ("residual", self.residual.map(Value::from)),
            ("margin", self.margin.map(Value::from)),
            ("scenario", self.scenario.map(Value::from)),
            ("scenarios", self.scenarios.map(Value::from)),
            ("scenarios_found", self.scenarios_found.map(Value::from)),
            ("triple", self.triple.as_ref().map(|names| names.to_vec().into())),
            ("left_by_closure", self.left_by_closure.map(Value::from)),
            ("impossible", self.impossible.map(Value::from)),
        ];
        fields.into_iter().filter_map(|(name, value)| Some((name.to_owned(), value?))).collect()
    }
}
