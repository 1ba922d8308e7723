//! The one parallel loop of this crate.
//!
//! Every distinct parallel iterator compiles rayon's scheduler again, and the main job waits for this
//! crate. So all work goes through one function that is not generic.

use rayon::prelude::*;
use std::sync::OnceLock;

/// The results of `work` for 0 to `count` − 1, in that order on any number of threads.
/// Each is a task of its own, so it should take at least some microseconds.
pub(crate) fn map<T: Send + Sync>(count: usize, work: &(dyn Fn(usize) -> T + Sync)) -> Vec<T> {
    let mut slots = Vec::new();
    slots.resize_with(count, OnceLock::new);
    run_each(count, &|place| {
        slots[place].get_or_init(|| work(place));
    });
    let mut results = Vec::with_capacity(count);
    for slot in slots {
        results.push(slot.into_inner().expect("every task has run"));
    }
    results
}

#[inline(never)]
fn run_each(count: usize, task: &(dyn Fn(usize) + Sync)) {
    (0..count).into_par_iter().with_max_len(1).for_each(task);
}
