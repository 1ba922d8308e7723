//! `opra realize`.

use crate::arguments::Realize;
use crate::batch::{Batch, Body, Verdict};
use crate::outcome::{Answer, Failure, Outcome};
use crate::save::{save, save_picture};
use opra_formats::scene::{Placed, points_to_json, to_csv};
use opra_formats::svg;
use opra_geom::float::{self, Tolerance};
use opra_reason::{Limits, Realization};
use opra_relation::{BaseRelation, Network, RelationSet, excerpt};
use std::io::Write;
use std::path::{Path, PathBuf};

/// A solution, exact or not, and the relation that it gives each constrained pair.
struct Drawing {
    points: Vec<Placed>,
    relations: Vec<(usize, usize, BaseRelation)>,
}

pub fn run(arguments: &Realize, out: &mut dyn Write) -> Outcome {
    let batch = Batch::read(&arguments.networks, Some(arguments.timeout), Limits::check_for_realize)?;
    batch.run(out, |place, network| {
        let (verdict, drawing) = decide(network, &batch.limits, arguments.seed)?;
        let number = (batch.networks.len() > 1).then_some(place + 1);
        let title = format!("{} (m = {}, {})", excerpt(network.name()), network.m(), verdict.word);
        if let Some(path) = &arguments.svg {
            let picture = drawing
                .as_ref()
                .map(|drawing| svg::draw_scene(network.m(), &title, &drawing.points, &drawing.relations));
            save_picture(&numbered(path, number), picture)?;
        }
        if let Some(path) = &arguments.scene {
            save(
                &numbered(path, number),
                drawing.and_then(|drawing| to_csv(&drawing.points)),
                "there is no solution in short rational numbers",
            )?;
        }
        Ok(verdict)
    })
}

fn decide(network: &Network, limits: &Limits, seed: u64) -> Result<(Verdict, Option<Drawing>), Failure> {
    let (m, ids) = (network.m(), network.nodes());
    let pairs = || {
        network
            .constraints()
            .iter()
            .filter(|constraint| !constraint.relations.is_universal())
            .map(|constraint| (constraint.from, constraint.to))
    };
    let (mut verdict, drawing) = match opra_reason::realize(network, limits, seed)? {
        Realization::Realizable(solution) => {
            let exact = &solution.points;
            let points = ids.iter().zip(exact).map(|(id, point)| Placed::exact(id, point, solution.decimals)).collect();
            let relations: Vec<_> =
                pairs().map(|(from, to)| (from, to, opra_geom::classify(m, &exact[from], &exact[to]))).collect();
            let mut chosen = network.with_only(&[]);
            relations
                .iter()
                .try_for_each(|&(from, to, relation)| chosen.constrain(from, to, RelationSet::single(relation)?))?;
            let mut verdict =
                Verdict::new(Answer::Yes, "realizable", Body::Network(chosen)).with("margin", solution.margin.into());
            verdict.notes.push(format!(
                "checked exactly; open constraints hold by {:.3}°. Rounded for reading:",
                solution.margin.to_degrees()
            ));
            (verdict, Drawing { points, relations })
        }
        Realization::Approximate(fit) => {
            let floats = &fit.points;
            let points = ids.iter().zip(floats).map(|(id, &point)| Placed::approximate(id, point)).collect();
            let classify = |from: usize, to: usize| float::classify(m, &floats[from], &floats[to], Tolerance::ROUNDING);
            let relations =
                pairs().map(|(from, to)| Ok((from, to, classify(from, to)?))).collect::<Result<_, Failure>>()?;
            let reason = format!(
                "the rays could not be certified: residual {:.1e}, margin {:.1e} radians",
                fit.residual, fit.margin
            );
            let verdict = Verdict::new(Answer::Undecided, "approximate", Body::Given).because(&reason);
            (
                verdict.with("residual", fit.residual.into()).with("margin", fit.margin.into()),
                Drawing { points, relations },
            )
        }
        Realization::Inconsistent(refutation) => {
            let verdict =
                Verdict::new(Answer::No, "inconsistent", Body::Given).because(&refutation.argument.to_string());
            return Ok((
                verdict
                    .with("argument", refutation.argument.name().into())
                    .explained_by(network, Some(refutation.constraints)),
                None,
            ));
        }
        Realization::Unknown(undecided) => return Ok((Verdict::unknown(&undecided.to_string()), None)),
        _ => return Ok((Verdict::unknown("the verdict is not one of this release"), None)),
    };
    verdict.notes.extend(drawing.points.iter().map(Placed::to_string));
    verdict.fields.extend(points_to_json(&drawing.points));
    Ok((verdict, Some(drawing)))
}

/// `scene.svg` becomes `scene-3.svg`.
fn numbered(path: &Path, number: Option<usize>) -> PathBuf {
    let Some(number) = number else { return path.to_owned() };
    let mut name = path.file_stem().unwrap_or_default().to_owned();
    name.push(format!("-{number}"));
    path.extension().into_iter().for_each(|ending| name.extend([".".as_ref(), ending]));
    path.with_file_name(name)
}
