//! `opra qualify`.

use crate::arguments::Qualify;
use crate::outcome::{Answer, Outcome, tell};
use opra_formats::network::{Record, Writer};
use opra_formats::scene::{self, Placed, Scene, Unit, points_to_json};
use opra_formats::{Format, Input};
use opra_geom::float::Tolerance;
use opra_geom::{Qualified, qualify};
use opra_relation::excerpt;
use rayon::prelude::*;
use std::io::Write;

const MOST_WARNINGS: usize = 5;

pub fn run(arguments: &Qualify, out: &mut dyn Write) -> Outcome {
    let m = arguments.m.m;
    let tolerance = Tolerance::new(arguments.tolerance.to_radians(), arguments.position_tolerance)?;
    let half_sector = 90.0 / f64::from(m.get());
    if arguments.tolerance >= half_sector {
        return Err(format!(
            "a tolerance of {half_sector} degrees or more would put every direction on a ray at m = {m}"
        )
        .into());
    }
    let unit = arguments.radians.then_some(Unit::Radians).or(arguments.compass.then_some(Unit::Compass));
    let mut writer = Writer::new(out, arguments.output.format_or(Format::Sparq));
    for scene in scene::read(Input::open(&arguments.file)?, unit)? {
        let points = &scene.points;
        let row = |from: usize| points[from + 1..].iter().map(|to| qualify(m, &points[from], to, tolerance)).collect();
        let rows: Vec<Vec<Qualified>> = (0..points.len()).into_par_iter().map(row).collect();
        let pairs = || {
            rows.iter()
                .enumerate()
                .flat_map(|(from, row)| (from + 1..).zip(row).map(move |(to, qualified)| (from, to, qualified)))
        };
        warn_of_rounding(
            &scene,
            pairs().filter(|(_, _, qualified)| qualified.near_ray).map(|(from, to, _)| (from, to)),
        );

        // The scene is its network's witness, unless a relation was snapped.
        let snapped = pairs().filter(|(_, _, qualified)| qualified.snapped).count();
        let mut record =
            Record::new(m, &scene.name, &scene.ids, if snapped == 0 { "realizable" } else { "approximate" });
        record.notes.extend(
            (snapped > 0)
                .then(|| format!("relations changed by the tolerance: {snapped}; the network may be impossible")),
        );
        let placed: Vec<Placed> =
            scene.ids.iter().zip(points).map(|(id, point)| Placed::approximate(id, point.to_float())).collect();
        record.fields = points_to_json(&placed);
        record.fields.insert("snapped".into(), snapped.into());
        writer.write(&record, pairs().map(|(from, to, qualified)| (from, to, vec![qualified.relation])))?;
    }
    Ok(Answer::Yes)
}

fn warn_of_rounding(scene: &Scene, mut pairs: impl Iterator<Item = (usize, usize)>) {
    for (from, to) in pairs.by_ref().take(MOST_WARNINGS) {
        let [from, to] = [from, to].map(|point| excerpt(&scene.ids[point]));
        tell(
            "warning",
            format!(
                "{from} to {to} is within the rounding of its radians of a ray, but not on it; if the ray is meant, write degrees or use --tolerance"
            ),
        );
    }
    match pairs.count() {
        0 => {}
        more => tell("warning", format!("the same holds for {more} more pairs")),
    }
}
