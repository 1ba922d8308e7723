//! The command line.

use clap::{Args, Parser, Subcommand};
use opra_relation::Granularity;
use std::path::PathBuf;
use std::time::Duration;

const EXAMPLES: &str = "\
Examples:
  validator --m 1..8                 every triple, table and kernel, for m = 1 to 8
  validator --m all                  the predicate and composition, for every m at once
  validator --m 64 --orbits          a large m, assuming the predicate's symmetry
  validator --calculus dra-72        another calculus
  validator check net.csp proof.json is this verdict proved?
  validator audit opra2.comp         judge someone else's table
  validator audit --m 3 --exec 'python3 adapter.py'

Exit status: 0 passed, 1 failed, 2 bad input or usage.";

/// Proves OPRA_m composition against exact plane geometry.
#[derive(Parser)]
#[command(name = "validator", version, after_help = EXAMPLES, args_conflicts_with_subcommands = true)]
pub struct Arguments {
    #[command(flatten)]
    pub proof: ProofArguments,
    #[command(subcommand)]
    pub command: Option<Command>,
}

#[derive(Subcommand)]
pub enum Command {
    /// Judge another implementation by geometry: its table, or the running program
    #[command(after_help = EXAMPLES)]
    Audit(AuditArguments),
    /// Check the certificates that `opra close`, `solve`, `realize` or `infer` wrote
    Check(crate::check::CheckArguments),
}

#[derive(Args)]
pub struct AuditArguments {
    /// GQR's .comp, .conv or .spec, a SparQ calculus, CSV or JSON; - for standard input
    #[arg(required_unless_present = "exec", conflicts_with = "exec")]
    pub file: Option<PathBuf>,
    /// The granularity [default: from the file]
    #[arg(long, allow_hyphen_values = true)]
    pub m: Option<Granularity>,
    /// The table's calculus, such as opra or dra-72 [default: the one whose relations it has]
    #[arg(long, value_name = "NAME", conflicts_with = "exec")]
    pub calculus: Option<String>,
    /// A shell command that answers `compose`, `converse` and `qualify`, a line each
    #[arg(long, value_name = "COMMAND", requires = "m")]
    pub exec: Option<String>,
    /// With --exec: how long one reply may take [default: 10]
    #[arg(long, value_name = "SECONDS", value_parser = opra_formats::parse_seconds)]
    pub timeout: Option<Duration>,
    /// With --exec: the most compositions to ask for [default: 2000000]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..=20_000_000))]
    pub max_pairs: Option<u64>,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
pub struct ProofArguments {
    /// Granularities: 4, 1,2,4, 1..8 or 1..=8 (both ranges include 8), or all [default: 1..8]
    #[arg(long, value_parser = granularities, allow_hyphen_values = true)]
    pub m: Option<Granularities>,
    /// Check another calculus instead, or all: its translation and its table. opra-star takes --m, by default 1..2
    #[arg(long, value_name = "NAME", conflicts_with_all = ["orbits", "seed", "samples"])]
    pub calculus: Option<String>,
    /// Print JSON instead of a table
    #[arg(long)]
    pub json: bool,
    /// The sampler's seed
    #[arg(long, value_name = "N", default_value_t = validator::Options::default().seed)]
    pub seed: u64,
    /// Configurations to sample at each m
    #[arg(long, value_name = "N", default_value_t = validator::Options::default().samples,
        value_parser = clap::value_parser!(u64).range(..=1_000_000_000))]
    pub samples: u64,
    /// Threads to use [default: one a core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub threads: Option<u16>,
    /// Check one triple of each class under turning the headings by π/m: (2m)³ times fewer
    #[arg(long)]
    pub orbits: bool,
    /// Write report.json and report.md (every-m.json and every-m.md for --m all), the same bytes on any machine
    #[arg(long, value_name = "DIR")]
    pub report_dir: Option<PathBuf>,
    /// With --m all: write each obligation as an SMT-LIB file, for a second opinion
    #[arg(long, value_name = "DIR")]
    pub smt_dir: Option<PathBuf>,
    /// Run even if it will take hours
    #[arg(long)]
    pub force: bool,
}

#[derive(Clone)]
pub enum Granularities {
    All,
    /// Distinct, and in rising order.
    Listed(Vec<Granularity>),
}

fn granularities(text: &str) -> Result<Granularities, String> {
    if text.trim().eq_ignore_ascii_case("all") {
        return Ok(Granularities::All);
    }
    let advice = |cause| format!("{cause}. For every m at once, use --m all");
    validator::parse_granularities(text).map(Granularities::Listed).map_err(advice)
}
