//! Keeps a log's reports in a temporary file, and gives them back in order of time.
//!
//! Rows are sorted a chunk at a time, and chunks that follow on from each other make one *run*.
//! A sorted log is one run; for any other, replaying merges the runs. So memory does not grow with
//! a sorted log, and by only a small buffer for each chunk of another.

use opra_geom::{BigRational, Facing, Number, Pose};
use opra_track::{Report, Time};
use std::cmp::Reverse;
use std::collections::binary_heap::{BinaryHeap, PeekMut};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::ops::Range;
use std::sync::Mutex;
use tempfile::SpooledTempFile;

/// A log of less than this never reaches the disk.
const CHUNK_BYTES: usize = 1 << 20;
/// What the runs' buffers take together, unless that would make each less than the least.
const BUFFER_BYTES: usize = 1 << 20;
const BUFFER_SIZES: Range<usize> = 1 << 12..1 << 16;
/// A record starts with its length, and its ticks.
const LENGTH: usize = 4;
const TICKS: usize = 16;

/// A report, before it has a shared [`Time`] and its object's final number.
pub(super) struct Row<'a> {
    pub(super) object: u32,
    pub(super) ticks: i128,
    /// At most 255 bytes.
    pub(super) time: &'a str,
    pub(super) pose: &'a Pose,
    pub(super) speed: Option<f64>,
    pub(super) faces_motion: bool,
}

pub(super) struct Spool {
    file: Mutex<SpooledTempFile>,
    runs: Vec<Range<u64>>,
    last_ticks: i128,
    chunk: Vec<u8>,
    /// The ticks of each record of the chunk, and its place.
    index: Vec<(i128, Range<u32>)>,
}

impl Spool {
    pub(super) fn new() -> Self {
        let file = Mutex::new(SpooledTempFile::new(CHUNK_BYTES));
        Self { file, runs: Vec::new(), last_ticks: i128::MIN, chunk: Vec::new(), index: Vec::new() }
    }

    #[inline]
    pub(super) fn push(&mut self, row: &Row<'_>) -> io::Result<()> {
        let start = self.chunk.len();
        encode(row, &mut self.chunk);
        self.index.push((row.ticks, start as u32..self.chunk.len() as u32));
        if self.chunk.len() > CHUNK_BYTES { self.flush() } else { Ok(()) }
    }

    /// To be called after the last row.
    pub(super) fn flush(&mut self) -> io::Result<()> {
        let file = self.file.get_mut().map_err(|_| damaged())?;
        if self.index.is_sorted_by_key(|(ticks, _)| *ticks) {
            file.write_all(&self.chunk)?;
        } else {
            self.index.sort_by_key(|(ticks, _)| *ticks);
            let records = self.index.iter().map(|(_, place)| &self.chunk[place.start as usize..place.end as usize]);
            file.write_all(&records.collect::<Vec<_>>().concat())?;
        }
        if let (Some((first, _)), Some((last, _))) = (self.index.first(), self.index.last()) {
            let start = self.runs.last().map_or(0, |run| run.end);
            let follows_on = self.runs.pop_if(|_| *first >= self.last_ticks);
            self.runs.push(follows_on.map_or(start, |run| run.start)..start + self.chunk.len() as u64);
            self.last_ticks = *last;
        }
        self.chunk.clear();
        self.index.clear();
        Ok(())
    }

    /// The reports in order of time, and at one time in the order given. `numbers` renumbers the objects.
    pub(super) fn replay<'a>(&'a self, numbers: &'a [u32]) -> Replay<'a> {
        let size = (BUFFER_BYTES / self.runs.len().max(1)).clamp(BUFFER_SIZES.start, BUFFER_SIZES.end);
        let runs =
            self.runs.iter().map(|rest| Run { rest: rest.clone(), buffer: Vec::new(), place: 0, size }).collect();
        Replay { spool: self, numbers, runs, heads: None, time: None }
    }
}

struct Run {
    /// What is still in the file.
    rest: Range<u64>,
    buffer: Vec<u8>,
    place: usize,
    size: usize,
}

impl Run {
    /// Whether there is another record, which is then whole in the buffer.
    #[inline(always)]
    fn has_next(&mut self, spool: &Spool) -> io::Result<bool> {
        loop {
            let mut bytes = Bytes(&self.buffer[self.place..]);
            match bytes.take().map(u32::from_le_bytes) {
                Some(length) if bytes.0.len() >= TICKS.max(length as usize) => return Ok(true),
                _ if self.rest.is_empty() => return Ok(false),
                _ => self.refill(spool)?,
            }
        }
    }

    /// The time of the record that [`has_next`](Self::has_next) has found.
    #[inline(always)]
    fn ticks(&self) -> i128 {
        Bytes(&self.buffer[self.place + LENGTH..]).take().map_or(0, i128::from_le_bytes)
    }

    fn refill(&mut self, spool: &Spool) -> io::Result<()> {
        self.buffer.drain(..std::mem::take(&mut self.place));
        let (kept, count) = (self.buffer.len(), (self.rest.end - self.rest.start).min(self.size as u64));
        self.buffer.resize(kept + count as usize, 0);
        let mut file = spool.file.lock().map_err(|_| damaged())?;
        file.seek(SeekFrom::Start(self.rest.start))?;
        self.rest.start += count;
        file.read_exact(&mut self.buffer[kept..])
    }
}

pub(super) struct Replay<'a> {
    spool: &'a Spool,
    numbers: &'a [u32],
    runs: Vec<Run>,
    /// The next ticks of each run that has more, once they have been read.
    heads: Option<BinaryHeap<Reverse<(i128, usize)>>>,
    time: Option<Time>,
}

