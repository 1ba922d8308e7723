//! The reasoner for OPRA.

use super::findings::{Closure, Conflict, Engine, Method, Refutation, Search, Step, Told};
use super::inquiry::{Inquired, Request, Scene, inquire};
use crate::answer::{Answer, Drawing, Labels, Verdict};
use crate::error::Error;
use crate::options::Options;
use opra_calculi::Tuple;
use opra_check::Certificate;
use opra_formats::scene::Placed;
use opra_geom::float::{self, Tolerance};
use opra_reason::infer::OpraSubject;
use opra_reason::{Approximation, Found, Limits, LocalClosure, Realization, Scope, Solution, certified};
use opra_relation::{Network, RelationSet};

impl Engine for Network {
    fn check_closure(&self, options: &Options, method: Method) -> Result<(), Error> {
        // Local closure knows its size only once it has found its pairs, and checks then.
        if method == Method::Search || options.scope(self)?.is_none() {
            options.limits.check(self)?;
        }
        Ok(())
    }

    fn check_realization(&self, limits: &Limits) -> Result<(), Error> {
        Ok(limits.check_for_realize(self)?)
    }

    fn closure_bytes(&self) -> u128 {
        opra_reason::closure_bytes(self.m(), self.nodes().len()).unwrap_or(0)
    }

    fn closes_in_parallel(&self) -> bool {
        opra_reason::closes_in_parallel(self)
    }

    fn close(&self, options: &Options) -> Result<Closure, Error> {
        if let Some(scope) = options.scope(self)? {
            return close_locally(self, &scope, options);
        }
        let (closure, certificate) = if options.certify {
            certified::close(self, &options.limits).map(|(closure, certificate)| (closure, Some(certificate)))?
        } else {
            (opra_reason::close(self, &options.limits)?, None)
        };
        Ok(match closure {
            opra_reason::Closure::Closed(labels) => Closure::Closed(Labels::All(labels)),
            opra_reason::Closure::Inconsistent(found) => refuted(self, found, certificate),
            _ => Closure::Unfinished,
        })
    }

    fn search(&self, options: &Options) -> Result<Box<dyn Search>, Error> {
        let start = if options.certify { certified::search } else { opra_reason::Search::new };
        let search = start(self, &options.limits)?;
        Ok(Box::new(OpraSearch { search, network: self.clone(), certify: options.certify }))
    }

    fn realize(&self, limits: &Limits, seed: u64, certify: bool) -> Result<Answer, Error> {
        if !certify {
            return answer(self, opra_reason::realize(self, limits, seed)?);
        }
        let (realization, certificate) = certified::realize(self, limits, seed)?;
        let mut answer = answer(self, realization)?;
        answer.certificate = Some(certificate);
        Ok(answer)
    }

    fn check_inquiry(&self, limits: &Limits) -> Result<(), Error> {
        Ok(limits.check(self)?)
    }

    fn inquire(&self, request: &Request<'_>) -> Result<Option<Inquired>, Error> {
        let subject = OpraSubject::new(self, &request.budget.rest(), request.is_for_pictures)?;
        let start = if let Some(Scene::Points(scene)) = request.start { Some(scene.clone()) } else { None };
        inquire(subject, request, start, Scene::Points)
    }

    fn answer_of(&self, scene: Scene) -> Result<Answer, Error> {
        let Scene::Points(scene) = scene else { unreachable!("a network of OPRA has scenes of o-points") };
        realizable(self, scene.solution)
    }

    fn core(&self, method: Method, options: &Options) -> Result<Option<Vec<usize>>, Error> {
        Ok(match (method, options.scope(self)?) {
            (Method::Search, _) => opra_reason::explain_by_search(self, &options.limits)?,
            (Method::Closure, Some(scope)) => opra_reason::explain_locally(self, &scope, &options.limits)?,
            (Method::Closure, None) => opra_reason::explain(self, &options.limits)?,
        })
    }

    fn tell_closure(&self, limits: &Limits) -> Result<Option<Told>, Error> {
        // Local closure may name more nodes than full closure can hold.
        if limits.check(self).is_err() {
            return Ok(None);
        }
        let (opra_reason::Closure::Inconsistent(found), certificate) = certified::close(self, limits)? else {
            return Ok(None);
        };
        Ok(Some(Told { conflict: conflict(self, found), steps: self.in_words(&certificate) }))
    }

    fn in_words(&self, certificate: &Certificate) -> Option<Vec<String>> {
        certified::in_words(self, certificate)
    }
}

