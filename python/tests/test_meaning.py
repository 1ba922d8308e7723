"""A relation or a file keeps the m and the calculus that it was meant in."""

import json
import pickle

import pytest

import opra
from opra import Calculus, Network

SCENE = {"id": ["A", "B", "C"], "x": [0, 1, 5], "y": [0, 1, 2], "heading": [0, 90, 10]}
NETWORKS = [(3, ("A", "1_1", "B")), ("cardinal", ("A", "N", "B")), ("opra-star-2", ("A", "+_1_1", "B"))]


@pytest.mark.parametrize("ending", ["csp", "lisp", "csv", "json"])
@pytest.mark.parametrize(("calculus", "constraint"), NETWORKS)
def test_a_written_network_needs_no_m_and_takes_no_other(tmp_path, ending, calculus, constraint):
    network = Network(calculus, [constraint])
    path = tmp_path / f"network.{ending}"
    for written in (network, network.close()):
        written.write(path)
        readings = [Network.read(path), Network.read(None, path), Network.read(path=path), *Network.read_all(path)]
        for back in [*readings, Network.parse(path.read_text()), Network.read(calculus, path)]:
            assert (back.calculus, back.m, back.constraints) == (network.calculus, network.m, network.constraints)
        for other in (4, "opra-star-3"):
            with pytest.raises(opra.Error, match="was asked for"):
                Network.read(other, path)


def test_a_text_that_states_nothing_needs_its_m():
    with pytest.raises(opra.Error, match="does not state"):
        Network.parse("((A 0_0 B))")


@pytest.mark.parametrize("error", [0, 50])
def test_relations_from_poses_know_their_m(error):
    log = {**SCENE, "time": [0, 0, 0]}
    for columns in (opra.qualify(2, SCENE, heading_error=error), opra.track(2, log, heading_error=error)):
        relation = pickle.loads(pickle.dumps(columns["relations"][0]))
        assert relation.m == 2
        assert Network(2, [("A", relation, "B")]).close()
        uses = [
            lambda m, r: Network(m, [("A", r, "B")]),
            lambda m, r: opra.compose(m, r, "0_0"),
            lambda m, r: opra.RelationSet(m, [r]),
            lambda m, r: opra.Reasoner(m).add("A", r, "B"),
            lambda _, r: Network("double-cross", [("A", "B", r, "C")]),
        ]
        for use in uses:
            with pytest.raises(opra.Error, match="cannot mix"):
                use(4, relation)


def test_relations_of_another_calculus_know_it():
    constraints = Calculus("opra-star", 2).qualify({"A": (0, 0, 0), "B": (1, 2, 100)}).constraints
    assert Network("opra-star-2", constraints).close()
    with pytest.raises(opra.Error, match="cannot mix"):
        Network("opra-star-3", constraints)
    with pytest.raises(opra.Error, match="cannot mix"):
        opra.converse(2, opra.converse("double-cross", "3_5"))


def test_no_relation_is_left_after_inconsistent():
    ring = Network(2, [("A", "0_4", "B"), ("B", "0_4", "C"), ("C", "0_4", "A")], nodes=["D"])
    for answer in (ring.close(), ring.close(explain=True), ring.solve(), ring.realize()):
        assert [len(answer[pair]) for pair in [("A", "B"), ("C", "B"), ("A", "D")]] == [0, 0, 0]


def test_a_drawing_tells_the_relation_of_any_pair():
    assert Network(2, [("A", "0_4", "B"), ("B", "0_4", "C")]).realize()["C", "A"] == {"4_0"}
    assert Network("cardinal", [("A", "N", "B"), ("B", "E", "C")]).realize()["C", "A"] == {"SW"}
    drawn = Calculus("lr").realize([("A", "B", "l", "C")])
    assert drawn["B", "A", "C"] == {"r"}
    assert pickle.loads(pickle.dumps(drawn)).constraints == drawn.constraints


def test_a_check_past_its_limit_is_an_error_and_no_verdict():
    multiple = ["9" * 100_000, {"bound": [[0, 1], [0, 1]]}]
    claim = {"inconsistent": {"closure_m": 2, "steps": [{"sum": [multiple] * 3}]}}
    certificates = [{"name": "", "nodes": ["A", "B"], "claim": claim}]
    text = json.dumps({"format": "opra-certificates", "version": 1, "m": 2, "certificates": certificates})
    with pytest.raises(opra.Error, match="limit of work"):
        opra.check(Network(2, [("A", "0_0", "B")]), text)
