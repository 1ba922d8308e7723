//! The answer of realization.

use crate::answer::Drawing;
use crate::explanation::told;
use crate::{Answer, Error, Options, Verdict};
use opra_formats::scene::Placed;
use opra_geom::float::{self, Tolerance};
use opra_reason::{Approximation, Realization, Solution, certified};
use opra_relation::{Network, RelationSet};

/// Looks for coordinates that satisfy the network, or for a reason why there are none.
/// The verdict is `realizable`, `inconsistent`, `approximate` or `unknown`.
pub fn realize(network: &Network, options: &Options) -> Result<Answer, Error> {
    if !(options.certify || options.explain) {
        return answer(network, opra_reason::realize(network, &options.limits, options.seed)?);
    }
    let (realization, certificate) = certified::realize(network, &options.limits, options.seed)?;
    let mut answer = answer(network, realization)?;
    if options.explain && answer.verdict == Verdict::Inconsistent {
        answer = told(answer, network, &certificate);
    }
    Ok(answer.certified_by(options.certify.then_some(certificate)))
}

fn answer(network: &Network, realization: Realization) -> Result<Answer, Error> {
    match realization {
        Realization::Realizable(solution) => realizable(network, &solution),
        Realization::Approximate(fit) => approximate(network, &fit),
        Realization::Inconsistent(refutation) => Ok(Answer::new(Verdict::Inconsistent, network.with_only(&[]))
            .because(&refutation.argument.to_string())
            .with("argument", refutation.argument.name().into())
            .explained_by(network, Some(refutation.constraints))),
        Realization::Unknown(undecided) => Ok(Answer::unknown(network, &undecided.to_string())),
        _ => Ok(Answer::unknown(network, "the verdict is not one of this release")),
    }
}

fn constrained_pairs(network: &Network) -> impl Iterator<Item = (usize, usize)> {
    let informative = network.constraints().iter().filter(|constraint| !constraint.relations.is_universal());
    informative.map(|constraint| (constraint.from, constraint.to))
}

fn realizable(network: &Network, solution: &Solution) -> Result<Answer, Error> {
    let exact = &solution.points;
    let points = network.nodes().iter().zip(exact).map(|(id, point)| Placed::exact(id, point, solution.decimals));
    let classify = |(from, to): (usize, usize)| (from, to, opra_geom::classify(network.m(), &exact[from], &exact[to]));
    let relations: Vec<_> = constrained_pairs(network).map(classify).collect();
    let mut chosen = network.with_only(&[]);
    for &(from, to, relation) in &relations {
        chosen.constrain(from, to, RelationSet::single(relation)?)?;
    }
    let margin = solution.margin.to_degrees();
    Ok(Answer::new(Verdict::Realizable, chosen)
        .with("margin", solution.margin.into())
        .noting(format!("checked exactly; open constraints hold by {margin:.3}°. Rounded for reading:"))
        .drawn_as(Drawing { points: points.collect(), relations }))
}

fn approximate(network: &Network, fit: &Approximation) -> Result<Answer, Error> {
    let points = network.nodes().iter().zip(&fit.points).map(|(id, &point)| Placed::approximate(id, point));
    let classify = |(from, to): (usize, usize)| {
        Ok((from, to, float::classify(network.m(), &fit.points[from], &fit.points[to], Tolerance::ROUNDING)?))
    };
    let relations = constrained_pairs(network).map(classify).collect::<Result<_, Error>>()?;
    let reason =
        format!("the rays could not be certified: residual {:.1e}, margin {:.1e} radians", fit.residual, fit.margin);
    Ok(Answer::new(Verdict::Approximate, network.clone())
        .because(&reason)
        .with("residual", fit.residual.into())
        .with("margin", fit.margin.into())
        .drawn_as(Drawing { points: points.collect(), relations }))
}
