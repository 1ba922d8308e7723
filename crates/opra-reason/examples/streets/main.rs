//! From local observations of a street network to survey knowledge, and navigation with it.
//!
//! The reasoner is told only the turns at each crossing and which exits face each other. Closure
//! then bounds where every crossing lies from every exit, and a walker steers by those bounds.

#![deny(clippy::print_stdout, clippy::print_stderr, reason = "they panic on a closed pipe")]

#[path = "../console/mod.rs"]
mod console;
mod navigate;
mod picture;
mod town;

use clap::Parser;
use console::Result;
use navigate::{Bearings, Routes};
use opra_formats::{Input, streets::read_geojson, write_atomically};
use opra_reason::{Closure, Limits, RouteGraph, close};
use opra_relation::Granularity;
use std::io::{self, Write};
use std::{path::PathBuf, process::ExitCode};

/// Derives survey knowledge of a street network from local observations, and navigates with it.
#[derive(Parser)]
struct Arguments {
    /// GeoJSON lines in longitude and latitude [default: a built-in town of 100 crossings]
    map: Option<PathBuf>,
    /// The granularity in focus. It is compared with m = 1, 2, 4 and 8
    #[arg(long, default_value = "2")]
    m: Granularity,
    /// Where to draw the result
    #[arg(long, default_value = "streets.svg")]
    svg: PathBuf,
}

/// What closure achieves at one granularity.
struct Survey {
    m: Granularity,
    /// The share of pairs of exits about which anything is known.
    narrowed: f64,
    /// The share of base relations ruled out, over all pairs.
    ruled_out: f64,
    /// Pairs whose true relation was ruled out. Closure is sound, so this has to be zero.
    truths_lost: usize,
    bearings: Bearings,
    /// Length walked over shortest length, as a mean over all trips.
    detour: f64,
}

fn survey(graph: &RouteGraph, routes: &Routes, m: Granularity) -> Result<Survey> {
    let Closure::Closed(closed) = close(&graph.local_observations(m)?, &Limits::default())? else {
        return Err("the observations of a real map cannot be inconsistent".into());
    };
    let (mut pairs, mut narrowed, mut left, mut truths_lost) = (0.0, 0.0, 0.0, 0);
    for (from, to, label) in closed.labels() {
        pairs += 1.0;
        narrowed += f64::from(!label.is_universal());
        left += label.len() as f64 / m.relation_count() as f64;
        truths_lost += usize::from(!label.contains(graph.relation(m, from, to)));
    }
    let bearings = Bearings::inferred(graph, &closed);
    let detour = routes.mean_detour(graph, &bearings);
    Ok(Survey { m, narrowed: narrowed / pairs, ruled_out: 1.0 - left / pairs, truths_lost, bearings, detour })
}

fn run(arguments: &Arguments, out: &mut dyn Write) -> Result<()> {
    let graph = match &arguments.map {
        Some(path) => read_geojson(Input::open(path)?).map(|map| RouteGraph::new(&map.crossings, &map.streets))??,
        None => town::town(10)?,
    };
    let mut granularities = [1, 2, 4, 8, arguments.m.get()]
        .map(Granularity::new)
        .into_iter()
        .collect::<std::result::Result<Vec<_>, _>>()?;
    granularities.sort();
    granularities.dedup();
    for &m in &granularities {
        Limits::default().check(&graph.local_observations(m)?)?;
    }
    let routes = Routes::new(&graph);
    writeln!(out, "{} crossings, {} o-points\n", graph.crossings().len(), graph.exit_count())?;
    writeln!(out, "knowledge       pairs narrowed  relations ruled out  true relations lost  route / shortest")?;
    writeln!(out, "{:<14}{:>76.2}", "none", routes.mean_detour(&graph, &Bearings::none(&graph)))?;
    let mut surveys = Vec::new();
    for m in granularities {
        let survey = survey(&graph, &routes, m)?;
        let (narrowed, ruled_out) = (100.0 * survey.narrowed, 100.0 * survey.ruled_out);
        writeln!(
            out,
            "closure, m = {m:<2}{narrowed:>14.1}%{ruled_out:>20.1}%{:>21}{:>18.2}",
            survey.truths_lost, survey.detour
        )?;
        surveys.push(survey);
    }
    writeln!(out, "{:<14}{:>76.2}", "true bearings", routes.mean_detour(&graph, &Bearings::measured(&graph)))?;

    let focus = surveys.iter().find(|survey| survey.m == arguments.m).ok_or("no survey at that m")?;
    let trip = routes.typical_trip(&graph, &focus.bearings);
    writeln!(
        out,
        "\nA typical long trip at m = {}, by crossing: {:?}",
        focus.m,
        navigate::walk(&graph, &focus.bearings, trip)
    )?;
    write_atomically(&arguments.svg, |file| file.write_all(picture::draw(&graph, &routes, &surveys, trip).as_bytes()))?;
    writeln!(out, "Drawn in {}", arguments.svg.display())?;
    Ok(())
}

fn main() -> ExitCode {
    console::finish(io::stdout(), io::stderr(), |out| run(&Arguments::parse(), out))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn surveys(graph: &RouteGraph) -> [Survey; 4] {
        [1, 2, 4, 8].map(|m| survey(graph, &Routes::new(graph), Granularity::new(m).unwrap()).unwrap())
    }

    #[test]
    fn no_truth_is_lost_and_finer_granularity_rules_out_more() {
        let graph = town::town(6).unwrap();
        let surveys = surveys(&graph);
        assert!(surveys.iter().all(|survey| survey.truths_lost == 0 && survey.detour >= 1.0));
        assert!(surveys.windows(2).all(|pair| pair[0].ruled_out < pair[1].ruled_out));
        assert!(surveys[3].detour < Routes::new(&graph).mean_detour(&graph, &Bearings::none(&graph)));
    }

    #[test]
    fn on_a_grid_from_geojson_every_route_is_shortest_from_m_2_on() {
        let line = |point: &dyn Fn(f64) -> [f64; 2]| [0.0, 0.001, 0.0025, 0.003].map(point);
        let lines =
            line(&|a| [a, 0.0]).map(|[a, _]| [line(&|b| [8.8 + a, 53.0 + b]), line(&|b| [8.8 + b, 53.0 + a])]).concat();
        let text = serde_json::json!({"type": "MultiLineString", "coordinates": lines}).to_string();
        let map = read_geojson(Input::from_bytes("grid", text).unwrap()).unwrap();
        assert_eq!((map.crossings.len(), map.streets.len()), (16, 24));
        let surveys = surveys(&RouteGraph::new(&map.crossings, &map.streets).unwrap());
        assert!(surveys[1..].iter().all(|survey| survey.truths_lost == 0 && (survey.detour - 1.0).abs() < 1e-9));
    }

    #[test]
    fn a_closed_pipe_loses_only_the_text() {
        console::assert_survives_closed_pipes(|svg, out| {
            run(&Arguments { map: None, m: Granularity::new(2)?, svg }, out)
        });
    }
}
