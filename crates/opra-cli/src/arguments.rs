//! The commands. Each has its flags in its own file.

use crate::algebra::{Compose, Converse, Convert, Neighbors};
use crate::close::Close;
use crate::infer::Infer;
use crate::qualify::Qualify;
use crate::realize::Realize;
use crate::solve::Solve;
use crate::table::Table;
use crate::track::Track;
use crate::witness::Witness;
use clap::{Parser, Subcommand};

const NOTATION: &str = "\
Relations: i_j means that B lies in A's sector i and A in B's sector j; s_i that they share a
position. Sectors run counter-clockwise from the heading, and even ones are rays. A set is
'(1_1 1_2)', and ? stands for any sector.

Examples:
  opra compose --m 2 0_0 '(1_4 2_4)'
  opra witness --m 2 0_0 1_4 7_7 --svg witness.svg
  opra qualify --m 4 scene.csv | opra close -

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
    #[command(
        after_help = "Examples:\n  opra compose --m 2 0_0 '(1_4 2_?)'\n  opra compose --calculus cardinal N '(E SE)'"
    )]
    Compose(Compose),
    /// The relations from B to A, given those from A to B
    #[command(
        after_help = "Examples:\n  opra converse --m 2 '(rf_lf s_1)'\n  opra converse --calculus lr b --operation homing"
    )]
    Converse(Converse),
    /// The relations outside a set that a motion reaches straight from it
    #[command(
        visible_alias = "neighbours",
        after_help = "Examples:\n  opra neighbors --m 4 0_0\n  opra neighbors --m 4 0_0 --steps 2\n  opra neighbors --m 4 0_0 --path-to 2_2"
    )]
    Neighbors(Neighbors),
    /// A set at another granularity
    #[command(after_help = "Example:\n  opra convert --m 2 --to 4 1_2")]
    Convert(Convert),
    /// Write the composition table
    #[command(
        after_help = "Examples:\n  opra table --m 3 --out gqr/data\n  opra table --m 2 --format sparq --out opra2.lisp\n  opra table --calculus dra-72 --format json"
    )]
    Table(Table),
    /// Three o-points that have a triple of relations, or why there are none
    #[command(after_help = "Example:\n  opra witness --m 2 0_0 1_4 7_7 --svg witness.svg")]
    Witness(Witness),
    /// The network of a scene, exactly as its numbers are written
    #[command(
        after_help = "Examples:\n  opra qualify --m 4 scene.csv\n  opra qualify --m 2 survey.csv --compass --heading-error 1.5"
    )]
    Qualify(Qualify),
    /// The episodes of each pair in a log of poses over time, or its encounters
    #[command(
        after_help = "Examples:\n  opra track --m 4 log.csv\n  opra track --m 4 ais.csv --within 500 --min-speed 1 --find '1_1 then 4_? then 7_7' --svg met.svg\n  opra track --m 2 poses.txt --columns frame,id,x,y --frames | opra close --m 2 -"
    )]
    Track(Track),
    /// Algebraic closure. A closed network may still be impossible to draw
    #[command(
        after_help = "Examples:\n  echo '((A 0_0 B) (B (1_4 2_4) C))' | opra close --m 2 -\n  echo '((A N B) (B E C))' | opra close --calculus cardinal -"
    )]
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
    /// Exactly what follows from a network: the relations that its real scenes have
    #[command(
        after_help = "Verdicts: minimal and holds (exit 0), inconsistent and does-not-hold (1), unknown (3).\n\nExamples:\n  opra infer --m 2 network.lisp\n  opra infer --m 2 network.lisp --pair A:C --svg possible.svg\n  opra infer --m 2 network.lisp --holds 'A (1_? 2_? 3_?) C'"
    )]
    Infer(Infer),
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  source <(opra completions bash)")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}
