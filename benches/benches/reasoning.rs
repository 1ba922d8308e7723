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
        // The labels of a closed network, so that they have realistic shapes.
        let network = Workload { kind: Kind::Planted, m, nodes: 17, degree: 6 }.networks(1)?.remove(0);
        let Closure::Closed(closed) = close(&network, &Limits::default())? else {
            return Err("a planted network is consistent".into());
        };
        let mut row = SetRow::universal(network.m(), ROW)?;
        closed.labels().take(ROW).enumerate().try_for_each(|(place, (_, _, label))| row.set(place, &label))?;
        let mut group = criterion.benchmark_group(format!("kernel m={m}"));
        group.throughput(Throughput::Elements(ROW as u64));
        for mut kernel in Kernel::available(network.m())? {
            let (mut target, mut changed) = (row.clone(), Vec::new());
            group.bench_function(kernel.name(), |b| {
                b.iter(|| {
                    target.clone_from(&row);
                    kernel.revise(&mut target, 5, &row, &mut changed);
                });
            });
        }
        group.finish();
    }

    for threads in [1, 2] {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build()?;
        for workload in WORKLOADS.iter().filter(|workload| threads == 1 || !workload.is_search()) {
            let networks = workload.networks(1)?;
            let run = || networks.iter().map(|network| workload.run(network)).collect::<Result<Vec<bool>>>();
            criterion.bench_function(&format!("{workload}, threads = {threads}"), |b| b.iter(|| pool.install(run)));
        }
    }

    for m in [2, 4, 8] {
        let network = Workload { kind: Kind::Planted, m, nodes: 30, degree: 8 }.networks(1)?.remove(0);
        criterion.bench_function(&format!("realize planted, m = {m}, 30 nodes"), |b| {
            b.iter(|| realize(&network, &Limits::default(), 1))
        });
    }
    criterion.final_summary();
    Ok(())
}
