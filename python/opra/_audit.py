"""The oracle: judges another implementation by exact geometry."""

from collections.abc import Callable
from typing import NamedTuple

from . import _opra
from ._opra import Error
from ._relations import Relation, Relations, RelationSet, bits_of, one_name
from ._values import Path, granularity

# The whole table at this m has 17 million rows.
_LARGEST_M = 16


class Finding(NamedTuple):
    """One fault. A missing entry comes with the coordinates of objects that have it."""

    kind: str
    message: str
    ab: str | None
    bc: str | None
    ac: str | None
    witness: dict[str, tuple[float, ...]]


def _finding(native: _opra.Finding) -> Finding:
    witness = {name: tuple(coordinates) for name, coordinates in native.objects}
    return Finding(native.kind, native.message, native.ab, native.bc, native.ac, witness)


class Audit:
    """The result of an audit, true if it `passed`. Counts are complete; `findings` has ten of each kind."""

    def __init__(self, native: _opra.Audit) -> None:
        self._json = native.json
        self.passed: bool = native.passed
        self.rows: int = native.rows
        self.missing: int = native.missing
        self.spurious: int = native.spurious
        self.convention: str | None = native.convention
        self.findings: list[Finding] = [_finding(finding) for finding in native.findings]

    def to_json(self) -> str:
        """The fields of `validator audit --json`."""
        return self._json

    def __bool__(self) -> bool:
        return self.passed

    def __repr__(self) -> str:
        counts = f"{self.rows} compositions, {self.missing} missing and {self.spurious} spurious entries"
        lines = [f"{'PASSED' if self.passed else 'FAILED'}: {counts}", *(found.message for found in self.findings)]
        return "\n".join(lines)


def audit(
    m: int,
    compose: Callable[[Relation, Relation], Relations] | None = None,
    converse: Callable[[Relation], Relations] | None = None,
) -> Audit:
    """Asks your functions about every base relation, and judges their answers by geometry.

    `compose` gets two relations, and returns any iterable of relations or names.

    >>> import opra
    >>> audit(1, compose=lambda a, b: opra.compose(1, a, b)).passed
    True
    >>> audit(1, compose=lambda a, b: opra.compose(1, a, b) - "s_0").missing
    20
    """
    m = granularity(m)
    if compose is None and converse is None:
        raise Error("there is nothing to audit: give compose, converse or both")
    if m > _LARGEST_M:
        raise Error(f"a function is audited up to m = {_LARGEST_M}, not m = {m}")
    claims, relations = _opra.Claims(m), list(enumerate(RelationSet(m, "?")))
    for first, ab in relations:
        try:
            if converse is not None:
                question = f"converse({ab})"
                claims.converse(first, _opra.number(m, one_name(m, converse(ab))))
            if compose is not None:
                for second, bc in relations:
                    question = f"compose({ab}, {bc})"
                    claims.compose(first, second, bits_of(m, compose(ab, bc)))
        except Error as error:
            raise Error(f"{question}: {error}") from error
    return Audit(claims.judge())


def audit_table(path: Path, m: int | None = None, calculus: str | None = None) -> Audit:
    """Judges a table in a file, of OPRA or of another calculus, as `validator audit` does."""
    return Audit(_opra.audit_file(path, None if m is None else granularity(m), calculus))
