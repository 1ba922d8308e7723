//! What `close`, `solve`, `realize` and `infer` share: read many networks, reason in parallel, print in order.

use crate::ending::{Ending, Failure, tell, tell_each};
use crate::flags::{ChoiceForFile, Output};
use crate::progress::follow;
use clap::Args;
use indicatif::{HumanCount, ProgressBar, ProgressStyle};
use opra::any::{self, AnyCalculus, AnyContents, AnyNetwork, Question};
use opra::formats::write_atomically;
use opra::{Answer, Certificate, Format, Input, Options, Outcome, Scenarios, Writer, excerpt};
use rayon::prelude::*;
use std::io::{self, Write};
use std::path::PathBuf;
use std::time::{Duration, Instant};

/// Networks whose results are held at once, for each thread.
const GROUP_SIZE: usize = 64;

/// What `close`, `solve`, `realize` and `infer` share.
#[derive(Args)]
pub struct Networks {
    #[command(flatten)]
    pub choice: ChoiceForFile,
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
    /// Write a proof of each `inconsistent`, `realizable` and inference, which `validator check` checks
    #[arg(long, value_name = "FILE")]
    pub certificate: Option<PathBuf>,
}

/// The networks of a file, and the question to ask about each.
pub struct Batch<'a> {
    arguments: &'a Networks,
    calculus: AnyCalculus,
    file: String,
    contents: AnyContents,
    question: Question,
    options: Options,
}

/// What else to do with an answer, which comes with its network's place in the file.
pub type Save<'a> = &'a (dyn Fn(usize, &Answer) -> io::Result<()> + Sync);

impl<'a> Batch<'a> {
    /// Reads the networks. One that is known to be past a limit is refused before any work starts.
    pub fn read(arguments: &'a Networks, question: Question, options: Options) -> Result<Self, Failure> {
        Self::read_with(arguments, question, options, &|_, _| Ok(()))
    }

    /// The same for a question that names nodes. `complete` puts them into the options, as the first network has them.
    pub fn read_with(
        arguments: &'a Networks,
        question: Question,
        mut options: Options,
        complete: &dyn Fn(&AnyNetwork, &mut Options) -> Result<(), opra::Error>,
    ) -> Result<Self, Failure> {
        rayon::ThreadPoolBuilder::new().num_threads(arguments.threads.map_or(0, usize::from)).build_global()?;
        options.certify = arguments.certificate.is_some();
        let expected = arguments.choice.get()?;
        if arguments.quiet && options.explain {
            tell("warning", "--quiet prints only verdicts, so --explain has no effect");
            options.explain = false;
        }
        let input = Input::open(&arguments.file)?;
        let file = input.name().to_owned();
        let contents = any::read_as(input, &expected)?;
        let calculus = contents.calculus.clone();
        tell_each("warning", &contents.warnings);

        let mut batch = Self { arguments, calculus, file, contents, question, options };
        if let Some(first) = batch.contents.networks.first() {
            complete(first, &mut batch.options).map_err(|error| batch.failure(first, &error))?;
        }
        for network in &batch.contents.networks {
            question.check(network, &batch.options).map_err(|error| batch.failure(network, &error))?;
        }
        Ok(batch)
    }

    pub fn len(&self) -> usize {
        self.contents.networks.len()
    }

    fn failure(&self, network: &AnyNetwork, error: &opra::Error) -> Failure {
        format!("{}: network `{}`: {error}", self.file, excerpt(network.name())).into()
    }

    /// Prints the answer on each network.
    pub fn run(&self, out: &mut dyn Write, save: Save<'_>) -> Ending {
        let mut printer = self.printer(out)?;
        let bar = self.progress_bar();
        let mut reasoning = Duration::ZERO;
        let mut done = 0;
        while done < self.len() {
            let group = if self.question.uses_all_threads() { 1 } else { GROUP_SIZE * rayon::current_num_threads() };
            let most = (done + group).min(self.len());
            let end = done + any::side_by_side(&self.contents.networks[done..most], &self.options);
            let start = Instant::now();
            let answers = (done..end).into_par_iter().with_max_len(1).map(|place| self.answer(place, save, &bar));
            let answers: Vec<Answer> = answers.collect::<Result<_, _>>().inspect_err(|_| bar.finish_and_clear())?;
            reasoning += start.elapsed();
            bar.suspend(|| printer.print_group(&answers, end < self.len()))?;
            done = end;
        }
        bar.finish_and_clear();
        self.finish(printer, reasoning)
    }

