//! The command line.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand};
use opra_formats::{Format, parse_seconds};
use opra_relation::Granularity;
use std::path::PathBuf;
use std::time::Duration;

const NOTATION: &str = "\
Relations: i_j means that B lies in A's sector i and A in B's sector j; s_i that they share a
position. Sectors run counter-clockwise from the heading, and even ones are rays. A set is
'(1_1 1_2)', and ? stands for any sector.

Examples:
  opra compose --m 2 0_0 '(1_4 2_4)'
  opra witness --m 2 0_0 1_4 7_7 --svg witness.svg
  opra qualify --m 4 scene.csv | opra close --m 4 -

Exit status: 0 yes, 1 no, 2 bad input or usage, 3 undecided.";

/// OPRA_m, the calculus of relative direction between oriented points.
#[derive(Parser)]
#[command(name = "opra", version, after_help = NOTATION)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// The relations A-C that are possible, given A-B and B-C
    #[command(after_help = "Example:\n  opra compose --m 2 0_0 '(1_4 2_?)'")]
    Compose {
        #[command(flatten)]
        m: M,
        /// The relations from A to B
        ab: String,
        /// The relations from B to C
        bc: String,
        /// Print JSON
        #[arg(long)]
        json: bool,
    },
    /// The relations from B to A, given those from A to B
    #[command(after_help = "Example:\n  opra converse --m 2 '(rf_lf s_1)'")]
    Converse {
        #[command(flatten)]
        m: M,
        /// The relations from A to B
        set: String,
        /// Print JSON
        #[arg(long)]
        json: bool,
    },
    /// The relations outside a set that a motion reaches straight from it
    #[command(
        visible_alias = "neighbours",
        after_help = "Examples:\n  opra neighbors --m 4 0_0\n  opra neighbors --m 4 0_0 --steps 2\n  opra neighbors --m 4 0_0 --path-to 2_2"
    )]
    Neighbors(Neighbors),
    /// A set at another granularity
    #[command(after_help = "Example:\n  opra convert --m 2 --to 4 1_2")]
    Convert {
        #[command(flatten)]
        m: M,
        /// The granularity to convert to
        #[arg(long, value_name = "M")]
        to: Granularity,
        /// The relations at --m
        set: String,
        /// Print JSON
        #[arg(long)]
        json: bool,
    },
    /// Write the composition table
    #[command(
        after_help = "Examples:\n  opra table --m 3 --out gqr/data\n  opra table --m 2 --format sparq --out opra2.lisp"
    )]
    Table(Table),
    /// Three o-points that have a triple of relations, or why there are none
    #[command(after_help = "Example:\n  opra witness --m 2 0_0 1_4 7_7 --svg witness.svg")]
    Witness(Witness),
    /// The network of a scene, exactly as its numbers are written
    #[command(
        after_help = "Examples:\n  opra qualify --m 4 scene.csv\n  opra qualify --m 2 survey.csv --compass --tolerance 1.5"
    )]
    Qualify(Qualify),
    /// Algebraic closure. A closed network may still be impossible to draw
    #[command(after_help = "Example:\n  echo '((A 0_0 B) (B (1_4 2_4) C))' | opra close --m 2 -")]
    Close(Close),
    /// Search for closed scenarios. A closed scenario may still be impossible to draw
    #[command(
        after_help = "Examples:\n  opra solve --m 2 network.csp --timeout 10\n  echo '((A 0_0 B) (B 0_0 C))' | opra solve --m 2 - --count"
    )]
    Solve(Solve),
    /// Coordinates for a network, or a reason why there are none
    #[command(
        after_help = "Verdicts: realizable (exit 0), inconsistent (1), approximate and unknown (3).\n\nExample:\n  echo '((A 0_2 B) (B 0_? C))' | opra realize --m 2 - --svg corner.svg"
    )]
    Realize(Realize),
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  source <(opra completions bash)")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

#[derive(Args)]
pub struct M {
    /// The granularity: each o-point has 4m sectors
    #[arg(long, allow_hyphen_values = true)]
    pub m: Granularity,
}

