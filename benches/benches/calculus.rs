//! The predicate, composition, the table, witnesses and a whole validation.

use criterion::{Criterion, Throughput};
use opra_benches::Result;
use opra_core::CompositionTable;
use opra_formats::{Format, table::Export};
use opra_geom::Oracle;
use opra_relation::{Granularity, Triple};
use std::hint::black_box;
use validator::{Options, Reference, validate};

fn main() -> Result<()> {
    let mut criterion = Criterion::default().sample_size(10).configure_from_args();
    for m in [2, 4, 8] {
        let m = Granularity::new(m)?;
        let (ab, bc) = (m.apart(1, 3), m.apart(5, 1));
        let triples: Vec<Triple> = m.relations().flat_map(|ac| Triple::new(ab, bc, ac)).collect();
        let admitted: Vec<Triple> = triples.iter().copied().filter(|&triple| opra_core::opra(triple)).collect();
        let (oracle, export) = (Oracle::new(m)?, Export::new(m, false)?);
        let mut group = criterion.benchmark_group(format!("m={m}"));

        group.throughput(Throughput::Elements(m.relation_count()));
        group.bench_function("predicate", |b| {
            b.iter(|| black_box(&triples).iter().filter(|&&triple| opra_core::opra(triple)).count())
        });
        group.bench_function("literal predicate", |b| {
            b.iter(|| black_box(&triples).iter().filter(|&&triple| opra_core::literal::opra(triple)).count())
        });
        group.bench_function("composition", |b| {
            b.iter(|| m.relations().for_each(|bc| drop(black_box(opra_core::compose(ab, bc)))))
        });

        group.throughput(Throughput::Elements(admitted.len() as u64));
        let holds = |&&triple: &&Triple| {
            oracle.witness(triple, opra_core::corners(triple)).is_some_and(|witness| witness.classify() == triple)
        };
        group.bench_function("witness on a known shape", |b| {
            b.iter(|| black_box(&admitted).iter().filter(holds).count())
        });
        group.bench_function("witness from scratch", |b| {
            b.iter(|| admitted.iter().filter_map(|&triple| opra_geom::witness(triple)).count())
        });

        group.throughput(Throughput::Elements(m.relation_count().pow(2)));
        group.bench_function("table", |b| b.iter(|| CompositionTable::new(m).map(|table| table.entries().count())));
        group.bench_function("table as text", |b| b.iter(|| export.write(Format::Gqr, &mut std::io::sink(), &|_| ())));
        group.throughput(Throughput::Elements(m.relation_count().pow(3)));
        group.bench_function("validation", |b| b.iter(|| validate(m, &Reference::new(m), &Options::default())));
        group.finish();
    }
    criterion.final_summary();
    Ok(())
}
