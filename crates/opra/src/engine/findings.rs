//! What a reasoner is asked, and what it finds, in terms that fit every calculus.

use super::inquiry::{Inquired, Request, Scene};
use crate::answer::{Answer, Labels};
use crate::error::Error;
use crate::options::Options;
use opra_calculi::Tuple;
use opra_check::Certificate;
use opra_reason::Limits;
use std::panic::{RefUnwindSafe, UnwindSafe};

/// A network, as its reasoner sees it. Each finding has its certificate if the options ask for one.
pub(crate) trait Engine {
    /// Fails if closure or search would be refused.
    fn check_closure(&self, options: &Options, method: Method) -> Result<(), Error>;

    /// Fails if realization would be refused.
    fn check_realization(&self, limits: &Limits) -> Result<(), Error>;

    /// About how many bytes closure takes.
    fn closure_bytes(&self) -> u128;

    /// Whether closure uses all threads by itself.
    fn closes_in_parallel(&self) -> bool;

    fn close(&self, options: &Options) -> Result<Closure, Error>;

    fn search(&self, options: &Options) -> Result<Box<dyn Search>, Error>;

    /// The verdict and its drawing or its few constraints. It has a certificate if `certify` is set.
    fn realize(&self, limits: &Limits, seed: u64, certify: bool) -> Result<Answer, Error>;

    /// Fails if an inquiry would be refused.
    fn check_inquiry(&self, limits: &Limits) -> Result<(), Error>;

    /// Decides the relations of some nodes. It is `None` if closure refutes the network.
    fn inquire(&self, request: &Request<'_>) -> Result<Option<Inquired>, Error>;

    /// `realizable`, by a scene of this network.
    fn answer_of(&self, scene: Scene) -> Result<Answer, Error>;

    /// The places of a few constraints that the method refutes too, if it does so in time.
    fn core(&self, method: Method, options: &Options) -> Result<Option<Vec<usize>>, Error>;

    /// How full closure refutes the network, if it does so in time.
    fn tell_closure(&self, limits: &Limits) -> Result<Option<Told>, Error>;

    /// The steps of a refutation, if they are few.
    fn in_words(&self, certificate: &Certificate) -> Option<Vec<String>>;
}

/// The two ways to refute a network by its labels.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Method {
    Closure,
    Search,
}

pub(crate) enum Closure {
    Closed(Labels),
    Refuted(Refutation),
    Unfinished,
}

/// The closed scenarios of a network, one after another.
pub(crate) trait Search: Send + Sync + UnwindSafe + RefUnwindSafe {
    /// Goes on to the next scenario. It copies the labels only if they are wanted.
    fn advance(&mut self, wants_labels: bool) -> Result<Step, Error>;

    /// Why there is no scenario, if the first step found none.
    fn refutation(&mut self) -> Result<Refutation, Error>;
}

pub(crate) enum Step {
    Scenario(Option<Labels>),
    Exhausted,
    Unfinished,
}

pub(crate) struct Refutation {
    /// If closure alone refutes the network.
    pub(crate) conflict: Option<Conflict>,
    /// Otherwise, how often the search split a label.
    pub(crate) splits: u64,
    pub(crate) certificate: Option<Certificate>,
    /// The result of [`Engine::core`], if the certificate has already taken it.
    pub(crate) core: Option<Vec<usize>>,
}

pub(crate) struct Told {
    pub(crate) conflict: Conflict,
    /// The steps that lead to it, if they are few.
    pub(crate) steps: Option<Vec<String>>,
}

pub(crate) struct Conflict {
    /// The nodes whose label became empty.
    pub(crate) tuple: Tuple,
    /// The further node of the composition that emptied it.
    pub(crate) through: Option<usize>,
    pub(crate) words: String,
}