#[derive(Args)]
pub struct Neighbors {
    #[command(flatten)]
    pub m: M,
    /// The relations to start from
    pub set: String,
    /// Print the set itself and all that lies within K steps of it
    #[arg(long, value_name = "K")]
    pub steps: Option<u32>,
    /// Print a shortest path from one relation to this one
    #[arg(long, value_name = "RELATION", conflicts_with = "steps")]
    pub path_to: Option<String>,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
pub struct Table {
    #[command(flatten)]
    pub m: M,
    /// The format
    #[arg(long, default_value = "gqr", ignore_case = true, value_parser = format_parser())]
    pub format: Format,
    /// A file; or for gqr a folder, which gets the .spec, .comp, .conv and weights
    #[arg(long, value_name = "PATH")]
    pub out: Option<PathBuf>,
    /// Write S_0 for s_0, as GQR's m = 4 networks do
    #[arg(long)]
    pub upper: bool,
}

#[derive(Args)]
pub struct Witness {
    #[command(flatten)]
    pub m: M,
    /// The relation from A to B
    pub ab: String,
    /// The relation from B to C
    pub bc: String,
    /// The relation from A to C
    pub ac: String,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
    /// Draw the witness
    #[arg(long, value_name = "FILE")]
    pub svg: Option<PathBuf>,
}

#[derive(Args)]
pub struct Output {
    /// Print JSON, one line a network
    #[arg(long, conflicts_with = "format")]
    json: bool,
    /// The format to print [default: that of a network read, else sparq]
    #[arg(long, ignore_case = true, value_parser = format_parser())]
    format: Option<Format>,
}

impl Output {
    pub fn format_or(&self, default: Format) -> Format {
        if self.json { Format::Json } else { self.format.unwrap_or(default) }
    }
}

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

/// What `close`, `solve` and `realize` share.
#[derive(Args)]
pub struct Networks {
    #[command(flatten)]
    pub m: M,
    /// GQR's .csp, SparQ lists, CSV or JSON; - for standard input
    pub file: PathBuf,
    #[command(flatten)]
    pub output: Output,
    /// Print only each network's name and verdict
    #[arg(long, short, conflicts_with_all = ["json", "format"])]
    pub quiet: bool,
    /// Threads to use [default: one a core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub threads: Option<u16>,
    /// Report the time spent reasoning, without reading and writing
    #[arg(long)]
    pub time: bool,
}

#[derive(Args)]
pub struct Close {
    #[command(flatten)]
    pub networks: Networks,
    /// For an inconsistent network, print a few of its constraints that already are
    #[arg(long)]
    pub explain: bool,
    /// Seconds for each network, after which its verdict is `unknown`
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds)]
    pub timeout: Option<Duration>,
}

#[derive(Args)]
pub struct Solve {
    #[command(flatten)]
    pub close: Close,
    /// Print every closed scenario, not just the first
    #[arg(long, conflicts_with = "count")]
    pub all: bool,
    /// Count the closed scenarios, and print the first
    #[arg(long)]
    pub count: bool,
}

#[derive(Args)]
pub struct Realize {
    #[command(flatten)]
    pub networks: Networks,
    /// Seconds for each network, after which its verdict is `unknown`
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = parse_seconds)]
    pub timeout: Duration,
    /// The seed of the numeric search
    #[arg(long, value_name = "N", default_value_t = 1)]
    pub seed: u64,
    /// Draw the solution. With several networks, each gets its number: FILE-1.svg, FILE-2.svg
    #[arg(long, value_name = "FILE")]
    pub svg: Option<PathBuf>,
    /// Write the solution as CSV that `opra qualify` reads back, if it is rational; numbered as for --svg
    #[arg(long, value_name = "FILE")]
    pub scene: Option<PathBuf>,
}

fn format_parser() -> impl TypedValueParser<Value = Format> {
    PossibleValuesParser::new(Format::NAMES).try_map(|name| name.parse::<Format>())
}
