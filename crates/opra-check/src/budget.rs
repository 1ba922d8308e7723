//! The work and the memory that a check may take, so that a short file cannot keep the checker busy for long.
//!
//! Work is counted, not timed, in operations on words. Each *item* of a certificate or a network earns
//! some, and all the certificates of a file share a reserve. A budget can only refuse: nothing here
//! makes a claim pass.

use crate::format::{Case, Claim, Conclusion, Deduction, Inference, Number, Point, Step};
use opra_relation::{Network, RelationSet};
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64};

const RESERVE: u64 = 1 << 29;
const WORK_AN_ITEM: u64 = 1 << 17;
/// An item takes about 16 bytes of JSON, which hold so many bits of a number.
const BITS_AN_ITEM: u64 = 50;
/// A constraint earns as so many items, for classifying its pair, and so many passes over its set.
const ITEMS_A_CONSTRAINT: usize = 4;
const PASSES_A_CONSTRAINT: u64 = 16;
const USUAL_MEMORY: u64 = 1 << 30;

const TOO_MUCH_WORK: &str = "the check is past its limit of work, which grows with the sizes of the files";

/// What the check of one certificate may take. Clones draw on the same account.
#[derive(Clone, Debug)]
pub struct Budget(Arc<Account>);

#[derive(Debug)]
struct Account {
    earned: AtomicU64,
    reserve: Arc<AtomicU64>,
    memory: u64,
    is_out_of_work: AtomicBool,
    is_out_of_memory: AtomicBool,
}

impl Default for Budget {
    /// The usual work, and 1 GiB.
    fn default() -> Self {
        Self::new(USUAL_MEMORY)
    }
}

impl Budget {
    /// The usual work, and so many bytes for labels and suppositions.
    pub fn new(memory: u64) -> Self {
        Self::sharing(Arc::new(RESERVE.into()), memory)
    }

    /// Any amount of work, and so many bytes.
    pub fn patient(memory: u64) -> Self {
        Self::sharing(Arc::new(u64::MAX.into()), memory)
    }

    /// A budget for another certificate of the same file. The two share their reserve of work.
    pub fn for_another(&self) -> Self {
        Self::sharing(self.0.reserve.clone(), self.0.memory)
    }

    fn sharing(reserve: Arc<AtomicU64>, memory: u64) -> Self {
        let (is_out_of_work, is_out_of_memory) = Default::default();
        Self(Arc::new(Account { earned: 0.into(), reserve, memory, is_out_of_work, is_out_of_memory }))
    }

    /// Adds the work that a claim earns, and so many further items.
    #[doc(hidden)]
    pub fn earn_for(&self, claim: &Claim, further_items: usize) {
        self.earn(WORK_AN_ITEM * (items(claim) + further_items as u64));
    }

    /// Adds the work that a claim and its network earn. At a large m, even an empty set is long.
    pub(crate) fn earn_in(&self, claim: &Claim, network: &Network) {
        self.earn_for(claim, network.nodes().len() + ITEMS_A_CONSTRAINT * network.constraints().len());
        if let Some(any) = network.constraints().first() {
            self.earn(items(claim) * 2 * any.relations.words().len() as u64);
        }
        for constraint in network.constraints().iter().filter(|constraint| !constraint.relations.is_universal()) {
            self.earn(PASSES_A_CONSTRAINT * work_of_a_pass(&constraint.relations));
        }
    }

    pub(crate) fn earn(&self, work: u64) {
        self.0.earned.fetch_add(work, Relaxed);
    }

    /// Pays for work that is about to be done. After one failure, every payment fails.
    #[doc(hidden)]
    pub fn spend(&self, work: u64) -> Result<(), String> {
        let earned = self.0.earned.load(Relaxed);
        self.0.earned.store(earned.saturating_sub(work), Relaxed);
        if work > earned {
            let wanted = work - earned;
            let had = self.0.reserve.fetch_update(Relaxed, Relaxed, |left| Some(left.saturating_sub(wanted)));
            if had.is_ok_and(|had| had < wanted) {
                self.0.is_out_of_work.store(true, Relaxed);
            }
        }
        self.require_kept()
    }

