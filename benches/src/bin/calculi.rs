//! How long deriving each other calculus's table takes, and auditing that table from its text.
//! With the argument `drawings`: how often and how fast `realize` draws their networks, on one thread.

use opra_calculi::{Calculus, Kind, Network, Object, Realization, Table, Vector, realize};
use opra_formats::table::Export;
use opra_formats::{Format, Input};
use opra_reason::Limits;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use std::error::Error;
use std::io::{self, Write};
use std::time::{Duration, Instant};

const FINEST_STAR: u32 = 4;
const NETWORKS_A_ROW: u64 = 20;
/// No seed from here on was used to tune the search.
const FIRST_SEED: u64 = 1000;
/// The default of `opra realize`.
const TIMEOUT: Duration = Duration::from_secs(10);
const EXTENT: i32 = 1_000_000;

/// Networks from random objects.
struct Row {
    calculus: &'static str,
    objects: usize,
    /// So many of the pairs or triples have a constraint, or all.
    constraints: Option<usize>,
    /// The random relations that each constraint has beside the true one.
    decoys: usize,
}

const fn row(calculus: &'static str, objects: usize, constraints: Option<usize>, decoys: usize) -> Row {
    Row { calculus, objects, constraints, decoys }
}

const ROWS: [Row; 12] = [
    row("lr", 20, None, 0),
    row("lr", 30, None, 0),
    row("lr", 30, Some(400), 0),
    row("lr", 60, None, 0),
    row("lr", 100, None, 0),
    row("single-cross", 50, Some(400), 2),
    row("double-cross", 50, Some(400), 3),
    row("dra-72", 50, Some(200), 8),
    row("dra-80", 50, Some(200), 8),
    row("cardinal", 50, Some(200), 2),
    row("opra-star-2", 50, Some(200), 8),
    row("opra-star-4", 50, Some(200), 30),
];

fn main() -> Result<(), Box<dyn Error>> {
    match std::env::args().nth(1).as_deref() {
        None => tables(),
        Some("drawings") => drawings(),
        Some(other) => Err(format!("the only argument is `drawings`, not `{other}`").into()),
    }
}

fn drawings() -> Result<(), Box<dyn Error>> {
    rayon::ThreadPoolBuilder::new().num_threads(1).build_global()?;
    let mut out = io::stdout();
    writeln!(out, "| calculus | objects | constraints | decoys | drawn | median |")?;
    writeln!(out, "| --- | ---: | ---: | ---: | ---: | ---: |")?;
    let calculi = Calculus::all(FINEST_STAR)?;
    for row in ROWS {
        let Row { calculus: name, objects, decoys, .. } = row;
        let calculus = calculi.iter().find(|calculus| calculus.name() == name).ok_or("no such calculus")?;
        let (mut drawn, mut constraints, mut times) = (0, 0, Vec::new());
        for seed in FIRST_SEED..FIRST_SEED + NETWORKS_A_ROW {
            let network = planted(calculus, &row, &mut ChaCha8Rng::seed_from_u64(seed))?;
            let start = Instant::now();
            let decision = realize(&network, &Limits::within(TIMEOUT), 1)?;
            times.push(start.elapsed());
            drawn += u64::from(matches!(decision.realization, Realization::Realizable(_)));
            constraints = network.constraints().len();
        }
        times.sort();
        let median = times[times.len() / 2].as_secs_f64();
        writeln!(
            out,
            "| `{name}` | {objects} | {constraints} | {decoys} | {drawn} of {NETWORKS_A_ROW} | {median:.3} s |"
        )?;
    }
    Ok(())
}

fn planted(calculus: &Calculus, row: &Row, random: &mut ChaCha8Rng) -> Result<Network, Box<dyn Error>> {
    let mut network = Network::new(calculus, "planted");
    let mut objects = Vec::new();
    let mut tuples = Vec::new();
    for a in 0..row.objects {
        network.object(&a.to_string());
        let [first, second] =
            [(); 2].map(|()| Vector::new(random.random_range(0..EXTENT), random.random_range(0..EXTENT)));
        objects.push(if calculus.objects() == Kind::Point {
            Object::point(first)
        } else {
            Object::dipole(first, &second)
        });
        for b in 0..a {
            match calculus.arity() {
                2 => tuples.push(vec![a, b]),
                _ => tuples.extend((0..b).map(|c| vec![a, b, c])),
            }
        }
    }
    tuples.shuffle(random);
    tuples.truncate(row.constraints.unwrap_or(usize::MAX));
    for mut tuple in tuples {
        tuple.shuffle(random);
        let related: Vec<&Object> = tuple.iter().map(|&object| &objects[object]).collect();
        let mut relations = vec![calculus.classify(&related)?];
        relations.extend((0..row.decoys).map(|_| random.random_range(0..calculus.relations().len())));
        network.constrain(&tuple, &relations)?;
    }
    Ok(network)
}

fn tables() -> Result<(), Box<dyn Error>> {
    let (limits, mut out) = (Default::default(), io::stdout());
    writeln!(
        out,
        "| calculus | relations | triples | undecided | table | audit |\n| --- | ---: | ---: | ---: | ---: | ---: |"
    )?;
    for calculus in Calculus::all(FINEST_STAR)? {
        let (start, mut text) = (Instant::now(), Vec::new());
        let table = Table::derive(&calculus, &limits)?;
        let (name, relations) = (calculus.name(), calculus.relations().len());
        let (triples, undecided) = (table.composition().count(), table.undecided().len());
        Export::of(table, false)?.write(Format::Sparq, &mut text, &|_| ())?;
        let (writing, start) = (start.elapsed().as_secs_f64(), Instant::now());
        let (_, audit) = validator::audit::audit_file(Input::from_bytes(name, text)?, None, None, &limits)?;
        let auditing = start.elapsed().as_secs_f64();
        assert!(audit.passed, "our own table of {name} fails");
        writeln!(out, "| `{name}` | {relations} | {triples} | {undecided} | {writing:.1} s | {auditing:.1} s |")?;
    }
    Ok(())
}
