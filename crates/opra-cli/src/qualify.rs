//! `opra qualify`.

use crate::ending::{Ending, tell, tell_each};
use crate::flags::{Choice, Output};
use crate::poses::{Poses, tell_remarks};
use clap::Args;
use opra::any::{self, AnyCalculus};
use opra::{Format, Input, Outcome, QualifyOptions, Writer};
use std::io::Write;
use std::path::PathBuf;

/// A log has a scene for each time, and would bury the output in warnings about single pairs.
const MOST_WARNED_SCENES: usize = 3;

#[derive(Args)]
pub struct Qualify {
    #[command(flatten)]
    pub choice: Choice,
    /// Poses as CSV or the like, JSON, a SparQ scene, TUM, KITTI, g2o, GPX or GeoJSON, also in gzip; - for standard input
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

impl Qualify {
    fn options(&self) -> QualifyOptions {
        let mut options = QualifyOptions::default();
        options.reading = self.poses.reading();
        options.heading_error = self.poses.heading_error;
        options.position_error = self.poses.position_error;
        options.tolerance = self.tolerance;
        options.position_tolerance = self.position_tolerance;
        options
    }
}

pub fn run(arguments: &Qualify, out: &mut dyn Write) -> Ending {
    let calculus = arguments.choice.get()?;
    let options = arguments.options();
    let mut writer = Writer::new(out, arguments.output.format_or(Format::Sparq));
    // Bad usage is told before standard input is waited for.
    writer.check(&calculus)?;
    if let AnyCalculus::Opra(m) = calculus {
        options.check(m)?;
    }
    let scenes = any::qualify(Input::open(&arguments.file)?, &calculus, &options)?;
    tell_remarks(&scenes.remarks);

    let mut warned = 0;
    for scene in scenes {
        let scene = scene?;
        warned += usize::from(!scene.warnings().is_empty());
        if warned <= MOST_WARNED_SCENES {
            tell_each("warning", scene.warnings());
        }
        scene.write(&mut writer)?;
    }
    if warned > MOST_WARNED_SCENES {
        tell("warning", format!("the same holds in {} more scenes", warned - MOST_WARNED_SCENES));
    }
    Ok(Outcome::Yes)
}
