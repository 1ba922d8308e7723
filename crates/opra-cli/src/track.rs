//! `opra track`.

use crate::ending::{Ending, Failure, tell};
use crate::flags::{M, format_parser};
use crate::poses::{Poses, tell_remarks};
use crate::save::save_picture;
use clap::Args;
use indicatif::{ProgressBar, ProgressStyle};
use opra::formats::log;
use opra::{Format, Input, Outcome, Pattern, Remarks, TrackOptions, Tracks, Watch, Writer};
use std::io::{IsTerminal, Write};
use std::path::PathBuf;
use std::sync::atomic::Ordering;
use std::time::Duration;

const TICK: Duration = Duration::from_millis(250);

#[derive(Args)]
pub struct Track {
    #[command(flatten)]
    m: M,
    /// Poses over time as CSV or the like, JSON, TUM, KITTI, g2o, GPX or GeoJSON; - for standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Only these pairs: A:B is one, A all with A, and A,B,C all among these
    #[arg(long, value_name = "LIST")]
    pairs: Vec<String>,
    /// Only while a pair is at most this far apart; metres for longitude and latitude
    #[arg(long, value_name = "DISTANCE", allow_negative_numbers = true)]
    within: Option<f64>,
    /// Below this speed a heading is unknown; in the file's units, or metres and seconds
    #[arg(long, value_name = "SPEED", default_value_t = 0.0, allow_negative_numbers = true)]
    min_speed: f64,
    /// Interpolate an object between reports at most this far apart; seconds for dates
    /// [default: five times the usual interval between an object's reports]
    #[arg(long, value_name = "TIME", allow_negative_numbers = true)]
    max_gap: Option<f64>,
    /// Print each stretch in which a pair passes through these sets in order; exit 1 if there is none
    #[arg(long, value_name = "SET then SET ...", conflicts_with = "frames")]
    find: Option<String>,
    /// Print one network for each time
    #[arg(long)]
    frames: bool,
    /// The format of the networks [default: sparq]
    #[arg(long, requires = "frames", ignore_case = true, value_parser = format_parser())]
    format: Option<Format>,
    /// Print JSON, one line a row
    #[arg(long, conflicts_with = "format")]
    json: bool,
    /// Draw the paths beside a timeline of relations
    #[arg(long, value_name = "FILE")]
    svg: Option<PathBuf>,
    #[command(flatten)]
    poses: Poses,
}

pub fn run(arguments: &Track, out: &mut dyn Write) -> Ending {
    let (m, options) = (arguments.m.m, arguments.options());
    options.check(m)?;
    let pattern = arguments.find.as_ref().map(|text| Pattern::parse(m, text)).transpose()?;
    let inputs = arguments.files.iter().map(|file| Input::open(file)).collect::<Result<Vec<_>, _>>()?;

    let tracks = with_progress(&options.watch, "reading", None, || opra::track(inputs, m, &options))?;
    tell_remarks(tracks.remarks());
    let mut print = || arguments.print(&tracks, pattern.as_ref(), out);
    // Rows that go to a terminal show the progress themselves.
    let is_quiet = pattern.is_some() || !std::io::stdout().is_terminal();
    let (remarks, outcome) =
        if is_quiet { with_progress(&options.watch, "tracking", Some(tracks.rows()), print) } else { print() }?;
    out.flush()?;
    tell_remarks(&remarks);
    if outcome == Outcome::No {
        tell("note", "no pair passes through these sets");
    }
    if let Some(path) = &arguments.svg {
        save_picture(path, Some(with_progress(&options.watch, "drawing", None, || tracks.to_svg(pattern.as_ref()))?))?;
    }
    Ok(outcome)
}

impl Track {
    fn options(&self) -> TrackOptions {
        let mut options = TrackOptions::default();
        (options.reading, options.pairs) = (self.poses.reading(), self.pairs.clone());
        (options.heading_error, options.position_error) = (self.poses.heading_error, self.poses.position_error);
        (options.min_speed, options.max_gap, options.within) = (self.min_speed, self.max_gap, self.within);
        options
    }

    fn print(
        &self,
        tracks: &Tracks,
        pattern: Option<&Pattern>,
        out: &mut dyn Write,
    ) -> Result<(Remarks, Outcome), Failure> {
        if self.frames {
            let mut writer =
                Writer::new(out, self.format.unwrap_or(if self.json { Format::Json } else { Format::Sparq }));
            return Ok((tracks.frames(|snapshot| snapshot.write(&mut writer))?, Outcome::Yes));
        }
        let mut writer = match self.json {
            true => log::Writer::json(out, tracks.names(), self.m.m),
            false => log::Writer::csv(out, tracks.names(), pattern.is_none()),
        };
        let mut outcome = if pattern.is_some() { Outcome::No } else { Outcome::Yes };
        let remarks = match pattern {
            None => tracks.episodes(|episode| writer.episode(episode))?,
            Some(pattern) => tracks.find(pattern, |encounter| {
                outcome = Outcome::Yes;
                writer.encounter(encounter)
            })?,
        };
        writer.finish()?;
        Ok((remarks, outcome))
    }
}

/// The bar draws only on a terminal, and only once the work has taken a moment.
fn with_progress<T>(watch: &Watch, what: &str, rows: Option<u64>, work: impl FnOnce() -> T) -> T {
    let bar = ProgressBar::new(rows.unwrap_or(0));
    if bar.is_hidden() {
        return work();
    }
    let total = if rows.is_some() { " of {human_len}" } else { "" };
    if let Ok(style) =
        ProgressStyle::with_template(&format!("{{spinner}} {{elapsed}}: {what}, {{human_pos}}{total} rows"))
    {
        bar.set_style(style);
    }
    let (follower, progress) = (bar.downgrade(), watch.progress.clone());
    progress.store(0, Ordering::Relaxed);
    std::thread::spawn(move || {
        std::thread::sleep(TICK);
        while let Some(bar) = follower.upgrade().filter(|bar| !bar.is_finished()) {
            bar.set_position(progress.load(Ordering::Relaxed));
            drop(bar);
            std::thread::sleep(TICK);
        }
    });
    let result = work();
    bar.finish_and_clear();
    result
}
