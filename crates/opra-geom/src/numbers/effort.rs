//! A cap on exact arithmetic, for a caller whose numbers come from a stranger.
//!
//! A few digits can put a vector so near to a ray that its side takes minutes to find. The cap belongs
//! to the thread, so that it reaches through any classifier. Effort is counted in operations on words.

use std::cell::Cell;

#[derive(Clone, Copy)]
enum Effort {
    Free,
    Left(u64),
    /// From here on, arithmetic returns stand-ins, and [`with_effort`] throws the result away.
    Spent,
}

thread_local!(static EFFORT: Cell<Effort> = const { Cell::new(Effort::Free) });

/// Lifts the cap, even if the work panics.
struct Capped;

impl Drop for Capped {
    fn drop(&mut self) {
        EFFORT.set(Effort::Free);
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
