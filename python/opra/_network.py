"""Networks of constraints, and the answers about one."""

import os
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, Self

from . import _opra
from ._algebra import Point
from ._opra import Error
from ._relations import RelationSet, bits_of, names_in, set_of
from ._values import AnyCalculus, Format, Path, calculus_of, format_for, node_name, text, warn, whole


def _seconds(timeout: float | None) -> str | None:
    return None if timeout is None else text(timeout)


def _calculus_and_source(m: Any, source: Any) -> tuple[_opra.Calculus | None, Any]:
    """A reader's first argument may be left out, and a single one is then the file or the text."""
    if source is not None:
        return None if m is None else calculus_of(m), source
    if not isinstance(m, str | os.PathLike):
        raise Error("there is no file or text to read")
    return None, m


def _parts(calculus: _opra.Calculus, constraint: tuple[Any, ...]) -> tuple[list[str], Any]:
    """The nodes of a constraint, and its relations."""
    if len(constraint) != calculus.arity() + 1:
        leading = "from" if calculus.arity() == 2 else "from, via"
        raise Error(f"a constraint of {calculus.name()} is ({leading}, relations, to), not {constraint}")
    return [node_name(node) for node in (*constraint[:-2], constraint[-1])], constraint[-2]


def _spelled(calculus: _opra.Calculus, relations: Any) -> str:
    m = calculus.m()
    return names_in(calculus, relations) if m is None else str(RelationSet(m, relations))


def _inference(timeout: float | None, certificate: bool, seed: int) -> _opra.Options:
    return _opra.Options(timeout=_seconds(timeout), certify=certificate, seed=whole("seed", seed, most=2**64 - 1))