    /// Does exact arithmetic, as far as the budget goes.
    #[doc(hidden)]
    pub fn calculate<T>(&self, work: impl FnOnce() -> T) -> Result<T, String> {
        let left = self.0.earned.load(Relaxed).saturating_add(self.0.reserve.load(Relaxed));
        let Some((result, effort)) = opra_geom::with_effort(left, work) else {
            self.0.reserve.store(0, Relaxed);
            self.0.is_out_of_work.store(true, Relaxed);
            return Err(TOO_MUCH_WORK.into());
        };
        self.spend(effort)?;
        Ok(result)
    }

    /// Fails if so many bytes may not be held at once.
    #[doc(hidden)]
    pub fn hold(&self, bytes: u64) -> Result<(), String> {
        if bytes > self.0.memory {
            self.0.is_out_of_memory.store(true, Relaxed);
        }
        self.require_kept()
    }

    /// Fails if a limit has been passed. Whatever was worked out since then means nothing.
    pub(crate) fn require_kept(&self) -> Result<(), String> {
        if self.0.is_out_of_work.load(Relaxed) {
            Err(TOO_MUCH_WORK.into())
        } else if self.0.is_out_of_memory.load(Relaxed) {
            Err(format!("the check is past its limit of {} MiB of memory", self.0.memory >> 20))
        } else {
            Ok(())
        }
    }
}

/// The work of going through the members of a set.
pub(crate) fn work_of_a_pass(set: &RelationSet) -> u64 {
    (set.words().len() + 8 * set.len()) as u64
}

fn items(claim: &Claim) -> u64 {
    match claim {
        Claim::Nothing => 0,
        Claim::Realizable(points) | Claim::Objects(points) => points.iter().map(items_of_point).sum(),
        Claim::Inconsistent { steps, .. } => steps.iter().map(items_of_step).sum(),
        Claim::Cases(steps) => steps.iter().map(items_of_case).sum(),
        Claim::Inference(inference) => items_of_inference(inference),
    }
}

fn items_of_number(Number(number): &Number) -> u64 {
    1 + number.bits() / BITS_AN_ITEM
}

fn items_of_point(point: &Point) -> u64 {
    1 + point.position.iter().chain(&point.heading).map(|(length, ..)| items_of_number(length)).sum::<u64>()
}

fn items_of_step(step: &Step) -> u64 {
    1 + match step {
        Step::Assume { literals, .. } => literals.iter().map(|literal| 1 + literal.relations.0.len() as u64).sum(),
        Step::Cases { ranges, .. } => 1 + ranges.len() as u64,
        Step::Sum(multiples) => multiples.iter().map(|(multiplier, _)| 1 + items_of_number(multiplier)).sum(),
        _ => 0,
    }
}

fn items_of_case(step: &Case) -> u64 {
    2 + match step {
        Case::Suppose { relations, .. } => relations.len() as u64,
        Case::Refute { certificate, .. } => 4 + certificate.nodes.len() as u64 + items(&certificate.claim),
    }
}

fn items_of_inference(Inference { conclusion, steps, drawings }: &Inference) -> u64 {
    let of_step = |step: &Deduction| match step {
        Deduction::Revise(_) => 1,
        Deduction::Exclude(exclusion) => 4 + 2 * exclusion.premises.len() as u64 + items(&exclusion.refutation.claim),
    };
    let of_conclusion = match conclusion {
        Conclusion::Labels(labels) => labels.iter().map(|label| 2 + label.shown.len() as u64).sum(),
        _ => 1,
    };
    of_conclusion + steps.iter().map(of_step).sum::<u64>() + drawings.iter().flatten().map(items_of_point).sum::<u64>()
}
