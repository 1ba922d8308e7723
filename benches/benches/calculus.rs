//! The predicate, composition, the table, witnesses and a whole validation.

use criterion::measurement::WallTime;
use criterion::{BenchmarkGroup, Criterion, Throughput};
use opra_benches::Result;
use opra_core::CompositionTable;
use opra_formats::{Format, table::Export};
use opra_geom::Oracle;
use opra_relation::{BaseRelation, Granularity, Triple};
use std::hint::black_box;
use validator::{Options, Reference, validate};

type Group<'a> = BenchmarkGroup<'a, WallTime>;

fn main() -> Result<()> {
    let mut criterion = Criterion::default().sample_size(10).configure_from_args();
    for m in [2, 4, 8] {
        let m = Granularity::new(m)?;
        // One entry of the table, with every relation as its third.
        let ab = m.apart(1, 3);
        let bc = m.apart(5, 1);
        let triples: Vec<Triple> = m.relations().flat_map(|ac| Triple::new(ab, bc, ac)).collect();

        let mut group = criterion.benchmark_group(format!("m={m}"));
        predicates(&mut group, &triples);
        composition(&mut group, ab);
        witnesses(&mut group, m, &triples)?;
        whole_table(&mut group, m)?;
        group.finish();
    }
    criterion.final_summary();
    Ok(())
}

fn predicates(group: &mut Group<'_>, triples: &[Triple]) {
    group.throughput(Throughput::Elements(triples.len() as u64));
    group.bench_function("predicate", |b| {
        b.iter(|| black_box(triples).iter().filter(|&&triple| opra_core::opra(triple)).count())
    });
    group.bench_function("literal predicate", |b| {
        b.iter(|| black_box(triples).iter().filter(|&&triple| opra_core::literal::opra(triple)).count())
    });
}

/// One row of the table.
fn composition(group: &mut Group<'_>, ab: BaseRelation) {
    let row: Vec<BaseRelation> = ab.m().relations().collect();
    group.throughput(Throughput::Elements(row.len() as u64));
    group.bench_function("composition", |b| {
        b.iter(|| {
            for &bc in &row {
                drop(black_box(opra_core::compose(ab, bc)));
            }
        })
    });
}

fn witnesses(group: &mut Group<'_>, m: Granularity, triples: &[Triple]) -> Result<()> {
    let admitted: Vec<Triple> = triples.iter().copied().filter(|&triple| opra_core::opra(triple)).collect();
    let oracle = Oracle::new(m)?;
    let has_witness = |triple: Triple| {
        oracle.witness(triple, opra_core::corners(triple)).is_some_and(|witness| witness.classify() == triple)
    };
    group.throughput(Throughput::Elements(admitted.len() as u64));
    group.bench_function("witness on a known shape", |b| {
        b.iter(|| black_box(&admitted).iter().filter(|&&triple| has_witness(triple)).count())
    });
    group.bench_function("witness from scratch", |b| {
        b.iter(|| admitted.iter().filter_map(|&triple| opra_geom::witness(triple)).count())
    });
    Ok(())
}

fn whole_table(group: &mut Group<'_>, m: Granularity) -> Result<()> {
    let export = Export::new(m, false)?;
    group.throughput(Throughput::Elements(m.relation_count().pow(2)));
    group.bench_function("table", |b| b.iter(|| CompositionTable::new(m).map(|table| table.entries().count())));
    group.bench_function("table as text", |b| b.iter(|| export.write(Format::Gqr, &mut std::io::sink(), &|_| ())));
    group.throughput(Throughput::Elements(m.relation_count().pow(3)));
    group.bench_function("validation", |b| b.iter(|| validate(m, &Reference::new(m), &Options::default())));
    Ok(())
}
