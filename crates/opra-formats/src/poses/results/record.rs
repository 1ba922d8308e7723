//! One report as bytes, for the spool. Numbers stay exact, and all are little-endian.
//!
//! | bytes | what |
//! | ---: | --- |
//! | 4 | the length of the rest |
//! | 16 | the ticks |
//! | 4 | the object |
//! | 4 | the kind of heading, its marks, whether it has a speed, the length of the time |
//! | | the time as text, the speed if any, x, y, and the heading's numbers |

use crate::poses::file::table::Marks;
use opra_geom::{BigRational, Facing, Number, Pose};
use opra_track::{Report, Time};

const LENGTH_BYTES: usize = 4;
const TICKS_BYTES: usize = 16;
const OBJECT_START: usize = LENGTH_BYTES + TICKS_BYTES;
const FLAGS_START: usize = OBJECT_START + size_of::<u32>();
const HEAD_BYTES: usize = FLAGS_START + 4;

// The kinds of heading.
const UNKNOWN: u8 = 0;
const VECTOR: u8 = 1;
const DEGREES: u8 = 2;
const COMPASS: u8 = 3;
const RADIANS: u8 = 4;

// The bits of the marks.
const FACES_MOTION: u8 = 1;
const AFTER_BREAK: u8 = 2;

/// A number is a decimal's digits and power. With this power, the digits are instead the length of
/// a fraction as text, which follows.
const FRACTION: i16 = i16::MIN;

/// A report, before it has a shared [`Time`] and its object's final number.
pub(super) struct Record<'a> {
    pub(super) object: u32,
    pub(super) ticks: i128,
    /// At most 255 bytes.
    pub(super) time: &'a str,
    pub(super) pose: &'a Pose,
    pub(super) speed: Option<f64>,
    pub(super) marks: Marks,
}

impl<'a> Record<'a> {
    /// The record that a report came from.
    pub(super) fn of(report: &'a Report) -> Self {
        Self {
            object: report.object,
            ticks: report.time.ticks(),
            time: report.time.text(),
            pose: &report.pose,
            speed: report.speed,
            marks: Marks { faces_motion: report.faces_motion, after_break: report.after_break },
        }
    }

    #[inline]
    pub(super) fn encode(&self, out: &mut Vec<u8>) {
        let kind = match self.pose.facing {
            Facing::Vector(..) => VECTOR,
            Facing::Degrees(_) => DEGREES,
            Facing::Compass(_) => COMPASS,
            Facing::Radians(_) => RADIANS,
            _ => UNKNOWN,
        };
        let marks = FACES_MOTION * u8::from(self.marks.faces_motion) + AFTER_BREAK * u8::from(self.marks.after_break);
        let start = out.len();
        // Parts of a fixed size are put together first, as each addition to `out` checks its room.
        let mut head = [0; HEAD_BYTES];
        head[LENGTH_BYTES..OBJECT_START].copy_from_slice(&self.ticks.to_le_bytes());
        head[OBJECT_START..FLAGS_START].copy_from_slice(&self.object.to_le_bytes());
        head[FLAGS_START..].copy_from_slice(&[kind, marks, self.speed.is_some().into(), self.time.len() as u8]);
        out.extend_from_slice(&head);
        out.extend_from_slice(self.time.as_bytes());
        if let Some(speed) = self.speed {
            out.extend_from_slice(&speed.to_le_bytes());
        }
        encode_number(&self.pose.x, out);
        encode_number(&self.pose.y, out);
        match &self.pose.facing {
            Facing::Vector(dx, dy) => {
                encode_number(dx, out);
                encode_number(dy, out);
            }
            Facing::Degrees(angle) | Facing::Compass(angle) | Facing::Radians(angle) => encode_number(angle, out),
            _ => {}
        }
        let length = (out.len() - start - LENGTH_BYTES) as u32;
        out[start..start + LENGTH_BYTES].copy_from_slice(&length.to_le_bytes());
    }
}

