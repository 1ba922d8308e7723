"""The operations of the calculus. Each takes names or sets of relations."""

import json
from typing import Any, NamedTuple

from . import _opra
from ._relations import Relation, Relations, RelationSet, bits_of, numbered, one_name
from ._shown import Shown
from ._values import Format, Path, granularity, table_format, whole


def compose(m: int, a: Relations, b: Relations) -> RelationSet:
    """The relations from A to C that are possible, given `a` from A to B and `b` from B to C.

    >>> compose(2, "0_0", "1_4")
    RelationSet(2, '(5_5 6_5 7_5 7_6 7_7)')
    """
    m = granularity(m)
    return RelationSet._of(m, _opra.compose(m, bits_of(m, a), bits_of(m, b)))


def converse(m: int, a: Relations) -> RelationSet:
    """The relations from B to A, given those from A to B.

    >>> print(converse(2, ["1_3", "s_1"]))
    (3_1 s_7)
    """
    m = granularity(m)
    return RelationSet._of(m, _opra.converse(m, bits_of(m, a)))


def neighbors(m: int, a: Relations, steps: int | None = None) -> RelationSet:
    """The relations outside `a` that a motion reaches straight from it; with `steps`, `a` and all that near it.

    >>> print(neighbors(2, "0_1"))
    (0_0 0_2 1_1 7_1 s_2 s_3 s_4)
    """
    start = RelationSet(m, a)
    most = None if steps is None else whole("steps", steps)
    return RelationSet._of(start.m, _opra.neighbors(start.m, str(start), most))


def path(m: int, start: Relations, end: Relations) -> list[Relation]:
    """A shortest chain of neighbours between two base relations.

    >>> path(4, "0_0", "2_2")
    ['0_0', '1_1', '2_2']
    """
    m = granularity(m)
    return [numbered(m, number) for number in _opra.chain(m, one_name(m, start), one_name(m, end))]


def convert(m: int, a: Relations, to: int) -> RelationSet:
    """The smallest set at the granularity `to` that covers `a`. It is exact if `to` is a multiple of `m`.

    >>> convert(2, "1_2", to=4)
    RelationSet(4, '(1_4 2_4 3_4)')
    """
    m, to = granularity(m), granularity(to)
    return RelationSet._of(to, _opra.convert(m, to, bits_of(m, a)))


def write_table(m: int, path: Path, format: Format | None = None, *, upper: bool = False) -> None:
    """Writes the composition table. A path without an ending becomes a data folder for GQR."""
    _opra.table(granularity(m), path, table_format(path, format), upper)


class Point(NamedTuple):
    """An o-point in floats, with its heading in radians. `to_json()` has the exact values, where they are known."""

    x: float
    y: float
    heading: float


def points_by_name(points: list[dict[str, Any]] | None) -> dict[str, Point]:
    return {point["id"]: Point(point["x"], point["y"], point["heading"]) for point in points or []}


class Witness(Shown):
    """Three o-points that have a triple of relations, or why there are none. It is true if there are."""

    def __init__(self, text: str, fields: str, svg: str | None) -> None:
        super().__init__(text, fields, svg)
        found = json.loads(fields)
        self.realizable: bool = found["realizable"]
        self.reason: str = found.get("derivation") or found["reason"]
        self.points: dict[str, Point] = points_by_name(found["points"])

    def __bool__(self) -> bool:
        return self.realizable


def witness(m: int, ab: Relations, bc: Relations, ac: Relations) -> Witness:
    """Constructs o-points A, B and C with these three base relations.

    >>> list(witness(2, "0_0", "1_4", "7_7").points)
    ['A', 'B', 'C']
    >>> witness(2, "0_0", "0_0", "0_0").realizable
    False
    """
    m = granularity(m)
    return Witness(*_opra.witness(m, [one_name(m, relation) for relation in (ab, bc, ac)]))
