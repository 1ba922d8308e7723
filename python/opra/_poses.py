"""From poses to relations: scenes, and tracks over time."""

import functools
import os
from collections.abc import Iterable, Mapping
from typing import Any, Literal, TypeAlias, TypedDict, Unpack, overload

import numpy as np
from numpy.typing import NDArray

from . import _opra
from ._network import Network
from ._opra import Error
from ._relations import bind
from ._sources import Poses, source_of
from ._values import Path, granularity, text, warn, whole

Unit: TypeAlias = Literal["degrees"] | Literal["radians"] | Literal["compass"] | Literal["compass-radians"]
Axis: TypeAlias = Literal["x", "y", "z"] | Literal["-x", "-y", "-z"]

# A column is filled so many cells at a time, so that it is never in memory twice.
_CELLS_AT_ONCE = 1 << 16


class _Conventions(TypedDict, total=False):
    ned: bool
    up: Axis | None
    forward: Axis | None
    zero: Axis | None
    mirrored: bool
    box: bool
    front: str | None
    back: str | None
    wide: bool
    header_rows: int | None
    time_unit: str | Mapping[Path, str] | None
    day_first: bool
    month_first: bool


def _words(table: _opra.Coded, place: int) -> list[str]:
    return table.take_vocabulary(place).decode(errors="surrogateescape").split("\udcff")[:-1]


def _objects(values: list[Any]) -> NDArray[np.object_]:
    return np.array(values, dtype=object)


def _column(table: _opra.Coded, place: int, vocabulary: NDArray[np.object_]) -> list[Any]:
    """Equal cells are one object, so a cell costs only its place in the list."""
    numbers = np.frombuffer(table.take_column(place), np.uint32)
    cells: list[Any] = [None] * len(numbers)
    for start in range(0, len(numbers), _CELLS_AT_ONCE):
        part = slice(start, start + _CELLS_AT_ONCE)
        cells[part] = vocabulary.take(numbers[part]).tolist()
    return cells


class Pairs(dict[str, list[Any]]):
    """The columns `network`, `verdict`, `from`, `to` and `relations`, as `pandas.DataFrame` takes them.

    There is a row for each pair of each scene or time. `notes` says how the poses were read.
    """

    def __init__(self, native: _opra.Snapshots, notes: list[str]) -> None:
        table = native.columns()
        words = _objects(_words(table, 0))
        for place, name in enumerate(["network", "verdict", "from", "to"]):
            self[name] = _column(table, place, words)
        self["relations"] = _column(table, 4, _objects(_words(table, 1)))
        self._native = native
        self.notes = notes

    @functools.cached_property
    def networks(self) -> list[Network]:
        """One network for each scene or time."""
        return [Network._of(network) for network in self._native.networks()]

    @property
    def network(self) -> Network:
        """The network, if there is just one."""
        if len(self.networks) != 1:
            raise Error(f"there are {len(self.networks)} networks: use networks")
        return self.networks[0]

    def to_svg(self) -> str | None:
        """A picture of the first scene, if it lies in a plane and has all its headings."""
        return self._native.to_svg()

    _repr_svg_ = to_svg


class Episodes(dict[str, list[Any]]):
    """The columns `from`, `to`, `start`, `end` and, unless a pattern was sought, `relations`.

    `pandas.DataFrame` takes them. `notes` says how the poses were read.
    """

    def __init__(self, native: _opra.Tracks, find: str | None, table: _opra.Coded, notes: list[str]) -> None:
        names = _objects(_words(table, 0))
        times = _objects(_numbers(_words(table, 1)))
        for place, (name, vocabulary) in enumerate([("from", names), ("to", names), ("start", times), ("end", times)]):
            self[name] = _column(table, place, vocabulary)
        if find is None:
            self["relations"] = _column(table, 4, _objects(_words(table, 2)))
        self._native = native
        self._find = find
        self.notes = notes

    def to_svg(self) -> str:
        """The paths, beside a timeline of the relations."""
        return self._native.to_svg(self._find)

    _repr_svg_ = to_svg


def _numbers(times: list[str]) -> list[Any]:
    """Times that are numbers become numbers, and dates stay text."""
    for number in (int, float):
        try:
            return list(map(number, times))
        except ValueError:
            pass
    return times


def _texts(values: str | Iterable[object]) -> list[str]:
    """One string stands for a list of itself."""
    return [values] if isinstance(values, str) else [text(value) for value in values]


def _reading(
    unit: Unit | None,
    column: Mapping[str, object] | None,
    columns: str | Iterable[str],
    y_down: bool,
    conventions: _Conventions,
) -> _opra.Reading:
    if unknown := sorted(conventions.keys() - _Conventions.__optional_keys__):
        raise TypeError(f"got an unexpected keyword argument {unknown[0]!r}")
    given: dict[str, Any] = {name: value for name, value in conventions.items() if value is not None}
    if "header_rows" in given:
        given["header_rows"] = whole("header_rows", given["header_rows"])
    if isinstance(time_unit := given.get("time_unit"), Mapping):
        given["time_unit"] = [(os.fspath(file), text(its_unit)) for file, its_unit in time_unit.items()]
    elif time_unit is not None:
        given["time_unit"] = [(None, text(time_unit))]
    names = [name for part in _texts(columns) for name in part.split(",")]
    roles = [(text(role), text(name)) for role, name in (column or {}).items()]
    return _opra.Reading(unit, roles, names, y_down, **given)


