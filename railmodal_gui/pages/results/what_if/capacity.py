"""The lever for the capacity of the chosen tracks, terminals and yards."""

from collections.abc import Hashable, Sequence

from PySide6.QtCore import QCoreApplication

from railmodal._analysis.causes import raise_limits
from railmodal._analysis.figures import Analysis, LimitUse
from railmodal._result import Limit, Relief

from ....document import Item
from .levers import Lever, signed_percent
from .question import Move, Moves, Question

_FACTORS = (*(step / 10 for step in range(21)), 2.25, 2.5, 2.75, 3.0)
_UPGRADE = 0.5


class Capacity:
    """Its value is a factor on the capacity as entered: 0 closes. With no limit, on the use."""

    def __init__(self, analysis: Analysis, items: Sequence[Item]) -> None:
        self._analysis = analysis
        groups = [uses for item in items if (uses := _uses_of(analysis, item))]
        self._closing = [use for uses in groups for use in uses]
        self._uses = [use for uses in groups for use in _sized(uses) or uses[:1]]
        self._is_closed = bool(groups) and all(any(u.size == 0 for u in uses) for uses in groups)
        self.present = 0.0 if self._is_closed else 1.0

    def __bool__(self) -> bool:
        return bool(self._uses)

    @property
    def lever(self) -> Lever:
        obstacle = ""
        help_text = QCoreApplication.translate(
            "Capacity", "Train paths of a track; tonnes or trains of a terminal or yard."
        )
        if not self._analysis.scenario.settings.limits:
            obstacle = QCoreApplication.translate("Capacity", "limits are off")
            help_text = QCoreApplication.translate(
                "Capacity", "Switch on Capacity limits on the Choice model page."
            )
        stops = [factor for factor in _FACTORS if factor <= 1 or _sized(self._uses)]
        label = QCoreApplication.translate("Capacity", "Capacity")
        return Lever(label, stops, self._text, self.moves, self.value_in, help_text, obstacle)

    @property
    def limits(self) -> list[Limit]:
        """Those that have a size, and so can be raised."""
        return [use.limit for use in _sized(self._uses)]

    def upgraded(self, question: Question) -> float | None:
        """Half as much again as entered; None where there is no more to give."""
        now = self.value_in(question)
        more = 1.0 if now == 0 else max(now, 1.0) + _UPGRADE
        return more if more <= (_FACTORS[-1] if _sized(self._uses) else 1) else None

    def value_in(self, question: Question) -> float:
        found = (question.moves.get(use.limit) for use in self._uses)
        return next((move.value for move in found if move), self.present)

    def moves(self, factor: float) -> Moves:
        found: dict[object, Move | None] = {use.limit: None for use in self._closing}
        # Trains that only call could still load at a terminal whose yard is shut.
        for use in self._uses if factor else self._closing:
            size = self._size(use, factor)
            if factor != self.present and size != use.size:
                found[use.limit] = _move(self._analysis, use, size, factor)
        return found

    def _size(self, use: LimitUse, factor: float) -> float | None:
        if use.size is None and factor >= 1:
            return None
        whole = use.used if use.size is None else use.size
        if use.size == 0 and self._is_closed:
            kind = (u for u in self._analysis.uses.values() if u.limit.kind == use.limit.kind)
            whole = max(max(other.used, 1) for other in kind)
        return whole if factor == 1 and use.size else float(round(factor * whole))

    def _text(self, factor: float) -> str:
        if factor == 0:
            return QCoreApplication.translate("Capacity", "closed")
        sizes = [self._size(use, factor) for use in self._uses]
        if all(size is None for size in sizes):
            return QCoreApplication.translate("Capacity", "no limit")
        if len(sizes) == 1:
            unit = QCoreApplication.translate("Capacity", "trains/year")
            unit = "t/year" if self._uses[0].limit.kind == "throughput" else unit
            return self._analysis.numbers.quantity(sizes[0] or 0, unit)
        if factor == 1:
            return QCoreApplication.translate("Capacity", "as it is")
        return signed_percent(round(100 * (factor - 1)))


def relief_moves(analysis: Analysis, relief: Relief) -> Moves:
    """Those that try out a bottleneck's raise."""
    moves: dict[Hashable, Move] = {}
    for limit, size in zip(relief.limits, relief.raised_to, strict=True):
        if limit.kind == "profit":
            name = QCoreApplication.translate("Capacity", "all carriers may run at a loss")
            moves[limit] = Move(0, name, raise_limits(analysis.result.scenario, relief))
        else:
            use = analysis.uses[limit]
            moves[limit] = _move(analysis, use, size, size / use.size if use.size else 1)
    return moves


def items_of(limits: Sequence[Limit]) -> list[Item]:
    """Those of them that lie at one spot of the map."""
    tables = {"track": "tracks", "yard": "nodes", "throughput": "nodes"}
    return [(tables[limit.kind], (limit.id,)) for limit in limits if limit.kind in tables]


def _move(analysis: Analysis, use: LimitUse, size: float | None, factor: float) -> Move:
    limit, names = use.limit, analysis.names
    place = names.track(limit.id) if limit.kind == "track" else names.node(limit.id)
    if not size:
        name = QCoreApplication.translate("Capacity", "close")
    elif items_of([limit]) and use.size:
        name = QCoreApplication.translate("Capacity", "capacity {0} at")
        name = name.format(signed_percent(round(100 * (factor - 1))))
    else:
        name = QCoreApplication.translate("Capacity", "{0} set to {1}")
        name, place = name.format(names.limit(limit), use.amount(size, analysis.numbers)), ""
    relief = Relief((limit,), (size or 0.0,), 0.0, 0.0)
    return Move(factor, name, raise_limits(analysis.result.scenario, relief), place=place)


def _uses_of(analysis: Analysis, item: Item) -> list[LimitUse]:
    table, (key,) = item
    limits = [Limit("track", key)] if table == "tracks" else []
    limits += [Limit("throughput", key), Limit("yard", key)] if table == "nodes" else []
    uses = [analysis.uses[limit] for limit in limits if limit in analysis.uses]
    return [*uses[:1], *_sized(uses[1:])]


def _sized(uses: Sequence[LimitUse]) -> list[LimitUse]:
    return [use for use in uses if use.size is not None]
