//! From local observations of a street network to survey knowledge, and navigation with it.
//!
//! The reasoner is told only the turns at each junction and which exits face each other. Closure
//! then bounds where a goal lies from every exit, and a walker steers by those bounds.

#![deny(clippy::print_stdout, clippy::print_stderr, reason = "they panic on a closed pipe")]

#[path = "../console/mod.rs"]
mod console;
mod junctions;
mod map;
mod navigate;
mod picture;
mod survey;
mod town;
mod trips;

use clap::{Parser, ValueEnum};
use console::Result;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use map::Map;
use navigate::Bearings;
use opra::Granularity;
use opra::Input;
use opra::formats::{streets::read_geojson, write_atomically};
use opra::reason::{Limits, closure_bytes};
use std::collections::BTreeSet;
use std::io::{self, Write};
use std::num::NonZeroUsize;
use std::{path::PathBuf, process::ExitCode, time::Duration};
use survey::{Method, Survey, survey};
use trips::{Detours, Goal};

/// Full closure takes time with the cube of the exits, and seconds at this many.
const MOST_EXITS_FOR_FULL: usize = 400;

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

impl Arguments {
    fn granularities(&self) -> Result<BTreeSet<Granularity>> {
        let mut granularities = BTreeSet::from([self.m]);
        for m in [1, 2, 4, 8].into_iter().filter(|_| !self.only) {
            granularities.insert(Granularity::new(m)?);
        }
        Ok(granularities)
    }

    /// The weaker first.
    fn methods(&self, map: &Map) -> Vec<Method> {
        let local = Method::Local(self.within.get());
        match self.closure {
            Some(Closures::Full) => vec![Method::Full],
            Some(Closures::Local) => vec![local],
            None if map.graph.exit_count() > MOST_EXITS_FOR_FULL => vec![local],
            Some(Closures::Both) | None => vec![local, Method::Full],
        }
    }
}

fn load(arguments: &Arguments, out: &mut dyn Write) -> Result<Map> {
    let Some(path) = &arguments.map else { return Ok(Map::straight(town::town(10)?)) };
    let streets = read_geojson(Input::open(path)?)?;
    let map = Map::of(&streets).map_err(|cause| format!("{}: {cause}", path.display()))?;
    let all: f64 = streets
        .streets
        .iter()
        .map(|&(a, b)| junctions::length([a, b].map(|end| streets.crossings[end]).into_iter()))
        .sum();
    let kept: f64 = (0..map.graph.exit_count()).step_by(2).map(|exit| map.length(exit)).sum();
    writeln!(out, "The largest connected part has {:.1} of the map's {:.1} km.", kept / 1e3, all / 1e3)?;
    Ok(map)
}

/// Shown only on a terminal.
fn progress(task: String, goals: usize) -> Result<ProgressBar> {
    let style = ProgressStyle::with_template("{msg} {bar:30} {pos}/{len} goals, {elapsed}")?;
    let bar = ProgressBar::new(goals as u64).with_style(style).with_message(task).with_finish(ProgressFinish::AndClear);
    bar.enable_steady_tick(Duration::from_millis(200));
    Ok(bar)
}

/// Prints a row for each survey as soon as it is done.
fn compare(arguments: &Arguments, map: &Map, goals: &[Goal], out: &mut dyn Write) -> Result<Vec<Survey>> {
    let baseline = |name: &str, bearings: &dyn Fn(&Goal) -> Bearings| {
        let Detours { mean, median } = Detours::of(map, goals, &goals.iter().map(bearings).collect::<Vec<_>>());
        format!("{name:<22}{mean:>54.2}{median:>8.2}")
    };
    writeln!(out, "{:>32}{:>12}{:>18}{:>22}", "pairs", "relations", "true relations", "route / shortest")?;
    writeln!(
        out,
        "{:<22}{:>10}{:>12}{:>18}{:>14}{:>8}",
        "knowledge", "narrowed", "ruled out", "lost", "mean", "median"
    )?;
    writeln!(out, "{}", baseline("none", &|_| Bearings::none(map)))?;
    let mut surveys = Vec::new();
    for m in arguments.granularities()? {
        for method in arguments.methods(map) {
            let name = format!("m = {m}, {method}");
            let survey = survey(map, goals, m, method, &progress(name.clone(), goals.len())?)?;
            let (narrowed, ruled_out, lost) = (100.0 * survey.narrowed, 100.0 * survey.ruled_out, survey.truths_lost);
            let Detours { mean, median } = survey.detours;
            writeln!(out, "{name:<22}{narrowed:>9.1}%{ruled_out:>11.1}%{lost:>18}{mean:>14.2}{median:>8.2}")?;
            surveys.push(survey);
        }
    }
    writeln!(out, "{}", baseline("true bearings", &|goal| Bearings::measured(map, goal.junction)))?;
    Ok(surveys)
}

