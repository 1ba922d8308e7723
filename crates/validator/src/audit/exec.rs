//! Questions a live program over the line protocol of `docs/test-your-implementation.md`.

use super::judge::{Qualification, judge};
use super::process::{Process, Reply};
use super::questions::{self, Question};
use super::{Audit, Error, Finding, Kind};
use opra_formats::table::Table;
use opra_relation::{BaseRelation, Granularity, RelationSet, excerpt};
use std::time::Duration;

/// After this many garbled replies, more would tell nothing new.
const MOST_GARBLED: usize = 10;
/// How long to listen for surplus output after the last answer.
const LAST_WORDS: Duration = Duration::from_millis(500);

/// How to question a program.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ExecOptions {
    /// How long one reply may take.
    pub timeout: Duration,
    /// The most compositions to ask for. The default covers every pair up to m = 9.
    pub most_pairs: u64,
}

impl Default for ExecOptions {
    fn default() -> Self {
        Self { timeout: Duration::from_secs(10), most_pairs: 2_000_000 }
    }
}

/// Reads a reply: a set of base relations, with or without parentheses.
pub fn parse_reply(m: Granularity, reply: &str) -> Result<RelationSet, opra_relation::Error> {
    // In a reply `?` would be a program's way to say that it does not know.
    if reply.contains('?') {
        Err(opra_relation::Error::UnknownRelation(excerpt(reply)))
    } else {
        RelationSet::parse(m, reply)
    }
}

/// Runs `command` in the shell and judges its answers. `progress` is told how many of how many
/// questions are answered.
pub fn audit_program(
    m: Granularity,
    command: &str,
    options: &ExecOptions,
    progress: &dyn Fn(u64, u64),
) -> Result<Audit, Error> {
    let mut answers = Answers { table: Table::new(m).map_err(Error::Limit)?, scenes: Vec::new() };
    let (questions, total) = questions::all(m, options.most_pairs);
    let mut process = Process::start(command, questions.clone().map(|question| question.to_string()))?;

    let (mut broken, mut finished) = (Vec::new(), false);
    for (asked, question) in (1..).zip(questions) {
        let (kind, message) = match process.reply(options.timeout) {
            Reply::Line(reply) => match answers.take(&question, &reply)? {
                Ok(()) => {
                    progress(asked, total);
                    finished = asked == total;
                    continue;
                }
                Err(cause) => (Kind::Garbled, format!("the reply to `{question}` was `{}`: {cause}", excerpt(&reply))),
            },
            Reply::Ended => (Kind::Crash, format!("the program {} before it answered `{question}`", process.ending())),
            Reply::Silence => (Kind::Hang, format!("no reply to `{question}` within {:?}", options.timeout)),
        };
        broken.push(Finding::new(kind, message));
        // A garbled first line is most likely a banner, after which every reply would be one late.
        if kind != Kind::Garbled || asked == 1 || broken.len() == MOST_GARBLED {
            break;
        }
    }
    if finished && let Reply::Line(surplus) = process.reply(LAST_WORDS) {
        broken.push(Finding::new(
            Kind::Garbled,
            format!("there are more replies than questions: `{}`", excerpt(&surplus)),
        ));
    }
    drop(process);

    let mut audit = judge(&answers.table, &answers.scenes)?;
    broken.into_iter().for_each(|finding| audit.add(finding.kind, |_| finding));
    Ok(audit.conclude())
}

struct Answers {
    table: Table,
    scenes: Vec<Qualification>,
}

impl Answers {
    /// Records a reply. The inner error says why it is no answer.
    fn take(&mut self, question: &Question, reply: &str) -> Result<Result<(), String>, Error> {
        if matches!(question, Question::Qualify(..)) && reply.eq_ignore_ascii_case("unsupported") {
            return Ok(Ok(()));
        }
        let set = match parse_reply(self.table.m(), reply) {
            Ok(set) => set,
            Err(error) => return Ok(Err(error.to_string())),
        };
        let single: Option<BaseRelation> = set.iter().next().filter(|_| set.len() == 1);
        match (question, single) {
            (&Question::Compose(ab, bc), _) => self.table.push_row(ab, bc, &set).map_err(Error::Limit)?,
            (&Question::Converse(relation), Some(answer)) => {
                self.table.push_converse(relation, answer).map_err(Error::Limit)?
            }
            (&Question::Qualify(_, truth), Some(answer)) => {
                self.scenes.push(Qualification { question: question.to_string(), answer, truth })
            }
            (_, None) => return Ok(Err("expected exactly one relation".into())),
        }
        Ok(Ok(()))
    }
}
