"""Other calculi of direction, by name. `Network` reasons in them as it does in OPRA."""

import functools
import os
from collections.abc import Iterable, Mapping, Sequence
from typing import TypeAlias

from . import _opra
from ._network import Answer, Network
from ._opra import Error
from ._poses import Unit
from ._relations import Relations, apply_in, name_in, names_in
from ._shown import Shown
from ._sources import source_of
from ._values import Format, Path, granularity, named_calculus, node_name, table_format, text, warn

Constraints: TypeAlias = Path | Iterable[Sequence[object]]


class CalculusAnswer(Shown):
    """The parts of an `Answer` in another calculus, as plain values. It is true if they are `realizable`.

    `constraints` are their relations, or a few that are inconsistent. `objects` has each one's
    coordinates: x and y; a dipole's x1, y1, x2 and y2; or an o-point's x, y and heading in radians.
    """

    def __init__(self, answer: Answer) -> None:
        super().__init__(answer.to_text().rstrip(), answer.to_json(), answer.to_svg())
        self._answer: Answer | None = answer
        self.verdict: str = answer.verdict
        self.reason: str | None = answer.reason
        self.certificate: str | None = answer.certificate
        self.objects: dict[str, tuple[float, ...]] = answer.objects
        network = answer.network._native
        nodes = network.nodes()
        calculus = network.calculus().name()
        self.constraints: list[tuple[str, ...]] = [
            (*(nodes[node] for node in leading), name_in(calculus, " ".join(map(str, names)) or "()"), nodes[last])
            for (*leading, last), names in network.constraints()
        ]

    def __getitem__(self, objects: tuple[object, ...]) -> frozenset[str]:
        """The relations of any two or three objects, as in an `Answer`."""
        if self._answer is None:
            raise Error("a copy of an answer has only its plain values")
        return frozenset(self._answer[objects])

    def __getstate__(self) -> dict[str, object]:
        return {**vars(self), "_answer": None}

    def __bool__(self) -> bool:
        return self.verdict == "realizable"


class Calculus:
    """`opra-star` (with m), `lr`, `single-cross`, `double-cross`, `dra-24`, `dra-72`, `dra-80` or `cardinal`.

    A constraint is (A, relations, B), or for three objects (A, B, relations, C). A path stands for a file of them.

    >>> lr = Calculus("lr")
    >>> lr.qualify({"A": (0, 0), "B": (4, 0), "C": (1, 2)}).constraints
    [('A', 'B', 'l', 'C')]
    >>> lr.realize([("A", "B", "l", "C"), ("B", "A", "l", "C")]).verdict
    'inconsistent'
    >>> lr.apply("inverse", "b")
    frozenset({'f'})
    >>> Network(lr, [("A", "B", ["b", "f"], "C")]).solve(count=True).scenarios
    2
    """

    def __init__(self, name: str, m: int | None = None) -> None:
        self._native = named_calculus(text(name), None if m is None else granularity(m))
        self.name: str = self._native.name()
        self.relations: list[str] = self._native.relations()

    @functools.cached_property
    def _table(self) -> _opra.Table:
        return self._native.table()

    @property
    def undecided(self) -> list[str]:
        """The entries that the table keeps although they have no witness."""
        return self._table.undecided()

    def compose(self, a: Relations, b: Relations) -> frozenset[str]:
        """The composition of two sets."""
        return apply_in(self._native, "composition", a, b)

    def apply(self, operation: str, a: Relations) -> frozenset[str]:
        """The `converse` of a set, or for three objects its `inverse`, `shortcut` or `homing`."""
        if operation == "composition":
            raise Error("composition takes two sets: use compose")
        return apply_in(self._native, text(operation), a)

    def write_table(self, path: Path, format: Format | None = None) -> None:
        """Writes the table. A path without an ending becomes a data folder for GQR."""
        self._table.write(path, table_format(path, format))

    def witness(self, ab: str, bc: str, ac: str) -> CalculusAnswer:
        """Objects that have an entry of composition, or why there are none."""
        return CalculusAnswer(Answer(self._native.witness([names_in(self._native, name) for name in (ab, bc, ac)])))

    def qualify(self, objects: Path | Mapping[object, Sequence[object]], *, unit: Unit | None = None) -> CalculusAnswer:
        """The relations in a file, or of coordinates by name. Headings are degrees unless `unit` says otherwise."""
        source = source_of(objects if isinstance(objects, str | os.PathLike) else self._columns(objects))
        native, warnings = self._native.qualify(source, _opra.Reading(unit, [], [], False))
        warn(warnings)
        answer = CalculusAnswer(Answer(native))
        # The caller has the coordinates, and those of the answer may be at another scale.
        answer.objects = {}
        return answer

    def _columns(self, objects: Mapping[object, Sequence[object]]) -> dict[str, list[str]]:
        keys = self._native.coordinates()
        if not isinstance(objects, Mapping) or any(len(numbers) != len(keys) for numbers in objects.values()):
            raise Error(f"objects are a path, or a mapping from names to ({', '.join(keys)})")
        columns = {key: [text(numbers[place]) for numbers in objects.values()] for place, key in enumerate(keys)}
        return {"id": [node_name(name) for name in objects], **columns}

    def realize(
        self, constraints: Constraints, *, timeout: float | None = 10, explain: bool = False, seed: int = 1
    ) -> CalculusAnswer:
        """Looks for coordinates: `realizable`, `inconsistent` or `unknown`. The first two have a `certificate`."""
        network = self._network(constraints)
        return CalculusAnswer(network.realize(timeout=timeout, explain=explain, certificate=True, seed=seed))

    def translate(self, constraints: Constraints) -> Network:
        """The same constraints in OPRA. A disjunction that no constraints between o-points can hold is refused."""
        return Network._of(self._network(constraints)._native.translate())

    def _network(self, constraints: Constraints) -> Network:
        if isinstance(constraints, str | os.PathLike):
            return Network.read(self, constraints)
        return Network(self, constraints)

    def __reduce__(self) -> tuple[type["Calculus"], tuple[str]]:
        return Calculus, (self.name,)

    def __repr__(self) -> str:
        return f"Calculus({self.name!r})"
