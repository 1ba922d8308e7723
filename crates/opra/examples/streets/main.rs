//! From local observations of a street network to survey knowledge, and navigation with it.
//!
//! The reasoner is told only the turns at each junction and which exits face each other. Closure
//! then bounds where a goal lies from every exit, and a walker steers by those bounds. Another
//! steers by one drawing of the observations.
//!
//! The reasoning is in `survey.rs` and `drawing.rs`, whose drawing `likely.rs` improves with the help
//! of `banded.rs`. `navigate.rs` has the walker, and `trips.rs` measures its detours.
//! The map (`map.rs`) is made up (`town.rs`), or comes from a file (`junctions.rs`).

#![deny(clippy::print_stdout, clippy::print_stderr, reason = "they panic on a closed pipe")]

mod banded;
#[path = "../console/mod.rs"]
mod console;
mod drawing;
mod junctions;
mod likely;
mod map;
mod navigate;
mod picture;
mod survey;
#[cfg(test)]
mod tests;
mod town;
mod trips;

use clap::{Parser, ValueEnum};
use console::Result;
use drawing::Reader;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use map::Map;
use navigate::Bearings;
use opra::formats::streets::read_geojson;
use opra::formats::write_atomically;
use opra::reason::closure_bytes;
use opra::{Granularity, Input, Limits};
use std::collections::BTreeSet;
use std::io::{self, Write};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Duration;
use survey::{Method, Survey, survey};
use trips::{Goal, Score};

/// Full closure takes time with the cube of the exits, and seconds at this many.
const MOST_EXITS_FOR_FULL: usize = 400;
const COMPARED_GRANULARITIES: [u32; 4] = [1, 2, 4, 8];
/// The junctions along each side of the built-in town.
const TOWN_SIDE: usize = 10;

/// Derives survey knowledge of a street network from local observations, and navigates with it.
#[derive(Parser)]
struct Arguments {
    /// GeoJSON lines in longitude and latitude [default: a built-in town of 100 junctions]
    map: Option<PathBuf>,
    /// The granularity in focus. It is compared with m = 1, 2, 4 and 8
    #[arg(long, default_value = "2")]
    m: Granularity,
    /// Compare with no other granularity
    #[arg(long)]
    only: bool,
    /// Which closure to run [default: both up to 400 exits, and local beyond]
    #[arg(long)]
    closure: Option<Closures>,
    /// Local closure keeps pairs at most this many observations apart, and those with the goal
    #[arg(long, value_name = "K", default_value = "3")]
    within: NonZeroUsize,
    /// How many junctions are goals, each of up to 100 trips
    #[arg(long, default_value = "100")]
    goals: NonZeroUsize,
    /// At which granularities a walker steers by one drawing of the observations
    #[arg(long, default_value = "focus")]
    drawings: Drawings,
    /// How many seconds `realize` may take at each granularity
    #[arg(long, value_name = "SECONDS", default_value = "10")]
    timeout: u32,
    /// The seed of `realize`
    #[arg(long, default_value = "1")]
    seed: u64,
    /// Where to draw the result
    #[arg(long, default_value = "streets.svg")]
    svg: PathBuf,
}

#[derive(Clone, Copy, ValueEnum)]
enum Closures {
    Local,
    Full,
    Both,
}

#[derive(Clone, Copy, ValueEnum)]
enum Drawings {
    None,
    Focus,
    All,
}

impl Arguments {
    fn wants_a_drawing(&self, m: Granularity) -> bool {
        match self.drawings {
            Drawings::None => false,
            Drawings::Focus => m == self.m,
            Drawings::All => true,
        }
    }

    fn granularities(&self) -> Result<BTreeSet<Granularity>> {
        let mut granularities = BTreeSet::from([self.m]);
        if !self.only {
            for m in COMPARED_GRANULARITIES {
                granularities.insert(Granularity::new(m)?);
            }
        }
        Ok(granularities)
    }

    /// The weaker first.
    fn methods(&self, map: &Map) -> Vec<Method> {
        let local = Method::Local { within: self.within.get() };
        match self.closure {
            Some(Closures::Full) => vec![Method::Full],
            Some(Closures::Local) => vec![local],
            None if map.graph.exit_count() > MOST_EXITS_FOR_FULL => vec![local],
            Some(Closures::Both) | None => vec![local, Method::Full],
        }
    }
}

fn main() -> ExitCode {
    console::finish(io::stdout(), io::stderr(), |out| run(&Arguments::parse(), out))
}

fn run(arguments: &Arguments, out: &mut dyn Write) -> Result<()> {
    let map = match &arguments.map {
        Some(path) => read_map(path, out)?,
        None => Map::straight(town::town(TOWN_SIDE)?),
    };
    check_limits(arguments, &map)?;
    let goals = trips::goals(&map, arguments.goals.get());
    introduce(arguments, &map, &goals, out)?;
    let walkers = compare(arguments, &map, &goals, out)?;
    draw_a_trip(arguments, &map, &goals, &walkers, out)
}

fn read_map(path: &Path, out: &mut dyn Write) -> Result<Map> {
    let streets = read_geojson(Input::open(path)?)?;
    let map = Map::of(&streets).map_err(|cause| format!("{}: {cause}", path.display()))?;
    let kept_km = map.total_length() / 1e3;
    let all_km = junctions::total_length(&streets) / 1e3;
    writeln!(out, "The largest connected part has {kept_km:.1} of the map's {all_km:.1} km.")?;
    Ok(map)
}