def _sources(poses: Iterable[Poses]) -> list[_opra.Source]:
    """Each argument of `track` is one log, or a list of logs."""
    sources: list[_opra.Source] = []
    for given in poses:
        logs = given if isinstance(given, list | tuple) else [given]
        sources.extend(source_of(log) for log in logs)
    return sources


def qualify(
    m: int,
    poses: Poses,
    *,
    unit: Unit | None = None,
    column: Mapping[str, object] | None = None,
    columns: str | Iterable[str] = (),
    y_down: bool = False,
    heading_error: float = 0,
    position_error: float = 0,
    tolerance: float = 0,
    position_tolerance: float = 0,
    **conventions: Unpack[_Conventions],
) -> Pairs:
    """The relation of each pair in a file or in named columns, as `opra qualify` gives it.

    `column` maps roles such as "x" to your names, and `columns` names those of a file without a
    header. With `heading_error` (degrees) or `position_error`, a pair gets every relation that
    poses within those errors can have.

    The `conventions` are the command's other flags, which warnings name: `ned`, `up`, `forward`,
    `zero`, `mirrored`, `box`, `front`, `back`, `wide`, `header_rows`, `time_unit`, `day_first` and
    `month_first`. So `--forward z` is `forward="z"`. `--compass` is `unit="compass"`.

    >>> qualify(2, {"id": ["A", "B"], "x": [0, 1], "y": [0, 1], "heading": [0, 90]})["relations"]
    ['1_3']
    """
    reading = _reading(unit, column, columns, y_down, conventions)
    snapshots, notes, warnings = _opra.qualify(
        granularity(m),
        source_of(poses),
        reading,
        heading_error=heading_error,
        position_error=position_error,
        tolerance=tolerance,
        position_tolerance=position_tolerance,
    )
    warn(warnings)
    pairs = Pairs(snapshots, notes)
    bind(granularity(m), pairs)
    return pairs


class _TrackOptions(_Conventions, total=False):
    unit: Unit | None
    column: Mapping[str, object] | None
    columns: str | Iterable[str]
    y_down: bool
    heading_error: float
    position_error: float
    min_speed: float | None
    max_gap: float | None
    pairs: str | Iterable[str]
    within: float | None


@overload
def track(m: int, *poses: Poses, frames: Literal[True], **options: Unpack[_TrackOptions]) -> Pairs: ...
@overload
def track(
    m: int, *poses: Poses, find: str | None = None, frames: Literal[False] = False, **options: Unpack[_TrackOptions]
) -> Episodes: ...
def track(
    m: int,
    *poses: Poses,
    find: str | None = None,
    frames: bool = False,
    unit: Unit | None = None,
    column: Mapping[str, object] | None = None,
    columns: str | Iterable[str] = (),
    y_down: bool = False,
    heading_error: float = 0,
    position_error: float = 0,
    min_speed: float | None = None,
    max_gap: float | None = None,
    pairs: str | Iterable[str] = (),
    within: float | None = None,
    **conventions: Unpack[_Conventions],
) -> Episodes | Pairs:
    """The episodes of poses over time, as `opra track` gives them: a row for each run of one relation.

    `find="SET then SET"` gives the stretches in which a pair passes through those sets, and
    `frames=True` the pairs at each time. `pairs` ("A:B") and `within` choose pairs. The other
    options are the command's, and those of `qualify`. Rows that do not fit in memory raise `MemoryError`.

    >>> log = {"time": [0, 0, 1, 1], "id": list("ABAB"), "x": [0, 1, 2, 1], "y": [0, 1] * 2, "heading": [0, 180] * 2}
    >>> track(2, log)["relations"]
    ['1_1', '3_3']
    """
    if frames and find is not None:
        raise Error("give find or frames, not both")
    reading = _reading(unit, column, columns, y_down, conventions)
    sources = _sources(poses)
    tracks = _opra.Tracks(
        granularity(m),
        sources,
        reading,
        heading_error=heading_error,
        position_error=position_error,
        min_speed=min_speed,
        max_gap=max_gap,
        pairs=_texts(pairs),
        within=within,
    )
    if frames:
        snapshots, notes, warnings = tracks.frames()
        warn(warnings)
        at_each_time = Pairs(snapshots, notes)
        bind(granularity(m), at_each_time)
        return at_each_time
    found, notes, warnings = tracks.episodes() if find is None else tracks.encounters(find)
    warn(warnings)
    episodes = Episodes(tracks, find, found, notes)
    bind(granularity(m), episodes)
    return episodes
