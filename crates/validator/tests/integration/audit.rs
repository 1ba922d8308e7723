//! Audits of tables: ours in every format, damaged ones, and those in another convention.

use opra_core::{compose, converse};
use opra_formats::table::{self, Export};
use opra_formats::{Format, Input};
use opra_relation::Parts::{Apart, Same};
use opra_relation::{BaseRelation, Granularity};
use validator::audit::{Audit, Kind, audit_table};

fn m(m: u32) -> Granularity {
    Granularity::new(m).unwrap()
}

fn export(granularity: u32, format: Format) -> String {
    let mut text = Vec::new();
    Export::new(m(granularity), false).unwrap().write(format, &mut text, &|_| ()).unwrap();
    String::from_utf8(text).unwrap()
}

fn audit(text: &str) -> Audit {
    audit_table(&table::read(Input::from_bytes("table", text).unwrap(), None).unwrap().1).unwrap()
}

fn kinds(audit: &Audit) -> Vec<Kind> {
    audit.findings.iter().map(|finding| finding.kind).collect()
}

/// The table as someone writes it who names operands and results differently.
fn renamed(operand: fn(BaseRelation) -> BaseRelation, result: fn(BaseRelation) -> BaseRelation) -> String {
    let row = |ab, bc| {
        let names: Vec<String> = compose(ab, bc).unwrap().iter().map(|ac| result(ac).to_string()).collect();
        format!("{} : {} :: ({})\n", operand(ab), operand(bc), names.join(" "))
    };
    m(2).relations().flat_map(|ab| m(2).relations().map(move |bc| row(ab, bc))).collect()
}

#[test]
fn every_export_passes() {
    for granularity in 1..=3 {
        for format in [Format::Gqr, Format::Sparq, Format::Csv, Format::Json] {
            let audit = audit(&export(granularity, format));
            assert!(audit.passed && audit.complete && audit.m == granularity, "{format}: {audit:?}");
        }
    }
}

#[test]
fn a_gqr_folder_passes_and_its_faults_name_their_file() {
    let folder = tempfile::tempdir().unwrap();
    Export::new(m(1), true).unwrap().write_gqr_folder(folder.path(), &|_| ()).unwrap();
    let run =
        || audit_table(&table::read(Input::open(&folder.path().join("opra1.spec")).unwrap(), None).unwrap().1).unwrap();
    assert_eq!((run().passed, run().rows, run().converses), (true, 400, 20));

    let path = folder.path().join("opra1/calculus/opra1.conv");
    let text = std::fs::read_to_string(&path).unwrap().replace("S_1 :: S_3", "S_1 :: S_1").replace("0_1 :: 1_0\n", "");
    std::fs::write(&path, text).unwrap();
    let audit = run();
    assert_eq!(kinds(&audit), [Kind::WrongConverse, Kind::AbsentConverse]);
    assert!(audit.findings[0].to_string().ends_with("opra1.conv:17: the converse of s_1 is s_3, not s_1"));
}

#[test]
fn each_edit_is_one_finding() {
    let text = export(2, Format::Gqr)
        .replace("s_1 : s_1 :: ( s_1 s_2 s_3 )", "s_1 : s_1 :: ( s_1 s_3 )")
        .replace("0_0 : 0_0 :: ( ", "0_0 : 0_0 :: ( 4_4 ")
        .replace("s_0 : 7_3 :: ( 7_3 )", "s_0 : 7_2 :: ( 7_2 )");
    let audit = audit(&text);
    assert_eq!((audit.missing, audit.spurious, audit.absent_rows, audit.repeated_rows), (1, 1, 1, 1));
    assert_eq!(kinds(&audit), [Kind::Missing, Kind::Spurious, Kind::AbsentRow, Kind::RepeatedRow]);
    assert_eq!(audit.findings[0].ac.as_deref(), Some("s_2"));
    assert_eq!(audit.findings[0].witness.as_ref().unwrap()["points"].as_array().unwrap().len(), 3);
    assert_eq!(audit.findings[1].line, Some(1));
}

#[test]
fn counts_are_complete_and_examples_capped() {
    let emptied: String =
        export(2, Format::Gqr).lines().map(|row| format!("{}()\n", row.split('(').next().unwrap())).collect();
    let audit = audit(&emptied);
    assert_eq!((audit.missing, audit.findings.len(), audit.convention), (36_256, 10, None));
}

#[test]
fn wrong_declarations_are_found() {
    let text = export(1, Format::Sparq)
        .replace(":identity-relation s_0", ":identity-relation 0_0")
        .replace(":base-relations (0_0 ", ":base-relations (");
    assert_eq!(kinds(&audit(&text)), [Kind::WrongDeclaration; 2]);
}

#[test]
fn a_convention_is_one_diagnosis() {
    let swapped = |relation: BaseRelation| if relation.is_same() { relation } else { converse(relation) };
    let negated = |relation: BaseRelation| if relation.is_same() { converse(relation) } else { relation };
    let tables = [
        (renamed(swapped, swapped), "swapped"),
        (renamed(negated, negated), "negated"),
        (renamed(|same| same, converse), "C-A"),
    ];
    for (text, word) in &tables {
        let audit = audit(text);
        assert!(!audit.passed && audit.missing > 100 && audit.convention.as_ref().unwrap().contains(word), "{word}");
        assert_eq!(kinds(&audit), [Kind::Convention]);
    }
    let also_damaged = tables[0].0.replace("s_0 : 1_2 :: (1_2)", "s_0 : 1_2 :: ()");
    assert_eq!(kinds(&audit(&also_damaged)), [Kind::Convention, Kind::Missing]);
}

#[test]
fn a_mirrored_table_is_the_same_table() {
    let mirrored = |relation: BaseRelation| match relation.parts() {
        Apart(i, j) => relation.m().apart(-i.get(), -j.get()),
        Same(i) => relation.m().same(-i.get()),
    };
    assert!(audit(&renamed(mirrored, mirrored)).passed);
}
