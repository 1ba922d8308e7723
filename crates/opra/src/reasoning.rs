//! The answers of closure and of search.

use crate::answer::Labels;
use crate::explanation::explained;
use crate::{Answer, Error, Options, Verdict};
use opra_reason::{Closure, Conflict, Found, LocalClosure, Reasoner, Scope, Search, certified};
use opra_relation::{Network, RelationSet};
use serde_json::json;

const TIMED_OUT: &str = "the timeout ran out";

/// Algebraic closure: narrows each label by every path of two others, until nothing changes.
/// The verdict is `closed`, `inconsistent` or `unknown`; with [`Options::within`] or
/// [`Options::around`], `closed-locally` for `closed`.
pub fn close(network: &Network, options: &Options) -> Result<Answer, Error> {
    if let Some(scope) = options.scope(network)? {
        return close_locally(network, &scope, options);
    }
    let (closure, certificate) = if options.certify {
        certified::close(network, &options.limits).map(|(closure, certificate)| (closure, Some(certificate)))?
    } else {
        (opra_reason::close(network, &options.limits)?, None)
    };
    match closure {
        Closure::Closed(labels) => Ok(Answer::of_labels(Verdict::Closed, network, Labels::All(labels))),
        Closure::Inconsistent(conflict) => Ok(refuted(network, conflict, options)?.certified_by(certificate)),
        _ => Ok(Answer::unknown(network, TIMED_OUT)),
    }
}

fn close_locally(network: &Network, scope: &Scope, options: &Options) -> Result<Answer, Error> {
    let (closure, certificate) = if options.certify {
        opra_reason::certify_locally(network, scope, &options.limits)?
    } else {
        (opra_reason::close_locally(network, scope, &options.limits)?, None)
    };
    match closure {
        LocalClosure::Closed(labels) => {
            let pairs = labels.pair_count();
            let caveat = format!("only {pairs} pairs have a label: this is sound, but weaker than full closure");
            let answer = Answer::of_labels(Verdict::ClosedLocally, network, Labels::Local(labels));
            Ok(answer.noting(caveat.clone()).with("caveat", caveat.into()).with("pairs", pairs.into()))
        }
        LocalClosure::Inconsistent(conflict) => {
            let enough =
                if options.explain { opra_reason::explain_locally(network, scope, &options.limits)? } else { None };
            explained(emptied(network, conflict)?.certified_by(certificate), network, enough, &options.limits)
        }
        _ => Ok(Answer::unknown(network, TIMED_OUT)),
    }
}

/// Searches for a base relation for every pair, such that the network is closed.
/// The verdict is `closed-scenario`, `inconsistent` or `unknown`.
pub fn solve(network: &Network, options: &Options) -> Result<Answer, Error> {
    let mut search = search(network, options)?;
    match search.next_scenario()? {
        Found::Scenario(labels) => Ok(scenario(network, labels)),
        Found::Exhausted => no_scenario(network, &mut search, options),
        _ => Ok(Answer::unknown(network, TIMED_OUT)),
    }
}

/// As [`solve`], with the number of closed scenarios in the field `scenarios`.
pub fn count(network: &Network, options: &Options) -> Result<Answer, Error> {
    let mut search = search(network, options)?;
    let (mut first, mut count) = (None, 0_u64);
    loop {
        match search.next_scenario()? {
            Found::Scenario(labels) => first.get_or_insert_with(|| scenario(network, labels)),
            Found::Exhausted => break,
            _ => return Ok(cut_short(network, count)),
        };
        count += 1;
    }
    let mut answer = first.map_or_else(|| no_scenario(network, &mut search, options), Ok)?;
    answer.notes.insert(0, format!("closed scenarios: {count}"));
    Ok(answer.with("scenarios", count.into()))
}

/// Every closed scenario, found as it is asked for. If there is none, the one answer is
/// `inconsistent`; if the time runs out, the last is `unknown`.
pub struct Scenarios {
    network: Network,
    options: Options,
    /// Until the last answer has been given.
    search: Option<Search>,
    found: u64,
}

impl Scenarios {
    /// Closes the network. The timeout runs from here.
    pub fn new(network: &Network, options: &Options) -> Result<Self, Error> {
        let search = Some(search(network, options)?);
        Ok(Self { network: network.clone(), options: options.clone(), search, found: 0 })
    }
}

impl Iterator for Scenarios {
    type Item = Result<Answer, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let (search, network) = (self.search.as_mut()?, &self.network);
        let last = match search.next_scenario() {
            Ok(Found::Scenario(labels)) => {
                self.found += 1;
                return Some(Ok(scenario(network, labels).with("scenario", self.found.into())));
            }
            Ok(Found::Exhausted) if self.found > 0 => None,
            Ok(Found::Exhausted) => Some(no_scenario(network, search, &self.options)),
            Ok(_) => Some(Ok(cut_short(network, self.found))),
            Err(error) => Some(Err(error.into())),
        };
        self.search = None;
        last
    }
}

fn search(network: &Network, options: &Options) -> Result<Search, Error> {
    let start = if options.certify { certified::search } else { Search::new };
    Ok(start(network, &options.limits)?)
}

fn scenario(network: &Network, labels: &Reasoner) -> Answer {
    let caveat = "a closed scenario may still be impossible to draw; `opra realize` looks for coordinates";
    let answer = Answer::of_labels(Verdict::ClosedScenario, network, Labels::All(Box::new(labels.snapshot())));
    answer.noting(caveat.to_owned()).with("caveat", caveat.into())
}

fn cut_short(network: &Network, found: u64) -> Answer {
    Answer::unknown(network, &format!("{TIMED_OUT} after {found} closed scenarios"))
        .with("scenarios_found", found.into())
}

/// The answer on a network that closure refutes. Whatever is printed reads back as inconsistent:
/// the explanation if one is asked for, and else the empty label.
fn refuted(network: &Network, conflict: Conflict, options: &Options) -> Result<Answer, Error> {
    let enough = if options.explain { opra_reason::explain(network, &options.limits)? } else { None };
    explained(emptied(network, conflict)?, network, enough, &options.limits)
}

fn emptied(network: &Network, conflict: Conflict) -> Result<Answer, Error> {
    let name = |node: usize| &network.nodes()[node];
    let mut emptied = network.with_only(&[]);
    emptied.constrain(conflict.from, conflict.to, RelationSet::empty(network.m())?)?;
    Ok(Answer::new(Verdict::Inconsistent, emptied)
        .because(&conflict.describe(network.nodes()))
        .with("conflict", json!({"from": name(conflict.from), "via": conflict.via.map(name), "to": name(conflict.to)})))
}

fn no_scenario(network: &Network, search: &mut Search, options: &Options) -> Result<Answer, Error> {
    let certificate = options.certify.then(|| certified::of_search(network, search));
    if let Some(conflict) = search.conflict() {
        return Ok(refuted(network, conflict, options)?.certified_by(certificate));
    }
    let answer = Answer::new(Verdict::Inconsistent, network.clone())
        .because(&format!("every case of {} splits fails closure", search.splits()));
    let enough = if options.explain { opra_reason::explain_by_search(network, &options.limits)? } else { None };
    explained(answer.certified_by(certificate), network, enough, &options.limits)
}
