//! Plants a fault in the real source of generic code, without editing it.
//!
//! The code is run on a number that knows from where each of its operations is called. At one such place
//! the result is one too small, or the loop ends one round early.

use opra_core::generic::{Counter, Integer};
use std::cell::{Cell, RefCell};
use std::cmp::Ordering;
use std::collections::BTreeSet;
use std::ops::{Add, Mul, Neg, Range, Rem, Sub};
use std::panic::Location;

/// An operation and where it is called. The operators of `a + b - c` all start in one column.
pub type Site = (&'static Location<'static>, &'static str);

thread_local! {
    /// Where the fault is.
    pub static PLANTED: Cell<Option<Site>> = const { Cell::new(None) };
    /// Every site that has been reached.
    pub static REACHED: RefCell<BTreeSet<Site>> = const { RefCell::new(BTreeSet::new()) };
}

#[derive(Clone, Copy)]
pub struct Faulty<N>(pub N);

#[track_caller]
fn result<N: Integer>(operation: &'static str, right: N) -> Faulty<N> {
    let site = (Location::caller(), operation);
    REACHED.with_borrow_mut(|reached| reached.insert(site));
    Faulty(if PLANTED.get() == Some(site) { right - 1 } else { right })
}

impl<N: Integer> Integer for Faulty<N> {
    #[track_caller]
    fn min(self, other: Self) -> Self {
        result("min", self.0.min(other.0))
    }

    #[track_caller]
    fn max(self, other: Self) -> Self {
        result("max", self.0.max(other.0))
    }

    #[track_caller]
    fn raised(self, turn: Self) -> Self {
        result("raised", self.0.raised(turn.0))
    }

    fn any_sector(m: Self, test: impl Fn(Self) -> bool) -> bool {
        N::any_sector(m.0, |sector| test(Self(sector)))
    }
}

impl<N: Counter> Counter for Faulty<N> {
    #[track_caller]
    fn for_each(range: Range<Self>, body: impl Fn(Self)) {
        N::for_each(range.start.0..result("for_each", range.end.0).0, |counter| body(Self(counter)));
    }
}

impl<N: Integer> From<i32> for Faulty<N> {
    fn from(number: i32) -> Self {
        Self(number.into())
    }
}

macro_rules! faulty {
    ($operator:ident, $method:ident) => {
        impl<N: Integer, Other: Into<Self>> $operator<Other> for Faulty<N> {
            type Output = Self;

            #[track_caller]
            fn $method(self, other: Other) -> Self {
                result(stringify!($method), self.0.$method(other.into().0))
            }
        }
    };
}

faulty!(Add, add);
faulty!(Sub, sub);
faulty!(Mul, mul);
faulty!(Rem, rem);

impl<N: Integer> Neg for Faulty<N> {
    type Output = Self;

    #[track_caller]
    fn neg(self) -> Self {
        result("neg", -self.0)
    }
}

impl<N: Integer, Other: Into<Self> + Copy> PartialEq<Other> for Faulty<N> {
    fn eq(&self, other: &Other) -> bool {
        self.0 == (*other).into().0
    }
}

impl<N: Integer, Other: Into<Self> + Copy> PartialOrd<Other> for Faulty<N> {
    fn partial_cmp(&self, other: &Other) -> Option<Ordering> {
        self.0.partial_cmp(&(*other).into().0)
    }
}
