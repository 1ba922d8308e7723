//! Coordinates for a network of a calculus, or a refutation, by way of its translation.

use crate::{Error, Network, Object, Translation};
use opra_check::Certificate;
use opra_reason::{Argument, Limits, certified};

/// Whether a network can be drawn.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Realization {
    /// The calculus's own classifier has checked these objects against every constraint.
    Realizable(Vec<Object>),
    /// It cannot, and the checker has accepted the refutation of its translation.
    Inconsistent {
        /// The argument.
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
    /// What was decided in OPRA.
    pub translation: Translation,
    /// The proof of the verdict on the translation.
    pub certificate: Certificate,
    /// The places of the translation's constraints that the refutation uses.
    pub(crate) core: Vec<usize>,
}

/// Looks for objects that satisfy every constraint. The same `seed` gives the same answer, unless
/// the timeout cuts a run short.
pub fn realize(network: &Network, limits: &Limits, seed: u64) -> Result<Decision, Error> {
    decide(network, Translation::new(network)?, limits, seed)
}

pub(crate) fn decide(
    network: &Network,
    translation: Translation,
    limits: &Limits,
    seed: u64,
) -> Result<Decision, Error> {
    let (found, certificate) = certified::realize(translation.network(), limits, seed)?;
    let mut core = Vec::new();
    let realization = match found {
        opra_reason::Realization::Realizable(solution) => {
            let objects = translation.objects(network.calculus().objects(), network.objects().len(), &solution.points);
            confirm(network, &objects)?;
            Realization::Realizable(objects)
        }
        opra_reason::Realization::Inconsistent(refutation) => {
            core = refutation.constraints;
            match opra_check::check(&translation.network().with_only(&core), &certificate) {
                Ok(()) => {
                    let mut constraints: Vec<usize> = translation.facts_at(&core).map(|(place, _)| *place).collect();
                    constraints.dedup();
                    Realization::Inconsistent { argument: refutation.argument, constraints }
                }
                Err(failure) => Realization::Unknown(format!("the checker rejects a refutation: {failure}")),
            }
        }
        opra_reason::Realization::Unknown(undecided) => Realization::Unknown(undecided.to_string()),
        _ => Realization::Unknown("a numeric solution could not be made exact".into()),
    };
    Ok(Decision { realization, translation, certificate, core })
}

fn confirm(network: &Network, objects: &[Object]) -> Result<(), Error> {
    for constraint in network.constraints() {
        let tuple: Vec<&Object> = constraint.objects.iter().map(|&object| &objects[object]).collect();
        if !network.calculus().number_of(&tuple).is_some_and(|relation| constraint.relations.contains(&relation)) {
            return Err(Error::Definition(format!(
                "a solution of its translation breaks {}",
                network.describe(constraint)
            )));
        }
    }
    Ok(())
}
