import copy
import json
import pickle
import xml.etree.ElementTree as xml

import pytest

import opra
from opra import Relation, RelationSet


def test_a_set_behaves_as_a_frozen_set_of_names():
    ahead, left = RelationSet(1, "0_?"), RelationSet(1, ["?_1", "S_1"])
    names = frozenset({"0_0", "0_1", "0_2", "0_3"})
    assert ahead == names and hash(ahead) == hash(names) and {ahead: 1}[RelationSet(1, names)] == 1
    assert ahead & left == {"0_1"} and list(map(len, [ahead | left, ~ahead, ahead - left, ahead ^ left])) == [
        8,
        16,
        3,
        7,
    ]
    assert {"0_0", "1_1"} - ahead == {"1_1"} and {"1_1"} | ahead == ahead | "1_1"
    assert "front_left" in ahead and "1_1" not in ahead and "nonsense" not in ahead and 3 not in ahead
    assert ahead <= ~RelationSet(1) and not RelationSet(1)
    assert [str(relation) for relation in ahead] == sorted(names)


def test_granularities_do_not_mix():
    assert RelationSet(1, "0_0") != RelationSet(2, "0_0") and Relation(2, "0_0") not in RelationSet(1, "?")
    for other in (RelationSet(2, "0_0"), Relation(2, "0_0"), [Relation(2, "0_0")]):
        with pytest.raises(opra.Error, match="cannot mix granularities"):
            opra.compose(1, "0_0", other)


def test_values_are_immutable_and_pickle():
    relation, relations = Relation(3, "S_11"), RelationSet(3, "1_? s_0")
    for again in (pickle.loads(pickle.dumps((relation, relations))), copy.deepcopy((relation, relations))):
        assert again == ("s_11", relations) and (again[0].m, again[0].i, again[0].j) == (3, None, 11)
    with pytest.raises(AttributeError):
        relation.j = 0
    with pytest.raises(AttributeError):
        relations.m = 1


def test_the_table_has_the_known_number_of_triples():
    relations = RelationSet(1, "?")
    assert sum(len(opra.compose(1, a, b)) for a in relations for b in relations) == 1440


def test_fine_granularities_work():
    assert opra.compose(64, "(0_128 s_0)", "0_128") == {"0_128"}
    assert opra.witness(1_000_000, "s_1", ["s_3"], "s_4")


def test_a_witness_draws_itself_and_a_rejection_has_a_reason():
    yes, no = opra.witness(2, RelationSet(2, "0_0"), "1_4", "7_7"), opra.witness(2, "0_0", "0_0", "0_0")
    assert yes and xml.fromstring(yes._repr_svg_()).tag.endswith("svg") and yes.points["A"].x == 1
    assert json.loads(yes.to_json())["points"][0]["exact"]["heading"] == "5*pi/6"
    assert not no and no._repr_svg_() is None and "cannot add up" in no.reason


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: opra.compose(0, "0_0", "0_0"), "m must be a whole number from 1"),
        (lambda: opra.compose(-(10**30), "0_0", "0_0"), "m must be a whole number from 1"),
        (lambda: opra.compose(2.5, "0_0", "0_0"), "not `2.5`"),
        (lambda: opra.compose(2, "8_0", "0_0"), "sector 8 is too large for m = 2"),
        (lambda: opra.compose(2, None, "0_0"), "unknown relation `None`"),
        (lambda: opra.compose(2, "\ud800", "0_0"), "not Unicode"),
        (lambda: opra.converse(2000, "0_0"), "up to m = 1024"),
        (lambda: opra.neighbors(2, "0_0", steps=-1), "steps must be"),
        (lambda: opra.path(2, "0_?", "1_1"), "starts at one relation"),
        (lambda: opra.witness(2, "0_?", "0_0", "0_0"), "unknown relation"),
        (lambda: opra.write_table(1, "no/such/folder.csv"), "cannot write"),
    ],
)
def test_bad_input_is_our_value_error(call, message):
    with pytest.raises(opra.Error, match=message) as raised:
        call()
    assert isinstance(raised.value, ValueError) and str(pickle.loads(pickle.dumps(raised.value))) == str(raised.value)
