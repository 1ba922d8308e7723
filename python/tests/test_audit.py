import pytest

import opra


def test_a_right_function_passes_whatever_iterable_it_returns():
    for wrap in (lambda found: found, list, lambda found: (name.upper() for name in found), str):
        audit = opra.audit(1, compose=lambda a, b, wrap=wrap: wrap(opra.compose(1, a, b)))
        assert audit.passed and audit.rows == 400 and audit.findings == []


def test_a_missing_entry_comes_with_points_that_have_it():
    audit = opra.audit(2, compose=lambda a, b: opra.compose(2, a, b) - ("7_7" if (a, b) == ("0_0", "1_4") else "()"))
    (finding,) = audit.findings
    assert not audit and (audit.missing, audit.spurious) == (1, 0)
    assert (finding.kind, finding.ab, finding.bc, finding.ac) == ("missing", "0_0", "1_4", "7_7")
    assert list(finding.witness) == ["A", "B", "C"] and "lacks 7_7" in repr(audit)


def test_converses_are_judged_too():
    assert opra.audit(1, converse=lambda a: opra.converse(1, a))
    assert opra.audit(1, converse=lambda a: a).findings[0].kind == "wrong-converse"


def test_a_reply_that_is_no_relation_names_the_question():
    with pytest.raises(opra.Error, match=r"compose\(0_0, 0_0\): unknown relation `None`"):
        opra.audit(1, compose=lambda a, b: None)
    with pytest.raises(opra.Error, match="nothing to audit"):
        opra.audit(1)


def test_our_tables_pass(tmp_path):
    opra.write_table(1, tmp_path / "table.json")
    opra.write_table(1, tmp_path / "data")
    assert opra.audit_table(tmp_path / "table.json") and opra.audit_table(tmp_path / "data" / "opra1.spec")
