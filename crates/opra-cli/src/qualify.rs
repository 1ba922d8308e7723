//! `opra qualify`.

use crate::ending::{Ending, tell};
use crate::flags::{M, Output};
use clap::Args;
use opra::formats::network::{Record, Writer};
use opra::formats::scene::{self, Placed, Scene, Unit, points_to_json};
use opra::formats::{Format, Input};
use opra::geometry::float::Tolerance;
use opra::geometry::{Qualified, qualify};
use opra::{Outcome, excerpt};
use rayon::prelude::*;
use std::io::Write;
use std::path::PathBuf;

const MOST_WARNINGS: usize = 5;

#[derive(Args)]
pub struct Qualify {
    #[command(flatten)]
    pub m: M,
    /// CSV (id,x,y,heading or id,x,y,dx,dy), JSON or a SparQ scene; - for standard input
    pub file: PathBuf,
    /// Headings are radians, not degrees
    #[arg(long, conflicts_with = "compass")]
    pub radians: bool,
    /// Headings are compass bearings: degrees clockwise from the y axis
    #[arg(long)]
    pub compass: bool,
    /// Snap directions within this many degrees to a ray
    #[arg(long, value_name = "DEGREES", default_value_t = 0.0, allow_negative_numbers = true)]
    pub tolerance: f64,
    /// Take positions within this distance to be the same
    #[arg(long, value_name = "DISTANCE", default_value_t = 0.0, allow_negative_numbers = true)]
    pub position_tolerance: f64,
    #[command(flatten)]
    pub output: Output,
}

pub fn run(arguments: &Qualify, out: &mut dyn Write) -> Ending {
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
    Ok(Outcome::Yes)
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
