//! Keeps a log's reports in a temporary file, and gives them back in order of time: an external merge sort.
//!
//! Rows are sorted a chunk at a time, and chunks that follow on from each other make one *run*.
//! A sorted log is one run; for any other, replaying merges the runs. So memory does not grow with
//! a sorted log, and by only a small buffer for each chunk of another.

use super::record::{Decoder, Record, peek_ticks};
use opra_track::Report;
use std::cmp::Reverse;
use std::collections::binary_heap::{BinaryHeap, PeekMut};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::ops::Range;
use std::sync::Mutex;
use tempfile::SpooledTempFile;

/// A log of less than this never reaches the disk.
const CHUNK_BYTES: usize = 1 << 20;
/// What the runs' buffers take together, as long as each stays between the least and the most.
const ALL_BUFFERS_BYTES: usize = 1 << 20;
const LEAST_BUFFER_BYTES: usize = 1 << 12;
const MOST_BUFFER_BYTES: usize = 1 << 16;

pub(super) struct Spool {
    /// Several replays may read it at once.
    file: Mutex<SpooledTempFile>,
    /// Where each run is in the file.
    runs: Vec<Range<u64>>,
    /// The time at which the last run ends.
    last_ticks: i128,
    /// The records that are not in the file yet.
    chunk: Vec<u8>,
    index: Vec<Indexed>,
}

/// A record of the chunk.
struct Indexed {
    ticks: i128,
    bytes: Range<u32>,
}

impl Spool {
    pub(super) fn new() -> Self {
        let file = Mutex::new(SpooledTempFile::new(CHUNK_BYTES));
        Self { file, runs: Vec::new(), last_ticks: i128::MIN, chunk: Vec::new(), index: Vec::new() }
    }

    #[inline]
    pub(super) fn push(&mut self, record: &Record<'_>) -> io::Result<()> {
        let start = self.chunk.len();
        record.encode(&mut self.chunk);
        self.index.push(Indexed { ticks: record.ticks, bytes: start as u32..self.chunk.len() as u32 });
        if self.chunk.len() > CHUNK_BYTES { self.flush() } else { Ok(()) }
    }

    /// Moves the chunk to the file. To be called after the last record too.
    pub(super) fn flush(&mut self) -> io::Result<()> {
        self.write_chunk_in_order()?;
        self.extend_runs();
        self.chunk.clear();
        self.index.clear();
        Ok(())
    }

    fn write_chunk_in_order(&mut self) -> io::Result<()> {
        let file = self.file.get_mut().map_err(|_| damaged())?;
        if self.index.is_sorted_by_key(|record| record.ticks) {
            return file.write_all(&self.chunk);
        }
        self.index.sort_by_key(|record| record.ticks);
        let mut sorted = Vec::with_capacity(self.chunk.len());
        for Indexed { bytes, .. } in &self.index {
            sorted.extend_from_slice(&self.chunk[bytes.start as usize..bytes.end as usize]);
        }
        file.write_all(&sorted)
    }

    /// The sorted chunk continues the last run if it starts no earlier than that ends, and else is a new one.
    fn extend_runs(&mut self) {
        let (Some(first), Some(last)) = (self.index.first(), self.index.last()) else { return };
        let start = self.runs.last().map_or(0, |run| run.end);
        let end = start + self.chunk.len() as u64;
        match self.runs.last_mut() {
            Some(run) if first.ticks >= self.last_ticks => run.end = end,
            _ => self.runs.push(start..end),
        }
        self.last_ticks = last.ticks;
    }

    /// The reports in order of time, and at one time in the order given. `numbers` renumbers the objects.
    pub(super) fn replay<'a>(&'a self, numbers: &'a [u32]) -> Replay<'a> {
        let read_size = (ALL_BUFFERS_BYTES / self.runs.len().max(1)).clamp(LEAST_BUFFER_BYTES, MOST_BUFFER_BYTES);
        let mut runs = Vec::new();
        for run in &self.runs {
            runs.push(Run { spool: self, in_file: run.clone(), buffer: Vec::new(), used: 0, read_size });
        }
        Replay { decoder: Decoder::new(numbers), runs, heads: BinaryHeap::new(), has_started: false }
    }
}

/// A run that is being replayed.
struct Run<'a> {
    spool: &'a Spool,
    /// What has not been read into the buffer yet.
    in_file: Range<u64>,
    buffer: Vec<u8>,
    /// How much of the buffer has been replayed.
    used: usize,
    read_size: usize,
}

impl Run<'_> {
    /// The time of the next record, which is then whole in the buffer. `None` at the end.
    #[inline(always)]
    fn next_ticks(&mut self) -> io::Result<Option<i128>> {
        loop {
            let ticks = peek_ticks(&self.buffer[self.used..]);
            if ticks.is_some() || self.in_file.is_empty() {
                return Ok(ticks);
            }
            self.refill()?;
        }
    }

    fn refill(&mut self) -> io::Result<()> {
        self.buffer.drain(..self.used);
        self.used = 0;
        let kept = self.buffer.len();
        let count = (self.in_file.end - self.in_file.start).min(self.read_size as u64);
        self.buffer.resize(kept + count as usize, 0);
        let mut file = self.spool.file.lock().map_err(|_| damaged())?;
        file.seek(SeekFrom::Start(self.in_file.start))?;
        self.in_file.start += count;
        file.read_exact(&mut self.buffer[kept..])
    }
}

/// The next record of a run. At one time the earlier run goes first, which keeps the order given.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Head {
    ticks: i128,
    run: usize,
}

/// The merge of the runs.
pub(super) struct Replay<'a> {
    decoder: Decoder<'a>,
    runs: Vec<Run<'a>>,
    /// One for each run that has more records, with the earliest on top.
    heads: BinaryHeap<Reverse<Head>>,
    /// The first heads are read on the first call of `next`, which can report an error.
    has_started: bool,
}

impl Replay<'_> {
    fn start(&mut self) -> io::Result<()> {
        self.has_started = true;
        for (place, run) in self.runs.iter_mut().enumerate() {
            if let Some(ticks) = run.next_ticks()? {
                self.heads.push(Reverse(Head { ticks, run: place }));
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn advance(&mut self) -> io::Result<Option<Report>> {
        if !self.has_started {
            self.start()?;
        }
        let Some(mut earliest) = self.heads.peek_mut() else { return Ok(None) };
        let run = &mut self.runs[earliest.0.run];
        let mut rest = &run.buffer[run.used..];
        let report = self.decoder.decode(&mut rest).ok_or_else(damaged)?;
        run.used = run.buffer.len() - rest.len();
        if let Some(ticks) = run.next_ticks()? {
            earliest.0.ticks = ticks;
        } else {
            PeekMut::pop(earliest);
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
