import json
import pickle

import pytest

import opra
from opra import Network, Reasoner

QUEUE = [("A", "0_4", "B"), ("B", "0_4", "C"), ("C", "0_4", "D")]
CYCLE = [("X", "1_1", "Y"), *QUEUE, ("D", "0_4", "A")]


def test_verdicts_are_the_commands_words():
    for constraints, words in [(QUEUE, ["closed", "closed-scenario", "realizable"]), (CYCLE, ["inconsistent"] * 3)]:
        network = Network(2, constraints)
        answers = [network.close(), network.solve(), network.realize()]
        assert [answer.verdict for answer in answers] == words
        assert [json.loads(answer.to_json())["verdict"] for answer in answers] == words
        assert all(bool(answer) == (constraints is QUEUE) for answer in answers)
    assert Network(2, nodes=range(12)).solve(count=True, timeout=0.01).verdict == "unknown"


def test_an_explanation_is_a_network_of_the_given_constraints():
    answer = Network(2, CYCLE).close(explain=True)
    assert [(x, y) for x, _, y in answer.network.constraints] == [(x, y) for x, _, y in CYCLE[1:]]
    assert "no relation" in answer.reason


def test_a_solution_has_points_and_a_picture_that_keeps_names_as_text():
    answer = Network(2, [("<A>", "1_3", 7)]).realize()
    assert list(answer.points) == ["<A>", "7"] and answer[7, "<A>"] == {"3_1"}
    assert "&lt;A&gt;" in answer._repr_svg_() and Network(2, QUEUE).close()._repr_svg_() is None


def test_local_closure_keeps_only_its_pairs():
    near, around = Network(2, QUEUE).close(within=2), Network(2, QUEUE).close(around="D")
    assert (near.verdict, len(near["A", "D"]), around["A", "D"]) == ("closed-locally", 72, {"0_4"})


def test_scenarios_come_one_by_one():
    network = Network.parse(2, "((A 0_0 B) (B 0_0 C))")
    assert sorted(str(found["A", "C"]) for found in network.scenarios()) == ["(0_4)", "(4_0)", "(s_0)"]
    assert list(Network(2, CYCLE).scenarios()) == []
    with pytest.raises(TimeoutError):
        list(Network(2, nodes=range(12)).scenarios(timeout=0.01))


@pytest.mark.parametrize("ending", [".csp", ".lisp", ".csv", ".json"])
def test_networks_come_back_from_every_format_and_from_a_pickle(tmp_path, ending):
    network = Network(3, [("north gate", "1_? s_3", "=B"), ("=B", "()", "é")], name="a, title")
    network.write(tmp_path / f"file{ending}")
    for back in (Network.read(3, tmp_path / f"file{ending}"), pickle.loads(pickle.dumps(network))):
        assert (back.name, back.nodes, back.constraints) == (network.name, network.nodes, network.constraints)


def test_files_warn_and_fail_as_on_the_command_line(tmp_path):
    path = tmp_path / "two.csp"
    path.write_text("1\n0 1 ( S_0 )\n.\n1\n0 1 ( 1_1 )\n")
    with pytest.warns(opra.InputWarning, match="two.csp:5: the file may be cut off"):
        first, _ = Network.read_all(4, path)
    assert "( S_0 )" in first.close().to_text("gqr")
    for call, message in [
        (lambda: Network.parse(2, "((A 0_0 B)) ((A 0_0 B))"), "use read_all"),
        (lambda: Network.parse(2, "from,to,relations\nA,B,9_9\n"), "<text>:2: sector 9"),
        (lambda: Network.read(2, tmp_path / "absent"), "absent: cannot open"),
        (lambda: first.write(tmp_path / "file.txt"), "give a format"),
        (lambda: first.close(timeout=-1), "seconds"),
        (lambda: first.close()["0", "Z"], "no node `Z`"),
        (lambda: first.add("", "0_0", "B"), "no name"),
        (lambda: Network(65, QUEUE).close(), "up to m = 64"),
    ]:
        with pytest.raises(opra.Error, match=message):
            call()


def test_a_block_takes_back_nodes_and_constraints_unless_it_keeps_them():
    reasoner = Reasoner(2, QUEUE)
    with reasoner.checkpoint() as outer:
        reasoner.add("D", "0_4", "E")
        with reasoner.checkpoint():
            reasoner.add("E", "0_4", "F")
            reasoner.add("F", "0_4", "A")
            assert reasoner.verdict == "inconsistent" and "no relation" in reasoner.conflict
            assert not reasoner["A", "B"]
        outer.keep()
    assert (reasoner.nodes, reasoner["A", "E"], reasoner.conflict) == (list("ABCDE"), {"0_4"}, None)
    with pytest.raises(KeyError), reasoner.checkpoint() as block:
        block.keep()
        reasoner.add("E", "0_4", "A")
        raise KeyError
    assert reasoner.propagate() and reasoner["A", "E"] == {"0_4"}


def test_a_certificate_proves_its_own_network_and_no_other():
    cycle, queue = Network(2, CYCLE), Network(2, CYCLE[:-1])
    for answer in (ask(certificate=True, explain=True) for ask in (cycle.close, cycle.solve, cycle.realize)):
        assert opra.check(cycle, answer.certificate).verdict == "inconsistent" and json.loads(answer.to_json())["steps"]
        assert "fails" in opra.check(queue, answer.certificate).failure
    assert opra.check(cycle, cycle.close(within=2, certificate=True).certificate)
    drawn = queue.realize(certificate=True).certificate
    assert opra.check(queue, drawn).verdict == "realizable" and not opra.check(cycle, drawn)
    assert queue.close(certificate=True).certificate is None and cycle.close().certificate is None
    with pytest.raises(opra.Error, match="not a file of certificates"):
        opra.check(cycle, "{}")
