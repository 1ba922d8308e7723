//! Runs the algorithm on unknowns, and so turns it into a formula.
//!
//! Arithmetic on a [`Symbol`] builds a term. A comparison has to return a `bool`, so the code is
//! run once for each way in which its comparisons could come out, possible or not. The formula is
//! the tree of those runs.

use super::logic::{Formula, Sort, Term};
use opra_core::generic::Integer;
use std::cell::RefCell;
use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg, Rem, Sub};

/// A loop that ends only by a comparison of unknowns would have runs of every length.
const MOST_QUESTIONS: usize = 200;

/// How a formula is used. That decides what stands for "some sector".
#[derive(Clone)]
pub enum Role {
    /// A new unknown. If the code returns true, the formula holds for some value of it.
    Premise,
    /// One of these, by the depth of nesting. If the formula holds, the code returns true.
    Claim(Vec<Term>),
}

/// What the code does, as terms and formulas.
pub struct Trace {
    pub returns_true: Formula,
    /// The new unknowns. They have to be assumed to be sectors.
    pub sectors: Vec<Term>,
    /// Every number that any run computes.
    pub numbers: Vec<Term>,
}

/// `m` is the granularity, which has to be positive.
pub fn trace(m: Term, role: Role, code: impl Fn() -> bool) -> Trace {
    start(m, role);
    let returns_true = explore(&|| code().into(), Vec::new());
    let Tracer { sectors, numbers, .. } = TRACER.take().expect("traces are not nested");
    Trace { returns_true, sectors, numbers }
}

/// The numbers that the code returns, for use as candidates.
pub fn results<const N: usize>(m: Term, code: impl Fn() -> [Symbol; N]) -> [Term; N] {
    start(m, Role::Claim(Vec::new()));
    explore(&|| code().map(|symbol| symbol.0), Vec::new())
}

fn start(m: Term, role: Role) {
    TRACER.set(Some(Tracer {
        m,
        role,
        nesting: Vec::new(),
        sectors: Vec::new(),
        numbers: Vec::new(),
        run: Run::default(),
    }));
}

pub fn is_sector(m: Term, number: Term) -> Formula {
    number.at_least(0) & number.below(m * 4)
}

struct Tracer {
    m: Term,
    role: Role,
    /// For each `any_sector` that is under way, how many came before it in its run.
    nesting: Vec<usize>,
    sectors: Vec<Term>,
    numbers: Vec<Term>,
    run: Run,
}

#[derive(Default)]
struct Run {
    /// The answers to the first questions. All later ones get `true`.
    script: Vec<bool>,
    questions: Vec<Question>,
}

#[derive(Clone, Copy, PartialEq)]
enum Question {
    Comparison(Formula),
    SomeSector(Formula),
}

thread_local!(static TRACER: RefCell<Option<Tracer>> = const { RefCell::new(None) });

fn tracer<T>(action: impl FnOnce(&mut Tracer) -> T) -> T {
    TRACER.with_borrow_mut(|tracer| action(tracer.as_mut().expect("symbols are used within a trace")))
}

/// What the code returns, given the answers to its first questions.
fn explore<T: Returned>(code: &dyn Fn() -> T, mut script: Vec<bool>) -> T {
    let run = Run { script: script.clone(), questions: Vec::new() };
    let outer = tracer(|tracer| std::mem::replace(&mut tracer.run, run));
    let mut returned = code();
    let questions = tracer(|tracer| std::mem::replace(&mut tracer.run, outer)).questions;
    for place in (script.len()..questions.len()).rev() {
        script.resize(place, true);
        returned = T::either(questions[place], returned, explore(code, [&script[..], &[false]].concat()));
    }
    returned
}

trait Returned {
    fn either(question: Question, if_yes: Self, if_no: Self) -> Self;
}

impl Returned for Formula {
    fn either(question: Question, if_yes: Self, if_no: Self) -> Self {
        match (question, tracer(|tracer| matches!(tracer.role, Role::Premise))) {
            (Question::Comparison(holds), _) => holds.branch(if_yes, if_no),
            // A sector that fails the test does not show that all do, so "no" is never relied on.
            (Question::SomeSector(passes), true) => (passes & if_yes) | if_no,
            (Question::SomeSector(passes), false) => if_yes & (passes | if_no),
        }
    }
}

impl<const N: usize> Returned for [Term; N] {
    fn either(question: Question, if_yes: Self, if_no: Self) -> Self {
        let (Question::Comparison(holds) | Question::SomeSector(holds)) = question;
        std::array::from_fn(|place| holds.choose(if_yes[place], if_no[place]))
    }
}

