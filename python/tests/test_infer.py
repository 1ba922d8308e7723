import pytest

import opra

# Closure lets C have D on its left, but no scene does.
GIVEN = "((A s_3 B) (A 3_2 C) (A 3_0 D) (B 1_2 C) (B 3_0 D))"


def test_minimal_labels_say_more_than_closure_and_are_certified():
    network = opra.Network.parse(1, GIVEN)
    inferred = network.infer(certificate=True)
    assert "1_1" in network.close()["C", "D"]
    assert (inferred.verdict, inferred["C", "D"], inferred.undecided) == ("minimal", {"3_3"}, [])
    assert inferred.impossible > 0
    assert opra.check(network, inferred.certificate).verdict == "minimal"


def test_a_pair_has_a_drawing_for_each_relation():
    inferred = opra.Network(2, [("A", "0_0", "B"), ("B", "0_0", "C")]).infer([("A", "C")])
    for relation in inferred["A", "C"]:
        assert inferred.example("A", relation, "C")["A", "C"] == {relation}
    assert inferred.example("A", "1_1", "C") is None
    assert "A s_0 C" in inferred.to_svg()


def test_a_statement_holds_or_has_coordinates_against_it():
    network = opra.Network.parse(1, GIVEN)
    assert network.holds("C", ["3_1", "3_3"], "D")
    against = network.holds("C", "1_?", "D", certificate=True)
    assert (bool(against), against.verdict, sorted(against.points)) == (False, "does-not-hold", list("ABCD"))
    assert opra.check(network, against.certificate).verdict == "does-not-hold"


def test_other_calculi_take_the_same_questions():
    pinwheel = opra.Network(
        "lr", [("O", "A", "l", "B"), ("O", "B", "l", "C"), ("O", "C", "l", "A"), ("A", "B", "l", "C")]
    )
    assert pinwheel.infer([("A", "C", "B")])["A", "C", "B"] == {"r"}
    assert pinwheel.holds("A", "C", "r", "B").verdict == "holds"
    answer = pinwheel.redundant()
    assert (answer.redundant, len(answer.network.constraints)) == ([3], 3)


def test_what_the_time_leaves_is_undecided():
    network = opra.Network.parse(1, GIVEN)
    late = network.infer(timeout=1e-6, certificate=True)
    assert (late.verdict, len(late.undecided)) == ("unknown", 6)
    assert opra.check(network, late.certificate).verdict == "unknown"


@pytest.mark.parametrize("pairs", [("A", "C"), [], [("A", "X")], [("A",)]])
def test_pairs_that_do_not_fit_are_refused(pairs):
    with pytest.raises(opra.Error):
        opra.Network.parse(1, GIVEN).infer(pairs)
