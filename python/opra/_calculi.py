"""Other calculi of direction."""

import functools
import json
import os
from collections.abc import Iterable, Mapping, Sequence
from typing import TypeAlias

from . import _opra
from ._network import Network
from ._opra import Error
from ._poses import Unit
from ._relations import Relations
from ._shown import Shown
from ._values import Format, Path, granularity, node_name, table_format, text, warn, whole

Constraints: TypeAlias = Path | Iterable[Sequence[object]]


def _set(relations: object) -> str:
    if isinstance(relations, str) or not isinstance(relations, Iterable):
        return text(relations)
    return f"({' '.join(map(text, relations))})"


class CalculusAnswer(Shown):
    """A verdict on objects of another calculus. It is true if they are `realizable`.

    `constraints` are their relations, or a few that are inconsistent. `objects` has each one's
    coordinates: x and y; a dipole's x1, y1, x2 and y2; or an o-point's x, y and heading in radians.
    """

    def __init__(self, keys: list[str], shown: tuple[str, str, str | None, str | None]) -> None:
        super().__init__(*shown[:3])
        self.certificate: str | None = shown[3]
        found = json.loads(self._json)
        self.verdict: str = found["verdict"]
        self.reason: str | None = found.get("reason")
        self.objects: dict[str, tuple[float, ...]] = {
            point["id"]: tuple(point[key] for key in keys) for point in found["points"]
        }
        self.constraints: list[tuple[str, ...]] = [
            (one["from"], *([one["via"]] if "via" in one else []), " ".join(one["relations"]) or "()", one["to"])
            for one in found["constraints"]
        ]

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
    """

    def __init__(self, name: str, m: int | None = None) -> None:
        self._native = _opra.Calculus(text(name), None if m is None else granularity(m))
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
        """The composition of two sets. The first use of the table derives it, which takes seconds."""
        return frozenset(self._table.apply("composition", [_set(a), _set(b)]))

    def apply(self, operation: str, a: Relations) -> frozenset[str]:
        """The `converse` of a set, or for three objects its `inverse`, `shortcut` or `homing`."""
        if operation == "composition":
            raise Error("composition takes two sets: use compose")
        return frozenset(self._table.apply(text(operation), [_set(a)]))

    def write_table(self, path: Path, format: Format | None = None) -> None:
        """Writes the table. A path without an ending becomes a data folder for GQR."""
        self._table.write(path, table_format(path, format))

    def witness(self, ab: str, bc: str, ac: str) -> CalculusAnswer:
        """Objects that have an entry of composition, or why there are none."""
        return self._answer(self._native.witness([text(ab), text(bc), text(ac)]))

    def qualify(self, objects: Path | Mapping[object, Sequence[object]], *, unit: Unit | None = None) -> CalculusAnswer:
        """The relations in a file, or of coordinates by name. Headings are degrees unless `unit` says otherwise."""
        reading, keys = _opra.Reading(unit, [], [], False), self._native.coordinates()
        if isinstance(objects, str | os.PathLike):
            return self._answer(self._native.qualify(objects, "", reading))
        if not isinstance(objects, Mapping) or any(len(numbers) != len(keys) for numbers in objects.values()):
            raise Error(f"objects are a path, or a mapping from names to ({', '.join(keys)})")
        points = [
            {"id": node_name(name), **dict(zip(keys, map(text, numbers), strict=True))}
            for name, numbers in objects.items()
        ]
        return self._answer(self._native.qualify(None, json.dumps(points), reading))

    def realize(
        self, constraints: Constraints, *, timeout: float | None = 10, explain: bool = False, seed: int = 1
    ) -> CalculusAnswer:
        """Looks for coordinates: `realizable`, `inconsistent` or `unknown`. The first two have a `certificate`."""
        seconds = None if timeout is None else text(timeout)
        options = _opra.Options(timeout=seconds, explain=explain, seed=whole("seed", seed, most=2**64 - 1))
        shown, warnings = self._native.realize(*self._source(constraints), options)
        warn(warnings)
        return self._answer(shown)

    def translate(self, constraints: Constraints) -> Network:
        """The OPRA network that `realize` decides, and that `opra.check` checks a certificate against."""
        return Network._of(self._native.translate(*self._source(constraints)))

    def _source(self, constraints: Constraints) -> tuple[Path | None, str]:
        if isinstance(constraints, str | os.PathLike):
            return constraints, ""
        keys, rows = ["from", "to"] if self._native.arity() == 2 else ["from", "via", "to"], []
        for constraint in constraints:
            if len(constraint) != len(keys) + 1:
                raise Error(f"a constraint of {self.name} is ({', '.join(keys[:-1])}, relations, to), not {constraint}")
            *first, relations, last = constraint
            rows.append({**dict(zip(keys, map(node_name, [*first, last]), strict=True)), "relations": _set(relations)})
        return None, json.dumps({"name": "network", "constraints": rows})

    def _answer(self, shown: tuple[str, str, str | None, str | None]) -> CalculusAnswer:
        return CalculusAnswer(self._native.coordinates(), shown)

    def __reduce__(self) -> tuple[type["Calculus"], tuple[str]]:
        return Calculus, (self.name,)

    def __repr__(self) -> str:
        return f"Calculus({self.name!r})"
