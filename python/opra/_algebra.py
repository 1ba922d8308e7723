"""The operations of the calculus. Each takes names or sets of relations."""

from typing import NamedTuple, overload

from . import _opra
from ._relations import Relation, Relations, RelationSet, apply_in, bits_of, numbered, one_name
from ._shown import Shown
from ._values import AnyCalculus, Format, Path, calculus_of, granularity, table_format, whole


@overload
def compose(m: int, a: Relations, b: Relations) -> RelationSet: ...
@overload
def compose(m: AnyCalculus, a: Relations, b: Relations) -> RelationSet | frozenset[str]: ...
def compose(m: AnyCalculus, a: Relations, b: Relations) -> RelationSet | frozenset[str]:
    """The relations from A to C that are possible, given `a` from A to B and `b` from B to C.

    `m` is OPRA's granularity, or another calculus. A ternary one goes from (A, B, C) and (B, C, D) to (A, B, D).

    >>> compose(2, "0_0", "1_4")
    RelationSet(2, '(5_5 6_5 7_5 7_6 7_7)')
    >>> compose("cardinal", "N", "E")
    frozenset({'NE'})
    """
    calculus = calculus_of(m)
    opra_m = calculus.m()
    if opra_m is None:
        return apply_in(calculus, "composition", a, b)
    return RelationSet._of(opra_m, _opra.compose(opra_m, bits_of(opra_m, a), bits_of(opra_m, b)))


@overload
def converse(m: int, a: Relations) -> RelationSet: ...
@overload
def converse(m: AnyCalculus, a: Relations) -> RelationSet | frozenset[str]: ...
def converse(m: AnyCalculus, a: Relations) -> RelationSet | frozenset[str]:
    """The relations from B to A, given those from A to B. A ternary calculus gives the inverse, of (B, A, C).

    >>> print(converse(2, ["1_3", "s_1"]))
    (3_1 s_7)
    """
    calculus = calculus_of(m)
    opra_m = calculus.m()
    if opra_m is None:
        return apply_in(calculus, "converse" if calculus.arity() == 2 else "inverse", a)
    return RelationSet._of(opra_m, _opra.converse(opra_m, bits_of(opra_m, a)))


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


class Witness(Shown):
    """Three o-points that have a triple of relations, or why there are none. It is true if there are."""

    def __init__(self, native: _opra.Witness) -> None:
        super().__init__(native.text, native.json, native.svg)
        self.points: dict[str, Point] = {name: Point(*coordinates) for name, coordinates in native.points}
        self.realizable: bool = bool(self.points)
        self.reason: str = native.reason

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
    return Witness(_opra.witness(m, [one_name(m, relation) for relation in (ab, bc, ac)]))
