//! A cap on exact arithmetic, for a caller whose numbers come from a stranger.
//!
//! A few digits can put a vector so near to a ray that its side takes minutes to find. The cap belongs
//! to the thread, so that it reaches through any classifier. Effort is counted in operations on words.

use num_bigint::BigInt;
use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;

#[derive(Clone, Copy)]
enum Effort {
    Free,
    Left(u64),
    /// From here on, arithmetic returns stand-ins, and [`with_effort`] throws the result away.
    Spent,
}

/// A root of unity by its power and its order, and the bits of its cosine and sine.
type Root = [u64; 3];

thread_local! {
    static EFFORT: Cell<Effort> = const { Cell::new(Effort::Free) };
    /// The roots that have been paid for under the present cap.
    static ROOTS: RefCell<BTreeMap<Root, (BigInt, BigInt)>> = const { RefCell::new(BTreeMap::new()) };
}

/// Lifts the cap, even if the work panics.
struct Capped;

impl Drop for Capped {
    fn drop(&mut self) {
        EFFORT.set(Effort::Free);
        ROOTS.take();
    }
}

/// The result of `work` and the effort that its cyclotomic numbers took, unless that is more than `most`.
/// The work has to stay on this thread, keep none of its numbers, and set no cap of its own.
pub fn with_effort<T>(most: u64, work: impl FnOnce() -> T) -> Option<(T, u64)> {
    let _capped = Capped;
    EFFORT.set(Effort::Left(most));
    let result = work();
    if let Effort::Left(left) = EFFORT.get() { Some((result, most - left)) } else { None }
}

/// Whether there is effort left for this cost, which is worked out only under a cap.
#[inline]
pub(super) fn affords(cost: impl FnOnce() -> Option<u64>) -> bool {
    let left = match EFFORT.get() {
        Effort::Free => return true,
        Effort::Left(left) => cost().and_then(|cost| left.checked_sub(cost)),
        Effort::Spent => None,
    };
    EFFORT.set(left.map_or(Effort::Spent, Effort::Left));
    left.is_some()
}

/// The cosine and sine that `evaluate` gives for a root, if there is effort left. A large drawing needs
/// the same few roots again and again, so under a cap each is worked out and paid for only once.
pub(super) fn root(
    root: impl FnOnce() -> Option<Root>,
    cost: impl FnOnce() -> Option<u64>,
    evaluate: impl FnOnce() -> (BigInt, BigInt),
) -> Option<(BigInt, BigInt)> {
    let Some(root) = matches!(EFFORT.get(), Effort::Left(_)).then(root).flatten() else {
        return affords(cost).then(evaluate);
    };
    ROOTS.with_borrow_mut(|roots| {
        if !roots.contains_key(&root) && !affords(cost) {
            return None;
        }
        Some(roots.entry(root).or_insert_with(evaluate).clone())
    })
}
