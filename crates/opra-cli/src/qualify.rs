//! `opra qualify`.

use crate::ending::{Ending, tell};
use crate::flags::{Choice, Chosen, Output};
use crate::poses::{Poses, tell_remarks};
use clap::Args;
use opra::{Format, Input, Outcome, QualifyOptions, Writer};
use std::io::Write;
use std::path::PathBuf;

/// A log has a scene for each time, and would bury the output in warnings about single pairs.
const MOST_WARNED_SCENES: usize = 3;

#[derive(Args)]
pub struct Qualify {
    #[command(flatten)]
    pub choice: Choice,
    /// Poses as CSV or the like, JSON, a SparQ scene, TUM, KITTI, g2o, GPX or GeoJSON; - for standard input
    pub file: PathBuf,
    /// Snap directions within this many degrees to a ray
    #[arg(long, value_name = "DEGREES", default_value_t = 0.0, allow_negative_numbers = true)]
    pub tolerance: f64,
    /// Take positions within this distance to be the same
    #[arg(long, value_name = "DISTANCE", default_value_t = 0.0, allow_negative_numbers = true)]
    pub position_tolerance: f64,
    #[command(flatten)]
    pub output: Output,
    #[command(flatten)]
    pub poses: Poses,
}

fn is_plain(options: &QualifyOptions) -> bool {
    let QualifyOptions { reading, heading_error, position_error, tolerance, position_tolerance, .. } = options;
    [*heading_error, *position_error, *tolerance, *position_tolerance] == [0.0; 4]
        && reading.roles.is_empty()
        && reading.columns.is_empty()
        && !reading.y_down
}

pub fn run(arguments: &Qualify, out: &mut dyn Write) -> Ending {
    let mut options = QualifyOptions::default();
    options.reading = arguments.poses.reading();
    (options.heading_error, options.position_error) = (arguments.poses.heading_error, arguments.poses.position_error);
    (options.tolerance, options.position_tolerance) = (arguments.tolerance, arguments.position_tolerance);
    let format = arguments.output.format_or(Format::Sparq);
    let m = match arguments.choice.get()? {
        Chosen::Opra(m) => m,
        Chosen::Other(_) if !is_plain(&options) => {
            return Err("--calculus takes exact scenes: of the flags for poses, only the unit applies".into());
        }
        Chosen::Other(calculus) => {
            return crate::calculi::qualify(&calculus, &arguments.file, options.reading.unit, format, out);
        }
    };
    options.check(m)?;
    let qualification = opra::qualify(Input::open(&arguments.file)?, m, &options)?;
    tell_remarks(&qualification.remarks);

    let (mut writer, mut warned) = (Writer::new(out, format), 0);
    for snapshot in qualification {
        let snapshot = snapshot?;
        warned += usize::from(!snapshot.warnings.is_empty());
        snapshot.warnings.iter().filter(|_| warned <= MOST_WARNED_SCENES).for_each(|warning| tell("warning", warning));
        snapshot.write(&mut writer)?;
    }
    if warned > MOST_WARNED_SCENES {
        tell("warning", format!("the same holds in {} more scenes", warned - MOST_WARNED_SCENES));
    }
    Ok(Outcome::Yes)
}
