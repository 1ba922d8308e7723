"""Poses as callers hold them: a path, or named columns."""

import datetime
import os
from typing import Any, Protocol, TypeAlias

import numpy as np

from . import _opra
from ._opra import Error
from ._values import Path, text


class Columns(Protocol):
    """Columns by name: a DataFrame, a dict of lists or a structured array."""

    def __getitem__(self, name: Any, /) -> Any: ...


Poses: TypeAlias = Path | Columns

_BLANKS = {"None", "nan", "<NA>", "NaT"}


def _cell(value: object) -> str:
    written = value.isoformat() if isinstance(value, datetime.date) else text(value)
    return "" if written in _BLANKS and not isinstance(value, str) else written


def _add(source: _opra.Source, name: str, column: Any) -> None:
    values = np.asarray(column, dtype=None if hasattr(column, "dtype") else object)
    if values.ndim != 1:
        raise Error(f"the column `{name}` must be one value a row")
    if values.dtype.kind == "m":
        values = values / np.timedelta64(1, "s")
    if values.dtype == np.float64:
        source.add_floats(name, values.tobytes())
    elif values.dtype.kind == "i":
        source.add_integers(name, values.astype(np.int64).tobytes())
    elif values.dtype.kind == "M":
        source.add_text(name, np.where(np.isnat(values), "", np.datetime_as_string(values)).tolist())
    else:
        source.add_text(name, [_cell(value) for value in values])


def _joined(names: list[Any]) -> list[str]:
    """Names of several levels are joined as a header of several rows is, without the levels that never differ."""
    levels = [name for name in names if isinstance(name, tuple) and all(map(text, name))]
    is_telling = [len(set(level)) > 1 for level in zip(*levels, strict=False)]
    joined = []
    for name in names:
        parts = name if isinstance(name, tuple) else (name,)
        if isinstance(name, tuple) and all(map(text, name)) and any(is_telling):
            parts = tuple(part for part, is_kept in zip(name, is_telling, strict=False) if is_kept)
        joined.append(".".join(filter(None, map(text, parts))))
    return joined


def source_of(poses: Poses) -> _opra.Source:
    if isinstance(poses, str | os.PathLike):
        return _opra.Source(poses)
    table: Any = poses
    # pandas keeps a column, often the time, as the index.
    if any(
        name is not None and name not in table.columns for name in getattr(getattr(table, "index", None), "names", ())
    ):
        table = table.reset_index()
    names = table.keys() if hasattr(table, "keys") else getattr(table, "columns", None)
    if names is None:
        names = getattr(getattr(table, "dtype", None), "names", None)
    if names is None:
        raise Error(f"poses are a path, or named columns such as a DataFrame, not {type(poses).__name__}")
    source = _opra.Source(None)
    for name, joined in zip(names, _joined(list(names)), strict=True):
        _add(source, joined, table[name])
    return source
