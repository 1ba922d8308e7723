"""Base relations, and sets of them."""

import functools
from collections.abc import Iterable, Iterator, Set
from typing import Any, Self, TypeAlias

from . import _opra
from ._opra import Error
from ._values import granularity, text


class Relation(str):
    """A base relation from A to B. It is its own name, so it compares, prints and saves as one.

    In `i_j`, B lies in A's sector `i` and A in B's sector `j`. In `s_j` they share a position, `i`
    is None, and B's heading lies in A's sector `j`.

    >>> relation = Relation(2, "rf_lf")
    >>> relation, relation.i, relation.j
    ('7_1', 7, 1)
    """

    m: int
    i: int | None
    j: int

    def __new__(cls, m: int, name: str) -> Self:
        m = granularity(m)
        _require_granularity(m, name)
        return cls._numbered(m, _opra.number(m, text(name)))

    @classmethod
    def _numbered(cls, m: int, number: int) -> Self:
        row, j = divmod(number, 4 * m)
        i = None if row == 4 * m else row
        relation = str.__new__(cls, f"{'s' if i is None else i}_{j}")
        vars(relation).update(m=m, i=i, j=j)
        return relation

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError("a relation cannot be changed")

    def __reduce__(self) -> tuple[type[Self], tuple[int, str]]:
        return type(self), (self.m, str(self))


numbered = functools.lru_cache(maxsize=1 << 17)(Relation._numbered)


class Label(str):
    """Relations of OPRA as one text, such as `15_?`, that knows its `m`."""

    m: int


class Name(str):
    """Relations of another calculus as one text that knows its `calculus`."""

    calculus: str


def name_in(calculus: str, names: str) -> Name:
    name = Name(names)
    name.calculus = calculus
    return name


def _label(m: int, names: str) -> str:
    try:
        return Relation(m, names)
    except Error:
        label = Label(names)
        label.m = m
        return label


def bind(m: int, columns: dict[str, list[Any]]) -> None:
    """Lets the column `relations`, if there is one, know its m."""
    if "relations" in columns:
        known = {names: _label(m, names) for names in set(columns["relations"])}
        columns["relations"] = list(map(known.__getitem__, columns["relations"]))


def _require_granularity(m: int, value: object) -> None:
    if isinstance(value, Relation | RelationSet | Label) and value.m != m:
        raise Error(f"cannot mix granularities m = {m} and m = {value.m}")
    if isinstance(value, Name):
        raise Error(f"cannot mix m = {m} and {value.calculus}")


def _require_calculus(calculus: str, value: object) -> None:
    if isinstance(value, Relation | RelationSet | Label):
        raise Error(f"cannot mix {calculus} and m = {value.m}")
    if isinstance(value, Name) and value.calculus != calculus:
        raise Error(f"cannot mix {calculus} and {value.calculus}")


def names_in(calculus: _opra.Calculus, relations: object) -> str:
    """A name or a set of names for another calculus. One that came from elsewhere is refused."""
    _require_calculus(calculus.name(), relations)
    if isinstance(relations, str) or not isinstance(relations, Iterable):
        return text(relations)
    members = list(relations)
    for member in members:
        _require_calculus(calculus.name(), member)
    return set_text(members)


def apply_in(calculus: _opra.Calculus, operation: str, *sets: object) -> frozenset[str]:
    """An operation of another calculus."""
    results = calculus.apply(operation, [names_in(calculus, operand) for operand in sets])
    return frozenset(name_in(calculus.name(), result) for result in results)


def _names(m: int, relations: "Relations") -> str:
    _require_granularity(m, relations)
    if isinstance(relations, str) or not isinstance(relations, Iterable):
        return text(relations)
    members = list(relations)
    for member in members:
        _require_granularity(m, member)
    return set_text(members)


