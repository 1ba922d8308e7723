//! Each kernel, and closure, search and realization on the workloads.

use criterion::{Criterion, Throughput};
use opra_benches::{Kind, Result, WORKLOADS, Workload};
use opra_core::kernel::{Kernel, SetRow};
use opra_reason::{Closure, Limits, close, realize};

/// Labels in the row that a kernel composes with. It fills whole vectors at every m below.
const ROW: usize = 64;

fn main() -> Result<()> {
    let mut criterion = Criterion::default().sample_size(10).configure_from_args();
    for m in [2, 4, 8, 16] {
        kernels(&mut criterion, m)?;
    }
    for threads in [1, 2] {
        workloads(&mut criterion, threads)?;
    }
    for m in [2, 4, 8] {
        realization(&mut criterion, m)?;
    }
    criterion.final_summary();
    Ok(())
}

fn kernels(criterion: &mut Criterion, m: u32) -> Result<()> {
    // The labels of a closed network, so that they have realistic shapes.
    let network = Workload { kind: Kind::Planted, m, nodes: 17, degree: 6 }.networks(1)?.remove(0);
    let Closure::Closed(closed) = close(&network, &Limits::default())? else {
        return Err("a planted network is consistent".into());
    };
    let mut row = SetRow::universal(network.m(), ROW)?;
    for (place, (_, _, label)) in closed.labels().take(ROW).enumerate() {
        row.set(place, &label)?;
    }

    let mut group = criterion.benchmark_group(format!("kernel m={m}"));
    group.throughput(Throughput::Elements(ROW as u64));
    for mut kernel in Kernel::available(network.m())? {
        let mut target = row.clone();
        let mut changed = Vec::new();
        group.bench_function(kernel.name(), |b| {
            b.iter(|| {
                target.clone_from(&row);
                kernel.revise(&mut target, 5, &row, &mut changed);
            });
        });
    }
    group.finish();
    Ok(())
}

/// Closure is timed on any number of threads, and search on one.
fn workloads(criterion: &mut Criterion, threads: usize) -> Result<()> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build()?;
    for workload in WORKLOADS.iter().filter(|workload| threads == 1 || !workload.is_search()) {
        let networks = workload.networks(1)?;
        let run = || networks.iter().map(|network| workload.run(network)).collect::<Result<Vec<bool>>>();
        criterion.bench_function(&format!("{workload}, threads = {threads}"), |b| b.iter(|| pool.install(run)));
    }
    Ok(())
}

fn realization(criterion: &mut Criterion, m: u32) -> Result<()> {
    let network = Workload { kind: Kind::Planted, m, nodes: 30, degree: 8 }.networks(1)?.remove(0);
    criterion.bench_function(&format!("realize planted, m = {m}, 30 nodes"), |b| {
        b.iter(|| realize(&network, &Limits::default(), 1))
    });
    Ok(())
}
