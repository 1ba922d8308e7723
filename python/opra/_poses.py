"""From poses to relations: scenes, and tracks over time."""

import functools
from collections.abc import Iterable, Mapping
from typing import Any, Literal, TypeAlias, TypedDict, Unpack, overload

from . import _opra
from ._network import Network
from ._opra import Error
from ._relations import bind
from ._sources import Poses, source_of
from ._values import granularity, text, warn

Unit: TypeAlias = Literal["degrees"] | Literal["radians"] | Literal["compass"]


class Pairs(dict[str, list[Any]]):
    """The columns `network`, `verdict`, `from`, `to` and `relations`, as `pandas.DataFrame` takes them.

    There is a row for each pair of each scene or time. `notes` says how the poses were read.
    """

    def __init__(self, native: _opra.Snapshots, notes: list[str]) -> None:
        super().__init__(zip(["network", "verdict", "from", "to", "relations"], native.columns(), strict=True))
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

    def __init__(self, native: _opra.Tracks, find: str | None, columns: list[list[str]], notes: list[str]) -> None:
        super().__init__(zip(["from", "to", "start", "end", "relations"], columns, strict=False))
        # Both columns are converted together, so that they get the same type.
        rows = len(self["start"])
        times = _numbers(self["start"] + self["end"])
        self["start"] = times[:rows]
        self["end"] = times[rows:]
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
    unit: Unit | None, column: Mapping[str, object] | None, columns: str | Iterable[str], y_down: bool
) -> _opra.Reading:
    names = [name for part in _texts(columns) for name in part.split(",")]
    roles = [(text(role), text(name)) for role, name in (column or {}).items()]
    return _opra.Reading(unit, roles, names, y_down)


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
) -> Pairs:
    """The relation of each pair in a file or in named columns, as `opra qualify` gives it.

    `column` maps roles such as "x" to your names, and `columns` names those of a file without a
    header. With `heading_error` (degrees) or `position_error`, a pair gets every relation that
    poses within those errors can have.

    >>> qualify(2, {"id": ["A", "B"], "x": [0, 1], "y": [0, 1], "heading": [0, 90]})["relations"]
    ['1_3']
    """
    reading = _reading(unit, column, columns, y_down)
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


class _TrackOptions(TypedDict, total=False):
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
) -> Episodes | Pairs:
    """The episodes of poses over time, as `opra track` gives them: a row for each run of one relation.

    `find="SET then SET"` gives the stretches in which a pair passes through those sets, and
    `frames=True` the pairs at each time. `pairs` ("A:B") and `within` choose pairs. The other
    options are the command's, and those of `qualify`.

    >>> log = {"time": [0, 0, 1, 1], "id": list("ABAB"), "x": [0, 1, 2, 1], "y": [0, 1] * 2, "heading": [0, 180] * 2}
    >>> track(2, log)["relations"]
    ['1_1', '3_3']
    """
    if frames and find is not None:
        raise Error("give find or frames, not both")
    reading = _reading(unit, column, columns, y_down)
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
