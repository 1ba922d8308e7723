//! What `close`, `solve` and `realize` share: read many networks, reason in parallel, print in order.

use crate::ending::{Ending, Failure, tell};
use crate::flags::Output;
use clap::Args;
use indicatif::{HumanCount, ProgressBar};
use opra::formats::network::Case;
use opra::formats::write_atomically;
use opra::reason::{closes_in_parallel, closure_bytes};
use opra::{Answer, Certificates, Format, Granularity, Input, Network, Options, Outcome, Writer, excerpt};
use rayon::prelude::*;
use std::io::Write;
use std::path::PathBuf;
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

/// Networks whose results are held at once, for each thread.
const GROUP_SIZE: usize = 64;
const TICK: Duration = Duration::from_millis(250);

/// What `close`, `solve` and `realize` share.
#[derive(Args)]
pub struct Networks {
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
    /// Write a proof of each `inconsistent` and `realizable`, which `validator check` checks
    #[arg(long, value_name = "FILE")]
    pub certificate: Option<PathBuf>,
}

impl Networks {
    pub fn start_threads(&self) -> Result<(), Failure> {
        Ok(rayon::ThreadPoolBuilder::new().num_threads(self.threads.map_or(0, usize::from)).build_global()?)
    }

    pub fn tell_time(&self, reasoning: Duration) {
        if self.time {
            tell("reasoning time", format!("{:.6} s", reasoning.as_secs_f64()));
        }
    }
}

pub struct Batch<'a> {
    arguments: &'a Networks,
    pub networks: Vec<Network>,
    pub options: Options,
    format: Format,
    case: Option<Case>,
}

pub struct Printer<'a> {
    writer: Writer<&'a mut dyn Write>,
    quiet: bool,
    outcome: Outcome,
    /// Where they go, and one for each network so far.
    certificates: Option<(PathBuf, Certificates)>,
}

impl<'a> Batch<'a> {
    /// Reads the networks. All that `check` refuses is refused before any work starts.
    pub fn read(
        m: Granularity,
        arguments: &'a Networks,
        mut options: Options,
        check: fn(&Options, &Network) -> Result<(), opra::Error>,
    ) -> Result<Self, Failure> {
        arguments.start_threads()?;
        options.certify = arguments.certificate.is_some();
        let input = Input::open(&arguments.file)?;
        let file = input.name().to_owned();
        let contents = opra::read_networks(input, m)?;
        contents.warnings.iter().for_each(|warning| tell("warning", warning));
        for network in &contents.networks {
            check(&options, network)
                .map_err(|error| format!("{file}: network `{}`: {error}", excerpt(network.name())))?;
        }
        let format = arguments.output.format_or(contents.format);
        Ok(Self { arguments, networks: contents.networks, options, format, case: contents.case })
    }

    pub fn printer<'b>(&self, out: &'b mut dyn Write) -> Printer<'b> {
        Printer {
            writer: Writer::new(out, self.format).with_case(self.case),
            quiet: self.arguments.quiet,
            outcome: Outcome::Yes,
            certificates: self
                .arguments
                .certificate
                .clone()
                .map(|path| (path, Certificates { m: self.networks[0].m(), calculus: None, certificates: Vec::new() })),
        }
    }

    /// Prints `decide`'s answer on each network, which it gets with its place in the file.
    pub fn run(
        &self,
        out: &mut dyn Write,
        decide: impl Fn(usize, &Network) -> Result<Answer, Failure> + Sync,
    ) -> Ending {
        let (mut printer, mut reasoning) = (self.printer(out), Duration::ZERO);
        let bar = self.progress_bar();
        let mut rest = &self.networks[..];
        while !rest.is_empty() {
            let (group, later) = rest.split_at(self.group_size(rest));
            let (first, start) = (self.networks.len() - rest.len(), Instant::now());
            let answers = group
                .par_iter()
                .enumerate()
                .with_max_len(1)
                .map(|(place, network)| decide(first + place, network).inspect(|_| bar.inc(1)));
            let answers: Vec<Answer> = answers.collect::<Result<_, _>>().inspect_err(|_| bar.finish_and_clear())?;
            reasoning += start.elapsed();
            bar.suspend(|| answers.iter().try_for_each(|answer| printer.print(answer)))?;
            if !later.is_empty() {
                printer.writer.output().flush()?;
            }
            rest = later;
        }
        bar.finish_and_clear();
        self.arguments.tell_time(reasoning);
        printer.finish()
    }

    /// As many of the first networks as fit in a quarter of the memory together, and at least one.
    /// A thread that waits for part of a large network may start another one, whose time would
    /// then count against the first one's timeout; so with a timeout, large ones go alone.
    fn group_size(&self, networks: &[Network]) -> usize {
        let mut bytes = 0;
        let fitting = networks.iter().take(GROUP_SIZE * rayon::current_num_threads()).take_while(|network| {
            bytes += closure_bytes(network.m(), network.nodes().len()).unwrap_or(0);
            bytes < u128::from(self.options.limits.memory / 4)
                && !(self.options.limits.timeout.is_some() && closes_in_parallel(network))
        });
        fitting.count().max(1)
    }

    /// It draws only on a terminal, and only once the work has taken a moment.
    fn progress_bar(&self) -> ProgressBar {
        let bar = ProgressBar::new(self.networks.len() as u64);
        if let Ok(style) =
            indicatif::ProgressStyle::with_template("{spinner} {elapsed}: {pos} of {len} networks, {msg}")
        {
            bar.set_style(style);
        }
        let (follower, steps) = (bar.downgrade(), self.options.limits.progress.clone());
        std::thread::spawn(move || {
            std::thread::sleep(TICK);
            while let Some(bar) = follower.upgrade().filter(|bar| !bar.is_finished() && !bar.is_hidden()) {
                bar.set_message(format!("{} steps", HumanCount(steps.load(Ordering::Relaxed))));
                bar.tick();
                drop(bar);
                std::thread::sleep(TICK);
            }
        });
        bar
    }
}

impl Printer<'_> {
    /// Prints the first answer on a network.
    pub fn print(&mut self, answer: &Answer) -> std::io::Result<()> {
        if let Some((_, file)) = &mut self.certificates {
            file.certificates.push(answer.certificate());
        }
        self.print_more(answer)
    }

    pub fn print_more(&mut self, answer: &Answer) -> std::io::Result<()> {
        self.outcome = self.outcome.max(answer.verdict.outcome());
        if !self.quiet {
            return answer.write(&mut self.writer);
        }
        let count = answer.field("scenarios").map_or(String::new(), |count| format!(" ({count})"));
        writeln!(self.writer.output(), "{}: {}{count}", answer.name().escape_debug(), answer.verdict)
    }

    pub fn finish(self) -> Ending {
        if let Some((path, file)) = &self.certificates {
            write_atomically(path, |out| file.write(out))?;
        }
        Ok(self.outcome)
    }
}
