"""The release promise. Each file of `released/` lists the public names and parameters of that commit."""

import inspect
import json
import pathlib

import pytest

import opra

RELEASES = sorted((pathlib.Path(__file__).parent / "released").glob("*.json"))
# Only the package makes these, so their constructors are its own business.
RESULTS = ["Answer", "Audit", "CalculusAnswer", "Episodes", "Pairs", "Witness"]
PINWHEEL = [("O", "A", "l", "B"), ("O", "B", "l", "C"), ("O", "C", "l", "A"), ("A", "C", "l", "B")]


def parameters(function):
    """Each parameter's name, kind and default."""
    return [
        [one.name, one.kind.name, None if one.default is one.empty else repr(one.default)]
        for one in inspect.signature(function).parameters.values()
    ]


def interface():
    """Every public name and member, with its parameters if it is a function."""
    found = {}
    for name in opra.__all__:
        item = getattr(opra, name)
        found[name] = parameters(item) if inspect.isfunction(item) else None
        own_classes = [base for base in getattr(item, "__mro__", ()) if base.__module__.startswith("opra")]
        for member in sorted({member for base in own_classes for member in vars(base)}):
            value = getattr(item, member, None)
            if inspect.isfunction(value) or inspect.ismethod(value):
                if not member.startswith("_") or member.endswith("_"):
                    found[f"{name}.{member}"] = parameters(value)
            elif not member.startswith("_"):
                found[f"{name}.{member}"] = None
    for result in RESULTS:
        del found[f"{result}.__init__"]
    return found


@pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.stem)
def test_every_released_call_is_still_accepted(release):
    current = interface()
    for name, old in json.loads(release.read_text("utf-8")).items():
        assert name in current
        if old is None:
            continue
        new = current[name]
        positional = [one for one in old if one[1] == "POSITIONAL_OR_KEYWORD"]
        # A parameter that had no default may have gained one.
        required = [one[:2] for one in old if one[2] is None]
        new = [[*one[:2], None] if one[:2] in required else one for one in new]
        assert new[: len(positional)] == positional, name
        assert all(one in new for one in old), name
        added = [one for one in new if one not in old]
        assert all(default is not None or kind.startswith("VAR_") for _, kind, default in added), name


def test_results_keep_the_attributes_of_7c71fdb():
    lr, scene = opra.Calculus("lr"), {"id": ["A", "B"], "x": [0, 1], "y": [0, 1], "heading": [0, 90]}
    log = {"time": [0, 0, 1, 1], "id": list("ABAB"), "x": [0, 1, 2, 1], "y": [0, 1] * 2, "heading": [0, 180] * 2}
    results = [
        (lr, "name relations"),
        (lr.realize(PINWHEEL), "certificate verdict reason objects constraints"),
        (opra.witness(2, "0_0", "1_4", "7_7"), "realizable reason points"),
        (opra.audit(1, converse=lambda a: opra.converse(1, a)), "passed rows missing spurious convention findings"),
        (opra.Relation(2, "1_3"), "m i j"),
        (opra.qualify(2, scene), "notes"),
        (opra.track(2, log), "notes"),
    ]
    for result, names in results:
        assert all(hasattr(result, name) for name in names.split()), result
