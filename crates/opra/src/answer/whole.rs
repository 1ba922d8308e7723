//! A verdict on a network, with all that stands beside it.

use super::details::Details;
use super::drawing::Drawing;
use super::examples::Example;
use super::labels::Labels;
use super::verdict::Verdict;
use crate::error::Error;
use opra_calculi::{AnyCalculus, AnyNetwork, AnySet, Translation, Tuple};
use opra_check::{Certificate, Claim};
use opra_formats::figure::Figure;
use opra_formats::scene::Placed;
use opra_relation::{Granularity, Network, RelationSet};
use serde_json::{Map, Value};
use std::sync::OnceLock;

/// The answer of [`close`](crate::close), [`solve`](crate::solve), [`realize`](crate::realize()) or
/// [`infer`](crate::infer), or of their namesakes in [`any`](crate::any). It serializes to the command's JSON.
#[derive(Clone, Debug)]
pub struct Answer {
    /// What is known.
    pub verdict: Verdict,
    /// Reasons and caveats, for people.
    pub notes: Vec<String>,
    pub(crate) details: Details,
    pub(crate) certificate: Option<Certificate>,
    /// It has every node of the network that was asked about.
    pub(super) network: AnyNetwork,
    pub(super) body: Body,
    pub(crate) drawing: Option<Drawing>,
    /// What inference has neither shown nor ruled out, the constraints that it has dropped, and its drawings.
    pub(crate) undecided: Option<AnyNetwork>,
    pub(crate) dropped: Option<AnyNetwork>,
    pub(crate) examples: Vec<Example>,
    /// What [`field`](Self::field) lends out.
    pub(super) fields: OnceLock<Map<String, Value>>,
}

/// Where an answer's constraints are.
#[derive(Clone, Debug)]
pub(super) enum Body {
    Network,
    /// In the network, as the few that are enough for the verdict.
    Explanation,
    /// In the network, as the few labels that were asked for. They say nothing of its other nodes.
    Excerpt,
    Labels(Labels),
}

/// How the questions put an answer together.
impl Answer {
    pub(crate) fn new(verdict: Verdict, network: AnyNetwork) -> Self {
        Self {
            verdict,
            notes: Vec::new(),
            details: Details::default(),
            certificate: None,
            network,
            body: Body::Network,
            drawing: None,
            undecided: None,
            dropped: None,
            examples: Vec::new(),
            fields: OnceLock::new(),
        }
    }

    pub(crate) fn of_labels(verdict: Verdict, network: &AnyNetwork, labels: Labels) -> Self {
        Self { body: Body::Labels(labels), ..Self::new(verdict, network.with_only(&[])) }
    }

    /// A verdict that is no yes, with its reason as the first note.
    pub(crate) fn because(verdict: Verdict, network: AnyNetwork, reason: String) -> Self {
        let mut answer = Self::new(verdict, network);
        answer.notes.push(reason.clone());
        answer.details.reason = Some(reason);
        answer
    }

    /// `unknown`, with the network as it was given.
    pub(crate) fn unknown(network: &AnyNetwork, reason: &str) -> Self {
        Self::because(Verdict::Unknown, network.clone(), reason.to_owned())
    }

    pub(crate) fn add_caveat(&mut self, caveat: String) {
        self.notes.push(caveat.clone());
        self.details.caveat = Some(caveat);
    }

    /// Shows the constraints at these places of the network, which are enough for the verdict.
    pub(crate) fn explain_by(&mut self, network: &AnyNetwork, places: &[usize]) {
        self.notes.push(format!(
            "these {} of its {} constraints are enough",
            places.len(),
            network.constraints().len()
        ));
        self.network = network.with_only(places);
        self.body = Body::Explanation;
    }

    /// Marks the constraints as all that was asked about, so that the text leaves the other nodes out.
    pub(crate) fn keep_to_its_constraints(&mut self) {
        self.body = Body::Excerpt;
    }

    /// Adds the steps of a refutation, if they are few enough to tell.
    pub(crate) fn tell(&mut self, steps: Option<Vec<String>>) {
        match &steps {
            Some(steps) => self.notes.extend_from_slice(steps),
            None => self.notes.push("the refutation is too long to tell, but a certificate has it".to_owned()),
        }
        self.details.steps = steps;
    }

    pub(crate) fn draw(&mut self, drawing: Drawing) {
        self.notes.extend(drawing.lines());
        self.drawing = Some(drawing);
    }
}

impl Answer {
    /// The calculus of the network that was asked about.
    pub fn calculus(&self) -> AnyCalculus {
        self.network.calculus()
    }

    /// The granularity. For another calculus it is that of the translation to OPRA.
    pub fn m(&self) -> Granularity {
        self.calculus().m()
    }

