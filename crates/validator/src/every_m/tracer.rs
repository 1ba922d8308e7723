//! Runs code on unknowns, and so turns it into a formula.
//!
//! Where the code compares unknowns, or searches for a sector, it needs a `bool`. It then asks the
//! tracer a *question*. The code is run once for each way in which its questions could be answered,
//! possible or not, and the formula is the tree of those runs.
//!
//! A loop asks nothing. Its body is explored once, with an unknown for the counter, and what comes of it
//! is a list of the *visits* that the code makes, each with the condition under which it does.
//!
//! The code cannot carry the tracer along, so that belongs to the thread.

use super::logic::{Formula, Sort, Term};
use opra_core::generic::Relation;
use std::cell::RefCell;
use std::ops::Range;

/// A loop that ends only by a comparison of unknowns would have runs of every length.
const MOST_QUESTIONS: usize = 200;

/// How a formula is used. That decides what stands for "some sector" where the code searches for one.
pub enum Role {
    /// A new unknown does. If the code returns true, the formula holds for some value of it.
    Premise,
    /// One of these does, by the depth of nesting. If the formula holds, the code returns true.
    Claim { candidates: Vec<Term> },
}

impl Role {
    /// A claim about code that does not search.
    pub const PLAIN_CLAIM: Self = Self::Claim { candidates: Vec::new() };
}

/// What the code does, as terms and formulas.
pub struct Trace {
    pub returns_true: Formula,
    /// The new unknowns. They have to be assumed to be sectors.
    pub sectors: Vec<Term>,
    /// Every number that any run computes.
    pub numbers: Vec<Number>,
}

/// What code with loops does.
pub struct LoopTrace {
    /// Each call that the code makes to its visitor is exactly one of these, at one value of its counters.
    pub visits: Vec<Visit>,
    pub numbers: Vec<Number>,
}

/// A number that the code computes.
#[derive(Clone, Copy, PartialEq)]
pub struct Number {
    pub value: Term,
    /// That the counters of the loops around it are within their ranges.
    pub in_range: Formula,
}

/// A call of the visitor.
pub struct Visit {
    /// The loops around the call, from the outermost.
    pub loops: Vec<Loop>,
    /// That their counters are within their ranges, and the comparisons on the way lead to this call.
    pub when: Formula,
    pub ac: Relation<Term>,
    pub corners: Option<[Term; 3]>,
}

#[derive(Clone)]
pub struct Loop {
    /// An unknown with this name. Loops of one depth share it, as no visit is within two of them.
    pub counter: Term,
    pub name: String,
    pub range: Range<Term>,
}

/// `m` is the granularity, which has to be positive.
pub fn trace(m: Term, role: Role, code: &dyn Fn() -> bool) -> Trace {
    Tracer::start(m, role);
    let returns_true = explore_test(code);
    let Tracer { sectors, numbers, .. } = Tracer::finish();
    Trace { returns_true, sectors, numbers }
}

/// For code whose visitor calls [`note_visit`].
pub fn trace_loops(m: Term, code: &dyn Fn()) -> LoopTrace {
    Tracer::start(m, Role::PLAIN_CLAIM);
    let visits = explore_visits(code);
    LoopTrace { visits, numbers: Tracer::finish().numbers }
}

/// The numbers that the code returns, for use as candidates.
pub fn results<const N: usize>(m: Term, code: &dyn Fn() -> [Term; N]) -> [Term; N] {
    Tracer::start(m, Role::PLAIN_CLAIM);
    let results = explore(code, &[]);
    Tracer::finish();
    results
}

/// Whether a whole number is one of 0 to 4m − 1.
pub fn is_sector(m: Term, number: Term) -> Formula {
    number.at_least(0) & number.below(m * 4)
}

/// Notes a number that the code has computed, so that it can be shown to fit a machine word.
pub fn note_number(value: Term) {
    with_tracer(|tracer| push_if_new(&mut tracer.numbers, Number { value, in_range: tracer.in_range }));
}

pub fn note_visit(ac: Relation<Term>, corners: Option<[Term; 3]>) {
    with_tracer(|tracer| tracer.run.visits.push(Visit { loops: Vec::new(), when: true.into(), ac, corners }));
}