class Network:
    """Named objects and constraints between them. A node is known by its `str`.

    `m` is OPRA's granularity, or another calculus or its name. A constraint is (A, relations, B), or in
    a ternary calculus (A, B, relations, C). The sets of another calculus come back as frozensets of names.

    >>> queue = Network(2, [("A", "0_4", "B")])
    >>> queue.add("B", "0_4", "C")
    >>> closed = queue.close()
    >>> closed.verdict, closed["A", "C"]
    ('closed', RelationSet(2, '(0_4)'))
    >>> queue.realize().verdict
    'realizable'
    >>> Network("lr", [("A", "B", "l", "C")]).close()["B", "A", "C"]
    frozenset({'r'})
    """

    def __init__(
        self,
        m: AnyCalculus,
        constraints: Iterable[Sequence[object]] = (),
        name: str = "network",
        nodes: Iterable[object] = (),
    ) -> None:
        self._native = _opra.Network(calculus_of(m), text(name))
        for node in nodes:
            self.add_node(node)
        for constraint in constraints:
            self._add(tuple(constraint))

    @classmethod
    def _of(cls, native: _opra.Network) -> Self:
        made = cls.__new__(cls)
        made._native = native
        return made

    @classmethod
    def _only(cls, networks: list[_opra.Network], source: Path) -> Self:
        if len(networks) > 1:
            raise Error(f"{source}: there are {len(networks)} networks: use read_all")
        return cls._of(networks[0])

    @classmethod
    def read_all(cls, m: AnyCalculus | Path | None = None, path: Path | None = None) -> list[Self]:
        """The networks of a file in any format: GQR's, SparQ's, CSV or JSON.

        `m` may be left out if they state it, as all do that this package writes. Another is refused.
        """
        networks, warnings = _opra.read(*_calculus_and_source(m, path), "")
        warn(warnings)
        return [cls._of(network) for network in networks]

    @classmethod
    def read(cls, m: AnyCalculus | Path | None = None, path: Path | None = None) -> Self:
        """The one network of a file in any format. `m` may be left out if the file states it."""
        calculus, file = _calculus_and_source(m, path)
        networks, warnings = _opra.read(calculus, file, "")
        warn(warnings)
        return cls._only(networks, file)

    @classmethod
    def parse(cls, m: AnyCalculus | None = None, source: str | None = None) -> Self:
        """The one network of a text in any format. `m` may be left out if the text states it.

        >>> Network.parse(2, "((A 0_0 B))").constraints
        [('A', RelationSet(2, '(0_0)'), 'B')]
        >>> Network.parse(Network(3, [("A", "0_0", "B")]).to_text()).m
        3
        """
        calculus, written = _calculus_and_source(m, source)
        networks, warnings = _opra.read(calculus, None, text(written))
        warn(warnings)
        return cls._only(networks, "<text>")

    def to_text(self, format: Format = "sparq") -> str:
        """The network as a file would hold it."""
        return self._native.to_text(format)

    def write(self, path: Path, format: Format | None = None) -> None:
        """Writes a file, by default in the format of its ending: .csp, .lisp, .csv or .json."""
        _opra.save(path, self.to_text(format_for(path, format)))

    @property
    def m(self) -> int:
        """The granularity. For another calculus it is that of the translation to OPRA."""
        return self._native.m()

    @property
    def calculus(self) -> str:
        """`opra`, or another calculus's name."""
        return self._native.calculus().name()

    @property
    def name(self) -> str:
        """The title."""
        return self._native.name()

    @property
    def nodes(self) -> list[str]:
        """The nodes, in the order in which they were first named."""
        return self._native.nodes()

    @property
    def constraints(self) -> list[tuple[Any, ...]]:
        """The constraints, as they were given."""
        m, calculus, nodes = self.m, self.calculus, self.nodes
        return [
            (*(nodes[node] for node in leading), set_of(m, members, calculus), nodes[last])
            for (*leading, last), members in self._native.constraints()
        ]

    def add_node(self, node: object) -> None:
        """Adds a node, if it is new."""
        self._native.add_node(node_name(node))

    def add(self, x: object, relations: object, y: object, *last: object) -> None:
        """Requires that one of `relations` holds from `x` to `y`.

        A ternary calculus takes `add(A, B, relations, C)`.
        """
        self._add((x, relations, y, *last))

    def _add(self, constraint: tuple[Any, ...]) -> None:
        calculus = self._native.calculus()
        nodes, relations = _parts(calculus, constraint)
        opra_m = calculus.m()
        if opra_m is None:
            self._native.add_named(nodes, names_in(calculus, relations))
        else:
            self._native.add_bits(nodes[0], bits_of(opra_m, relations), nodes[1])

    def close(
        self,
        *,
        timeout: float | None = None,
        explain: bool = False,
        certificate: bool = False,
        within: int | None = None,
        around: str | int | Iterable[object] = (),
    ) -> "Answer":
        """Algebraic closure: `closed`, `inconsistent` or `unknown`. A closed network may be impossible to draw.

        `explain` finds a few constraints that are already inconsistent, and tells why in the notes.
        `certificate` adds a proof that `opra.check` checks. `within` keeps labels only for pairs
        at most so many constraints apart, and `around` for every pair with those nodes too.
        That is sound but weaker, gives `closed-locally`, and works for OPRA alone.
        """
        centres = [around] if isinstance(around, str) or not isinstance(around, Iterable) else around
        options = _opra.Options(
            timeout=_seconds(timeout),
            explain=explain,
            certify=certificate,
            within=None if within is None else whole("within", within, least=1),
            around=[node_name(node) for node in centres],
        )
        return Answer(_opra.ask("close", self._native, options))

    def solve(
        self, *, timeout: float | None = None, explain: bool = False, certificate: bool = False, count: bool = False
    ) -> "Answer":
        """Searches for one base relation a pair: `closed-scenario`, `inconsistent` or `unknown`.

        >>> Network.parse(2, "((A 0_0 B) (B 0_0 C))").solve(count=True).scenarios
        3
        """
        options = _opra.Options(timeout=_seconds(timeout), explain=explain, certify=certificate)
        return Answer(_opra.ask("count" if count else "solve", self._native, options))

    def scenarios(self, *, timeout: float | None = None) -> Iterator["Answer"]:
        """Every closed scenario, found as it is asked for. Raises TimeoutError if the time ends first."""
        search = _opra.Scenarios(self._native, _opra.Options(timeout=_seconds(timeout)))
        for found in map(Answer, iter(search.next, None)):
            if found.verdict == "unknown":
                raise TimeoutError(found.reason)
            if found:
                yield found

    def realize(
        self, *, timeout: float | None = 10, explain: bool = False, certificate: bool = False, seed: int = 1
    ) -> "Answer":
        """Looks for coordinates: `realizable`, `inconsistent`, `approximate` or `unknown`."""
        options = _opra.Options(
            timeout=_seconds(timeout), explain=explain, certify=certificate, seed=whole("seed", seed, most=2**64 - 1)
        )
        return Answer(_opra.ask("realize", self._native, options))

    def infer(
        self,
        pairs: Iterable[Sequence[object]] | None = None,
        *,
        timeout: float | None = 60,
        certificate: bool = False,
        seed: int = 1,
    ) -> "Answer":
        """Gives each pair the relations that some real scene has: `minimal`, `inconsistent` or `unknown`.

        `pairs` asks for some pairs only, or in a ternary calculus for some triples. The answer then
        has an `example` for each of their relations, and `to_svg` shows them all.

        >>> inferred = Network.parse(2, "((A 0_0 B) (B 0_0 C))").infer([("A", "C")])
        >>> inferred.verdict, inferred["A", "C"]
        ('minimal', RelationSet(2, '(0_4 4_0 s_0)'))
        >>> inferred.example("A", "4_0", "C").verdict
        'realizable'
        """
        nodes = None
        if pairs is not None:
            listed = list(pairs)
            if not listed or not all(isinstance(pair, tuple | list) for pair in listed):
                raise Error(f"pairs is a list of tuples of nodes, as in [('A', 'C')], not {pairs!r}")
            nodes = [[node_name(node) for node in pair] for pair in listed]
        return Answer(_opra.ask("infer", self._native, _inference(timeout, certificate, seed), nodes))

    def holds(
        self,
        x: object,
        relations: object,
        y: object,
        *last: object,
        timeout: float | None = 60,
        certificate: bool = False,
        seed: int = 1,
    ) -> "Answer":
        """Whether a constraint, given as to `add`, is true in every scene.

        The verdict is `holds`, `does-not-hold` with coordinates, `inconsistent` or `unknown`.

        >>> bool(Network.parse(2, "((A 0_4 B) (B 0_4 C))").holds("C", "4_?", "A"))
        True
        """
        calculus = self._native.calculus()
        nodes, stated = _parts(calculus, (x, relations, y, *last))
        options = _inference(timeout, certificate, seed)
        return Answer(_opra.ask("holds", self._native, options, [nodes], _spelled(calculus, stated)))

    def redundant(self, *, timeout: float | None = 60, certificate: bool = False, seed: int = 1) -> "Answer":
        """Finds constraints that can all be dropped together: `minimal`, `inconsistent` or `unknown`.

        The answer's `network` has those that stay, and its `redundant` the places of the others.

        >>> Network.parse(2, "((A 0_4 B) (B 0_4 C) (A 0_? C))").redundant().redundant
        [2]
        """
        return Answer(_opra.ask("redundant", self._native, _inference(timeout, certificate, seed)))

    def __reduce__(self) -> tuple[type[Self], tuple[Any, ...]]:
        return type(self), (self._native.calculus().m() or self.calculus, self.constraints, self.name, self.nodes)

    def __repr__(self) -> str:
        calculus = f"at m = {self.m}" if self.calculus == "opra" else f"in {self.calculus}"
        return f"<Network {self.name!r} {calculus}, with {len(self.nodes)} nodes>"


