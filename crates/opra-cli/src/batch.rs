//! What `close`, `solve` and `realize` share: read many networks, reason in parallel, print in order.

use crate::arguments::Networks;
use crate::outcome::{Answer, Failure, Outcome, tell};
use indicatif::{HumanCount, ProgressBar};
use opra_formats::network::{self, Record, Writer};
use opra_formats::{Format, Input};
use opra_reason::{Limits, Reasoner, closure_bytes};
use opra_relation::{Network, excerpt};
use rayon::prelude::*;
use serde_json::{Map, Value};
use std::io::Write;
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

/// Networks whose results are held at once, for each thread.
const GROUP_SIZE: usize = 64;
const TICK: Duration = Duration::from_millis(250);

/// The constraints to print with a verdict.
pub enum Body {
    /// The network as it was given.
    Given,
    Labels(Box<Reasoner>),
    Network(Network),
    /// Some of the given constraints, by their places.
    Part(Vec<usize>),
}

/// One verdict, ready to print.
pub struct Verdict {
    pub answer: Answer,
    pub word: &'static str,
    pub body: Body,
    pub notes: Vec<String>,
    pub fields: Map<String, Value>,
}

impl Verdict {
    pub fn new(answer: Answer, word: &'static str, body: Body) -> Self {
        Self { answer, word, body, notes: Vec::new(), fields: Map::new() }
    }

    /// `unknown`, with the network as it was given.
    pub fn unknown(reason: &str) -> Self {
        Self::new(Answer::Undecided, "unknown", Body::Given).because(reason)
    }

    /// Adds a note, which JSON has as `reason`.
    pub fn because(mut self, reason: &str) -> Self {
        self.notes.push(reason.to_owned());
        self.with("reason", reason.into())
    }

    pub fn with(mut self, field: &str, value: Value) -> Self {
        self.fields.insert(field.to_owned(), value);
        self
    }

    /// Prints these constraints of the network, if given, which are enough for the verdict.
    pub fn explained_by(mut self, network: &Network, places: Option<Vec<usize>>) -> Self {
        let Some(places) = places else { return self };
        self.notes.push(format!(
            "these {} of its {} constraints are enough",
            places.len(),
            network.constraints().len()
        ));
        let explanation = network::constraints_to_json(&network.subset(&places));
        Self { body: Body::Part(places), ..self.with("explanation", explanation) }
    }
}

pub struct Batch<'a> {
    arguments: &'a Networks,
    pub networks: Vec<Network>,
    pub limits: Limits,
    format: Format,
}

pub struct Printer<'a> {
    writer: Writer<&'a mut dyn Write>,
    format: Format,
    quiet: bool,
    answer: Answer,
}

impl<'a> Batch<'a> {
    /// Reads the networks. All that `check` refuses is refused before any work starts.
    pub fn read(
        arguments: &'a Networks,
        timeout: Option<Duration>,
        check: fn(&Limits, &Network) -> Result<(), opra_reason::Error>,
    ) -> Result<Self, Failure> {
        rayon::ThreadPoolBuilder::new().num_threads(arguments.threads.map_or(0, usize::from)).build_global()?;
        let input = Input::open(&arguments.file)?;
        let file = input.name().to_owned();
        let (format, networks) = network::read(input, arguments.m.m)?;
        let mut limits = Limits::default();
        limits.timeout = timeout;
        for network in &networks {
            check(&limits, network)
                .map_err(|error| format!("{file}: network `{}`: {error}", excerpt(network.name())))?;
        }
        Ok(Self { arguments, networks, limits, format: arguments.output.format_or(format) })
    }

    pub fn printer<'b>(&self, out: &'b mut dyn Write) -> Printer<'b> {
        Printer {
            writer: Writer::new(out, self.format),
            format: self.format,
            quiet: self.arguments.quiet,
            answer: Answer::Yes,
        }
    }

    /// Prints `decide`'s verdict on each network, which it gets with its place in the file.
    pub fn run(
        &self,
        out: &mut dyn Write,
        decide: impl Fn(usize, &Network) -> Result<Verdict, Failure> + Sync,
    ) -> Outcome {
        let (mut printer, mut reasoning) = (self.printer(out), Duration::ZERO);
        let bar = self.progress_bar();
        let mut rest = &self.networks[..];
        while !rest.is_empty() {
            let (group, later) = rest.split_at(self.group_size(rest));
            let (first, start) = (self.networks.len() - rest.len(), Instant::now());
            let verdicts = group
                .par_iter()
                .enumerate()
                .with_max_len(1)
                .map(|(place, network)| decide(first + place, network).inspect(|_| bar.inc(1)));
            let verdicts: Vec<Verdict> = verdicts.collect::<Result<_, _>>().inspect_err(|_| bar.finish_and_clear())?;
            reasoning += start.elapsed();
            bar.suspend(|| {
                group.iter().zip(verdicts).try_for_each(|(network, verdict)| printer.print(network, verdict))
            })?;
            if !later.is_empty() {
                printer.writer.output().flush()?;
            }
            rest = later;
        }
        bar.finish_and_clear();
        if self.arguments.time {
            tell("reasoning time", format!("{:.6} s", reasoning.as_secs_f64()));
        }
        Ok(printer.answer())
    }

    /// As many of the first networks as fit in a quarter of the memory together, and at least one.
    /// A thread that waits for part of a large network may start another one, whose time would
    /// then count against the first one's timeout; so with a timeout, large ones go alone.
    fn group_size(&self, networks: &[Network]) -> usize {
        let mut bytes = 0;
        let fitting = networks.iter().take(GROUP_SIZE * rayon::current_num_threads()).take_while(|network| {
            bytes += closure_bytes(network.m(), network.nodes().len()).unwrap_or(0);
            bytes < u128::from(self.limits.memory / 4)
                && !(self.limits.timeout.is_some() && opra_reason::closes_in_parallel(network))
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
        let (follower, steps) = (bar.downgrade(), self.limits.progress.clone());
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
    pub fn print(&mut self, network: &Network, verdict: Verdict) -> std::io::Result<()> {
        self.answer = self.answer.max(verdict.answer);
        if self.quiet {
            let count = verdict.fields.get("scenarios").map_or(String::new(), |count| format!(" ({count})"));
            return writeln!(self.writer.output(), "{}: {}{count}", network.name().escape_debug(), verdict.word);
        }
        let shown = match &verdict.body {
            Body::Network(shown) => shown,
            // GQR knows nodes by their numbers, so those that are left out have to stay.
            Body::Part(places) if self.format == Format::Gqr => &network.with_only(places),
            Body::Part(places) => &network.subset(places),
            Body::Given | Body::Labels(_) => network,
        };
        let mut record = Record::new(network.m(), network.name(), shown.nodes(), verdict.word);
        (record.notes, record.fields) = (verdict.notes, verdict.fields);
        match &verdict.body {
            Body::Labels(reasoner) => {
                let informative = reasoner.labels().filter(|(_, _, label)| !label.is_universal());
                self.writer.write(&record, informative.map(|(from, to, label)| (from, to, label.iter().collect())))
            }
            _ => self.writer.write_network(&record, shown),
        }
    }

    pub fn answer(&self) -> Answer {
        self.answer
    }
}
