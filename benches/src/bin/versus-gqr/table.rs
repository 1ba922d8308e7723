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
        cut.filter(|&cut| self.seconds > cut.into()).map_or(self, Self::cut_off)
    }
}

pub struct Comparison {
    pub gqr: Run,
    pub fastest: Run,
    pub avx2: Run,
}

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
    let (theirs, ours) = (sum(all, |one| one.gqr.seconds), sum(all, |one| one.fastest.seconds));
    let (fastest, avx2) = (ratio(all, |one| one.fastest.seconds), ratio(all, |one| one.avx2.seconds));
    if workload.is_search() {
        let count = |verdict| all.iter().filter(|one| one.fastest.verdict == verdict).count();
        let (yes, no, open) = (count(Some(true)), count(Some(false)), count(None));
        let open_there = all.iter().filter(|one| one.gqr.verdict.is_none()).count();
        format!(
            "| {workload} | {yes} / {no} | {theirs:.1} s | {open_there} | {ours:.3} s | {open} | {fastest} | {avx2} |"
        )
    } else {
        let (theirs, ours, whole) =
            (theirs / all.len() as f64, ours / all.len() as f64, ratio(all, |one| one.avx2.whole));
        format!("| {workload} | {theirs:.2} s | {:.1} ms | {fastest} | {avx2} | {whole} |", 1e3 * ours)
    }
}

fn sum(all: &[Comparison], time: Time) -> f64 {
    all.iter().map(time).sum()
}

/// The ratio of the sums, and the least and the greatest of one network.
fn ratio(all: &[Comparison], ours: Time) -> String {
    let each = all.iter().map(|one| one.gqr.seconds / ours(one));
    let (least, greatest) = (each.clone().fold(f64::INFINITY, f64::min), each.fold(0.0, f64::max));
    format!("{:.0}× ({least:.0}–{greatest:.0})", sum(all, |one| one.gqr.seconds) / sum(all, ours))
}