    /// The name of the network that was asked about.
    pub fn name(&self) -> &str {
        self.network.name()
    }

    /// The reason, the number of scenarios and the like.
    pub fn details(&self) -> &Details {
        &self.details
    }

    /// The relations that the answer leaves to two nodes, or in a ternary calculus to three. That is
    /// none if the network is inconsistent, and one if there are exact coordinates.
    pub fn relations(&self, nodes: &[&str]) -> Result<AnySet, Error> {
        let calculus = self.calculus();
        let tuple = self.network.tuple(nodes).map_err(|error| Error::Request(error.to_string()))?;
        if self.verdict == Verdict::Inconsistent {
            return Ok(AnySet::empty(&calculus)?);
        }
        let known = match (&self.body, &self.drawing) {
            (Body::Labels(labels), _) => labels.get(tuple),
            (_, Some(drawing)) => drawing.relation(&calculus, tuple)?,
            _ => None,
        };
        known.map_or_else(|| self.allowed_by_constraints(tuple), Ok)
    }

    fn allowed_by_constraints(&self, tuple: Tuple) -> Result<AnySet, Error> {
        let calculus = self.calculus();
        let is_loop = tuple.objects().all(|node| node == tuple.from);
        let start = calculus.of_one_object().filter(|_| is_loop).map(|own| calculus.relation_name(own));
        let mut label = AnySet::parse(&calculus, start.as_deref().unwrap_or("?"))?;
        for (constrained, relations) in self.network.constraints() {
            if constrained == tuple {
                label = label.intersection(&relations)?;
            } else if constrained == Tuple::pair(tuple.to, tuple.from) {
                label = label.intersection(&relations.converse()?)?;
            }
        }
        Ok(label)
    }

    /// The [`relations`](Self::relations) from one node to another, if the calculus is OPRA.
    pub fn label(&self, from: &str, to: &str) -> Result<RelationSet, Error> {
        let other = || Error::Request(format!("the relations of {} are not OPRA's: use `relations`", self.calculus()));
        self.relations(&[from, to])?.as_opra().cloned().ok_or_else(other)
    }

    /// The answer's constraints: the closed labels, the scenario, or the relations of the coordinates.
    /// Those of an `inconsistent` are inconsistent too, and those of an `unknown` are the given ones.
    pub fn any_network(&self) -> AnyNetwork {
        let mut network = self.network.clone();
        if let Body::Labels(labels) = &self.body {
            for (tuple, label) in labels.constraints() {
                network.constrain(tuple, label).expect("the labels are the network's own");
            }
        }
        network
    }

    /// [`any_network`](Self::any_network) in OPRA. For another calculus that is its
    /// [covering translation](Translation::covering).
    pub fn network(&self) -> Network {
        match self.any_network() {
            AnyNetwork::Opra(network) => network,
            AnyNetwork::Other(network) => {
                Translation::covering(&network).expect("a calculus's m is within every limit").network().clone()
            }
        }
    }

    /// What inference has left undecided, as constraints: relations that stay in their labels without a drawing,
    /// or for [`redundant`](crate::redundant) constraints that may be needed. Other questions have none.
    pub fn undecided(&self) -> AnyNetwork {
        self.undecided.clone().unwrap_or_else(|| self.network.with_only(&[]))
    }

    /// A `realizable` that shows this relation, if the nodes were among the [`pairs`](crate::Options::pairs)
    /// of [`infer`](crate::infer) and a drawing was found. Its one constraint is that relation.
    pub fn example(&self, nodes: &[&str], relation: &str) -> Result<Option<Self>, Error> {
        let tuple = self.network.tuple(nodes)?;
        let relation = AnySet::parse(&self.calculus(), relation)?;
        let is_wanted = |example: &&Example| example.tuple == tuple && relation.numbers() == [example.relation];
        let Some(example) = self.examples.iter().find(is_wanted) else { return Ok(None) };
        let mut network = self.network.with_only(&[]);
        network.constrain(tuple, relation)?;
        let mut answer = Self::new(Verdict::Realizable, network);
        answer.draw(example.drawing.clone());
        Ok(Some(answer))
    }

    /// The proof of the verdict. It claims nothing unless one was asked for, and the verdict is
    /// `inconsistent` or `realizable`, or comes from inference.
    pub fn certificate(&self) -> Certificate {
        self.certificate.clone().unwrap_or_else(|| Certificate::new(self.name(), Vec::new(), Claim::Nothing))
    }

    /// An o-point for each node, if coordinates were found in OPRA.
    pub fn points(&self) -> &[Placed] {
        self.drawing.as_ref().map_or(&[], Drawing::points)
    }

    /// An object for each node, if there are coordinates in another calculus.
    pub fn figure(&self) -> Option<&Figure> {
        self.drawing.as_ref()?.figure()
    }
}
