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


@pytest.mark.parametrize("calculus", ["lr", Calculus("lr")])
def test_one_network_class_serves_every_calculus(calculus, tmp_path):
    network = opra.Network(calculus, [("A", "B", ["b", "f"], "C")], nodes=["lone"])
    network.add("A", "B", "l", "D")
    network = pickle.loads(pickle.dumps(network))
    assert (network.calculus, network.constraints[0]) == ("lr", ("A", "B", {"b", "f"}, "C"))
    assert network.close()["B", "A", "D"] == {"r"} and network.solve().verdict == "closed-scenario"
    drawn = network.realize(certificate=True)
    assert drawn["A", "B", "C"] < {"b", "f"} and len(drawn.objects["lone"]) == 2 and drawn.points == {}
    assert opra.check(network, drawn.certificate).verdict == "realizable"
    for ending in ["lisp", "csv", "json"]:
        network.write(tmp_path / f"network.{ending}")
        again = opra.Network.read(calculus, tmp_path / f"network.{ending}")
        assert again.constraints[:2] == network.constraints and "lone" in again.nodes

    network.add("A", "C", "i", "B")
    network.add("B", "C", "i", "A")
    for ask in [network.close, network.solve, network.realize]:
        refuted = ask(certificate=True)
        assert opra.check(network, refuted.certificate).verdict == "inconsistent"
        assert refuted["A", "B", "D"] == set()


def test_operations_take_a_calculus():
    assert opra.compose("dra-80", "rrllp", "rrllp") >= {"rrllp"}
    assert opra.converse("cardinal", ["N", "SE"]) == {"S", "NW"} and opra.converse(Calculus("lr"), "b") == {"f"}


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Calculus("rcc8"), "the names are opra-star, lr"),
        (lambda: Calculus("opra-star"), "needs a granularity"),
        (lambda: Calculus("lr").realize([("A", "l", "B")]), r"is \(from, via, relations, to\)"),
        (lambda: Calculus("lr").translate([("A", "B", "b f", "C")]), "has no translation"),
        (lambda: opra.Network("lr", PINWHEEL).close(within=2), "local closure works for OPRA"),
        (lambda: opra.Network("lr", PINWHEEL).to_text("gqr"), "relates two nodes, and lr three"),
        (lambda: opra.Network("lr", PINWHEEL).close()["O", "A"], "has 3 objects, not 2"),
        (lambda: Calculus("lr").apply("converse", "l"), "lr has no converse"),
        (lambda: Calculus("dra-24").qualify({"A": (0, 0, 2, 0), "B": (1, 0, 1, 1)}), "special position `illr`"),
    ],
)
def test_bad_input_is_our_value_error(call, message):
    with pytest.raises(opra.Error, match=message):
        call()
