//! `opra track`: reads a log, then prints its episodes, encounters or frames, and may draw it.

use crate::ending::{Ending, Failure, is_closed_pipe};
use crate::flags::{M, format_parser};
use crate::poses::{Poses, tell_remarks};
use crate::progress::follow;
use crate::save::save_picture;
use clap::Args;
use indicatif::{ProgressBar, ProgressStyle};
use opra::formats::log;
use opra::{Format, Input, Outcome, Pattern, Remarks, TrackOptions, Tracks, Watch, Writer};
use std::io::{IsTerminal, Write};
use std::path::PathBuf;
use std::sync::atomic::Ordering;

#[derive(Args)]
pub struct Track {
    #[command(flatten)]
    m: M,
    /// Poses over time as CSV or the like, JSON, TUM, KITTI, g2o, GPX or GeoJSON, also in gzip; - for standard input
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
    // Whatever is wrong with the arguments is told before a long log is read.
    let m = arguments.m.m;
    let options = arguments.options();
    options.check(m)?;
    let pattern = arguments.find.as_ref().map(|text| Pattern::parse(m, text)).transpose()?;
    let inputs = arguments.files.iter().map(|file| Input::open(file)).collect::<Result<Vec<_>, _>>()?;

    let watch = &options.watch;
    let tracks = with_progress(watch, "reading", None, || opra::track(inputs, m, &options))?;
    tell_remarks(tracks.remarks());

    // Episodes and frames that go to a terminal show the progress themselves.
    let shows_itself = pattern.is_none() && std::io::stdout().is_terminal();
    let mut print = || arguments.print(&tracks, pattern.as_ref(), out);
    let printed = if shows_itself { print() } else { with_progress(watch, "tracking", Some(tracks.rows()), print) };
    let ending = printed.and_then(|printed| {
        out.flush()?;
        tell_remarks(&printed.remarks);
        Ok(printed.outcome)
    });

    // Whoever closed the pipe has all the rows that they wanted, but still wants the picture.
    if let Some(path) = &arguments.svg
        && ending.as_ref().err().is_none_or(is_closed_pipe)
    {
        let svg = with_progress(watch, "drawing", None, || tracks.to_svg(pattern.as_ref()))?;
        save_picture(path, Some(svg))?;
    }
    ending
}

/// What is left to tell once the rows are printed.
struct Printed {
    remarks: Remarks,
    outcome: Outcome,
}

impl Track {
    fn options(&self) -> TrackOptions {
        let mut options = TrackOptions::default();
        options.reading = self.poses.reading();
        options.heading_error = self.poses.heading_error;
        options.position_error = self.poses.position_error;
        options.min_speed = self.min_speed;
        options.max_gap = self.max_gap;
        options.pairs = self.pairs.clone();
        options.within = self.within;
        options
    }

    fn print(&self, tracks: &Tracks, pattern: Option<&Pattern>, out: &mut dyn Write) -> Result<Printed, Failure> {
        if self.frames {
            return self.print_frames(tracks, out);
        }
        let mut writer = if self.json {
            log::Writer::json(out, tracks.names(), self.m.m)
        } else {
            let has_relations = pattern.is_none();
            log::Writer::csv(out, tracks.names(), has_relations)
        };
        let printed = match pattern {
            None => Printed { remarks: tracks.episodes(|episode| writer.episode(episode))?, outcome: Outcome::Yes },
            Some(pattern) => {
                let mut outcome = Outcome::No;
                let remarks = tracks.find(pattern, |encounter| {
                    outcome = Outcome::Yes;
                    writer.encounter(encounter)
                })?;
                Printed { remarks, outcome }
            }
        };
        writer.finish()?;
        Ok(printed)
    }

    fn print_frames(&self, tracks: &Tracks, out: &mut dyn Write) -> Result<Printed, Failure> {
        let default_format = if self.json { Format::Json } else { Format::Sparq };
        let mut writer = Writer::new(out, self.format.unwrap_or(default_format));
        let remarks = tracks.frames(|snapshot| snapshot.write(&mut writer))?;
        Ok(Printed { remarks, outcome: Outcome::Yes })
    }
}

/// The bar draws only on a terminal, and only once the work has taken a moment.
fn with_progress<T>(watch: &Watch, what: &str, rows: Option<u64>, work: impl FnOnce() -> T) -> T {
    let bar = start_bar(watch, what, rows);
    let result = work();
    bar.finish_and_clear();
    result
}

fn start_bar(watch: &Watch, what: &str, rows: Option<u64>) -> ProgressBar {
    let bar = ProgressBar::new(rows.unwrap_or(0));
    if bar.is_hidden() {
        return bar;
    }
    let of_total = if rows.is_some() { " of {human_len}" } else { "" };
    let template = format!("{{spinner}} {{elapsed}}: {what}, {{human_pos}}{of_total} rows");
    if let Ok(style) = ProgressStyle::with_template(&template) {
        bar.set_style(style);
    }
    // Each pass over the log counts its rows anew.
    watch.progress.store(0, Ordering::Relaxed);
    follow(&bar, watch.into(), ProgressBar::set_position);
    bar
}