    fn answer(&self, place: usize, save: Save<'_>, bar: &ProgressBar) -> Result<Answer, Failure> {
        let network = &self.contents.networks[place];
        let answer = self.question.ask(network, &self.options).map_err(|error| self.failure(network, &error))?;
        save(place, &answer)?;
        bar.inc(1);
        Ok(answer)
    }

    /// Prints every closed scenario of each network. There may be billions, so each is printed as it is found.
    pub fn list_scenarios(&self, out: &mut dyn Write) -> Ending {
        let mut printer = self.printer(out)?;
        let mut reasoning = Duration::ZERO;
        for network in &self.contents.networks {
            let mut start = Instant::now();
            for (place, answer) in Scenarios::of(network, &self.options)?.enumerate() {
                reasoning += start.elapsed();
                let answer = answer?;
                if place == 0 {
                    printer.certificates.push(answer.certificate());
                }
                printer.print(&answer)?;
                start = Instant::now();
            }
            reasoning += start.elapsed();
        }
        self.finish(printer, reasoning)
    }

    fn printer<'b>(&self, out: &'b mut dyn Write) -> io::Result<Printer<'b>> {
        let writer =
            Writer::new(out, self.arguments.output.format_or(self.usual_format())).with_case(self.contents.case);
        writer.check(&self.calculus)?;
        Ok(Printer { writer, quiet: self.arguments.quiet, outcome: Outcome::Yes, certificates: Vec::new() })
    }

    /// The format that was read, unless that is GQR's, which cannot hold a ternary calculus.
    fn usual_format(&self) -> Format {
        let is_ternary = self.calculus.arity() == 3;
        if self.contents.format == Format::Gqr && is_ternary { Format::Sparq } else { self.contents.format }
    }

    fn finish(&self, printer: Printer<'_>, reasoning: Duration) -> Ending {
        if self.arguments.time {
            tell("reasoning time", format!("{:.6} s", reasoning.as_secs_f64()));
        }
        if let Some(path) = &self.arguments.certificate {
            let file = any::certificates(&self.calculus, printer.certificates);
            write_atomically(path, |out| file.write(out))?;
        }
        Ok(printer.outcome)
    }

    fn progress_bar(&self) -> ProgressBar {
        let bar = ProgressBar::new(self.len() as u64);
        if let Ok(style) = ProgressStyle::with_template("{spinner} {elapsed}: {pos} of {len} networks, {msg}") {
            bar.set_style(style);
        }
        follow(&bar, self.options.limits.watch(), |bar, steps| {
            bar.set_message(format!("{} steps", HumanCount(steps)));
        });
        bar
    }
}

struct Printer<'a> {
    writer: Writer<&'a mut dyn Write>,
    quiet: bool,
    outcome: Outcome,
    /// One for each network so far.
    certificates: Vec<Certificate>,
}

impl Printer<'_> {
    /// Prints one answer for each of some networks, and lets a reader have them if more are to come.
    fn print_group(&mut self, answers: &[Answer], has_more: bool) -> io::Result<()> {
        for answer in answers {
            self.certificates.push(answer.certificate());
            self.print(answer)?;
        }
        if has_more { self.writer.output().flush() } else { Ok(()) }
    }

    fn print(&mut self, answer: &Answer) -> io::Result<()> {
        self.outcome = self.outcome.max(answer.verdict.outcome());
        if !self.quiet {
            return answer.write(&mut self.writer);
        }
        let count = answer.details().scenarios.map_or(String::new(), |count| format!(" ({count})"));
        writeln!(self.writer.output(), "{}: {}{count}", answer.name().escape_debug(), answer.verdict)
    }
}
