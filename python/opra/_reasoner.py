"""Closure, one constraint at a time."""

import contextlib
from collections.abc import Iterable, Iterator

from . import _opra
from ._opra import Error
from ._relations import Relations, RelationSet, bits_of
from ._values import granularity, node_name


class Checkpoint:
    """The state of a reasoner at the start of a `with` block."""

    def __init__(self) -> None:
        self._kept = False

    def keep(self) -> None:
        """Keeps what the block did, unless it raises an exception."""
        self._kept = True


class Reasoner:
    """Keeps a network closed while constraints are added and taken back.

    >>> reasoner = Reasoner(2, [("A", "0_4", "B"), ("B", "0_4", "C")])
    >>> with reasoner.checkpoint():
    ...     reasoner.add("C", "0_4", "A")
    ...     reasoner.propagate()
    False
    >>> reasoner.propagate(), reasoner["A", "C"]
    (True, RelationSet(2, '(0_4)'))
    """

    def __init__(self, m: int, constraints: Iterable[tuple[object, Relations, object]] = ()) -> None:
        self._m = granularity(m)
        self._native = _opra.Reasoner(self._m)
        self._numbers: dict[str, int] = {}
        self._conflict: str | None = None
        self._is_propagated = True
        for x, relations, y in constraints:
            self.add(x, relations, y)

    @property
    def m(self) -> int:
        """The granularity."""
        return self._m

    @property
    def nodes(self) -> list[str]:
        """The nodes, in the order in which they were first named."""
        return list(self._numbers)

    @property
    def conflict(self) -> str | None:
        """Why the constraints are inconsistent, if closure finds that they are."""
        self.propagate()
        return self._conflict

    @property
    def verdict(self) -> str:
        """`closed` or `inconsistent`."""
        return "closed" if self.propagate() else "inconsistent"

    def add_node(self, node: object) -> None:
        """Adds a node, if it is new."""
        if node_name(node) not in self._numbers:
            self._numbers[node_name(node)] = self._native.add_node()

    def add(self, x: object, relations: Relations, y: object) -> None:
        """Requires that one of `relations` holds from `x` to `y`."""
        bits, names = bits_of(self._m, relations), (node_name(x), node_name(y))
        for name in names:
            self.add_node(name)
        self._is_propagated = False
        self._native.constrain(self._numbers[names[0]], bits, self._numbers[names[1]])

    def propagate(self) -> bool:
        """Computes the closure, and says whether it is free of conflict. Reading a label does so too."""
        if not self._is_propagated:
            self._conflict = self._native.propagate(self.nodes)
            self._is_propagated = True
        return self._conflict is None

    def __getitem__(self, pair: tuple[object, object]) -> RelationSet:
        """The relations from one node to another that closure leaves: none, after a conflict."""
        if not isinstance(pair, tuple) or len(pair) != 2:
            raise Error(f"a reasoner takes two nodes, as in reasoner['A', 'B'], not {pair!r}")
        x, y = (self._number(node) for node in pair)
        return RelationSet._of(self._m, self._native.label(x, y)) if self.propagate() else RelationSet(self._m)

    def _number(self, node: object) -> int:
        if node_name(node) not in self._numbers:
            raise Error(f"there is no node `{node}`")
        return self._numbers[node_name(node)]

    @contextlib.contextmanager
    def checkpoint(self) -> Iterator[Checkpoint]:
        """A `with` block whose nodes and constraints are taken back at its end. Blocks nest."""
        self.propagate()
        checkpoint, conflict, keep = Checkpoint(), self._conflict, False
        self._native.push()
        try:
            yield checkpoint
            keep = checkpoint._kept
        finally:
            nodes = self._native.pop(keep)
            while len(self._numbers) > nodes:
                self._numbers.popitem()
            if not keep:
                self._conflict, self._is_propagated = conflict, True
