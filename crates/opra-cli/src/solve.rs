//! `opra solve`.

use crate::arguments::Solve;
use crate::batch::{Batch, Body, Verdict};
use crate::close::{TIMED_OUT, refuted};
use crate::outcome::{Answer, Failure, Outcome};
use opra_reason::{Found, Limits, Reasoner, Search};
use opra_relation::Network;
use std::io::Write;

pub fn run(arguments: &Solve, out: &mut dyn Write) -> Outcome {
    let batch = Batch::read(&arguments.close.networks, arguments.close.timeout, Limits::check)?;
    let explain = arguments.close.explain;
    if !arguments.all {
        return batch.run(out, |_, network| first_or_count(network, &batch.limits, arguments.count, explain));
    }
    // There may be billions, so each is printed as it is found.
    let mut printer = batch.printer(out);
    for network in &batch.networks {
        let mut search = Search::new(network, &batch.limits)?;
        for number in 1_u64.. {
            let verdict = match search.next_scenario()? {
                Found::Scenario(labels) => {
                    printer.print(network, scenario(labels).with("scenario", number.into()))?;
                    continue;
                }
                Found::Exhausted if number > 1 => break,
                Found::Exhausted => no_scenario(network, &search, &batch.limits, explain)?,
                _ => cut_short(number - 1),
            };
            printer.print(network, verdict)?;
            break;
        }
    }
    Ok(printer.answer())
}

fn first_or_count(network: &Network, limits: &Limits, counting: bool, explain: bool) -> Result<Verdict, Failure> {
    let mut search = Search::new(network, limits)?;
    let (mut first, mut count) = (None, 0_u64);
    loop {
        match search.next_scenario()? {
            Found::Scenario(labels) if !counting => return Ok(scenario(labels)),
            Found::Scenario(labels) => {
                first.get_or_insert_with(|| scenario(labels));
                count += 1;
            }
            Found::Exhausted => break,
            _ => return Ok(if counting { cut_short(count) } else { Verdict::unknown(TIMED_OUT) }),
        }
    }
    let mut verdict = first.map_or_else(|| no_scenario(network, &search, limits, explain), Ok)?;
    if counting {
        verdict.notes.insert(0, format!("closed scenarios: {count}"));
        verdict = verdict.with("scenarios", count.into());
    }
    Ok(verdict)
}

fn scenario(labels: &Reasoner) -> Verdict {
    let caveat = "a closed scenario may still be impossible to draw; `opra realize` looks for coordinates";
    let mut verdict = Verdict::new(Answer::Yes, "closed-scenario", Body::Labels(Box::new(labels.snapshot())));
    verdict.notes.push(caveat.to_owned());
    verdict.with("caveat", caveat.into())
}

fn cut_short(found: u64) -> Verdict {
    Verdict::unknown(&format!("{TIMED_OUT} after {found} closed scenarios")).with("scenarios_found", found.into())
}

fn no_scenario(network: &Network, search: &Search, limits: &Limits, explain: bool) -> Result<Verdict, Failure> {
    if let Some(conflict) = search.conflict() {
        return refuted(network, conflict, explain.then_some(limits));
    }
    let verdict = Verdict::new(Answer::No, "inconsistent", Body::Given)
        .because(&format!("every case of {} splits fails closure", search.splits()));
    let core = if explain { opra_reason::explain_by_search(network, limits)? } else { None };
    Ok(verdict.explained_by(network, core))
}
