"""The points at which an answer is wanted, and which of them to solve."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np

from .._analysis.estimation import Numbers
from .emulator import Emulator, Prediction
from .inputs import COST, Draw, draws_of, place_at
from .outcome import DRAWS, HIGH, LOW, Spread, Swing

_SEED = 1
_TURNS = 3
_WIDE_MISS = 0.2
"""As a share of the range. In trials, ends were within 6% of it where no miss was this wide."""


class Sample:
    """First the stated values, then both ends of each input, then the draws."""

    def __init__(self, names: Mapping[str, str]) -> None:
        """``names`` are the inputs', by key."""
        self._names = names
        drawn = {key: draws_of(key, DRAWS, _SEED) for key in names}
        self.points: list[Draw] = [
            {},
            *({key: place_at(key, end)} for key in names for end in (LOW, HIGH)),
            *({key: own[index] for key, own in drawn.items()} for index in range(DRAWS)),
        ]
        self._first_draw = len(self.points) - DRAWS

    def spreads(
        self,
        guesses: Numbers,
        signals: Numbers,
        solve: Callable[[Draw], Sequence[float]],
        most: int,
        on_progress: Callable[[float], object],
    ) -> list[Spread]:
        """One for each column of ``guesses``, whose first row is exact. Solves up to ``most``."""
        keys = [key for key in self._names if key != COST]
        inputs = np.array([[point.get(key, 0.0) for key in keys] for point in self.points])
        emulator, solved = Emulator(signals, inputs), {0: guesses[0].tolist()}

        def predict(column: int) -> Prediction:
            return emulator.predict(guesses[:, column], {k: y[column] for k, y in solved.items()})

        if not keys:  # What is left needs no solving.
            solved = dict(enumerate(guesses.tolist()))
        count, columns = min(most, len(self.points) - len(solved)), guesses.shape[1]
        misses = np.zeros((_TURNS, columns))
        for step in range(count):
            on_progress(step / count)
            if most >= len(self.points) - 1:
                solved[step + 1] = list(solve(self.points[step + 1]))
                continue
            rounds, turn = divmod(step, _TURNS)
            expected = [predict(column) for column in range(columns)]
            index = self._next(expected[-1 - rounds % columns], turn, list(solved))
            solved[index] = list(solve(self.points[index]))
            misses[turn] = np.abs(np.subtract(solved[index], [e.values[index] for e in expected]))
        done = sum(index >= self._first_draw for index in solved)
        beyond_noise = misses.max(axis=0) - 1e-3 * np.ptp(guesses, axis=0) - 1e-4
        return [
            self._spread(predict(column).values.tolist(), done, beyond_noise[column])
            for column in range(columns)
        ]

    def _next(self, prediction: Prediction, turn: int, solved: list[int]) -> int:
        """In turn: the draws nearest each end of the range, and the least certain point."""
        values = prediction.values
        if turn == 2:
            merit = prediction.doubt.copy()
        else:
            merit = -np.abs(values - np.quantile(values[self._first_draw :], (LOW, HIGH)[turn]))
            merit[: self._first_draw] = -np.inf
        merit[solved] = -np.inf
        return int(merit.argmax())

    def _spread(self, values: list[float], solved: int, miss: float) -> Spread:
        swings = [
            Swing(name, values[1 + 2 * place], values[2 + 2 * place])
            for place, name in enumerate(self._names.values())
        ]
        swings.sort(key=lambda swing: -abs(swing.at_high - swing.at_low))
        draws = tuple(values[self._first_draw :])
        rough = not solved or bool(miss > _WIDE_MISS * np.ptp(np.quantile(draws, (LOW, HIGH))))
        return Spread(
            central=values[0], draws=draws, swings=tuple(swings), solved=solved, rough=rough
        )