fn run(arguments: &Arguments, out: &mut dyn Write) -> Result<()> {
    let map = load(arguments, out)?;
    let (methods, exits) = (arguments.methods(&map), map.graph.exit_count());
    // What will be refused is refused before the other granularities have taken their time.
    closure_bytes(arguments.m, exits)?;
    for m in arguments.granularities()?.into_iter().filter(|_| methods.contains(&Method::Full)) {
        Limits::default().check(&map.graph.local_observations(m)?)?;
    }
    let goals = trips::goals(&map, arguments.goals.get());
    let (junctions, trips) = (map.junction_count(), trips::all(&goals).len());
    writeln!(out, "{junctions} junctions, {exits} o-points, {trips} trips to {} goals", goals.len())?;
    if let Method::Local(steps) = methods[0] {
        writeln!(
            out,
            "Local closure, within {steps} observations and around the goal, is sound but weaker than full."
        )?;
    }
    writeln!(out)?;
    let surveys = compare(arguments, &map, &goals, out)?;

    let shown: Vec<&Survey> = surveys.iter().filter(|survey| Some(&survey.method) == methods.last()).collect();
    let focus = shown.iter().find(|survey| survey.m == arguments.m).ok_or("no survey at that m")?;
    let svg = picture::draw(&map, &goals, &shown, trips::typical(&map, &goals, &focus.bearings));
    write_atomically(&arguments.svg, |file| file.write_all(svg.as_bytes()))?;
    writeln!(out, "\nA long trip that is typical at m = {} is drawn in {}", focus.m, arguments.svg.display())?;
    Ok(())
}

fn main() -> ExitCode {
    console::finish(io::stdout(), io::stderr(), |out| run(&Arguments::parse(), out))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn surveys(map: &Map, method: Method) -> [Survey; 4] {
        let goals = trips::goals(map, usize::MAX);
        [1, 2, 4, 8].map(|m| survey(map, &goals, Granularity::new(m).unwrap(), method, &ProgressBar::hidden()).unwrap())
    }

    /// Four lines by four. Each street may have a bend at its middle, which adds a quarter to its length.
    fn grid(bent: bool) -> Map {
        let places = [0.0, 1.0, 2.5, 3.0];
        let line = |across: f64| {
            let mut points = vec![[places[0], across]];
            for step in places.windows(2) {
                points.extend(bent.then_some([(step[0] + step[1]) / 2.0, across + 0.375 * (step[1] - step[0])]));
                points.push([step[1], across]);
            }
            [points.iter().map(|&[x, y]| [y, x]).collect(), points]
        };
        map::tests::map(8.8, &places.map(line).concat()).unwrap()
    }

    #[test]
    fn no_truth_is_lost_and_finer_granularity_rules_out_more() {
        let map = Map::straight(town::town(6).unwrap());
        let goals = trips::goals(&map, usize::MAX);
        let blind: Vec<Bearings> = goals.iter().map(|_| Bearings::none(&map)).collect();
        let both = [Method::Local(3), Method::Full].map(|method| surveys(&map, method));
        for surveys in &both {
            assert!(surveys.iter().all(|survey| survey.truths_lost == 0 && survey.detours.mean >= 1.0));
            assert!(surveys.windows(2).all(|pair| pair[0].ruled_out < pair[1].ruled_out));
            assert!(surveys[3].detours.mean < Detours::of(&map, &goals, &blind).mean);
        }
        assert!(both[0].iter().zip(&both[1]).all(|(local, full)| local.ruled_out <= full.ruled_out));
    }

    #[test]
    fn on_a_grid_every_route_is_shortest_from_m_2_on_however_its_streets_bend() {
        for map in [grid(false), grid(true)] {
            assert_eq!((map.junction_count(), map.graph.exit_count()), (16, 48));
            for survey in &surveys(&map, Method::Full)[1..] {
                assert!(survey.truths_lost == 0 && (survey.detours.mean - 1.0).abs() < 1e-6);
            }
        }
    }

    #[test]
    fn the_shortest_route_goes_by_true_length() {
        let winding = vec![[0.0, 0.0], [0.5, -3.0], [1.0, 0.0]];
        let around = [vec![[0.0, 0.0], [0.0, 1.0]], vec![[0.0, 1.0], [1.0, 0.0]]];
        let map = map::tests::map(8.8, &[&[winding][..], &around].concat()).unwrap();
        let goals = trips::goals(&map, 3);
        let goal = goals.iter().find(|goal| goal.junction == 1).unwrap();
        assert_eq!(goal.shortest(&map, 0).iter().map(|&exit| map.end(exit)).collect::<Vec<_>>(), [2, 1]);
        let detour = 2.0 * 3.0_f64.hypot(0.5) / (1.0 + 2.0_f64.sqrt());
        assert!((goal.detour(&map, &Bearings::measured(&map, 1), 0) - detour).abs() < 1e-6);
    }

    #[test]
    fn a_closed_pipe_loses_only_the_text() {
        let quick = || Arguments::parse_from(["streets", "--only", "--closure", "local", "--goals", "2"]);
        console::assert_survives_closed_pipes(|svg, out| run(&Arguments { svg, ..quick() }, out));
    }
}
