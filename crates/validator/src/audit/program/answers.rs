//! Reads a program's replies, and collects them as claims.

use super::questions::Question;
use crate::audit::error::Error;
use crate::audit::judge::Qualification;
use crate::audit::report::{Finding, Kind};
use opra_formats::table::Table;
use opra_geom::Oracle;
use opra_relation::{BaseRelation, Granularity, RelationSet, excerpt};

/// Reads a reply: a set of base relations, with or without parentheses.
pub fn parse_reply(m: Granularity, reply: &str) -> Result<RelationSet, opra_relation::Error> {
    // In a reply `?` would be a program's way to say that it does not know.
    if reply.contains('?') {
        Err(opra_relation::Error::UnknownRelation(excerpt(reply)))
    } else {
        RelationSet::parse(m, reply)
    }
}

/// What a reply says.
pub(super) enum Answer {
    /// Exactly one, unless the question is a composition.
    Relations(RelationSet),
    /// The program declines to qualify a scene.
    Unsupported,
    /// It is no answer, as this message says.
    Garbled(String),
}

impl Answer {
    pub(super) fn read(question: &Question, reply: &str) -> Self {
        if matches!(question, Question::Qualify(..)) && reply.eq_ignore_ascii_case("unsupported") {
            return Self::Unsupported;
        }
        let cause = match parse_reply(question.m(), reply) {
            Ok(set) if set.len() == 1 || matches!(question, Question::Compose(..)) => return Self::Relations(set),
            Ok(_) => "expected exactly one relation".to_owned(),
            Err(error) => error.to_string(),
        };
        Self::Garbled(format!("the reply to `{question}` was `{}`: {cause}", excerpt(reply)))
    }
}

/// Whether a reply is the true answer, or declines where that is allowed.
pub(super) fn is_right(oracle: &Oracle, question: &Question, reply: &str) -> Result<bool, Error> {
    let answer = match Answer::read(question, reply) {
        Answer::Relations(set) => set,
        Answer::Unsupported => return Ok(true),
        Answer::Garbled(_) => return Ok(false),
    };
    let truth = match *question {
        Question::Converse(relation) => RelationSet::single(oracle.converse(relation)?)?,
        Question::Compose(ab, bc) => oracle.compose(ab, bc)?,
        Question::Qualify(_, truth) => RelationSet::single(truth)?,
    };
    Ok(answer == truth)
}

/// What a program has answered so far.
pub(super) struct Answers {
    pub(super) table: Table,
    pub(super) scenes: Vec<Qualification>,
    /// Crashes, hangs and garbled replies.
    pub(super) broken: Vec<Finding>,
}

impl Answers {
    pub(super) fn new(m: Granularity) -> Result<Self, Error> {
        Ok(Self { table: Table::new(m).map_err(Error::Limit)?, scenes: Vec::new(), broken: Vec::new() })
    }

    /// Records a reply, or why it is no answer.
    pub(super) fn record(&mut self, question: &Question, reply: &str) -> Result<(), Error> {
        match Answer::read(question, reply) {
            Answer::Relations(set) => self.record_relations(question, &set).map_err(Error::Limit)?,
            Answer::Unsupported => {}
            Answer::Garbled(message) => self.record_garbled(message),
        }
        Ok(())
    }

    pub(super) fn record_garbled(&mut self, message: String) {
        self.broken.push(Finding::new(Kind::Garbled, message));
    }

    fn record_relations(&mut self, question: &Question, set: &RelationSet) -> Result<(), String> {
        let number = |relation: BaseRelation| relation.index() as usize;
        match (question, set.iter().next()) {
            (&Question::Compose(ab, bc), _) => self.table.push_row(ab, bc, set)?,
            (&Question::Converse(relation), Some(answer)) => self.table.push_converse(relation, answer)?,
            (&Question::Qualify(_, truth), Some(answer)) => {
                let question = question.to_string();
                self.scenes.push(Qualification { question, answer: number(answer), truth: number(truth) });
            }
            (_, None) => {}
        }
        Ok(())
    }
}
