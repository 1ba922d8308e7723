//! Tells a closure what a watch has counted, for the forms of export that take one.

use opra_relation::Watch;
use std::io::{self, Write};

/// A writer that looks at the watch before each write. So the closure runs on the caller's thread.
pub(super) struct Telling<'a> {
    out: &'a mut dyn Write,
    watch: &'a Watch,
    progress: &'a dyn Fn(u64),
    told: u64,
}

impl<'a> Telling<'a> {
    pub(super) fn new(out: &'a mut dyn Write, watch: &'a Watch, progress: &'a dyn Fn(u64)) -> Self {
        Self { out, watch, progress, told: 0 }
    }
}

impl Write for Telling<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.watch.steps() != self.told {
            self.told = self.watch.steps();
            (self.progress)(self.told);
        }
        self.out.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}
