import pickle

import pytest

import opra
from opra import Calculus

PINWHEEL = [("O", "A", "l", "B"), ("O", "B", "l", "C"), ("O", "C", "l", "A"), ("A", "C", "l", "B")]


def test_a_refutation_is_checked_against_the_translation():
    lr = pickle.loads(pickle.dumps(Calculus("LR")))
    answer = lr.realize(PINWHEEL)
    assert not answer and answer.constraints == PINWHEEL
    assert opra.check(lr.translate(PINWHEEL), answer.certificate).verdict == "inconsistent"


def test_coordinates_qualify_back():
    dipoles = Calculus("dra-72")
    answer = dipoles.realize([("A", ["rrll"], "B"), ("B", "ells", "C")])
    assert answer and "<svg" in answer._repr_svg_()
    assert {("A", "rrll", "B"), ("B", "ells", "C")} < set(dipoles.qualify(answer.objects).constraints)
    assert Calculus("opra-star", 2).qualify({"A": (0, 0, 0), "B": (1, 1, 90)}).constraints == [("A", "+_1_3", "B")]


def test_tables_compose_and_pass_the_audit(tmp_path):
    cardinal = Calculus("cardinal")
    assert cardinal.compose("N", ["E", "s"]) == {"NE", "N", "EQ", "S"} and cardinal.undecided == []
    assert cardinal.witness("N", "E", "NE") and not cardinal.witness("N", "E", "E")
    cardinal.write_table(tmp_path / "table.lisp")
    assert opra.audit_table(tmp_path / "table.lisp").rows == 81


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Calculus("rcc8"), "the names are opra-star, lr"),
        (lambda: Calculus("opra-star"), "needs a granularity"),
        (lambda: Calculus("lr").realize([("A", "l", "B")]), r"is \(from, via, relations, to\)"),
        (lambda: Calculus("lr").realize([("A", "B", "b f", "C")]), "has no translation"),
        (lambda: Calculus("lr").apply("converse", "l"), "lr has no converse"),
        (lambda: Calculus("dra-24").qualify({"A": (0, 0, 2, 0), "B": (1, 0, 1, 1)}), "special position `illr`"),
    ],
)
def test_bad_input_is_our_value_error(call, message):
    with pytest.raises(opra.Error, match=message):
        call()