class RelationSet(Set[Relation]):
    """An immutable set of base relations, read as "one of these holds".

    It is made from a name, in which `?` is any sector, from a text such as `(1_1 1_2)`, or from any
    iterable of names. So may the other operand of `|`, `&`, `-` and `^` be. It equals a Python set
    of the same names.

    >>> ahead = RelationSet(1, "0_?")
    >>> ahead & "(0_0 1_1)" | "s_0"
    RelationSet(1, '(0_0 s_0)')
    >>> "0_2" in ahead, len(~ahead), list(ahead)
    (True, 16, ['0_0', '0_1', '0_2', '0_3'])
    """

    __slots__ = ("_bits", "_m")
    _bits: bytes
    _m: int

    def __init__(self, m: int, relations: "Relations" = ()) -> None:
        self._m = granularity(m)
        self._bits = bits_of(self._m, relations)

    @classmethod
    def _of(cls, m: int, bits: bytes) -> Self:
        made = cls.__new__(cls)
        made._m, made._bits = m, bits
        return made

    @property
    def m(self) -> int:
        """The granularity."""
        return self._m

    def _mask(self, relations: "Relations") -> int:
        return int.from_bytes(bits_of(self._m, relations), "little")

    def _with_mask(self, mask: int) -> Self:
        return self._of(self._m, mask.to_bytes(len(self._bits), "little"))

    def __or__(self, other: Iterable[Any]) -> Self:
        return self._with_mask(self._mask(self) | self._mask(other))

    def __and__(self, other: Iterable[Any]) -> Self:
        return self._with_mask(self._mask(self) & self._mask(other))

    def __xor__(self, other: Iterable[Any]) -> Self:
        return self._with_mask(self._mask(self) ^ self._mask(other))

    def __sub__(self, other: Iterable[Any]) -> Self:
        return self._with_mask(self._mask(self) & ~self._mask(other))

    def __rsub__(self, other: Iterable[Any]) -> Self:
        return ~self & other

    __ror__ = __or__
    __rand__ = __and__
    __rxor__ = __xor__

    def __invert__(self) -> Self:
        return self ^ "?"

    def __contains__(self, relation: object) -> bool:
        if not isinstance(relation, str) or getattr(relation, "m", self._m) != self._m:
            return False
        try:
            number = _opra.number(self._m, text(relation))
        except Error:
            return False
        return bool(self._bits[number // 8] >> number % 8 & 1)

    def __iter__(self) -> Iterator[Relation]:
        return (numbered(self._m, number) for number in _opra.members(self._m, self._bits))

    def __len__(self) -> int:
        return self._mask(self).bit_count()

    def __eq__(self, other: object) -> bool:
        if isinstance(other, RelationSet):
            return (self._m, self._bits) == (other._m, other._bits)
        return frozenset(self) == other

    def __hash__(self) -> int:
        return hash(frozenset(self))

    def __reduce__(self) -> tuple[type[Self], tuple[int, str]]:
        return type(self), (self._m, str(self))

    def __str__(self) -> str:
        return f"({' '.join(self)})"

    def __repr__(self) -> str:
        return f"RelationSet({self._m}, {str(self)!r})"


Relations: TypeAlias = str | Iterable[str]


def bits_of(m: int, relations: Relations) -> bytes:
    if isinstance(relations, RelationSet) and relations.m == m:
        return relations._bits
    return _opra.parse(m, _names(m, relations))


def set_text(relations: object) -> str:
    """A name or a set of names, of any calculus."""
    if isinstance(relations, str) or not isinstance(relations, Iterable):
        return text(relations)
    return f"({' '.join(map(text, relations))})"


def set_of(m: int, members: bytes | list[str], calculus: str | None = None) -> RelationSet | frozenset[str]:
    """OPRA's sets come as bits, and another calculus's as names."""
    if isinstance(members, bytes):
        return RelationSet._of(m, members)
    return frozenset(members if calculus is None else (name_in(calculus, name) for name in members))


def one_name(m: int, relation: Relations) -> str:
    """The name of a base relation, which may be given as a set of one."""
    return _names(m, relation).strip().removeprefix("(").removesuffix(")")