/// Adds to this run the visits of a loop's body, for any counter within the range.
pub fn repeat(range: Range<Term>, body: &dyn Fn(Term)) {
    let (depth, outer_in_range) = with_tracer(|tracer| (tracer.loop_depth, tracer.in_range));
    let name = format!("counter_{depth}");
    let counter = Term::unknown(&name, Sort::EvenOrOdd);
    let in_range = counter.at_least(range.start) & counter.below(range.end);

    with_tracer(|tracer| (tracer.loop_depth, tracer.in_range) = (depth + 1, outer_in_range & in_range));
    let visits = explore_visits(&|| body(counter));
    with_tracer(|tracer| (tracer.loop_depth, tracer.in_range) = (depth, outer_in_range));

    for mut visit in visits {
        visit.loops.insert(0, Loop { counter, name: name.clone(), range: range.clone() });
        visit.when = in_range & visit.when;
        with_tracer(|tracer| tracer.run.visits.push(visit));
    }
}

/// The answer, in this run, to whether a comparison holds.
pub fn compare(holds: Formula) -> bool {
    match holds.as_constant() {
        Some(answer) => answer,
        None => with_tracer(|tracer| tracer.run.ask_once(Question::Comparison(holds))),
    }
}

/// The answer, in this run, to whether some sector of `m` passes a test.
pub fn search(m: Term, test: &dyn Fn(Term) -> bool) -> bool {
    assert!(m == with_tracer(|tracer| tracer.m), "only the sectors of the granularity itself can be traced");
    let mut passes = Formula::from(false);
    // The formula of a scripted question is known from the run that first asked it, and is not used again.
    if !with_tracer(|tracer| tracer.run.next_is_scripted()) {
        if let Some(sector) = with_tracer(Tracer::enter_search) {
            passes = is_sector(m, sector) & explore_test(&|| test(sector));
        }
        with_tracer(Tracer::leave_search);
    }
    with_tracer(|tracer| tracer.run.ask(Question::SomeSector(passes)))
}

#[derive(Clone, Copy, PartialEq)]
enum Question {
    /// Whether this holds.
    Comparison(Formula),
    /// Whether some sector passes a test. The formula says that the one sector that is tried passes it.
    SomeSector(Formula),
}

/// One run of the code.
#[derive(Default)]
struct Run {
    /// The answers to the first questions. All later ones get "yes".
    script: Vec<bool>,
    /// Those asked so far.
    questions: Vec<Question>,
    visits: Vec<Visit>,
}

impl Run {
    fn ask(&mut self, question: Question) -> bool {
        assert!(self.questions.len() < MOST_QUESTIONS, "the code loops on an unknown, and cannot be traced");
        self.questions.push(question);
        self.answer(self.questions.len() - 1)
    }

    /// A question that this run has asked before gets the same answer.
    fn ask_once(&mut self, question: Question) -> bool {
        match self.questions.iter().position(|&earlier| earlier == question) {
            Some(place) => self.answer(place),
            None => self.ask(question),
        }
    }

    fn answer(&self, place: usize) -> bool {
        self.script.get(place).copied().unwrap_or(true)
    }

    fn next_is_scripted(&self) -> bool {
        self.questions.len() < self.script.len()
    }

    fn searches_so_far(&self) -> usize {
        self.questions.iter().filter(|question| matches!(question, Question::SomeSector(_))).count()
    }
}

/// Where a test returns true.
fn explore_test(test: &dyn Fn() -> bool) -> Formula {
    explore(&|| Formula::from(test()), &[])
}

fn explore_visits(code: &dyn Fn()) -> Vec<Visit> {
    let visits_of_one_run = || {
        code();
        with_tracer(|tracer| std::mem::take(&mut tracer.run.visits))
    };
    explore(&visits_of_one_run, &[])
}

/// What the code returns, over all runs that begin with these answers.
fn explore<T: Returned>(code: &dyn Fn() -> T, script: &[bool]) -> T {
    // The test of a search, or the body of a loop, is explored in the middle of another run, which is set aside meanwhile.
    let run = Run { script: script.to_vec(), ..Run::default() };
    let outer_run = with_tracer(|tracer| std::mem::replace(&mut tracer.run, run));
    let mut returned = code();
    let Run { questions, visits, .. } = with_tracer(|tracer| std::mem::replace(&mut tracer.run, outer_run));
    assert!(visits.is_empty(), "the code makes a visit within a search, and cannot be traced");

    // That run said "yes" to every question after the script. From the last to the first, try "no" instead.
    for place in (script.len()..questions.len()).rev() {
        let mut other_script = script.to_vec();
        other_script.resize(place, true);
        other_script.push(false);
        let if_no = explore(code, &other_script);
        returned = T::either(questions[place], returned, if_no);
    }
    returned
}