/// Refuses a granularity that is too fine, or too large for memory, before the others have taken their time.
fn check_limits(arguments: &Arguments, map: &Map) -> Result<()> {
    closure_bytes(arguments.m, map.graph.exit_count())?;
    if arguments.methods(map).contains(&Method::Full) {
        for m in arguments.granularities()? {
            Limits::default().check(&map.graph.local_observations(m)?)?;
        }
    }
    Ok(())
}

fn introduce(arguments: &Arguments, map: &Map, goals: &[Goal], out: &mut dyn Write) -> io::Result<()> {
    let junctions = map.junction_count();
    let exits = map.graph.exit_count();
    let trips = trips::all(goals).len();
    writeln!(out, "{junctions} junctions, {exits} o-points, {trips} trips to {} goals", goals.len())?;
    if let Method::Local { within } = arguments.methods(map)[0] {
        writeln!(
            out,
            "Local closure, within {within} observations and around the goal, is sound but weaker than full."
        )?;
    }
    writeln!(out)
}

/// Those that the picture can show.
struct Walkers {
    surveys: Vec<Survey>,
    /// The one with the best drawing at the granularity in focus.
    reader: Option<Reader>,
}

/// Prints a table, with a row for each walker as soon as it is done.
fn compare(arguments: &Arguments, map: &Map, goals: &[Goal], out: &mut dyn Write) -> Result<Walkers> {
    writeln!(out, "                           pairs   relations    true relations      route / shortest   pointing")?;
    writeln!(out, "knowledge               narrowed   ruled out              lost          mean  median      error")?;

    let blind: Vec<Bearings> = goals.iter().map(|_| Bearings::none(map)).collect();
    print_row("none", "", Score::of(map, goals, &blind), out)?;

    let mut walkers = Walkers { surveys: Vec::new(), reader: None };
    for m in arguments.granularities()? {
        for method in arguments.methods(map) {
            let name = format!("m = {m}, {method}");
            let survey = survey(map, goals, m, method, &progress_bar(&name, goals.len())?)?;
            print_survey(&name, &survey, out)?;
            walkers.surveys.push(survey);
        }
        if arguments.wants_a_drawing(m) {
            let reader = steer_by_drawings(arguments, map, goals, m, out)?;
            if m == arguments.m {
                walkers.reader = reader;
            }
        }
    }

    let measured: Vec<Bearings> = goals.iter().map(|goal| Bearings::measured(map, goal.junction)).collect();
    print_row("true bearings", "", Score::of(map, goals, &measured), out)?;
    Ok(walkers)
}

/// Prints the rows of the plain drawing and the likely one, and gives the walker of the last that there is.
fn steer_by_drawings(
    arguments: &Arguments,
    map: &Map,
    goals: &[Goal],
    m: Granularity,
    out: &mut dyn Write,
) -> Result<Option<Reader>> {
    let timeout = Duration::from_secs(arguments.timeout.into());
    let drawings = match drawing::draw(&map.graph.local_observations(m)?, &map.all_ends(), timeout, arguments.seed) {
        Ok(drawings) => drawings,
        Err(cause) => {
            writeln!(out, "m = {m}: no drawing was found, as {cause}")?;
            return Ok(None);
        }
    };
    let plain = Reader::new(map, goals, m, drawings.plain);
    print_row(&format!("m = {m}, any drawing"), "", plain.score, out)?;
    let Some(places) = drawings.likely else {
        writeln!(out, "m = {m}: no likelier drawing was found that satisfies the observations")?;
        return Ok(Some(plain));
    };
    let likely = Reader::new(map, goals, m, places);
    print_row(&format!("m = {m}, likely drawing"), "", likely.score, out)?;
    Ok(Some(likely))
}

fn print_row(name: &str, knowledge: &str, score: Score, out: &mut dyn Write) -> io::Result<()> {
    let Score { mean, median, pointing } = score;
    writeln!(out, "{name:<22}{knowledge:>40}{mean:>14.2}{median:>8.2}{pointing:>10.0}°")
}

fn print_survey(name: &str, survey: &Survey, out: &mut dyn Write) -> io::Result<()> {
    let narrowed = 100.0 * survey.narrowed;
    let ruled_out = 100.0 * survey.ruled_out;
    let lost = survey.truths_lost;
    print_row(name, &format!("{narrowed:>9.1}%{ruled_out:>11.1}%{lost:>18}"), survey.score, out)
}

/// Shown only on a terminal.
fn progress_bar(task: &str, goals: usize) -> Result<ProgressBar> {
    let bar = ProgressBar::new(goals as u64)
        .with_style(ProgressStyle::with_template("{msg} {bar:30} {pos}/{len} goals, {elapsed}")?)
        .with_message(task.to_owned())
        .with_finish(ProgressFinish::AndClear);
    bar.enable_steady_tick(Duration::from_millis(200));
    Ok(bar)
}

/// Draws one trip at each granularity, as walked with the strongest method, and as walked by a drawing.
fn draw_a_trip(arguments: &Arguments, map: &Map, goals: &[Goal], walkers: &Walkers, out: &mut dyn Write) -> Result<()> {
    let strongest = arguments.methods(map).pop();
    let shown: Vec<&Survey> = walkers.surveys.iter().filter(|survey| Some(survey.method) == strongest).collect();
    let focus = shown.iter().find(|survey| survey.m == arguments.m).ok_or("no survey at that m")?;
    let trip = trips::typical(map, goals, &focus.bearings);
    let svg = picture::draw(map, goals, &shown, walkers.reader.as_ref(), trip);
    write_atomically(&arguments.svg, |file| file.write_all(svg.as_bytes()))?;
    writeln!(out, "\nA long trip that is typical at m = {} is drawn in {}", focus.m, arguments.svg.display())?;
    Ok(())
}
