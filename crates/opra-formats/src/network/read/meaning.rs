//! Which calculus a file's networks are in: the caller may say so, each network may, and they all have to agree.

use crate::network::statement::Statement;
use opra_calculi::{AnyCalculus, Error};
use opra_relation::Granularity;

/// What the caller knows about the calculus of a file. By default that is nothing, and the file has to state it.
#[derive(Clone, Debug, Default)]
pub struct Expected {
    asked: Statement,
    /// If what is asked leaves just one.
    calculus: Option<AnyCalculus>,
    otherwise: Option<AnyCalculus>,
}

impl Expected {
    /// As the flags `--calculus` and `--m` give it. An m alone stands for OPRA, and `opra` or
    /// `opra-star` without an m takes the file's.
    pub fn named(name: Option<&str>, m: Option<Granularity>) -> Result<Self, Error> {
        let asked = Statement::named(name.unwrap_or_default());
        if m.is_none() && !asked.is_complete() {
            return Ok(Self { asked, ..Self::default() });
        }
        Ok(AnyCalculus::named(name.unwrap_or("opra"), m)?.into())
    }

    /// The calculus to assume where neither the caller nor the file settles it, if it fits what they say.
    pub fn or_else(self, calculus: AnyCalculus) -> Self {
        Self { otherwise: Some(calculus), ..self }
    }

    /// The calculus, if the file has no say in it.
    pub fn calculus(&self) -> Option<&AnyCalculus> {
        self.calculus.as_ref()
    }
}

impl From<AnyCalculus> for Expected {
    fn from(calculus: AnyCalculus) -> Self {
        Self { asked: Statement::of(&calculus), calculus: Some(calculus), otherwise: None }
    }
}

/// What is known about the calculus, after the networks so far.
pub(super) struct Meaning {
    expected: Expected,
    /// That of the first network.
    settled: Option<AnyCalculus>,
    /// The last statement that was accepted. A CSV file repeats it in every row.
    accepted: Option<Statement>,
    /// Whether every network has stated it in full.
    pub(super) is_stated: bool,
}

impl Meaning {
    pub(super) fn new(expected: &Expected) -> Self {
        Self { expected: expected.clone(), settled: None, accepted: None, is_stated: true }
    }

    /// Takes what a network states, which may be nothing. For the first network it gives the calculus.
    pub(super) fn accept(&mut self, stated: &Statement) -> Result<Option<AnyCalculus>, String> {
        if self.accepted.as_ref() == Some(stated) {
            return Ok(None);
        }
        let Expected { asked, calculus: given, otherwise } = &self.expected;
        let together = stated.or(asked);
        if !together.is_complete() && !otherwise.as_ref().is_some_and(|assumed| together.fits(assumed)) {
            return Err("the network does not state its m or its calculus: give --m or --calculus".into());
        }
        let calculus = match (self.settled.as_ref().or(given.as_ref()), otherwise) {
            (Some(known), _) => known.clone(),
            (None, Some(assumed)) if !together.is_complete() => assumed.clone(),
            (None, _) => together.calculus().map_err(|error| error.to_string())?,
        };
        if !asked.fits(&calculus) || (given.is_some() && !stated.fits(&calculus)) {
            return Err(format!("the network is for {stated}, but {asked} was asked for"));
        }
        if !stated.fits(&calculus) {
            let earlier = Statement::of(&calculus);
            return Err(format!(
                "the network is for {stated}, but an earlier one for {earlier}: a file has one calculus"
            ));
        }
        self.is_stated &= stated.is_complete();
        self.accepted = Some(stated.clone());
        Ok(self.settled.replace(calculus.clone()).is_none().then_some(calculus))
    }
}