/// What traced code can return.
trait Returned {
    /// Joins what it returns after each answer to a question.
    fn either(question: Question, if_yes: Self, if_no: Self) -> Self;
}

impl Returned for Formula {
    fn either(question: Question, if_yes: Self, if_no: Self) -> Self {
        let is_premise = with_tracer(|tracer| matches!(tracer.role, Role::Premise));
        match question {
            Question::Comparison(holds) => holds.branch(if_yes, if_no),
            // That the tried sector fails does not show that all do. So a premise always allows for "no",
            Question::SomeSector(passes) if is_premise => (passes & if_yes) | if_no,
            // and a claim has to hold for "yes" in any case, and for "no" too unless its candidate passes.
            Question::SomeSector(passes) => if_yes & (passes | if_no),
        }
    }
}

impl<const N: usize> Returned for [Term; N] {
    fn either(question: Question, if_yes: Self, if_no: Self) -> Self {
        let (Question::Comparison(holds) | Question::SomeSector(holds)) = question;
        std::array::from_fn(|place| holds.choose(if_yes[place], if_no[place]))
    }
}

impl Returned for Vec<Visit> {
    fn either(question: Question, if_yes: Self, if_no: Self) -> Self {
        let Question::Comparison(holds) = question else { panic!("code that visits and searches cannot be traced") };
        let mut visits = Vec::new();
        for (is_answer, after_answer) in [(holds, if_yes), (!holds, if_no)] {
            visits.extend(after_answer.into_iter().map(|visit| Visit { when: is_answer & visit.when, ..visit }));
        }
        visits
    }
}

struct Tracer {
    m: Term,
    role: Role,
    run: Run,
    /// For each search that is under way, from the outermost, how many came before it in its run.
    nesting: Vec<usize>,
    /// How many loops are under way, and that their counters are within their ranges.
    loop_depth: usize,
    in_range: Formula,
    /// As in [`Trace`].
    sectors: Vec<Term>,
    numbers: Vec<Number>,
}

thread_local!(static TRACER: RefCell<Option<Tracer>> = const { RefCell::new(None) });

fn with_tracer<T>(action: impl FnOnce(&mut Tracer) -> T) -> T {
    TRACER.with_borrow_mut(|tracer| action(tracer.as_mut().expect("symbols are used within a trace")))
}

impl Tracer {
    fn start(m: Term, role: Role) {
        TRACER.set(Some(Self {
            m,
            role,
            run: Run::default(),
            nesting: Vec::new(),
            loop_depth: 0,
            in_range: true.into(),
            sectors: Vec::new(),
            numbers: Vec::new(),
        }));
    }

    fn finish() -> Self {
        TRACER.take().expect("traces are not nested")
    }

    /// The sector to try, unless a claim has no whole candidate for it.
    fn enter_search(&mut self) -> Option<Term> {
        let depth = self.nesting.len();
        self.nesting.push(self.run.searches_so_far());
        match &self.role {
            Role::Claim { candidates } => candidates.get(depth).copied().filter(|candidate| !candidate.is_real()),
            Role::Premise => Some(self.unknown_for_search()),
        }
    }

    fn leave_search(&mut self) {
        self.nesting.pop();
    }

    /// It is named after its nesting, as in `some_0_1`. So the searches of one run get different unknowns,
    /// which other runs use again.
    fn unknown_for_search(&mut self) -> Term {
        let mut name = "some".to_owned();
        for earlier_searches in &self.nesting {
            name += &format!("_{earlier_searches}");
        }
        let sector = Term::unknown(&name, Sort::EvenOrOdd);
        push_if_new(&mut self.sectors, sector);
        sector
    }
}

fn push_if_new<T: PartialEq>(items: &mut Vec<T>, item: T) {
    if !items.contains(&item) {
        items.push(item);
    }
}
