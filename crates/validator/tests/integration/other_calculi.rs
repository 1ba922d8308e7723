//! Audits of another calculus's table, from a file and from its claims as data.

use opra_calculi::{Calculus, Table};
use opra_formats::table::{Export, read_claims};
use opra_formats::{Format, Input};
use opra_reason::Limits;
use validator::audit::{Kind, audit_claims, audit_file};

fn cardinal() -> Table {
    Table::derive(&Calculus::named("cardinal", None).unwrap(), &Limits::default()).unwrap()
}

fn damaged(truth: &Table) -> Input {
    let mut text = Vec::new();
    Export::of(truth.clone(), false).unwrap().write(Format::Sparq, &mut text, &|_| ()).unwrap();
    let text = String::from_utf8(text).unwrap().replace("(N E (NE))", "(N E (SW))").replace("(N S)", "(N (E W))");
    Input::from_bytes("table", text.replace("(E E (E))", "(W W (W))")).unwrap()
}

#[test]
fn a_file_and_its_claims_get_the_same_findings() {
    let truth = cardinal();
    let (_, of_file) = audit_file(damaged(&truth), None, None, &Limits::default()).unwrap();
    let kinds: Vec<Kind> = of_file.findings.iter().map(|finding| finding.kind).collect();
    assert_eq!(kinds[..4], [Kind::Missing, Kind::Spurious, Kind::AbsentRow, Kind::RepeatedRow]);
    assert_eq!(kinds[4..], [Kind::WrongConverse; 3]);
    assert_eq!(of_file.wrong_converses, 1);

    let (_, claims) = read_claims(damaged(&truth), truth.calculus()).unwrap();
    let of_claims = audit_claims(&claims, &truth).unwrap();
    assert_eq!(serde_json::to_string(&of_claims).unwrap(), serde_json::to_string(&of_file).unwrap());
}

#[test]
fn claims_that_were_made_unfit_are_refused() {
    let truth = cardinal();
    let (_, claims) = read_claims(damaged(&truth), truth.calculus()).unwrap();

    let mut unknown_relation = claims.clone();
    unknown_relation.rows[0].results.push(9);
    assert!(audit_claims(&unknown_relation, &truth).unwrap_err().to_string().contains("no relation number 9"));

    let mut no_operands = claims;
    no_operands.rows[0].operands.clear();
    assert!(audit_claims(&no_operands, &truth).unwrap_err().to_string().contains("0 operands"));
}
