//! How each question about what follows begins and ends: with one drawing, and with its certificate.

use crate::answer::{Answer, Verdict};
use crate::engine::{Inquired, Request, Scene, engine};
use crate::error::Error;
use crate::options::Options;
use crate::questions::close::close;
use crate::questions::realize::realize;
use opra_calculi::{AnyNetwork, AnySet, Tuple};
use opra_check::{Certificate, Claim, Conclusion, Deduction, Inference, Node, Statement};
use opra_reason::infer::Aim;
use opra_reason::{Budget, Undecided};
use opra_relation::excerpt;
use std::ops::ControlFlow::{self, Break, Continue};

/// The notes list at most so many constraints of one kind. JSON has them all.
const MOST_LISTED: usize = 200;
/// In case no first drawing is found, one part in so many is kept back for closure.
const PARTS_OF_THE_TIME: u32 = 5;

/// A network that has not been refuted, and the time that is left for it.
pub(super) struct Start<'a> {
    pub(super) network: &'a AnyNetwork,
    pub(super) options: &'a Options,
    pub(super) budget: Budget,
    /// A drawing of it, if one was found.
    pub(super) scene: Option<Scene>,
}

impl<'a> Start<'a> {
    /// Draws the network. If it is inconsistent, that is the answer.
    pub(super) fn new(network: &'a AnyNetwork, options: &'a Options) -> Result<ControlFlow<Answer, Self>, Error> {
        let budget = Budget::start(&options.limits);
        let mut first = Options { limits: budget.rest(), ..options.clone() };
        first.limits.timeout = first.limits.timeout.map(|timeout| timeout - timeout / PARTS_OF_THE_TIME);
        let drawn = realize(network, &first)?;
        if drawn.verdict == Verdict::Inconsistent {
            return Ok(Break(drawn));
        }
        Ok(Continue(Self { network, options, budget, scene: Scene::of(&drawn) }))
    }

    /// An inquiry into all relations of some nodes. The other questions change parts of it.
    pub(super) fn request<'b>(&'b self, asked: &'b [Vec<usize>]) -> Request<'b> {
        Request {
            asked,
            is_asked: &|_| true,
            aim: Aim::DecideAll,
            start: self.scene.as_ref(),
            is_for_pictures: false,
            certifies: self.options.certify,
            budget: &self.budget,
            seed: self.options.seed,
        }
    }

    /// The findings, or the answer if closure refutes what realization did not get to.
    pub(super) fn inquire(&self, request: &Request<'_>) -> Result<ControlFlow<Answer, Inquired>, Error> {
        match engine(self.network).inquire(request)? {
            Some(inquired) => Ok(Continue(inquired)),
            None => {
                close(self.network, &Options { within: None, around: Vec::new(), ..self.options.clone() }).map(Break)
            }
        }
    }

    /// Why something is left undecided.
    pub(super) fn what_ran_out(&self, is_out_of_memory: bool) -> String {
        if self.scene.is_none() {
            "the network itself was neither drawn nor refuted".to_owned()
        } else if is_out_of_memory {
            "more drawings would not fit in memory".to_owned()
        } else if self.budget.is_spent() {
            Undecided::Timeout.to_string()
        } else {
            "no drawing was found, and no refutation".to_owned()
        }
    }

    /// Gives the answer its certificate, if one is wanted.
    pub(super) fn certify(&self, answer: &mut Answer, conclusion: Conclusion, steps: Vec<Deduction>, scenes: &[Scene]) {
        if !self.options.certify {
            return;
        }
        let Some(drawings) = scenes.iter().map(Scene::to_points).collect() else {
            answer.notes.push("a certificate cannot hold the numbers of these drawings".to_owned());
            return;
        };
        let claim = Claim::Inference(Box::new(Inference::new(conclusion, steps, drawings)));
        answer.certificate = Some(Certificate::new(self.network.name(), self.network.nodes().to_vec(), claim));
    }
}

/// As a certificate has it.
pub(super) fn stated(tuple: Tuple, relations: &AnySet) -> Statement {
    Statement { nodes: tuple.objects().map(|node| node as Node).collect(), relations: relations.names().join(" ") }
}

/// As a note has it, such as `A (1_1 1_2) C`.
pub(super) fn in_words(network: &AnyNetwork, tuple: Tuple, relations: &str) -> String {
    let mut words: Vec<String> = tuple.objects().map(|node| excerpt(&network.nodes()[node])).collect();
    words.insert(words.len() - 1, relations.to_owned());
    words.join(" ")
}

/// A note for each constraint, which starts with the word `kind`.
pub(super) fn listed(kind: &str, network: &AnyNetwork) -> Vec<String> {
    let note =
        |(tuple, relations): (Tuple, AnySet)| format!("{kind}: {}", in_words(network, tuple, &relations.to_string()));
    let mut notes: Vec<String> = network.constraints().take(MOST_LISTED).map(note).collect();
    let more = network.constraints().len() - notes.len();
    if more > 0 {
        notes.push(format!("{kind}: {more} more, which the JSON lists"));
    }
    notes
}
