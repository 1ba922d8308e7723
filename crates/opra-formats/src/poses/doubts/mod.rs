//! The third step: whether the data bears out what the columns were taken to mean.
//!
//! A doubt changes no pose. It becomes a warning that names the flag for the other reading, and is
//! raised only where that fits far better: real objects drift, reverse, stand still and step aside.
//!
//! | file | asks |
//! | --- | --- |
//! | `unused` | has a flag nothing to apply to? |
//! | `ids` | do the objects of this id jump, where those of another column do not? |
//! | `axes` | are x and y degrees, the corner of a box, or north and east? Are the times a clock's? |
//! | `headings` | do the objects move the way that they face, or by one of the `rivals` of the convention? |
//!
//! The last two look at a `sample` of the rows, and at the `motion` in it.

#[cfg(feature = "tracks")]
mod axes;
#[cfg(feature = "tracks")]
mod headings;
pub(super) mod ids;
#[cfg(feature = "tracks")]
mod motion;
#[cfg(feature = "tracks")]
mod rivals;
mod sample;
mod unused;

use super::file::table::{HeldRow, Table};
use super::meaning::entry::{Entry, Evidence};
use super::meaning::layout::{Layout, Wanted};
use super::options::{Options, Purpose, Subject};
use super::remarks::Remarks;
use crate::error::Fault;
use sample::Sample;

/// What speaks against the reading of one table.
pub(crate) struct Doubts {
    /// Those that the first rows raise.
    warnings: Vec<String>,
    unused_flags: Vec<String>,
    /// `None` where nobody can be warned, or there are no poses to doubt.
    sample: Option<Sample>,
    /// The format, or its `crs`, defines them.
    has_known_axes: bool,
}

impl Doubts {
    /// Fails if the first rows leave the objects unknown.
    pub(crate) fn new(
        table: &Table,
        layout: &Layout,
        rows: &[HeldRow],
        wanted: &Wanted,
        options: &Options,
    ) -> Result<Self, Fault> {
        let purpose = wanted.purpose;
        let of_ids = ids::doubt(table, layout, rows, purpose, options)?;
        let is_wanted = purpose != Purpose::Exact && layout.subject == Subject::Poses;
        let warnings = Vec::from_iter(of_ids.filter(|_| is_wanted));
        let sample = is_wanted.then(|| Sample::new(layout, rows));
        // Among several files, a flag may be meant for another.
        let is_alone = is_wanted && !wanted.is_one_of_several_files;
        let unused_flags = if is_alone { unused::warnings(table, layout, options) } else { Vec::new() };
        Ok(Self { warnings, unused_flags, sample, has_known_axes: table.fixed_format.is_some() || table.is_map })
    }

    #[inline]
    pub(crate) fn add(&mut self, entry: &Entry<'_>) {
        if let Some(sample) = &mut self.sample {
            sample.add(entry);
        }
    }

    /// To be called after the last row.
    pub(crate) fn remark(
        self,
        layout: &Layout,
        evidence: &Evidence,
        options: &Options,
        file: &str,
        remarks: &mut Remarks,
    ) {
        if let Some(angles) = layout.direction.angles() {
            let column = layout.quoted(&[angles.column]);
            if evidence.has_511 {
                let warning =
                    format!("511 in {column} is read as 151 degrees: with --compass it is an unknown heading");
                remarks.warn(file, &warning);
            }
            if evidence.has_wrapped_course {
                let note = format!("a negative {column} is read as 409.6 degrees more, as the US archive of AIS needs");
                remarks.note(file, &note);
            }
        }
        for warning in self.unused_flags.iter().chain(&self.warnings) {
            remarks.warn(file, warning);
        }
        #[cfg(feature = "tracks")]
        for warning in self.of_sample(layout, evidence, options) {
            remarks.warn(file, &warning);
        }
        // Only exact scenes and figures are read without the feature.
        #[cfg(not(feature = "tracks"))]
        let _ = options;
    }

    #[cfg(feature = "tracks")]
    fn of_sample(self, layout: &Layout, evidence: &Evidence, options: &Options) -> Vec<String> {
        let Some(sample) = self.sample else { return Vec::new() };
        let sample = sample.in_order();
        // The motion of objects that are mixed up says nothing about their headings.
        let points = if self.warnings.is_empty() { &sample.points[..] } else { &[] };
        let motion = motion::Motion::of(points, layout.place.is_on_earth);
        let mut warnings = Vec::new();
        if !self.has_known_axes {
            warnings.extend(axes::doubts(&sample, &motion, layout, options));
        }
        warnings.extend(headings::doubt(&sample.points, &motion, layout, evidence, options));
        warnings
    }
}
