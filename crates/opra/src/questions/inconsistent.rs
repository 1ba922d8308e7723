//! The answer on a network that closure or search refutes. Whatever it prints reads back as inconsistent:
//! the explanation if one is asked for, and else the empty label or the whole network.

use crate::answer::{Answer, EmptyLabel, Verdict};
use crate::engine::{Closure, Conflict, Method, Refutation, Step, engine};
use crate::error::Error;
use crate::options::Options;
use opra_calculi::{AnyNetwork, AnySet};

pub(super) fn inconsistent(
    network: &AnyNetwork,
    mut refutation: Refutation,
    options: &Options,
) -> Result<Answer, Error> {
    let method = if refutation.conflict.is_some() { Method::Closure } else { Method::Search };
    let core = match refutation.core.take() {
        _ if !options.explain => None,
        Some(core) => Some(core),
        None => engine(network).core(method, options)?,
    };
    let is_explained = core.is_some();
    let mut answer = match core {
        Some(core) if method == Method::Closure => explained_by_closure(network, &refutation, &core, options)?,
        Some(core) => explained_by_search(network, &refutation, &core, options)?,
        None => stated(network, &refutation)?,
    };
    if options.explain && !is_explained {
        answer.notes.push("the time ran out before an explanation was found".to_owned());
    }
    if options.certify && refutation.certificate.is_none() {
        answer.notes.push("no certificate was found for this verdict".to_owned());
    }
    answer.certificate = refutation.certificate;
    Ok(answer)
}

fn stated(network: &AnyNetwork, refutation: &Refutation) -> Result<Answer, Error> {
    let Some(conflict) = &refutation.conflict else {
        let reason = format!("every case of {} splits fails closure", refutation.splits);
        return Ok(Answer::because(Verdict::Inconsistent, network.clone(), reason));
    };
    emptied(network, conflict)
}

fn emptied(network: &AnyNetwork, conflict: &Conflict) -> Result<Answer, Error> {
    let mut emptied = network.with_only(&[]);
    emptied.constrain(conflict.tuple, AnySet::empty(&network.calculus())?)?;
    let mut answer = Answer::because(Verdict::Inconsistent, emptied, conflict.words.clone());
    answer.details.conflict = Some(named(network, conflict));
    Ok(answer)
}

fn named(network: &AnyNetwork, Conflict { tuple, through, .. }: &Conflict) -> EmptyLabel {
    let name = |node: usize| network.nodes()[node].clone();
    let (via, through) = if tuple.via.is_some() { (tuple.via, *through) } else { (*through, None) };
    EmptyLabel { from: name(tuple.from), via: via.map(name), to: name(tuple.to), through: through.map(name) }
}

/// The conflict and the steps both come from closing the core, as the whole network may have failed elsewhere first.
fn explained_by_closure(
    network: &AnyNetwork,
    whole: &Refutation,
    core: &[usize],
    options: &Options,
) -> Result<Answer, Error> {
    let part = network.subset(core);
    let told = engine(&part).tell_closure(&options.limits)?;
    let mut answer = match &told {
        Some(told) => emptied(&part, &told.conflict)?,
        None => stated(network, conflict_of_core(network, core, options)?.as_ref().unwrap_or(whole))?,
    };
    answer.explain_by(network, core);
    if let Some(told) = told {
        answer.tell(told.steps);
    }
    Ok(answer)
}

/// For a core that is too large for full closure, which alone tells its steps.
fn conflict_of_core(network: &AnyNetwork, core: &[usize], options: &Options) -> Result<Option<Refutation>, Error> {
    let closure = engine(&network.with_only(core)).close(&Options { certify: false, ..options.clone() })?;
    Ok(if let Closure::Refuted(refutation) = closure { Some(refutation) } else { None })
}

/// The steps come from a certificate for the core.
fn explained_by_search(
    network: &AnyNetwork,
    whole: &Refutation,
    core: &[usize],
    options: &Options,
) -> Result<Answer, Error> {
    let mut answer = stated(network, whole)?;
    answer.explain_by(network, core);
    let part = network.subset(core);
    let mut search = engine(&part).search(&Options { certify: true, ..options.clone() })?;
    if let Step::Exhausted = search.advance(false)?
        && let Some(certificate) = search.refutation()?.certificate
    {
        answer.tell(engine(&part).in_words(&certificate));
    }
    Ok(answer)
}