impl Run {
    fn ask(&mut self, question: Question) -> bool {
        assert!(self.questions.len() < MOST_QUESTIONS, "the code loops on an unknown, and cannot be traced");
        self.questions.push(question);
        self.answer(self.questions.len() - 1)
    }

    fn answer(&self, place: usize) -> bool {
        self.script.get(place).copied().unwrap_or(true)
    }
}

fn compare(holds: Formula) -> bool {
    let question = Question::Comparison(holds);
    holds.as_constant().unwrap_or_else(|| {
        tracer(|Tracer { run, .. }| match run.questions.iter().position(|&earlier| earlier == question) {
            Some(place) => run.answer(place),
            None => run.ask(question),
        })
    })
}

impl Tracer {
    /// The sector to try. The searches of one run get different unknowns, which other runs use again.
    fn enter_search(&mut self) -> Option<Term> {
        self.nesting.push(self.run.questions.iter().filter(|asked| matches!(asked, Question::SomeSector(_))).count());
        match &self.role {
            Role::Claim(candidates) => candidates.get(self.nesting.len() - 1).copied(),
            Role::Premise => {
                let name = self.nesting.iter().fold("some".to_owned(), |name, earlier| format!("{name}_{earlier}"));
                let sector = Term::unknown(&name, Sort::EvenOrOdd);
                if !self.sectors.contains(&sector) {
                    self.sectors.push(sector);
                }
                Some(sector)
            }
        }
    }
}

/// An [`Integer`] that is a term.
#[derive(Clone, Copy)]
pub struct Symbol(pub Term);

fn computed(term: Term) -> Symbol {
    tracer(|Tracer { numbers, .. }| {
        if !numbers.contains(&term) {
            numbers.push(term);
        }
    });
    Symbol(term)
}

impl Integer for Symbol {
    fn min(self, other: Self) -> Self {
        Self(self.0.at_most(other.0).choose(self.0, other.0))
    }

    fn max(self, other: Self) -> Self {
        Self(self.0.at_least(other.0).choose(self.0, other.0))
    }

    fn raised(self, turn: Self) -> Self {
        computed(self.0.below(0).choose(self.0 + turn.0, self.0))
    }

    fn any_sector(m: Self, test: impl Fn(Self) -> bool) -> bool {
        assert!(m.0 == tracer(|tracer| tracer.m), "only the sectors of the granularity itself can be traced");
        let mut passes = Formula::from(false);
        // The formula of a scripted question is known from the run that first asked it.
        let is_new = tracer(|Tracer { run, .. }| run.questions.len() >= run.script.len());
        if is_new {
            if let Some(sector) = tracer(Tracer::enter_search) {
                passes = is_sector(m.0, sector) & explore(&|| test(Self(sector)).into(), Vec::new());
            }
            tracer(|tracer| tracer.nesting.pop());
        }
        tracer(|tracer| tracer.run.ask(Question::SomeSector(passes)))
    }
}

impl From<i32> for Symbol {
    fn from(number: i32) -> Self {
        Self(i64::from(number).into())
    }
}

macro_rules! operator {
    ($operator:ident, $method:ident) => {
        impl<Other: Into<Self>> $operator<Other> for Symbol {
            type Output = Self;

            fn $method(self, other: Other) -> Self {
                computed(self.0.$method(other.into().0))
            }
        }
    };
}

operator!(Add, add);
operator!(Sub, sub);
operator!(Mul, mul);
operator!(Rem, rem);

impl Neg for Symbol {
    type Output = Self;

    fn neg(self) -> Self {
        computed(-self.0)
    }
}

impl<Other: Into<Self> + Copy> PartialEq<Other> for Symbol {
    fn eq(&self, other: &Other) -> bool {
        compare(self.0.equals((*other).into().0))
    }
}

/// Each operator is one question, where `partial_cmp` would ask two.
impl<Other: Into<Self> + Copy> PartialOrd<Other> for Symbol {
    fn partial_cmp(&self, other: &Other) -> Option<Ordering> {
        Some(if self < other {
            Ordering::Less
        } else if self > other {
            Ordering::Greater
        } else {
            Ordering::Equal
        })
    }

    fn le(&self, other: &Other) -> bool {
        compare(self.0.at_most((*other).into().0))
    }

    fn ge(&self, other: &Other) -> bool {
        compare(self.0.at_least((*other).into().0))
    }

    fn lt(&self, other: &Other) -> bool {
        !self.ge(other)
    }

    fn gt(&self, other: &Other) -> bool {
        !self.le(other)
    }
}
