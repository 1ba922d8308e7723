//! A refutation in words.

use super::check::{Suppositions, Taken};
use super::translation::Translation;
use crate::network::Network;
use opra_check::{Certificate, Claim};
use opra_reason::certified;

/// Nobody reads a longer one.
const MOST_LINES: usize = 80;

/// The steps of a refutation of this network, if they are few. They speak of the nodes of its translation.
pub fn in_words(network: &Network, certificate: &Certificate) -> Option<Vec<String>> {
    let Claim::Cases(steps) = &certificate.claim else {
        return certified::in_words(Translation::covering(network).ok()?.network(), certificate);
    };
    let mut state = Suppositions::new(network);
    let mut supposed = Vec::new();
    let mut lines = Vec::new();
    for step in steps {
        match state.take(step).ok()? {
            Taken::Supposition(place) => {
                let constraint = state.network.describe(&state.network.constraints()[place]);
                lines.push(format!("Suppose {constraint}."));
                supposed.push(constraint);
            }
            Taken::Refutation(part, certificate) => {
                lines.extend(in_words(&part, certificate)?);
                if let Some(constraint) = supposed.pop() {
                    lines.push(format!("So {constraint} does not hold."));
                }
            }
        }
        if lines.len() > MOST_LINES {
            return None;
        }
    }
    Some(lines)
}
