"""OPRA_m, the calculus of relative direction between oriented points.

An o-point is a position with a heading. At granularity m it sees 4m sectors, numbered
counter-clockwise from the heading; the even ones are rays. The relation `i_j` says that B lies in
A's sector i and A in B's sector j, and `s_j` that they share a position.

>>> import opra
>>> print(opra.compose(2, "0_0", "0_0"))
(0_4 4_0 s_0)
>>> opra.Network(2, [("A", "0_4", "B"), ("B", "0_4", "C"), ("C", "0_4", "A")]).realize().verdict
'inconsistent'

`relate`, `qualify` and `track` turn poses into relations, `Network` and `Reasoner` reason about
them, and `audit` judges another implementation. `Calculus` has other calculi, and
`Network`, `compose` and `converse` take one, or its name, in the place of m.
Bad input raises `Error`, a `ValueError`.
"""

from ._algebra import Point, Witness, compose, converse, convert, neighbors, path, witness, write_table
from ._audit import Audit, Finding, audit, audit_table
from ._calculus import Calculus, CalculusAnswer
from ._check import Check, check
from ._network import Answer, Network
from ._opra import VERSION as __version__
from ._opra import Error
from ._poses import Episodes, Pairs, qualify, track
from ._reasoner import Checkpoint, Reasoner
from ._relate import Related, relate
from ._relations import Relation, RelationSet
from ._values import InputWarning

__all__ = [
    "Answer",
    "Audit",
    "Calculus",
    "CalculusAnswer",
    "Check",
    "Checkpoint",
    "Episodes",
    "Error",
    "Finding",
    "InputWarning",
    "Network",
    "Pairs",
    "Point",
    "Reasoner",
    "Related",
    "Relation",
    "RelationSet",
    "Witness",
    "__version__",
    "audit",
    "audit_table",
    "check",
    "compose",
    "converse",
    "convert",
    "neighbors",
    "path",
    "qualify",
    "relate",
    "track",
    "witness",
    "write_table",
]
