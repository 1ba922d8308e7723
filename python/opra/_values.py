"""Checks on the plain values that callers pass, so that bad ones get the command's kind of message."""

import operator
import os
import warnings
from collections.abc import Iterable
from typing import Literal, Protocol, SupportsIndex, TypeAlias

from . import _opra
from ._opra import Error

Path: TypeAlias = str | os.PathLike[str]
Format: TypeAlias = Literal["gqr"] | Literal["sparq"] | Literal["csv"] | Literal["json"]

_FORMAT_OF_ENDING: dict[str, Format] = {".csp": "gqr", ".comp": "gqr", ".lisp": "sparq", ".csv": "csv", ".json": "json"}


class _Wrapped(Protocol):
    _native: _opra.Calculus


# OPRA's granularity, another calculus's name, or an `opra.Calculus`.
AnyCalculus: TypeAlias = int | str | _Wrapped


class InputWarning(UserWarning):
    """The input was read, but may not mean what its author did."""


def warn(messages: Iterable[str]) -> None:
    for message in messages:
        warnings.warn(message, InputWarning, stacklevel=3)


def granularity(m: SupportsIndex) -> int:
    return _opra.granularity(text(m))


# A calculus remembers the entries of its table that it has decided, so each is made only once.
_CALCULI: dict[tuple[str, int | None], _opra.Calculus] = {}


def named_calculus(name: str, m: int | None) -> _opra.Calculus:
    if (name, m) not in _CALCULI:
        _CALCULI[name, m] = _opra.Calculus(name, m)
    return _CALCULI[name, m]


def calculus_of(given: AnyCalculus) -> _opra.Calculus:
    native = getattr(given, "_native", None)
    if isinstance(native, _opra.Calculus):
        return native
    if isinstance(given, str) and given[:1].isalpha():
        return named_calculus(text(given), None)
    return _opra.Calculus("opra", _opra.granularity(text(given)))


def whole(name: str, value: SupportsIndex, least: int = 0, most: int = 2**32 - 1) -> int:
    if not isinstance(value, SupportsIndex) or not least <= operator.index(value) <= most:
        raise Error(f"{name} must be a whole number from {least} to {most}, not `{value}`")
    return operator.index(value)


def text(value: object) -> str:
    """Its `str`, which has to be Unicode text: a lone surrogate is none."""
    written = str(value)
    if not written.isascii() and written.encode(errors="replace").decode() != written:
        raise Error(f"{written!a} is not Unicode text")
    return written


def node_name(node: object) -> str:
    if node is None or not text(node):
        raise Error("a node has no name")
    return text(node)


def table_format(path: Path, format: Format | None) -> Format:
    """As `format_for`, but a path without an ending is a data folder for GQR."""
    return format_for(path, format) if os.path.splitext(path)[1] else format or "gqr"


def format_for(path: Path, format: Format | None) -> Format:
    """The format that is given, or else the one of the file's ending."""
    chosen = format or _FORMAT_OF_ENDING.get(os.path.splitext(path)[1].lower())
    if chosen is None:
        raise Error(f"{path}: give a format, or one of the endings {', '.join(_FORMAT_OF_ENDING)}")
    return chosen
