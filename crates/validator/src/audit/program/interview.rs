//! Pairs a program's replies with their questions.
//!
//! Replies carry no number, so one stray line would pair every later reply with the wrong question.
//! Questions therefore go in blocks. Each ends by asking the very first ones again, the *marks*, and
//! is judged only if those get the right replies, or the ones that they got before.

use super::answers::{Answer, Answers, is_right};
use super::process::{Process, Reply};
use super::questions::{self, Question};
use crate::audit::error::Error;
use crate::audit::judge::judge;
use crate::audit::report::{Audit, Finding, Kind};
use opra_geom::Oracle;
use opra_relation::{Granularity, Watch, excerpt};
use std::time::Duration;

/// After this many garbled replies, more would tell nothing new.
const MOST_GARBLED: usize = 10;
/// How long to listen for surplus output after the last answer.
const LAST_WORDS: Duration = Duration::from_millis(500);
/// The new questions in a block.
const BLOCK: usize = 64;
/// The questions that are asked again. One of their replies may be wrong, as any reply may be garbled.
const MARKS: usize = 3;

/// All questions, a block at a time. Each block has the marks at its end.
struct Blocks {
    questions: Box<dyn Iterator<Item = Question> + Send>,
    marks: Vec<Question>,
}

impl Blocks {
    fn new(m: Granularity, most_pairs: u64) -> Self {
        Self { questions: questions::all(m, most_pairs), marks: Vec::new() }
    }
}

impl Iterator for Blocks {
    type Item = Vec<Question>;

    fn next(&mut self) -> Option<Vec<Question>> {
        let mut block: Vec<Question> = self.questions.by_ref().take(BLOCK).collect();
        if block.is_empty() {
            return None;
        }
        if self.marks.is_empty() {
            self.marks = block[..MARKS].to_vec();
        }
        block.extend_from_slice(&self.marks);
        Some(block)
    }
}

/// The replies to a block.
struct Heard {
    replies: Vec<String>,
    /// The crash or hang, if not all of them came.
    breakdown: Option<Finding>,
}

pub(super) struct Interview<'a> {
    process: Process,
    /// The blocks that are still to be heard. The process sends the same ones, without waiting for us.
    blocks: Blocks,
    oracle: Oracle,
    timeout: Duration,
    watch: &'a Watch,
    answers: Answers,
    /// What the marks were answered when they were first asked.
    first_replies: Vec<String>,
    /// The number of replies before this block.
    earlier_replies: usize,
}

impl<'a> Interview<'a> {
    pub(super) fn start(
        m: Granularity,
        command: &str,
        most_pairs: u64,
        timeout: Duration,
        watch: &'a Watch,
    ) -> Result<Self, Error> {
        let answers = Answers::new(m)?;
        let oracle = Oracle::new(m)?;
        let lines = Blocks::new(m, most_pairs).flatten().map(|question| question.to_string());
        let process = Process::start(command, Box::new(lines))?;
        let blocks = Blocks::new(m, most_pairs);
        Ok(Self { process, blocks, oracle, timeout, watch, answers, first_replies: Vec::new(), earlier_replies: 0 })
    }

    /// Takes in the replies to the next block. Returns false once the interview is over.
    pub(super) fn hear_block(&mut self) -> Result<bool, Error> {
        let Some(block) = self.blocks.next() else {
            self.listen_for_surplus();
            return Ok(false);
        };
        let Heard { replies, breakdown } = self.listen(&block)?;
        if self.earlier_replies == 0 {
            self.first_replies = replies.iter().take(MARKS).cloned().collect();
        }
        let (questions, marks) = block.split_at(block.len() - MARKS);
        let replies_to_marks = replies.get(questions.len()..).unwrap_or(&[]);

        if self.is_out_of_step(marks, replies_to_marks)? {
            let right = self.record_while_right(questions, &replies)?;
            self.report_out_of_step(&block, &replies, right);
            return Ok(false);
        }
        if let Some(breakdown) = breakdown {
            let right = self.record_while_right(questions, &replies)?;
            // A garbled reply, such as an error message, often says why the program broke down.
            if let Some(reply) = replies.get(right)
                && let Answer::Garbled(message) = Answer::read(&block[right], reply)
            {
                self.answers.record_garbled(message);
            }
            self.answers.broken.push(breakdown);
            return Ok(false);
        }
        for (question, reply) in questions.iter().zip(&replies) {
            self.answers.record(question, reply)?;
            if self.answers.broken.len() == MOST_GARBLED {
                return Ok(false);
            }
        }
        self.earlier_replies += replies.len();
        self.watch.advance(questions.len() as u64);
        Ok(true)
    }

    /// Ends the program, and judges what it has answered.
    pub(super) fn judge(self) -> Result<Audit, Error> {
        drop(self.process);
        // The caller's steps are questions, so the judge counts its rows elsewhere.
        let watch = Watch::sharing(&self.watch.stop, &Default::default());
        let mut audit = judge(self.answers.table.listing(), &self.answers.scenes, &self.oracle, &watch)?;
        for finding in self.answers.broken {
            audit.add_finding(finding);
        }
        Ok(audit.conclude())
    }

    fn listen(&mut self, block: &[Question]) -> Result<Heard, Error> {
        let mut heard = Heard { replies: Vec::with_capacity(block.len()), breakdown: None };
        for question in block {
            match self.process.reply(self.timeout, self.watch) {
                Reply::Line(reply) => heard.replies.push(reply),
                Reply::Ended => {
                    let message = format!("the program {} before it answered `{question}`", self.process.ending());
                    heard.breakdown = Some(Finding::new(Kind::Crash, message));
                    break;
                }
                Reply::Silence => {
                    let message = format!("no reply to `{question}` within {:?}", self.timeout);
                    heard.breakdown = Some(Finding::new(Kind::Hang, message));
                    break;
                }
                Reply::Stopped => return Err(Error::Stopped),
            }
        }
        Ok(heard)
    }

    fn listen_for_surplus(&mut self) {
        if let Reply::Line(surplus) = self.process.reply(LAST_WORDS, self.watch) {
            self.answers.record_garbled(format!("there are more replies than questions: `{}`", excerpt(&surplus)));
        }
    }

    fn is_out_of_step(&self, marks: &[Question], replies: &[String]) -> Result<bool, Error> {
        let mut wrong = 0;
        for (mark, reply) in marks.iter().zip(replies) {
            if !is_right(&self.oracle, mark, reply)? {
                wrong += 1;
            }
        }
        Ok(wrong > 1 && !self.first_replies.starts_with(replies))
    }

    /// A block that its marks do not confirm counts only as far as it is right. Returns how far that is.
    fn record_while_right(&mut self, questions: &[Question], replies: &[String]) -> Result<usize, Error> {
        let mut right = 0;
        for (question, reply) in questions.iter().zip(replies) {
            if !is_right(&self.oracle, question, reply)? {
                break;
            }
            self.answers.record(question, reply)?;
            right += 1;
        }
        Ok(right)
    }

    fn report_out_of_step(&mut self, block: &[Question], replies: &[String], first_doubtful: usize) {
        let from = self.earlier_replies + first_doubtful + 1;
        let to = self.earlier_replies + replies.len();
        self.answers.record_garbled(format!(
            "the replies are out of step: a line too many or too few came between reply {from} and reply {to}. \
             Reply {from}, to `{}`, was `{}`; nothing from there on is judged",
            block[first_doubtful],
            excerpt(&replies[first_doubtful])
        ));
    }
}