impl Replay<'_> {
    #[inline(always)]
    fn advance(&mut self) -> io::Result<Option<Report>> {
        if self.heads.is_none() {
            let heads = self.heads.insert(BinaryHeap::new());
            for (place, run) in self.runs.iter_mut().enumerate() {
                heads.extend(run.has_next(self.spool)?.then(|| Reverse((run.ticks(), place))));
            }
        }
        let Some(mut head) = self.heads.as_mut().and_then(BinaryHeap::peek_mut) else { return Ok(None) };
        let run = &mut self.runs[head.0.1];
        let mut bytes = Bytes(&run.buffer[run.place + LENGTH + TICKS..]);
        let report = decode(&mut bytes, head.0.0, self.numbers, &mut self.time).ok_or_else(damaged)?;
        run.place = run.buffer.len() - bytes.0.len();
        if run.has_next(self.spool)? {
            head.0.0 = run.ticks();
        } else {
            PeekMut::pop(head);
        }
        Ok(Some(report))
    }
}

impl Iterator for Replay<'_> {
    type Item = io::Result<Report>;

    fn next(&mut self) -> Option<Self::Item> {
        self.advance().transpose()
    }
}

fn damaged() -> io::Error {
    io::Error::other("the temporary file of the log is damaged")
}

#[inline]
fn encode(row: &Row<'_>, out: &mut Vec<u8>) {
    let (kind, numbers) = match &row.pose.facing {
        Facing::Vector(dx, dy) => (1, [Some(dx), Some(dy)]),
        Facing::Degrees(angle) => (2, [Some(angle), None]),
        Facing::Compass(angle) => (3, [Some(angle), None]),
        Facing::Radians(angle) => (4, [Some(angle), None]),
        _ => (0, [None; 2]),
    };
    let start = out.len();
    out.extend_from_slice(&[0; LENGTH]);
    out.extend_from_slice(&row.ticks.to_le_bytes());
    out.extend_from_slice(&row.object.to_le_bytes());
    out.extend_from_slice(&[kind, row.faces_motion.into(), row.speed.is_some().into(), row.time.len() as u8]);
    out.extend_from_slice(row.time.as_bytes());
    row.speed.into_iter().for_each(|speed| out.extend_from_slice(&speed.to_le_bytes()));
    encode_number(&row.pose.x, out);
    encode_number(&row.pose.y, out);
    for number in numbers.into_iter().flatten() {
        encode_number(number, out);
    }
    let length = (out.len() - start - LENGTH) as u32;
    out[start..][..LENGTH].copy_from_slice(&length.to_le_bytes());
}

/// In place of a decimal's power: the digits are the length of a fraction as text, which follows.
const FRACTION: i16 = i16::MIN;

#[inline(always)]
fn encode_number(number: &Number, out: &mut Vec<u8>) {
    let push = |digits: i64, power: i16, out: &mut Vec<u8>| {
        out.extend_from_slice(&digits.to_le_bytes());
        out.extend_from_slice(&power.to_le_bytes());
    };
    match number {
        Number::Decimal { digits, power } => push(*digits, *power, out),
        Number::Ratio(ratio) => {
            let text = ratio.to_string();
            push(text.len() as i64, FRACTION, out);
            out.extend_from_slice(text.as_bytes());
        }
    }
}

/// Fills the pose in place, as moving its numbers one by one would take most of the time.
#[inline(always)]
fn decode(bytes: &mut Bytes<'_>, ticks: i128, numbers: &[u32], time: &mut Option<Time>) -> Option<Report> {
    let object = *numbers.get(u32::from_le_bytes(bytes.take()?) as usize)?;
    let [kind, faces_motion, has_speed, length] = bytes.take()?;
    let text = bytes.0.split_off(..usize::from(length))?;
    if time.as_ref().is_none_or(|time| time.ticks() != ticks) {
        *time = Some(Time::new(ticks, str::from_utf8(text).ok()?));
    }
    let zero = || Number::from(0);
    let facing = match kind {
        1 => Facing::Vector(zero(), zero()),
        2 => Facing::Degrees(zero()),
        3 => Facing::Compass(zero()),
        4 => Facing::Radians(zero()),
        _ => Facing::Unknown,
    };
    let mut report = Report::new(object, time.clone()?, Pose { x: zero(), y: zero(), facing });
    report.speed = if has_speed == 1 { Some(f64::from_le_bytes(bytes.take()?)) } else { None };
    report.faces_motion = faces_motion == 1;
    bytes.read(&mut report.pose.x)?;
    bytes.read(&mut report.pose.y)?;
    match &mut report.pose.facing {
        Facing::Vector(dx, dy) => bytes.read(dx).and_then(|()| bytes.read(dy))?,
        Facing::Degrees(angle) | Facing::Compass(angle) | Facing::Radians(angle) => bytes.read(angle)?,
        _ => {}
    }
    Some(report)
}

struct Bytes<'a>(&'a [u8]);

impl Bytes<'_> {
    #[inline]
    fn take<const N: usize>(&mut self) -> Option<[u8; N]> {
        self.0.split_off(..N)?.try_into().ok()
    }

    #[inline(always)]
    fn read(&mut self, number: &mut Number) -> Option<()> {
        match (i64::from_le_bytes(self.take()?), i16::from_le_bytes(self.take()?)) {
            (length, FRACTION) => *number = self.fraction(length as usize)?.into(),
            (digits, power) => *number = Number::Decimal { digits, power },
        }
        Some(())
    }

    #[cold]
    fn fraction(&mut self, length: usize) -> Option<BigRational> {
        str::from_utf8(self.0.split_off(..length)?).ok()?.parse().ok()
    }
}
