//! Deciding a network by its translation.

use super::translation::{Stated, Translation};
use crate::error::Error;
use crate::network::Network;
use crate::object::Object;
use opra_check::{Certificate, Claim, Point};
use opra_reason::{Argument, Limits, Refutation, certified};

/// Whether a network can be drawn.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Realization {
    /// The calculus's own classifier has checked these objects against every constraint.
    Realizable(Vec<Object>),
    /// It cannot, and the checker has accepted the refutation of its translation, or of each case's.
    Inconsistent {
        /// The argument. Of several cases, it is one that closure does not refute, if there is one.
        argument: Argument,
        /// The places of some constraints that are enough for it, in rising order.
        constraints: Vec<usize>,
    },
    /// Neither was found, for this reason.
    Unknown(String),
}

/// A verdict with its proof.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Decision {
    /// The verdict.
    pub realization: Realization,
    /// The network's [covering](Translation::covering) translation.
    pub translation: Translation,
    /// The proof of the verdict. If the translation is exact, it is about the translation, but for a
    /// drawing of a network that compares headings, which the translation itself failed to give.
    pub certificate: Certificate,
    /// The facts that a refutation of the translation uses.
    pub(crate) used: Vec<Stated>,
}

impl Decision {
    /// Objects that satisfy the network, as their own certificate.
    pub(super) fn of_objects(network: &Network, translation: Translation, objects: Vec<Object>) -> Self {
        let point = |object: &Object| Point::of_vectors(&object.position.exact(), &object.heading.exact());
        let certificate = match objects.iter().map(point).collect() {
            Some(points) => Certificate::new(network.name(), network.objects().to_vec(), Claim::Objects(points)),
            None => Certificate::new(network.name(), Vec::new(), Claim::Nothing),
        };
        Self { realization: Realization::Realizable(objects), translation, certificate, used: Vec::new() }
    }
}

/// The translation has to be exact, or else known to be inconsistent.
pub(crate) fn decide(
    network: &Network,
    translation: Translation,
    limits: &Limits,
    seed: u64,
) -> Result<Decision, Error> {
    let (found, certificate) = certified::realize(translation.network(), limits, seed)?;
    let mut used = Vec::new();
    let realization = match found {
        opra_reason::Realization::Realizable(solution) => {
            let objects = translation.objects(network, &solution.points);
            if let Some(broken) = network.broken_by(&objects) {
                let broken = network.describe(broken);
                return Err(Error::Definition(format!("a solution of its translation breaks {broken}")));
            }
            Realization::Realizable(objects)
        }
        opra_reason::Realization::Inconsistent(Refutation { argument, constraints, .. }) => {
            match opra_check::check(&translation.network().with_only(&constraints), &certificate) {
                Ok(()) => {
                    used = translation.stated_at(&constraints);
                    let mut constraints: Vec<usize> = used.iter().map(|stated| stated.place).collect();
                    constraints.dedup();
                    Realization::Inconsistent { argument, constraints }
                }
                Err(failure) => Realization::Unknown(format!("the checker rejects a refutation: {failure}")),
            }
        }
        opra_reason::Realization::Unknown(undecided) => Realization::Unknown(undecided.to_string()),
        _ => Realization::Unknown("a numeric solution could not be made exact".into()),
    };
    Ok(Decision { realization, translation, certificate, used })
}
