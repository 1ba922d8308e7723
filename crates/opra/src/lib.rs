//! OPRA_m, the calculus of relative direction between oriented points. This is the one crate to add.
//!
//! # Relations
//!
//! An *o-point* is a position with a heading. At [`Granularity`] m it sees 4m sectors, numbered
//! counter-clockwise from the heading; the even ones are rays. The [`BaseRelation`] `i_j` says that
//! B lies in A's sector i and A in B's sector j, and `s_i` that they share a position.
//! A [`RelationSet`] says that one of its members holds.
//!
//! ```
//! use opra::{Granularity, RelationSet};
//!
//! let m = Granularity::new(2)?;
//! let facing = RelationSet::parse(m, "0_0")?;
//! assert_eq!(opra::compose_sets(&facing, &facing)?.to_string(), "(0_4 4_0 s_0)");
//! # Ok::<(), opra::Error>(())
//! ```
//!
//! Each member of a composition has three exact o-points to show for it, its [`witness()`].
//!
//! # Networks
//!
//! A [`Network`] constrains pairs of named o-points. Three functions reason about one. Each gives
//! an [`Answer`], whose [`Verdict`] says no more than is known: [`close`] infers what it can from
//! triangles, [`solve`] chooses a base relation for every pair, and [`realize()`] finds coordinates.
//!
//! ```
//! use opra::{Granularity, Network, Options, Verdict};
//!
//! let mut queue = Network::new(Granularity::new(2)?, "a queue");
//! queue.add("A", "0_4", "B")?;
//! queue.add("B", "0_4", "C")?;
//! let closed = opra::close(&queue, &Options::default())?;
//! assert_eq!(closed.label("A", "C")?.to_string(), "(0_4)");
//!
//! let drawn = opra::realize(&queue, &Options::default())?;
//! assert_eq!((drawn.verdict, drawn.points().len()), (Verdict::Realizable, 3));
//!
//! queue.add("C", "0_4", "A")?;
//! assert_eq!(opra::realize(&queue, &Options::default())?.verdict, Verdict::Inconsistent);
//! # Ok::<(), opra::Error>(())
//! ```
//!
//! Closure only bounds what is possible. [`infer`] says exactly which relations the scenes of a network
//! have, [`holds`] whether one statement follows, and [`redundant`] which constraints add nothing.
//!
//! ```
//! # use opra::{Granularity, Network, Options, Verdict};
//! # let mut queue = Network::new(Granularity::new(2)?, "a queue");
//! # for (from, to) in [("A", "B"), ("B", "C")] { queue.add(from, "0_4", to)?; }
//! assert_eq!(opra::infer(&queue, &Options::default())?.verdict, Verdict::Minimal);
//! assert_eq!(opra::holds(&queue, "C", "4_?", "A", &Options::default())?.verdict, Verdict::Holds);
//! # Ok::<(), opra::Error>(())
//! ```
//!
//! An `inconsistent` or a `realizable` need not be taken on trust. With [`Options::certify`] it has
//! a [`Certificate`], and [`check`] shares no code with the reasoner.
//!
//! ```
//! # let mut cycle = opra::Network::new(opra::Granularity::new(2)?, "a cycle");
//! # for (from, to) in [("A", "B"), ("B", "C"), ("C", "A")] { cycle.add(from, "0_4", to)?; }
//! let mut options = opra::Options::default();
//! options.certify = true;
//! let answer = opra::close(&cycle, &options)?;
//! assert!(opra::check(&cycle, &answer.certificate()).is_ok());
//! # Ok::<(), opra::Error>(())
//! ```
//!
//! To add and retract constraints one at a time, use a [`Reasoner`].
//!
//! # Files
//!
//! [`read_networks`] tells GQR's, SparQ's, CSV and JSON apart. An answer is written in any of them,
//! with a statement of its m, and serializes to the JSON of the `opra` command.
//!
//! ```
//! use opra::{Format, Granularity, Input, Options};
//!
//! let input = Input::from_bytes("example", "from,to,relations\nA,B,0_0\n")?;
//! let file = opra::read_networks(input, Granularity::new(2)?)?;
//! let answer = opra::close(&file.networks[0], &Options::default())?;
//! assert!(answer.to_text(Format::Sparq).ends_with("; calculus: opra-2\n((A 0_0 B))\n"));
//!
//! let again = opra::any::read_stated(Input::from_bytes("closed", answer.to_text(Format::Csv))?)?;
//! assert_eq!(again.calculus.m().get(), 2);
//! # Ok::<(), opra::Error>(())
//! ```
//!
//! # Measured poses
//!
//! [`relate`] gives the relation of two poses in floats. [`qualify()`] makes networks of a file's
//! poses, and [`track()`] follows its pairs through time. Both also take [`Column`]s in memory.
//!
//! ```
//! use opra::{Granularity, Input, TrackOptions};
//!
//! let log = "time,id,x,y\n0,ann,0,0\n0,bot,4,1\n1,ann,3,0\n1,bot,1,1\n";
//! let tracks = opra::track([Input::from_bytes("example", log)?], Granularity::new(2)?, &TrackOptions::default())?;
//! let mut seen = Vec::new();
//! tracks.episodes(|episode| Ok(seen.push(format!("{} at {}", episode.label, episode.start))))?;
//! assert_eq!(seen, ["1_1 at 0", "3_3 at 1"]);
//! # Ok::<(), opra::Error>(())
//! ```
//!
//! # The parts
//!
//! [`any`] asks the same questions in any calculus of direction, and [`calculi`] defines those. What has no
//! short path is in [`algorithm`], [`geometry`], [`reason`], [`tracking`] and [`formats`].
//!
//! To read this crate, start with `questions/`. It asks the reasoners in `engine/`, and fills an `answer/`.

mod algebra;
mod answer;
pub mod any;
pub mod calculi;
mod engine;
mod error;
mod fronts;
mod options;
mod poses;
mod questions;
mod table;
mod track;
mod witness;

pub use algebra::{Chain, Relations};
pub use answer::{Answer, Details, EmptyLabel, Outcome, Verdict};
pub use error::Error;
pub use fronts::{close, count, holds, infer, realize, redundant, solve};
pub use options::Options;
pub use poses::{Qualification, QualifyOptions, Snapshot, qualify};
pub use questions::Scenarios;
pub use table::{save_table, save_table_watched};
pub use track::{TrackOptions, Tracks, track};
pub use witness::{Witness, witness};

pub use opra_check::{Certificate, File as Certificates, check};
pub use opra_core::{compose, compose_sets, converse, converse_set, convert, neighborhood};
pub use opra_formats::log::{Axis, Column, DateOrder, Options as ReadOptions, Remarks, Source, TimeUnit, Watch};
pub use opra_formats::network::{Contents, Writer, read_contents as read_networks};
pub use opra_formats::scene::{Placed, Unit};
pub use opra_formats::table::Export;
pub use opra_formats::{Format, Input};
pub use opra_geom::{ExactPoint, classify, relate};
pub use opra_reason::{Checkpoint, Conflict, Limits, Reasoner};
pub use opra_relation::{BaseRelation, Constraint, Granularity, Network, Parts, RelationSet, Sector, Triple, excerpt};
pub use opra_track::{Encounter, Episode, Label, Pattern, Time};

pub use {
    opra_check as checker, opra_core as algorithm, opra_formats as formats, opra_geom as geometry,
    opra_reason as reason, opra_relation as relation, opra_track as tracking,
};
