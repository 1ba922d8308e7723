//! Why a network is inconsistent: a few of its constraints, and their refutation in words.

use crate::{Answer, Error};
use opra_check::Certificate;
use opra_reason::{Limits, certified};
use opra_relation::Network;

/// Adds the steps of a refutation to the notes, and to the JSON as `steps`.
pub(crate) fn told(mut answer: Answer, network: &Network, certificate: &Certificate) -> Answer {
    let Some(steps) = certified::in_words(network, certificate) else {
        return answer.noting("the refutation is too long to tell, but a certificate has it".to_owned());
    };
    answer.notes.extend_from_slice(&steps);
    answer.with("steps", steps.into())
}

/// Shows the constraints at these places, which closure or search refutes, and tells how.
pub(crate) fn explained(
    answer: Answer,
    network: &Network,
    places: Option<Vec<usize>>,
    limits: &Limits,
) -> Result<Answer, Error> {
    let Some(part) = places.as_ref().map(|places| network.subset(places)) else { return Ok(answer) };
    let answer = answer.explained_by(network, places);
    // Local closure may name more nodes than a search can hold.
    let Ok(mut search) = certified::search(&part, limits) else { return Ok(answer) };
    search.next_scenario()?;
    Ok(told(answer, &part, &certified::of_search(&part, &mut search)))
}
