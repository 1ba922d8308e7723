//! Scenes of points or dipoles. Their relations do not depend on the scale, so each scene is
//! multiplied up to whole numbers, which keeps it exact.

use super::checks::LARGEST_SCENE_MIB;
use super::frames::{Frame, Frames, Grouping};
use super::sink::Sink;
use crate::error::Fault;
use crate::poses::file::source::Source;
use crate::poses::file::table::Table;
use crate::poses::meaning::entry::Entry;
use crate::poses::meaning::layout::{Layout, Wanted};
use crate::poses::options::{Options, Subject};
use crate::poses::remarks::{Lack, Remarks};
use crate::poses::watch::Watch;
use crate::poses::write::figure::Figure;
use crate::{Error, Input};
use opra_calculi::{Kind, Object, Vector};
use opra_geom::{BigInt, Facing, Number, Pose};
use std::collections::HashSet;

/// Many different fractions would make every coordinate this long.
const DENOMINATOR_BITS: u64 = 1 << 14;

/// Reads every figure of an input: one for each of its scenes, or for each time if ids repeat.
/// O-points are read as a [`scene`](crate::scene).
///
/// A row without a position, or a second position of an object at one time, is an error here.
/// `log::read_figures` leaves it out with a warning, and lets the caller name the columns.
pub fn read(input: Input, kind: Kind) -> Result<Vec<Figure>, Error> {
    let file = input.name().to_owned();
    let (figures, remarks) = read_figures(input.into(), kind, &Options::default(), &Watch::default())?;
    match remarks.warnings.first() {
        Some(warning) => Err(Error::of(&file, format!("it cannot be read whole: {warning}"))),
        None => Ok(figures),
    }
}

/// Reads points or dipoles, exactly as their numbers are written. Their rows make figures as those
/// of poses make scenes. Headings are ignored, and longitude and latitude are refused.
///
/// ```
/// # #[cfg(feature = "tracks")] {
/// use opra_calculi::Kind;
/// use opra_formats::Input;
/// use opra_formats::log::{Options, Watch, read_figures};
///
/// let input = Input::from_bytes("example", "t;track_id;x_m;y_m\n1;A;0;0\n1;B;2,5;1\n2;A;0;1\n2;B;2;1\n")?;
/// let (figures, _) = read_figures(input.into(), Kind::Point, &Options::default(), &Watch::default())?;
/// assert_eq!(figures[1].name, "2");
/// assert_eq!(figures[1].lines(), ["A = (0, 1)", "B = (2, 1)"]);
/// # }
/// # Ok::<(), opra_formats::Error>(())
/// ```
pub fn read_figures(
    source: Source,
    kind: Kind,
    options: &Options,
    watch: &Watch,
) -> Result<(Vec<Figure>, Remarks), Error> {
    if kind == Kind::Oriented {
        return Err(Error::of(source.name(), "o-points are read as a scene"));
    }
    let frames = Frames::new(source.name(), options, watch.into())?;
    let mut sink = Figures { kind, frames, names: RowNames::default(), figures: Vec::new() };
    let mut remarks = source.read(options, LARGEST_SCENE_MIB, &mut sink)?;
    if sink.figures.is_empty() {
        return Err(Error::of(&sink.frames.file, sink.wanted().subject.empty_scene()));
    }
    sink.frames.remark(&mut remarks);
    Ok((sink.figures, remarks))
}

struct Figures {
    kind: Kind,
    frames: Frames,
    names: RowNames,
    figures: Vec<Figure>,
}

impl Sink for Figures {
    fn wanted(&self) -> Wanted {
        self.frames.wanted(if self.kind == Kind::Dipole { Subject::Dipoles } else { Subject::Points })
    }

    fn begin(&mut self, table: &Table, layout: &Layout) -> Result<(), String> {
        self.names = RowNames { are_labels: layout.label.is_some(), ..RowNames::default() };
        self.frames.begin(table, layout)
    }

    fn add(&mut self, entry: &Entry<'_>) -> Result<(), String> {
        self.names.add(entry);
        self.frames.add(entry)
    }

    fn leave_out(&mut self, lack: Lack, line: u64) -> Result<(), String> {
        self.frames.leave_out(lack, line)
    }

    fn end(&mut self, file: &str, layout: &Layout) -> Result<(), Error> {
        let grouping = self.grouping(file, layout)?;
        for mut frame in self.frames.cut(grouping)? {
            if grouping == Grouping::Whole && self.names.are_distinct() {
                frame.ids = std::mem::take(&mut self.names.written);
            }
            self.figures.push(figure(frame, self.kind).map_err(|fault| fault.in_file(file))?);
        }
        Ok(())
    }
}

impl Figures {
    /// A label that differs in every row names the rows. One that repeats is rather a class, such as `car`.
    fn grouping(&mut self, file: &str, layout: &Layout) -> Result<Grouping, Error> {
        if let Some(label) = layout.label {
            if self.names.are_distinct() {
                let label = layout.quoted(&[label]);
                self.frames.note = Some(format!("but no {label} repeats, so it names the rows, which are one scene"));
                return Ok(Grouping::Whole);
            }
            if let Some(line) = self.names.first_without_id {
                return Err(Error::at(file, line, layout.subject.missing_id()));
            }
        }
        self.frames.group(layout)
    }
}

/// What each row of a table is called if the table is one figure: its label or else its id, as it is written.
#[derive(Default)]
struct RowNames {
    are_labels: bool,
    written: Vec<String>,
    /// A row with a label may lack an id, as long as the labels name the rows.
    first_without_id: Option<u64>,
}

impl RowNames {
    fn add(&mut self, entry: &Entry<'_>) {
        let name = if self.are_labels { entry.label } else { entry.id };
        self.written.push(name.unwrap_or_default().to_owned());
        if entry.id.is_none() {
            self.first_without_id.get_or_insert(entry.line);
        }
    }

    /// Whether there are rows, and each has a name of its own.
    fn are_distinct(&self) -> bool {
        let mut seen = HashSet::new();
        !self.written.is_empty() && self.written.iter().all(|name| !name.is_empty() && seen.insert(name))
    }
}

fn figure(frame: Frame<'_>, kind: Kind) -> Result<Figure, Fault> {
    let scale = common_denominator(&frame)?;
    let whole = |number: &Number| (number.to_ratio() * &scale).to_integer();
    let vector = |x: &Number, y: &Number| Vector::of_integers(whole(x), whole(y));
    let mut objects = Vec::new();
    for row in frame.rows {
        let position = vector(&row.pose.x, &row.pose.y);
        objects.push(match &row.pose.facing {
            Facing::Vector(dx, dy) => Object { position, heading: vector(dx, dy) },
            _ => Object::point(position),
        });
    }
    Ok(Figure::new(&frame.name, kind, frame.ids, objects))
}

/// The least factor that makes every number of the frame whole.
fn common_denominator(frame: &Frame<'_>) -> Result<BigInt, Fault> {
    let mut scale = BigInt::from(1);
    for row in frame.rows {
        for number in numbers(&row.pose) {
            let scaled = number.to_ratio() * &scale;
            scale *= scaled.denom();
        }
        if scale.bits() > DENOMINATOR_BITS {
            let cause = format!("the numbers' common denominator is past the limit of {DENOMINATOR_BITS} bits");
            return Err(Fault::new(row.line, cause));
        }
    }
    Ok(scale)
}

fn numbers(pose: &Pose) -> Vec<&Number> {
    match &pose.facing {
        Facing::Vector(dx, dy) => vec![&pose.x, &pose.y, dx, dy],
        _ => vec![&pose.x, &pose.y],
    }
}
