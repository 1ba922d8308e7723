//! Long work counts its steps on a watch, and ends when that asks it to.

use opra_formats::table::{self, Export};
use opra_formats::{Format, Input};
use opra_reason::Limits;
use opra_relation::{Granularity, Triple, Watch};
use std::cell::RefCell;
use std::io::ErrorKind;
use std::sync::atomic::Ordering;
use validator::audit::{self, audit_file, audit_table_watched};
use validator::every_m::{obligations, prove_all};
use validator::{Options, validate, validate_watched};

fn m(m: u32) -> Granularity {
    Granularity::new(m).unwrap()
}

fn stopped() -> Watch {
    let watch = Watch::default();
    watch.request_stop();
    watch
}

fn exported(granularity: u32) -> Input {
    let mut text = Vec::new();
    Export::new(m(granularity), false).unwrap().write_watched(Format::Csv, &mut text, &Watch::default()).unwrap();
    Input::from_bytes("table", text).unwrap()
}

#[test]
fn a_validation_counts_its_triples_and_can_be_stopped_midway() {
    let mut options = Options::default();
    options.samples = 10;
    let watch = Watch::default();
    let stops_at_the_end = |triple: Triple| {
        if watch.steps() == options.triples(m(1)) as u64 {
            watch.request_stop();
        }
        opra_core::opra(triple)
    };
    assert!(validate(m(1), &stops_at_the_end, &options).unwrap().passed());
    assert_eq!(options.progress.load(Ordering::Relaxed), 8000);

    let outcome = validate_watched(m(1), &stops_at_the_end, &options, &watch);
    assert!(matches!(outcome, Err(validator::Error::Stopped)));
    assert_eq!(watch.steps(), 8000);
}

#[test]
fn a_stopped_proof_for_every_m_proves_nothing() {
    let lemmas = &obligations()[..2];
    let watch = Watch::default();
    assert!(prove_all(lemmas, &watch).iter().all(|outcome| outcome.proved));
    assert_eq!(watch.steps(), 2);
    assert!(prove_all(lemmas, &stopped()).iter().all(|outcome| !outcome.proved));
}

#[test]
fn an_export_counts_its_rows_in_both_forms() {
    let export = Export::new(m(3), false).unwrap();
    let watch = Watch::default();
    export.write_watched(Format::Gqr, &mut std::io::sink(), &watch).unwrap();
    assert_eq!(watch.steps(), export.rows());

    let told = RefCell::new(Vec::new());
    export.write(Format::Gqr, &mut std::io::sink(), &|rows| told.borrow_mut().push(rows)).unwrap();
    assert_eq!(told.into_inner(), [16_384, export.rows()]);
}

#[test]
fn a_stopped_export_leaves_no_table() {
    let folder = tempfile::tempdir().unwrap();
    let error = Export::new(m(1), false).unwrap().write_gqr_folder_watched(folder.path(), &stopped()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Interrupted);
    assert_eq!(std::fs::read_dir(folder.path().join("opra1/calculus")).unwrap().count(), 0);
    assert!(!folder.path().join("opra1.spec").exists());
}

#[test]
fn an_audit_of_a_table_counts_its_rows_and_can_be_stopped() {
    let (_, table) = table::read(exported(1), None).unwrap();
    let watch = Watch::default();
    assert!(audit_table_watched(&table, &watch).unwrap().passed);
    assert_eq!(watch.steps(), 400);
    assert!(matches!(audit_table_watched(&table, &stopped()), Err(audit::Error::Stopped)));

    let limits = Limits::default();
    limits.stop.store(true, Ordering::Relaxed);
    assert!(matches!(audit_file(exported(1), None, None, &limits), Err(audit::Error::Stopped)));
}

#[cfg(unix)]
#[test]
fn a_stop_does_not_wait_for_a_silent_program() {
    use std::time::Duration;
    let mut options = audit::ExecOptions::default();
    options.timeout = Duration::from_secs(100);
    let watch = Watch::default();
    let outcome = std::thread::scope(|scope| {
        scope.spawn(|| {
            std::thread::sleep(Duration::from_millis(100));
            watch.request_stop();
        });
        audit::audit_program_watched(m(1), "sleep 100", &options, &watch)
    });
    assert!(matches!(outcome, Err(audit::Error::Stopped)));
}
