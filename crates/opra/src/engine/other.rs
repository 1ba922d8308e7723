//! The reasoner for the other calculi: closure and search by their tables, and realization by their translation.

use super::findings::{Closure, Conflict, Engine, Method, Refutation, Search, Step, Told};
use super::inquiry::{Inquired, Request, Scene, inquire};
use crate::answer::{Answer, Drawing, Labels, Verdict};
use crate::error::Error;
use crate::options::Options;
use opra_calculi::closure::{self, Found};
use opra_calculi::{Network, Object, OtherSubject, Realization};
use opra_check::{Certificate, Claim};
use opra_formats::figure::Figure;
use opra_reason::Limits;
use std::collections::HashSet;
use std::time::Duration;

/// Without a timeout, a certificate for what closure or search has refuted is sought for so long.
const TIME_FOR_A_PROOF: Duration = Duration::from_secs(10);

impl Engine for Network {
    fn check_closure(&self, options: &Options, method: Method) -> Result<(), Error> {
        if method == Method::Closure && options.is_local() {
            return Err(Error::Request(format!("local closure works for OPRA, not for {}", self.calculus().name())));
        }
        Ok(closure::check_limits(self, &options.limits)?)
    }

    fn check_realization(&self, _: &Limits) -> Result<(), Error> {
        // Its size is known only once it is translated.
        Ok(())
    }

    fn closure_bytes(&self) -> u128 {
        closure::closure_bytes(self.calculus(), self.objects().len())
    }

    fn closes_in_parallel(&self) -> bool {
        false
    }

    fn close(&self, options: &Options) -> Result<Closure, Error> {
        self.check_closure(options, Method::Closure)?;
        Ok(match closure::close(self, &options.limits)? {
            closure::Closure::Closed(labels) => Closure::Closed(Labels::ByTable(labels)),
            closure::Closure::Inconsistent(found) => Closure::Refuted(refutation(self, Some(found), 0, options)?),
            closure::Closure::Unknown => Closure::Unfinished,
        })
    }

    fn search(&self, options: &Options) -> Result<Box<dyn Search>, Error> {
        let search = closure::search(self, &options.limits)?;
        Ok(Box::new(TableSearch { search, network: self.clone(), options: options.clone() }))
    }

    fn realize(&self, limits: &Limits, seed: u64, certify: bool) -> Result<Answer, Error> {
        let decision = opra_calculi::realize(self, limits, seed)?;
        let is_by_cases = matches!(decision.certificate.claim, Claim::Cases(_));
        let mut answer = answer(self, decision.realization, is_by_cases)?;
        answer.certificate = certify.then_some(decision.certificate);
        Ok(answer)
    }

    fn check_inquiry(&self, _: &Limits) -> Result<(), Error> {
        // It does without closure where there is no room for that.
        Ok(())
    }

    fn inquire(&self, request: &Request<'_>) -> Result<Option<Inquired>, Error> {
        let start = if let Some(Scene::Objects(objects)) = request.start { Some(objects.clone()) } else { None };
        inquire(OtherSubject::new(self, request.certifies), request, start, Scene::Objects)
    }

    fn answer_of(&self, scene: Scene) -> Result<Answer, Error> {
        let Scene::Objects(objects) = scene else { unreachable!("another calculus has scenes of its own objects") };
        realizable(self, objects)
    }

    fn core(&self, method: Method, options: &Options) -> Result<Option<Vec<usize>>, Error> {
        let explain = if method == Method::Closure { closure::explain } else { closure::explain_by_search };
        Ok(Some(explain(self, &options.limits)?))
    }

    fn tell_closure(&self, limits: &Limits) -> Result<Option<Told>, Error> {
        let Some(account) = closure::in_words(self, limits)? else { return Ok(None) };
        Ok(Some(Told { conflict: conflict(self, account.conflict), steps: account.steps }))
    }

    fn in_words(&self, certificate: &Certificate) -> Option<Vec<String>> {
        opra_calculi::in_words(self, certificate)
    }
}

/// The checker does not trust the tables, so a certificate refutes the translation of a few constraints.
fn refutation(
    network: &Network,
    found: Option<closure::Conflict>,
    splits: u64,
    options: &Options,
) -> Result<Refutation, Error> {
    let mut certificate = None;
    let method = if found.is_some() { Method::Closure } else { Method::Search };
    let core = if options.certify { network.core(method, options)? } else { None };
    if let Some(core) = &core {
        let mut limits = options.limits.clone();
        limits.timeout.get_or_insert(TIME_FOR_A_PROOF);
        certificate = opra_calculi::refute(network, core, &limits, options.seed)?;
    }
    Ok(Refutation { conflict: found.map(|found| conflict(network, found)), splits, certificate, core })
}

fn conflict(network: &Network, found: closure::Conflict) -> Conflict {
    Conflict { tuple: found.tuple, through: found.through, words: found.describe(network.objects()) }
}

struct TableSearch {
    search: closure::Search,
    network: Network,
    options: Options,
}

impl Search for TableSearch {
    fn advance(&mut self, wants_labels: bool) -> Result<Step, Error> {
        Ok(match self.search.next_scenario()? {
            Found::Scenario(labels) => Step::Scenario(wants_labels.then(|| Labels::ByTable(Box::new(labels.clone())))),
            Found::Exhausted => Step::Exhausted,
            Found::Unknown => Step::Unfinished,
        })
    }

    fn refutation(&mut self) -> Result<Refutation, Error> {
        refutation(&self.network, self.search.conflict(), self.search.splits(), &self.options)
    }
}

pub(crate) fn answer(network: &Network, realization: Realization, is_by_cases: bool) -> Result<Answer, Error> {
    let given = network.clone().into();
    Ok(match realization {
        Realization::Realizable(objects) => realizable(network, objects)?,
        Realization::Inconsistent { argument, constraints } => {
            let reason = if is_by_cases {
                format!("each case of its disjunctions is refuted in its translation to OPRA; in one, {argument}")
            } else {
                format!("in its translation to OPRA, {argument}")
            };
            let mut answer = Answer::because(Verdict::Inconsistent, network.with_only(&[]).into(), reason);
            answer.details.argument = Some(argument);
            answer.explain_by(&given, &constraints);
            answer
        }
        Realization::Unknown(reason) => Answer::unknown(&given, &reason),
        _ => Answer::unknown(&given, "the verdict is not one of this release"),
    })
}

fn realizable(network: &Network, objects: Vec<Object>) -> Result<Answer, Error> {
    let calculus = network.calculus();
    let mut chosen = network.with_only(&[]);
    let mut seen = HashSet::new();
    for constraint in network.constraints() {
        if seen.insert(&constraint.objects) {
            let tuple: Vec<&Object> = constraint.objects.iter().map(|&object| &objects[object]).collect();
            chosen.constrain(&constraint.objects, &[calculus.classify(&tuple)?])?;
        }
    }
    let mut answer = Answer::new(Verdict::Realizable, chosen.into());
    answer.notes.push("checked exactly. Rounded for reading:".to_owned());
    answer.draw(Drawing::Figure(Figure::new(network.name(), calculus.objects(), network.objects().to_vec(), objects)));
    Ok(answer)
}
