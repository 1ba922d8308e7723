//! Whether the files of a log keep the same clock. Each is right by itself, so only together do they show
//! that one counts nanoseconds, or from another start.

use crate::poses::meaning::clock::TICKS_A_UNIT;
use crate::poses::remarks::shell_word;

/// The parts of a second that are each a thousand times finer than the one before.
const FINER_UNITS: [&str; 3] = ["ms", "us", "ns"];

/// The times of one file.
pub(super) struct Span {
    file: String,
    first: End,
    last: End,
    /// How many rows an object has on average.
    pub(super) rows_an_object: f64,
}

struct End {
    ticks: i128,
    shown: String,
}

impl End {
    fn set(&mut self, ticks: i128, shown: &str) {
        self.ticks = ticks;
        shown.clone_into(&mut self.shown);
    }

    fn units(&self) -> f64 {
        self.ticks as f64 / TICKS_A_UNIT as f64
    }
}

impl Span {
    pub(super) fn new(file: &str) -> Self {
        let end = |ticks: i128| End { ticks, shown: String::new() };
        Self { file: file.to_owned(), first: end(i128::MAX), last: end(i128::MIN), rows_an_object: 0.0 }
    }

    pub(super) fn file(&self) -> &str {
        &self.file
    }

    #[inline]
    pub(super) fn add(&mut self, ticks: i128, shown: &str) {
        if ticks < self.first.ticks {
            self.first.set(ticks, shown);
        }
        if ticks > self.last.ticks {
            self.last.set(ticks, shown);
        }
    }

    pub(super) fn has_several_times(&self) -> bool {
        self.first.ticks < self.last.ticks
    }

    fn length(&self) -> f64 {
        self.last.units() - self.first.units()
    }

    fn interval(&self) -> f64 {
        self.length() / (self.rows_an_object - 1.0)
    }

    fn words(&self) -> String {
        format!("{} runs from {} to {}", self.file, self.first.shown, self.last.shown)
    }
}

/// The unit that is about this many times finer than a second, if there is one.
fn finer_unit(ratio: f64) -> Option<&'static str> {
    let thousands = ratio.log10() / 3.0;
    let is_near = (thousands - thousands.round()).abs() < 1.0 / 3.0;
    FINER_UNITS.get((thousands.round() as usize).checked_sub(1)?).copied().filter(|_| is_near)
}

/// The two halves of a warning.
pub(super) struct Doubt {
    pub(super) what: &'static str,
    pub(super) why: String,
}

/// The doubt about two files whose clocks seem to differ, if there are such. `are_linked` says that
/// some object is in two files, as it is with a file for each day.
pub(super) fn doubt(spans: &mut Vec<Span>, are_linked: bool) -> Option<Doubt> {
    const APART: &str = "the objects of two files never share a time";
    spans.retain(|span| span.first.ticks <= span.last.ticks);
    spans.sort_by_key(|span| span.first.ticks);
    let (mut reaching, later) = spans.split_first()?;
    for span in later {
        let both = format!("{}, and {}", reaching.words(), span.words());
        let [coarse, fine] = if span.last.ticks > reaching.last.ticks { [reaching, span] } else { [span, reaching] };
        let advice = |unit: &str| {
            format!(
                "if the unit of {} is {unit}, give --time-unit {}",
                fine.file,
                shell_word(&format!("{}={unit}", fine.file))
            )
        };
        let gap = span.first.units() - reaching.last.units();
        if gap > 0.0 {
            let by_size = finer_unit(fine.last.units() / coarse.last.units());
            if let Some(unit) = by_size.filter(|_| gap > reaching.length()) {
                return Some(Doubt { what: APART, why: format!("{both}; {}", advice(unit)) });
            } else if !are_linked && gap > reaching.length().min(span.length()) {
                return Some(Doubt {
                    what: APART,
                    why: format!("{both}; they may differ in unit (--time-unit), start or time zone"),
                });
            }
        } else if let Some(unit) = finer_unit(fine.length() / coarse.length())
            && finer_unit(fine.interval() / coarse.interval()) == Some(unit)
        {
            return Some(Doubt {
                what: "the times of two files seem to differ in unit",
                why: format!("{both}; {}", advice(unit)),
            });
        }
        reaching = fine;
    }
    None
}
