"""Finds room for names: never on each other or on a symbol, and off the tracks if possible."""

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QRectF

from .projection import Points

_Cells = NDArray[np.int64]

_CELL = 3
_BLOCKED = 100_000
_GRAZING = 3
_MISLEADING = 20
# Right, left, above, below, then the corners: the side on which a label lies, in order of choice.
_SIDES = np.array([(1, 0), (-1, 0), (0, -1), (0, 1), (1, -1), (1, 1), (-1, -1), (-1, 1)])


class LabelRoom:
    """A grid over the map that knows what each cell already holds."""

    def __init__(self, rect: QRectF) -> None:
        self._origin = np.array([rect.left(), rect.top()])
        self._size = np.maximum([int(rect.width() / _CELL), int(rect.height() / _CELL)], 1)
        self._cost = np.zeros(self._size[::-1], np.int64)
        self._symbols = np.zeros_like(self._cost)

    def block(self, box: QRectF) -> None:
        corners = np.array([(box.left(), box.top()), (box.right(), box.bottom())])
        (left, top), (right, bottom) = np.maximum(self._cells(corners), 0)
        self._cost[top : bottom + 1, left : right + 1] = _BLOCKED

    def block_symbols(self, places: Points, radius: float) -> None:
        reach = np.linspace(-radius, radius, int(2 * radius / _CELL) + 2)
        around = np.array(np.meshgrid(reach, reach)).reshape(2, -1).T
        self._mark(self._cost, (places[:, None] + around).reshape(-1, 2), _BLOCKED)
        self._mark(self._symbols, places, 1)

    def avoid_lines(self, lines: Points) -> None:
        """Rows of x1, y1, x2, y2."""
        along = lines[:, 2:] - lines[:, :2]
        counts = (np.hypot(*along.T) / _CELL).astype(int) + 1
        line = np.repeat(np.arange(len(lines)), counts)
        share = (np.arange(len(line)) - (np.cumsum(counts) - counts)[line]) / counts[line]
        self._mark(self._cost, lines[line, :2] + along[line] * share[:, None], 1)

    def place(
        self,
        anchors: Points,
        sizes: Points,
        gaps: Sequence[float],
        minor: Sequence[bool],
        spacing: int,
    ) -> Iterator[tuple[int, QRectF]]:
        """Earlier labels go first. One with no room is left out, as is a minor one on a track."""
        reach = (np.array(gaps)[:, None] + _CELL) * np.where(_SIDES.all(axis=1), 0.8, 1)
        corners = anchors[:, None] + _SIDES * reach[..., None] + (_SIDES - 1) * sizes[:, None] / 2
        low, high = self._cells(corners), self._cells(corners + sizes[:, None]) + 1
        outside = ((low < 0) | (high > self._size)).any(axis=2)
        costs = np.where(outside, _BLOCKED, self._sums(self._cost, low, high))
        costs[(costs > _GRAZING) & np.array(minor)[:, None]] = _BLOCKED
        # A name as near to a second symbol as to its own could be taken for either's.
        around = np.ceil(reach / _CELL).astype(int)[..., None]
        misleading = self._sums(self._symbols, low - around, high + around) > 1
        costs = costs + misleading * _MISLEADING + np.arange(len(_SIDES)) * 0.6
        taken = [0] * (int(self._size[1]) + spacing)  # a bit for each cell of each row
        boxes, allowed = np.dstack([low, high]).tolist(), (costs < _BLOCKED).tolist()
        for label, sides in enumerate(np.argsort(costs, axis=1).tolist()):
            for side in sides:
                if not allowed[label][side]:
                    break
                left, top, right, bottom = boxes[label][side]
                columns = ((1 << (right - left + 2 * spacing)) - 1) << left
                if not any(row & columns for row in taken[top : bottom + spacing]):
                    for row in range(top, bottom + spacing):
                        taken[row] |= columns
                    yield label, QRectF(*corners[label, side], *sizes[label])
                    break

    def _sums(self, grid: _Cells, low: _Cells, high: _Cells) -> _Cells:
        left, top = np.clip(low, 0, self._size).transpose(2, 0, 1)
        right, bottom = np.clip(high, 0, self._size).transpose(2, 0, 1)
        sums = np.pad(grid.cumsum(axis=0).cumsum(axis=1), ((1, 0), (1, 0)))
        left_of: _Cells = sums[bottom, left] - sums[top, left]
        inside: _Cells = sums[bottom, right] - sums[top, right] - left_of
        return inside

    def _mark(self, grid: _Cells, points: Points, value: int) -> None:
        cells = self._cells(points)
        columns, rows = cells[((cells >= 0) & (cells < self._size)).all(axis=1)].T
        grid[rows, columns] = np.maximum(grid[rows, columns], value)

    def _cells(self, points: Points) -> _Cells:
        cells: _Cells = np.floor((points - self._origin) / _CELL).astype(int)
        return cells