#[inline(always)]
fn encode_number(number: &Number, out: &mut Vec<u8>) {
    match number {
        Number::Decimal { digits, power } => {
            let mut bytes = [0; size_of::<i64>() + size_of::<i16>()];
            bytes[..size_of::<i64>()].copy_from_slice(&digits.to_le_bytes());
            bytes[size_of::<i64>()..].copy_from_slice(&power.to_le_bytes());
            out.extend_from_slice(&bytes);
        }
        Number::Ratio(ratio) => {
            let text = ratio.to_string();
            out.extend_from_slice(&(text.len() as i64).to_le_bytes());
            out.extend_from_slice(&FRACTION.to_le_bytes());
            out.extend_from_slice(text.as_bytes());
        }
    }
}

/// The ticks of the record that `bytes` start with, if they hold all of it.
#[inline(always)]
pub(super) fn peek_ticks(mut bytes: &[u8]) -> Option<i128> {
    let length = u32::from_le_bytes(take(&mut bytes)?);
    if bytes.len() < length as usize {
        return None;
    }
    Some(i128::from_le_bytes(take::<TICKS_BYTES>(&mut bytes)?))
}

/// Turns records into reports.
pub(super) struct Decoder<'a> {
    /// The final number of each object.
    numbers: &'a [u32],
    /// The time of the last report, which those of the same ticks share.
    time: Option<Time>,
}

impl<'a> Decoder<'a> {
    pub(super) fn new(numbers: &'a [u32]) -> Self {
        Self { numbers, time: None }
    }

    /// Takes a record off the start of `bytes`. `None` if it is damaged.
    #[inline(always)]
    pub(super) fn decode(&mut self, bytes: &mut &[u8]) -> Option<Report> {
        take::<LENGTH_BYTES>(bytes)?;
        let ticks = i128::from_le_bytes(take(bytes)?);
        let object = *self.numbers.get(u32::from_le_bytes(take(bytes)?) as usize)?;
        let [kind, marks, has_speed, time_length] = take(bytes)?;
        let time = bytes.split_off(..usize::from(time_length))?;
        if self.time.as_ref().is_none_or(|last| last.ticks() != ticks) {
            self.time = Some(Time::new(ticks, str::from_utf8(time).ok()?));
        }

        // The pose is filled in place, as moving its numbers one by one would take most of the time.
        let mut report = Report::new(object, self.time.clone()?, zero_pose(kind));
        report.speed = if has_speed != 0 { Some(f64::from_le_bytes(take(bytes)?)) } else { None };
        report.faces_motion = marks & FACES_MOTION != 0;
        report.after_break = marks & AFTER_BREAK != 0;
        decode_number(bytes, &mut report.pose.x)?;
        decode_number(bytes, &mut report.pose.y)?;
        match &mut report.pose.facing {
            Facing::Vector(dx, dy) => {
                decode_number(bytes, dx)?;
                decode_number(bytes, dy)?;
            }
            Facing::Degrees(angle) | Facing::Compass(angle) | Facing::Radians(angle) => decode_number(bytes, angle)?,
            _ => {}
        }
        Some(report)
    }
}

/// A pose with this kind of heading, whose numbers are all zero.
#[inline(always)]
fn zero_pose(kind: u8) -> Pose {
    let facing = match kind {
        VECTOR => Facing::Vector(0.into(), 0.into()),
        DEGREES => Facing::Degrees(0.into()),
        COMPASS => Facing::Compass(0.into()),
        RADIANS => Facing::Radians(0.into()),
        _ => Facing::Unknown,
    };
    Pose { x: 0.into(), y: 0.into(), facing }
}

#[inline(always)]
fn decode_number(bytes: &mut &[u8], number: &mut Number) -> Option<()> {
    let digits = i64::from_le_bytes(take(bytes)?);
    let power = i16::from_le_bytes(take(bytes)?);
    if power == FRACTION {
        *number = parse_fraction(bytes.split_off(..digits as usize)?)?.into();
    } else {
        *number = Number::Decimal { digits, power };
    }
    Some(())
}

#[cold]
fn parse_fraction(text: &[u8]) -> Option<BigRational> {
    str::from_utf8(text).ok()?.parse().ok()
}

#[inline(always)]
fn take<const N: usize>(bytes: &mut &[u8]) -> Option<[u8; N]> {
    bytes.split_off(..N)?.try_into().ok()
}
