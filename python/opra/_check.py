"""Checking a verdict without trusting the reasoner."""

from typing import NamedTuple

from . import _opra
from ._network import Network
from ._opra import Error
from ._values import text, whole


class Check(NamedTuple):
    """The verdict that a certificate proves, or else the first step that fails. It is true if it proves one."""

    verdict: str | None
    failure: str | None

    def __bool__(self) -> bool:
        return self.verdict is not None


def check(network: Network, certificate: str | None, index: int | None = None) -> Check:
    """Checks a certificate, given as its JSON. `index` picks one from a file of several.

    >>> cycle = Network.parse(2, "((A 0_4 B) (B 0_4 C) (C 0_4 A))")
    >>> check(cycle, cycle.close(certificate=True).certificate)
    Check(verdict='inconsistent', failure=None)
    """
    if certificate is None:
        raise Error(
            "there is no certificate: only an inconsistent, realizable or inferred answer has one, if it is asked for"
        )
    return Check(*_opra.check(network._native, text(certificate), None if index is None else whole("index", index)))
