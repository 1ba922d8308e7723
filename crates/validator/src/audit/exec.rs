//! Questions a live program over the line protocol of `docs/test-your-implementation.md`.
//!
//! Replies carry no number, so one stray line would pair every later reply with the wrong question.
//! Questions therefore go in blocks. Each ends by asking the very first ones again, and is judged
//! only if those get the right replies, or the ones that they got before.

use super::judge::{Qualification, judge};
use super::process::{Process, Reply};
use super::questions::{self, Question};
use super::{Audit, Error, Finding, Kind};
use opra_formats::table::Table;
use opra_geom::Oracle;
use opra_relation::{BaseRelation, Granularity, RelationSet, excerpt};
use std::time::Duration;

/// After this many garbled replies, more would tell nothing new.
const MOST_GARBLED: usize = 10;
/// How long to listen for surplus output after the last answer.
const LAST_WORDS: Duration = Duration::from_millis(500);
const BLOCK: usize = 64;
/// The questions that are asked again. One of their replies may be wrong, as any reply may be garbled.
const MARKS: usize = 3;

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
/// questions are answered. The program ends with the audit, and on Unix also if this process dies.
pub fn audit_program(
    m: Granularity,
    command: &str,
    options: &ExecOptions,
    progress: &dyn Fn(u64, u64),
) -> Result<Audit, Error> {
    let answers = Answers { table: Table::new(m).map_err(Error::Limit)?, scenes: Vec::new(), broken: Vec::new() };
    let (questions, total) = questions::all(m, options.most_pairs);
    let lines = blocks(questions.clone()).flatten().map(|question| question.to_string());
    let (oracle, process) = (Oracle::new(m)?, Process::start(command, lines)?);
    let mut talk = Talk { process, oracle, timeout: options.timeout, answers, first_replies: Vec::new(), heard: 0 };

    let mut answered = 0;
    for block in blocks(questions) {
        if !talk.hear(&block)? {
            break;
        }
        answered += (block.len() - MARKS) as u64;
        progress(answered, total);
    }
    if answered == total
        && let Reply::Line(surplus) = talk.process.reply(LAST_WORDS)
    {
        let message = format!("there are more replies than questions: `{}`", excerpt(&surplus));
        talk.answers.broken.push(Finding::new(Kind::Garbled, message));
    }
    drop(talk.process);

    let mut audit = judge(&talk.answers.table, &talk.answers.scenes)?;
    talk.answers.broken.into_iter().for_each(|finding| audit.add(finding.kind, |_| finding));
    Ok(audit.conclude())
}

/// Each block has the marks at its end.
fn blocks(mut questions: impl Iterator<Item = Question> + Clone) -> impl Iterator<Item = Vec<Question>> {
    let marks: Vec<Question> = questions.clone().take(MARKS).collect();
    std::iter::from_fn(move || {
        let block: Vec<Question> = questions.by_ref().take(BLOCK).collect();
        (!block.is_empty()).then(|| [block, marks.clone()].concat())
    })
}

struct Talk {
    process: Process,
    oracle: Oracle,
    timeout: Duration,
    answers: Answers,
    /// What the marks were answered when they were first asked.
    first_replies: Vec<String>,
    /// The number of replies before this block.
    heard: usize,
}

impl Talk {
    /// Takes in the replies to a block, and says whether to go on.
    fn hear(&mut self, block: &[Question]) -> Result<bool, Error> {
        let (replies, ending) = self.listen(block);
        if self.heard == 0 {
            self.first_replies = replies.iter().take(MARKS).cloned().collect();
        }
        let asked = block.len() - MARKS;
        let out_of_step = self.is_out_of_step(&block[asked..], replies.get(asked..).unwrap_or(&[]))?;
        if ending.is_none() && !out_of_step {
            self.heard += replies.len();
            for (question, reply) in block[..asked].iter().zip(&replies) {
                self.answers.take(question, reply)?;
                if self.answers.broken.len() == MOST_GARBLED {
                    return Ok(false);
                }
            }
            return Ok(true);
        }

        // Nothing confirms this block, so it counts only as far as it is right.
        let mut right = 0;
        while right < asked.min(replies.len()) && is_right(&self.oracle, &block[right], &replies[right])? {
            self.answers.take(&block[right], &replies[right])?;
            right += 1;
        }
        if out_of_step {
            let (from, to) = (self.heard + right + 1, self.heard + replies.len());
            let message = format!(
                "the replies are out of step: a line too many or too few came between reply {from} and reply {to}. \
                 Reply {from}, to `{}`, was `{}`; nothing from there on is judged",
                block[right],
                excerpt(&replies[right])
            );
            self.answers.broken.push(Finding::new(Kind::Garbled, message));
            return Ok(false);
        }
        let doubtful = block.iter().zip(&replies).nth(right);
        self.answers.broken.extend(doubtful.and_then(|(question, reply)| read(question, reply).err()));
        self.answers.broken.extend(ending);
        Ok(false)
    }

