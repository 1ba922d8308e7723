import io
import math
import subprocess
import sys
import xml.etree.ElementTree as xml

import numpy as np
import pandas as pd
import pytest

import opra


def test_relate_agrees_with_the_formula_away_from_rays():
    a, b = np.random.default_rng(1).uniform(-9, 9, (2, 20_000, 3))
    line = np.arctan2(b[:, 1] - a[:, 1], b[:, 0] - a[:, 0])
    i, j = (2 * np.floor(angle % (2 * np.pi) * 4 / np.pi) + 1 for angle in (line - a[:, 2], line + np.pi - b[:, 2]))
    related = opra.relate(4, a, b)
    assert (related.i == i).all() and (related.j == j).all() and not related.same.any()
    assert len(related) == 20_000 and related[-1] == f"{i[-1]:.0f}_{j[-1]:.0f}"


def test_relate_is_exact_for_the_floats_given():
    # The float nearest to pi is less than pi, so it does not face back along the x axis.
    related = opra.relate(2, [0, 0, 0], [[1, 0, 0], [1, 0, math.pi], [1, 5e-324, 0], [0, 0, 1]])
    assert list(related) == ["0_4", "0_1", "1_5", "s_1"] == pd.Series(related).tolist() == np.asarray(related).tolist()
    assert (related.i.tolist(), related.same.tolist()) == ([0, 0, 1, -1], [False, False, False, True])
    assert list(related[1:3]) == ["0_1", "1_5"] and len(opra.relate(2, np.empty((0, 3)), np.empty((0, 3)))) == 0


@pytest.mark.parametrize(
    ("a", "message"),
    [
        ([[0, 0]], "rows of x, y and heading"),
        ([[0, 0, 0]] * 3, "3 rows and b has 2"),
        ([[0, 0, 0], [0, math.nan, 0]], "row 1: .* not a finite number"),
        ([["a", "b", "c"]], "numbers"),
    ],
)
def test_relate_names_what_is_wrong(a, message):
    with pytest.raises(opra.Error, match=message):
        opra.relate(2, a, [[1, 1, 0]] * 2)


def passing():
    """Two walk past each other."""
    rows = [(t, name, x * (t - 5), y, heading) for t in range(11) for name, x, y, heading in WALKERS]
    return pd.DataFrame(rows, columns=["time", "id", "x", "y", "heading"])


WALKERS = [("east", 1.1, 0.0, 0), ("west", -1.1, 0.7, 180)]


def test_columns_give_what_their_file_gives_on_the_command_line(tmp_path):
    passing().to_csv(tmp_path / "log.csv", index=False)
    command = [sys.executable, "-m", "opra", "track", "--m", "2", tmp_path / "log.csv"]
    printed = pd.read_csv(io.BytesIO(subprocess.run(command, capture_output=True, check=True).stdout))
    for source in (passing(), passing().set_index("time"), passing().to_dict("list"), tmp_path / "log.csv"):
        pd.testing.assert_frame_equal(pd.DataFrame(opra.track(2, source)), printed)
    assert printed["relations"].tolist() == ["1_1", "2_2", "3_3"]


def test_dates_are_times():
    for zone in (None, "Europe/Berlin"):
        log = passing().assign(
            time=lambda log, zone=zone: pd.Timestamp("2020-01-01", tz=zone) + pd.to_timedelta(log["time"], "s")
        )
        assert pd.Timestamp(opra.track(2, log)["start"][1]) == log["time"].iloc[10]


def test_encounters_frames_and_pictures():
    found = opra.track(2, passing(), find="1_1 then 3_3")
    assert (found["from"], found["to"]) == (["east"], ["west"]) and xml.fromstring(found._repr_svg_()).tag.endswith(
        "svg"
    )
    frames = opra.track(2, passing(), frames=True).networks
    assert len(frames) == 11 and frames[5].constraints == [("east", opra.RelationSet(2, "2_2"), "west")]


def test_qualify_gives_pairs_a_network_and_warnings():
    scene = {"id": [1, 2, 3], "x": [0, 1, 0.1], "y": [0, 1, 2], "heading": [0, 90, None]}
    with pytest.warns(opra.InputWarning, match="unknown"):
        pairs = opra.qualify(2, scene)
    assert pd.DataFrame(pairs)[["from", "to", "relations"]].to_numpy().tolist()[:2] == [
        ["1", "2", "1_3"],
        ["1", "3", "1_?"],
    ]
    assert pairs.network.close().verdict == "closed"
    known = pd.DataFrame(scene).dropna()
    assert len(opra.qualify(2, known, heading_error=50).network.constraints[0][1]) > 1
    assert opra.qualify(2, known.rename(columns={"x": "p"}), column={"x": "p"}, unit="compass")["relations"] == ["7_5"]
    with pytest.raises(opra.Error, match="heading"):
        opra.qualify(2, known, heading_error=-1)
    with pytest.raises(opra.Error, match="a path, or named columns"):
        opra.qualify(2, 7)
