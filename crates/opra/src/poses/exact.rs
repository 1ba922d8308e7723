//! From exact coordinates to the relations of another calculus.

use super::options::QualifyOptions;
use crate::answer::{Answer, Drawing, Verdict};
use crate::error::Error;
use opra_calculi::{Calculus, Kind, Network, Object};
use opra_formats::figure::Figure;
use opra_formats::log::{self, Remarks, Scene, Source};
use opra_relation::excerpt;
use opra_track::Surface;

/// The most constraints in the network of one scene.
const MOST_TUPLES: u64 = 5_000_000;

/// The network of each scene, exactly as its numbers are written.
pub(crate) fn qualify_exactly(
    source: Source,
    calculus: &Calculus,
    options: &QualifyOptions,
) -> Result<(Vec<Answer>, Remarks), Error> {
    if !options.is_exact() {
        return Err(Error::Request(format!("{} takes exact scenes, without errors or tolerances", calculus.name())));
    }
    let file = source.name().to_owned();
    let in_file = |cause: String| Error::Request(format!("{file}: {cause}"));
    let of_reading = |error| Error::of_reading(error, &options.watch);
    let mut answers = Vec::new();
    if calculus.objects() == Kind::Oriented {
        let (scenes, mut remarks) = log::read_scenes(source, &options.reading, &options.watch).map_err(of_reading)?;
        for scene in &scenes {
            // The reader's warnings have the line of a pose that lacks something.
            let with_warnings = |cause: String| [&[cause], &remarks.warnings[..]].concat().join("; ");
            answers.push(of_poses(calculus, scene).map_err(with_warnings).map_err(in_file)?);
        }
        remarks.warnings.extend(options.unused_unit(&file, scenes.iter().flat_map(|scene| &scene.poses)));
        return Ok((answers, remarks));
    }
    let (figures, mut remarks) =
        log::read_figures(source, calculus.objects(), &options.reading, &options.watch).map_err(of_reading)?;
    remarks.warnings.extend(options.unused_unit(&file, std::iter::empty()));
    for figure in figures {
        answers.push(of_figure(calculus, figure).map_err(in_file)?);
    }
    Ok((answers, remarks))
}

fn of_poses(calculus: &Calculus, scene: &Scene) -> Result<Answer, String> {
    if scene.surface != Surface::Plane {
        return Err(format!("{} relates o-points on the plane, and not longitudes and latitudes", calculus.name()));
    }
    let mut points = Vec::new();
    for (id, pose) in scene.ids.iter().zip(&scene.poses) {
        let point = if pose.facing.is_known() {
            pose.to_point().map_err(|error| error.to_string())
        } else {
            Err("the heading is missing".to_owned())
        };
        points.push(point.map_err(|cause| format!("o-point `{}`: {cause}", excerpt(id)))?);
    }
    answer(calculus, &scene.name, &scene.ids, &|pair| calculus.qualify(&points[pair[0]], &points[pair[1]]))
}

fn of_figure(calculus: &Calculus, figure: Figure) -> Result<Answer, String> {
    let relate = |tuple: &[usize]| {
        let objects: Vec<&Object> = tuple.iter().map(|&object| &figure.objects[object]).collect();
        calculus.classify(&objects)
    };
    let mut answer = answer(calculus, &figure.name, &figure.ids, &relate)?;
    answer.draw(Drawing::Given(figure));
    Ok(answer)
}

type Relate<'a> = &'a dyn Fn(&[usize]) -> Result<usize, opra_calculi::Error>;

fn answer(calculus: &Calculus, name: &str, ids: &[String], relate: Relate<'_>) -> Result<Answer, String> {
    let count = ids.len() as u64;
    let pairs = count * count.saturating_sub(1) / 2;
    let tuples = if calculus.arity() == 2 { pairs } else { pairs * count.saturating_sub(2) / 3 };
    if tuples > MOST_TUPLES {
        return Err(format!("{count} objects have {tuples} relations, past the limit of {MOST_TUPLES}"));
    }
    let mut network = Network::new(calculus, name);
    for id in ids {
        network.object(id);
    }
    let mut add = |tuple: &[usize]| {
        relate(tuple).and_then(|relation| network.constrain(tuple, &[relation])).map_err(|error| {
            let names: Vec<String> = tuple.iter().map(|&object| excerpt(&ids[object])).collect();
            format!("{}: {error}", names.join(" and "))
        })
    };
    for a in 0..ids.len() {
        for b in a + 1..ids.len() {
            if calculus.arity() == 2 {
                add(&[a, b])?;
            } else {
                for c in b + 1..ids.len() {
                    add(&[a, b, c])?;
                }
            }
        }
    }
    Ok(Answer::new(Verdict::Realizable, network.into()))
}
