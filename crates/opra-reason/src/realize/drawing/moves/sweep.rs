//! The heading that most weight is in favour of, found in one sweep around the circle.

use super::turn::{Span, Turn};
use std::num::Wrapping;

/// Spans of headings, each with a weight.
#[derive(Default)]
pub(super) struct Sweep {
    /// An angle in the high half and a change of weight in the low, so that they sort as numbers.
    events: Vec<u64>,
    /// The weight just before the angle 0.
    at_zero: i32,
}

/// A span of headings that all have one weight.
#[derive(Clone, Copy)]
pub(super) struct Cell {
    pub(super) weight: i32,
    pub(super) span: Span,
}

impl Sweep {
    pub(super) fn clear(&mut self) {
        self.events.clear();
        self.at_zero = 0;
    }

    /// Favours the headings from which `direction` lies within the span.
    #[inline]
    pub(super) fn favour(&mut self, direction: Turn, span: Span, weight: i32) {
        if span.is_whole() {
            self.at_zero += weight;
            return;
        }
        let end = direction - span.start;
        let start = end - Wrapping(span.width);
        self.at_zero += if start > end { weight } else { 0 };
        self.events.push(u64::from(start.0) << 32 | u64::from(weight as u32));
        self.events.push(u64::from(end.0) << 32 | u64::from(-weight as u32));
    }

    /// The heaviest cell that is at least so wide, and of several the widest.
    #[inline]
    pub(super) fn best(&mut self, least_width: u32) -> Cell {
        self.events.sort_unstable();
        let Some(&last) = self.events.last() else { return Cell { weight: self.at_zero, span: Span::WHOLE } };
        let mut best = Cell { weight: -1, span: Span::WHOLE };
        let mut start = Wrapping((last >> 32) as u32);
        let mut weight = self.at_zero;
        for &event in &self.events {
            let end = Wrapping((event >> 32) as u32);
            let width = (end - start).0;
            if width >= least_width && (weight, width) > (best.weight, best.span.width) {
                best = Cell { weight, span: Span { start, width } };
            }
            weight += event as i32;
            start = end;
        }
        best
    }
}
