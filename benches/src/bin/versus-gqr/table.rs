//! The measurements, and the tables of `docs/performance.md`.

use opra_benches::Workload;

/// One side's work on one network.
#[derive(Clone, Copy)]
pub struct Run {
    /// Whether the network passed. `None` if the run was cut off.
    pub verdict: Option<bool>,
    /// The time spent reasoning.
    pub seconds: f64,
    /// The same with starting, reading and printing, where that is measured.
    pub whole: f64,
}

impl Run {
    pub fn cut_off(cut: u32) -> Self {
        Self { verdict: None, seconds: cut.into(), whole: cut.into() }
    }

    /// A run that ended after the cut counts as cut off.
    pub fn cut_at(self, cut: Option<u32>) -> Self {
        match cut {
            Some(cut) if self.seconds > cut.into() => Self::cut_off(cut),
            _ => self,
        }
    }
}

/// One network in GQR, here with the fastest kernel, and here with AVX2.
pub struct Comparison {
    pub gqr: Run,
    pub fastest: Run,
    pub avx2: Run,
}

/// Picks one of the times that were measured.
type Time = fn(&Comparison) -> f64;

pub fn heading(workload: &Workload) -> &'static str {
    if workload.is_search() {
        "| networks | yes / no | GQR | open in GQR | here | open here | ratio | AVX2 alone |\n\
         | --- | ---: | ---: | ---: | ---: | ---: | ---: | ---: |"
    } else {
        "| networks | GQR | here | ratio | AVX2 alone | AVX2, whole process |\n\
         | --- | ---: | ---: | ---: | ---: | ---: |"
    }
}

/// Times are sums for search, and means for closure.
pub fn row(workload: &Workload, all: &[Comparison]) -> String {
    let theirs = sum(all, |one| one.gqr.seconds);
    let ours = sum(all, |one| one.fastest.seconds);
    let fastest = ratio(all, |one| one.fastest.seconds);
    let avx2 = ratio(all, |one| one.avx2.seconds);
    if workload.is_search() {
        let count = |verdict| all.iter().filter(|one| one.fastest.verdict == verdict).count();
        let yes = count(Some(true));
        let no = count(Some(false));
        let open = count(None);
        let open_there = all.iter().filter(|one| one.gqr.verdict.is_none()).count();
        format!(
            "| {workload} | {yes} / {no} | {theirs:.1} s | {open_there} | {ours:.3} s | {open} | {fastest} | {avx2} |"
        )
    } else {
        let their_seconds = theirs / all.len() as f64;
        let our_milliseconds = 1e3 * (ours / all.len() as f64);
        let whole = ratio(all, |one| one.avx2.whole);
        format!("| {workload} | {their_seconds:.2} s | {our_milliseconds:.1} ms | {fastest} | {avx2} | {whole} |")
    }
}

fn sum(all: &[Comparison], time: Time) -> f64 {
    all.iter().map(time).sum()
}

/// The ratio of the sums, and the least and the greatest of one network.
fn ratio(all: &[Comparison], ours: Time) -> String {
    let each = all.iter().map(|one| one.gqr.seconds / ours(one));
    let least = each.clone().fold(f64::INFINITY, f64::min);
    let greatest = each.fold(0.0, f64::max);
    format!("{:.0}× ({least:.0}–{greatest:.0})", sum(all, |one| one.gqr.seconds) / sum(all, ours))
}