fn close_locally(network: &Network, scope: &Scope, options: &Options) -> Result<Closure, Error> {
    let (closure, certificate) = if options.certify {
        opra_reason::certify_locally(network, scope, &options.limits)?
    } else {
        (opra_reason::close_locally(network, scope, &options.limits)?, None)
    };
    Ok(match closure {
        LocalClosure::Closed(labels) => Closure::Closed(Labels::Local(labels)),
        LocalClosure::Inconsistent(found) => refuted(network, found, certificate),
        _ => Closure::Unfinished,
    })
}

fn refuted(network: &Network, found: opra_reason::Conflict, certificate: Option<Certificate>) -> Closure {
    Closure::Refuted(Refutation { conflict: Some(conflict(network, found)), splits: 0, certificate, core: None })
}

fn conflict(network: &Network, found: opra_reason::Conflict) -> Conflict {
    Conflict { tuple: Tuple::pair(found.from, found.to), through: found.via, words: found.describe(network.nodes()) }
}

struct OpraSearch {
    search: opra_reason::Search,
    network: Network,
    certify: bool,
}

impl Search for OpraSearch {
    fn advance(&mut self, wants_labels: bool) -> Result<Step, Error> {
        Ok(match self.search.next_scenario()? {
            Found::Scenario(labels) => Step::Scenario(wants_labels.then(|| Labels::All(Box::new(labels.snapshot())))),
            Found::Exhausted => Step::Exhausted,
            _ => Step::Unfinished,
        })
    }

    fn refutation(&mut self) -> Result<Refutation, Error> {
        Ok(Refutation {
            conflict: self.search.conflict().map(|found| conflict(&self.network, found)),
            splits: self.search.splits(),
            certificate: self.certify.then(|| certified::of_search(&self.network, &mut self.search)),
            core: None,
        })
    }
}

fn answer(network: &Network, realization: Realization) -> Result<Answer, Error> {
    match realization {
        Realization::Realizable(solution) => realizable(network, solution),
        Realization::Approximate(fit) => approximate(network, &fit),
        Realization::Inconsistent(refutation) => {
            let reason = refutation.argument.to_string();
            let mut answer = Answer::because(Verdict::Inconsistent, network.with_only(&[]).into(), reason);
            answer.details.argument = Some(refutation.argument);
            answer.explain_by(&network.clone().into(), &refutation.constraints);
            Ok(answer)
        }
        Realization::Unknown(undecided) => Ok(Answer::unknown(&network.clone().into(), &undecided.to_string())),
        _ => Ok(Answer::unknown(&network.clone().into(), "the verdict is not one of this release")),
    }
}

fn constrained_pairs(network: &Network) -> impl Iterator<Item = (usize, usize)> {
    let informative = network.constraints().iter().filter(|constraint| !constraint.relations.is_universal());
    informative.map(|constraint| (constraint.from, constraint.to))
}

fn realizable(network: &Network, solution: Solution) -> Result<Answer, Error> {
    let Solution { points: exact, margin, .. } = &solution;
    let margin = *margin;
    let mut relations = Vec::new();
    let mut chosen = network.with_only(&[]);
    for (from, to) in constrained_pairs(network) {
        let relation = opra_geom::classify(network.m(), &exact[from], &exact[to]);
        chosen.constrain(from, to, RelationSet::single(relation)?)?;
        relations.push((from, to, relation));
    }
    let mut answer = Answer::new(Verdict::Realizable, chosen.into());
    answer.details.margin = Some(margin);
    answer
        .notes
        .push(format!("checked exactly; open constraints hold by {:.3}°. Rounded for reading:", margin.to_degrees()));
    answer.draw(Drawing::of_solution(network.nodes(), solution, relations));
    Ok(answer)
}

fn approximate(network: &Network, fit: &Approximation) -> Result<Answer, Error> {
    let mut relations = Vec::new();
    for (from, to) in constrained_pairs(network) {
        let relation = float::classify(network.m(), &fit.points[from], &fit.points[to], Tolerance::ROUNDING)?;
        relations.push((from, to, relation));
    }
    let placed = network.nodes().iter().zip(&fit.points).map(|(id, &point)| Placed::approximate(id, point)).collect();

    let reason =
        format!("the rays could not be certified: residual {:.1e}, margin {:.1e} radians", fit.residual, fit.margin);
    let mut answer = Answer::because(Verdict::Approximate, network.clone().into(), reason);
    answer.details.residual = Some(fit.residual);
    answer.details.margin = Some(fit.margin);
    answer.draw(Drawing::Points { placed, exact: None, relations });
    Ok(answer)
}