    fn is_out_of_step(&self, marks: &[Question], replies: &[String]) -> Result<bool, Error> {
        let mut wrong = 0;
        for (mark, reply) in marks.iter().zip(replies) {
            wrong += usize::from(!is_right(&self.oracle, mark, reply)?);
        }
        Ok(wrong > 1 && !self.first_replies.starts_with(replies))
    }

    /// The replies that came, and why the rest did not.
    fn listen(&mut self, block: &[Question]) -> (Vec<String>, Option<Finding>) {
        let mut replies = Vec::with_capacity(block.len());
        for question in block {
            let (kind, message) = match self.process.reply(self.timeout) {
                Reply::Line(reply) => {
                    replies.push(reply);
                    continue;
                }
                Reply::Ended => {
                    (Kind::Crash, format!("the program {} before it answered `{question}`", self.process.ending()))
                }
                Reply::Silence => (Kind::Hang, format!("no reply to `{question}` within {:?}", self.timeout)),
            };
            return (replies, Some(Finding::new(kind, message)));
        }
        (replies, None)
    }
}

/// The relations that a reply gives, or none if it declines to qualify.
#[allow(clippy::result_large_err, reason = "an audit ends after a few")]
fn read(question: &Question, reply: &str) -> Result<Option<RelationSet>, Finding> {
    let garbled = |cause: &str| {
        Finding::new(Kind::Garbled, format!("the reply to `{question}` was `{}`: {cause}", excerpt(reply)))
    };
    if matches!(question, Question::Qualify(..)) && reply.eq_ignore_ascii_case("unsupported") {
        return Ok(None);
    }
    let set = parse_reply(question.m(), reply).map_err(|error| garbled(&error.to_string()))?;
    if set.len() != 1 && !matches!(question, Question::Compose(..)) {
        return Err(garbled("expected exactly one relation"));
    }
    Ok(Some(set))
}

fn is_right(oracle: &Oracle, question: &Question, reply: &str) -> Result<bool, Error> {
    let Ok(answer) = read(question, reply) else { return Ok(false) };
    let truth = match *question {
        Question::Converse(relation) => RelationSet::single(oracle.converse(relation)?)?,
        Question::Compose(ab, bc) => oracle.compose(ab, bc)?,
        Question::Qualify(_, truth) => RelationSet::single(truth)?,
    };
    Ok(answer.is_none_or(|answer| answer == truth))
}

struct Answers {
    table: Table,
    scenes: Vec<Qualification>,
    broken: Vec<Finding>,
}

impl Answers {
    /// Records a reply, or why it is no answer.
    fn take(&mut self, question: &Question, reply: &str) -> Result<(), Error> {
        let Some(set) = read(question, reply).map_err(|garbled| self.broken.push(garbled)).unwrap_or(None) else {
            return Ok(());
        };
        let first: Option<BaseRelation> = set.iter().next();
        match (question, first) {
            (&Question::Compose(ab, bc), _) => self.table.push_row(ab, bc, &set).map_err(Error::Limit)?,
            (&Question::Converse(relation), Some(answer)) => {
                self.table.push_converse(relation, answer).map_err(Error::Limit)?
            }
            (&Question::Qualify(_, truth), Some(answer)) => {
                self.scenes.push(Qualification { question: question.to_string(), answer, truth })
            }
            (_, None) => {}
        }
        Ok(())
    }
}
