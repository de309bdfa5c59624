"""A what-if: the levers that have been moved, as changes to a scenario."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from typing import Self

from railmodal._scenario import Changes
from railmodal._wording import capital, listed


@dataclass(frozen=True)
class Move:
    value: float
    name: str
    """As it stands in the middle of a sentence."""
    changes: Changes
    of_demand: bool = False
    """It is no measure, but says at which demand the measures are judged."""
    place: str = ""
    """It follows the name, which moves at several places share."""


Moves = Mapping[Hashable, Move | None]
"""By a lever's key or by a ``Limit``. None takes that one back."""


@dataclass(frozen=True)
class Question:
    moves: Mapping[Hashable, Move] = field(default_factory=dict)

    def __bool__(self) -> bool:
        return bool(self.moves)

    def with_moves(self, moves: Moves) -> Self:
        return type(self)({key: move for key, move in {**self.moves, **moves}.items() if move})

    @property
    def name(self) -> str:
        places: dict[str, dict[str, None]] = {}
        for move in self.measures.moves.values():
            places.setdefault(move.name, {})[move.place] = None
        measures = listed((f"{name} {listed(at, 3)}".strip() for name, at in places.items()), 3)
        demand = (move.name for move in self.demand.moves.values())
        return capital(", ".join(filter(None, [measures, *demand])))

    @property
    def changes(self) -> Changes:
        """Those of demand first."""
        moves = sorted(self.moves.values(), key=lambda move: not move.of_demand)
        return tuple(change for move in moves for change in move.changes)

    @property
    def demand(self) -> Self:
        return type(self)({key: move for key, move in self.moves.items() if move.of_demand})

    @property
    def measures(self) -> Self:
        return type(self)({key: move for key, move in self.moves.items() if not move.of_demand})