class Answer:
    """A verdict on a network. It is true for a yes, and `answer[x, y]` is the relations from x to y.

    That is none if the network is inconsistent, and one if there are exact coordinates. A ternary
    calculus takes `answer[a, b, c]`.
    """

    def __init__(self, native: _opra.Answer) -> None:
        self._native = native

    @property
    def verdict(self) -> str:
        """The command's word, such as `closed` or `inconsistent`."""
        return self._native.verdict()

    @property
    def reason(self) -> str | None:
        """Why the verdict is no yes."""
        return self._native.reason()

    @property
    def notes(self) -> list[str]:
        """The reasons and caveats that the command prints."""
        return self._native.notes()

    @property
    def certificate(self) -> str | None:
        """The proof of an `inconsistent`, a `realizable` or an inference, if asked for, for `validator check`."""
        return self._native.certificate()

    @property
    def scenarios(self) -> int | None:
        """The number of closed scenarios, if they were counted to the end."""
        return self._native.scenarios()

    @property
    def impossible(self) -> int | None:
        """How many relations `infer` has ruled out, of those that closure leaves."""
        return self._native.impossible()

    @property
    def redundant(self) -> list[int] | None:
        """The places of the constraints that `redundant` has dropped."""
        return self._native.redundant()

    @property
    def undecided(self) -> list[tuple[Any, ...]]:
        """What inference has neither shown nor ruled out, as constraints."""
        return Network._of(self._native.undecided()).constraints

    def example(self, x: object, relation: object, y: object, *last: object) -> "Answer | None":
        """Coordinates that show one relation, if the nodes were among the `pairs` of `infer` and can have it."""
        calculus = self._native.undecided().calculus()
        nodes, stated = _parts(calculus, (x, relation, y, *last))
        found = self._native.example(nodes, _spelled(calculus, stated))
        return None if found is None else Answer(found)

    @property
    def points(self) -> dict[str, Point]:
        """Each node's o-point, if coordinates were found and the objects are o-points."""
        return {name: Point(*numbers) for name, numbers in self.objects.items() if len(numbers) == len(Point._fields)}

    @property
    def objects(self) -> dict[str, tuple[float, ...]]:
        """Each node's coordinates: x and y; a dipole's x1, y1, x2 and y2; or x, y and the heading in radians."""
        return {name: tuple(numbers) for name, numbers in self._native.objects()}

    @property
    def network(self) -> Network:
        """The closed labels, the scenario, the relations of the coordinates, or constraints that are inconsistent."""
        return Network._of(self._native.network())

    def __getitem__(self, pair: tuple[object, ...]) -> RelationSet | Any:
        if not isinstance(pair, tuple) or len(pair) not in (2, 3):
            raise Error(f"an answer takes two nodes, as in answer['A', 'B'], not {pair!r}")
        members = self._native.relations([node_name(node) for node in pair])
        return set_of(self._native.m(), members, self._native.calculus())

    def to_text(self, format: Format = "sparq") -> str:
        """What the command prints."""
        return self._native.to_text(format)

    def to_json(self) -> str:
        """What the command prints with `--json`."""
        return self.to_text("json")

    def write(self, path: Path, format: Format | None = None) -> None:
        """Writes a file, by default in the format of its ending: .csp, .lisp, .csv or .json."""
        _opra.save(path, self.to_text(format_for(path, format)))

    def to_svg(self) -> str | None:
        """A picture of the coordinates, if there are any."""
        return self._native.to_svg()

    _repr_svg_ = to_svg

    def __bool__(self) -> bool:
        return self._native.is_yes()

    def __repr__(self) -> str:
        return f"<Answer {self.verdict}: {self.reason}>" if self.reason else f"<Answer {self.verdict}>"
