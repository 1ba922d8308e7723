import io
import math
import subprocess
import sys
import tracemalloc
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


def test_python_warns_as_the_command_does(tmp_path):
    by_compass = passing().assign(heading=lambda log: 90 - log["heading"])
    by_compass.to_csv(tmp_path / "log.csv", index=False)
    command = [sys.executable, "-m", "opra", "track", "--m", "2", tmp_path / "log.csv"]
    printed = subprocess.run(command, capture_output=True, check=True, text=True).stderr
    for read in (opra.track, opra.qualify):
        with pytest.warns(opra.InputWarning, match="give --compass") as caught:
            read(2, tmp_path / "log.csv")
        assert [f"warning: {warning.message}" for warning in caught] == printed.splitlines()
    with pytest.warns(opra.InputWarning, match="none comes within"):
        assert opra.track(2, passing(), within=0.1)["from"] == []
    with pytest.warns(opra.InputWarning, match="no pair passes"):
        assert opra.track(2, passing(), find="5_5")["start"] == []


def written_in_conventions():
    """The log of `passing`, and the options that read it back."""
    log = passing()
    half = np.radians(log["heading"]) / 2
    placed = log.drop(columns="heading")
    sin, cos = np.sin(half).round(), np.cos(half).round()
    ahead = np.cos(2 * half).round()
    yield log.assign(x=log["y"], y=log["x"], heading=90 - log["heading"]), {"ned": True}
    yield log.assign(heading=90 - log["heading"]), {"zero": "y", "mirrored": True}
    yield log.assign(z=log["y"], y=0), {"up": "-y"}
    yield placed.assign(qx=-cos - sin, qy=cos - sin, qz=sin - cos, qw=cos + sin), {"forward": "z"}
    yield log.assign(y=log["y"] - ahead - 2, width=0, height=2 * ahead + 4), {"box": True}
    yield placed.assign(nose_x=log["x"] + ahead, nose_y=log["y"]), {"front": "nose"}
    yield placed.assign(tail_x=log["x"] - ahead, tail_y=log["y"]), {"back": "tail"}
    yield log.pivot(index="time", columns="id").swaplevel(axis=1), {"wide": True}
    yield log.assign(time=[f"{day + 1:02}/01/2020" for day in log["time"]]), {"day_first": True}
    yield log.assign(time=[f"01/{day + 1:02}/2020" for day in log["time"]]), {"month_first": True}
    yield log.assign(time=log["time"] * 1000), {"time_unit": "ms", "max_gap": 1}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(("log", "options"), list(written_in_conventions()))
def test_every_convention_can_be_stated(log, options):
    assert opra.track(2, log, **options)["relations"] == ["1_1", "2_2", "3_3"]
    options.pop("max_gap", None)
    assert opra.qualify(2, log, **options)["relations"] == ["1_1"] * 5 + ["2_2"] + ["3_3"] * 5


@pytest.mark.filterwarnings("error")
def test_conventions_of_single_files(tmp_path):
    (tmp_path / "a.csv").write_text("t,x,y,heading\nms,,,\n0,0,0,1.5708\n1000,1,0,1.5708\n")
    (tmp_path / "b.csv").write_text("t,x,y,heading\n,m,m,\n0,9,1,4.7124\n60,8,1,4.7124\n")
    options = {"unit": "compass-radians", "header_rows": 2, "time_unit": {"b.csv": "s"}}
    episodes = opra.track(2, tmp_path / "a.csv", tmp_path / "b.csv", max_gap=60, **options)
    assert (episodes["relations"], episodes["end"]) == (["1_1"], [1000])
    for wrong in (
        {"forward": "w"},
        {"time_unit": "week"},
        {"header_rows": -1},
        {"day_first": True, "month_first": True},
    ):
        with pytest.raises(opra.Error):
            opra.track(2, passing(), **wrong)
    with pytest.raises(TypeError, match="compas"):
        opra.track(2, passing(), compas=True)


SPINNING = """
import numpy as np, opra
def spinning(objects, times):
    t, number = np.divmod(np.arange(objects * times), objects)
    return {"t": t, "id": number, "x": number * 1.0, "y": number * number * 0.37, "heading": t * 97.1 % 360}
"""


def test_an_episode_takes_less_than_fifty_bytes():
    names = {}
    exec(SPINNING, names)
    tracemalloc.start()
    episodes = opra.track(4, names["spinning"](100, 60))
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert len(episodes["from"]) == 4950 * 60 and peak < 50 * len(episodes["from"]) + 1_000_000


@pytest.mark.skipif(sys.platform != "linux", reason="it reads its own size from /proc")
@pytest.mark.parametrize("frames", [False, True])
def test_the_end_of_memory_is_an_error_that_can_be_caught(frames):
    script = f"""{SPINNING}
import resource
log = spinning(300, 1000)
opra.track(4, spinning(3, 3))
size = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (size + 150_000_000, resource.RLIM_INFINITY))
try:
    opra.track(4, log, frames={frames})
except MemoryError:
    print(len(opra.track(4, spinning(3, 3))["from"]))
"""
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, check=True).stdout == b"9\n"
