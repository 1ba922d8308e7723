"""The relations of many pairs of poses at once."""

from collections.abc import Iterator, Sequence
from typing import Any, overload

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from . import _opra
from ._opra import Error
from ._relations import Relation, numbered
from ._values import granularity

# So many rows at a time stay in the cache, and leave Ctrl-C its turn.
_CHUNK = 4096
# The relations that `repr` shows.
_SHOWN = 8


class Related(Sequence[Relation]):
    """One relation a row. `i` and `j` are its sectors as integer arrays; where the positions are `same`, `i` is -1."""

    def __init__(self, m: int, i: NDArray[np.int32], j: NDArray[np.int32]) -> None:
        self.m = m
        self.i = i
        self.j = j

    @property
    def same(self) -> NDArray[np.bool_]:
        """Where the two share their position."""
        return self.i < 0

    def _relation(self, i: int, j: int) -> Relation:
        sectors = 4 * self.m
        # Relations are numbered row by row, and those of a shared position make the last row.
        row = sectors if i < 0 else i
        return numbered(self.m, row * sectors + j)

    @overload
    def __getitem__(self, row: int) -> Relation: ...
    @overload
    def __getitem__(self, row: slice) -> "Related": ...
    def __getitem__(self, row: int | slice) -> "Relation | Related":
        if isinstance(row, slice):
            return Related(self.m, self.i[row], self.j[row])
        return self._relation(int(self.i[row]), int(self.j[row]))

    def __iter__(self) -> Iterator[Relation]:
        return map(self._relation, self.i.tolist(), self.j.tolist())

    def __len__(self) -> int:
        return len(self.i)

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        return np.array(list(self), dtype=dtype or object)

    def __repr__(self) -> str:
        shown = " ".join(self[:_SHOWN])
        more = " ..." if len(self) > _SHOWN else ""
        return f"<{len(self)} relations at m = {self.m}: {shown}{more}>"


def _rows(name: str, poses: ArrayLike) -> NDArray[np.float64]:
    try:
        rows = np.atleast_2d(np.asarray(poses, dtype=np.float64))
    except (TypeError, ValueError, OverflowError) as error:
        raise Error(f"{name} must hold numbers: {error}") from error
    if rows.ndim != 2 or rows.shape[1] != 3:
        raise Error(f"{name} must be rows of x, y and heading, not of the shape {rows.shape}")
    return rows


def relate(m: int, a: ArrayLike, b: ArrayLike) -> Related:
    """The relation from each row of `a` to that of `b`, exact for the floats given.

    A row is x, y and the heading in radians. A single row stands for all.

    >>> related = relate(2, [0, 0, 0], [[1, 1, 2], [5, 0, 0]])
    >>> list(related), related.i.tolist()
    (['1_3', '0_4'], [1, 0])
    """
    m = granularity(m)
    first = _rows("a", a)
    second = _rows("b", b)
    if len(first) != len(second) and 1 not in (len(first), len(second)):
        raise Error(f"a has {len(first)} rows and b has {len(second)}")
    first, second = np.broadcast_arrays(first, second)
    sectors = np.empty((len(first), 2), dtype=np.int32)
    for start in range(0, len(first), _CHUNK):
        rows = slice(start, start + _CHUNK)
        found = _opra.relate(m, first[rows].tobytes(), second[rows].tobytes(), start)
        sectors[rows] = np.frombuffer(found, dtype=np.int32).reshape(-1, 2)
    return Related(m, sectors[:, 0], sectors[:, 1])
