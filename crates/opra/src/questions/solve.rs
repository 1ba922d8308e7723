//! Is there a closed scenario, and how many?

use super::inconsistent::inconsistent;
use crate::answer::{Answer, Labels, Verdict};
use crate::engine::{Search, Step, engine};
use crate::error::Error;
use crate::options::Options;
use opra_calculi::AnyNetwork;
use opra_reason::Undecided;
use opra_relation::Network;

const CAVEAT: &str = "a closed scenario may still be impossible to draw; `opra realize` looks for coordinates";

/// Searches for a base relation for every label, such that the network is closed.
/// The verdict is `closed-scenario`, `inconsistent` or `unknown`.
pub fn solve(network: &AnyNetwork, options: &Options) -> Result<Answer, Error> {
    let mut search = engine(network).search(options)?;
    match search.advance(true)? {
        Step::Scenario(Some(labels)) => Ok(scenario(network, labels)),
        Step::Exhausted => inconsistent(network, search.refutation()?, options),
        _ => Ok(Answer::unknown(network, &Undecided::Timeout.to_string())),
    }
}

/// As [`solve`], with the number of closed scenarios in [`Details::scenarios`](crate::Details::scenarios).
pub fn count(network: &AnyNetwork, options: &Options) -> Result<Answer, Error> {
    let mut search = engine(network).search(options)?;
    let mut first = None;
    let mut count = 0;
    loop {
        match search.advance(first.is_none())? {
            Step::Scenario(labels) => first = first.or(labels),
            Step::Exhausted => break,
            Step::Unfinished => return Ok(cut_short(network, count)),
        }
        count += 1;
    }
    let mut answer = match first {
        Some(labels) => scenario(network, labels),
        None => inconsistent(network, search.refutation()?, options)?,
    };
    answer.notes.insert(0, format!("closed scenarios: {count}"));
    answer.details.scenarios = Some(count);
    Ok(answer)
}

/// Every closed scenario, found as it is asked for. If there is none, the one answer is
/// `inconsistent`; if the time runs out, the last is `unknown`.
pub struct Scenarios {
    network: AnyNetwork,
    options: Options,
    /// Until the last answer has been given.
    search: Option<Box<dyn Search>>,
    found: u64,
}

impl Scenarios {
    /// Closes a network of OPRA. The timeout runs from here.
    pub fn new(network: &Network, options: &Options) -> Result<Self, Error> {
        Self::of(&network.clone().into(), options)
    }

    /// The same for a network of any calculus.
    pub fn of(network: &AnyNetwork, options: &Options) -> Result<Self, Error> {
        let search = Some(engine(network).search(options)?);
        Ok(Self { network: network.clone(), options: options.clone(), search, found: 0 })
    }

    fn advance(&mut self) -> Result<Option<Answer>, Error> {
        let Some(mut search) = self.search.take() else { return Ok(None) };
        match search.advance(true)? {
            Step::Scenario(Some(labels)) => {
                self.search = Some(search);
                self.found += 1;
                let mut answer = scenario(&self.network, labels);
                answer.details.scenario = Some(self.found);
                Ok(Some(answer))
            }
            Step::Exhausted if self.found > 0 => Ok(None),
            Step::Exhausted => inconsistent(&self.network, search.refutation()?, &self.options).map(Some),
            _ => Ok(Some(cut_short(&self.network, self.found))),
        }
    }
}

impl Iterator for Scenarios {
    type Item = Result<Answer, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        self.advance().transpose()
    }
}

fn scenario(network: &AnyNetwork, labels: Labels) -> Answer {
    let mut answer = Answer::of_labels(Verdict::ClosedScenario, network, labels);
    answer.add_caveat(CAVEAT.to_owned());
    answer
}

fn cut_short(network: &AnyNetwork, found: u64) -> Answer {
    let mut answer = Answer::unknown(network, &format!("{} after {found} closed scenarios", Undecided::Timeout));
    answer.details.scenarios_found = Some(found);
    answer
}
