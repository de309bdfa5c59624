"""Where the user is in a table, kept while rows come, go and move."""

from collections.abc import Mapping
from dataclasses import dataclass

from .model import TableModel
from .view import TableView


@dataclass(frozen=True)
class Position:
    order: list[int]
    rows: list[int]
    columns: list[int]
    current: tuple[int, int]
    scrolled: tuple[int, int]

    @classmethod
    def of(cls, view: TableView, model: TableModel) -> "Position":
        current = view.currentIndex().row(), view.currentIndex().column()
        scrolled = view.horizontalScrollBar().value(), view.verticalScrollBar().value()
        return cls(model.order, *view.selected_block(), current, scrolled)

    def restore(self, view: TableView, model: TableModel, moved: Mapping[int, int]) -> None:
        """``moved`` gives each row's new index by its old."""
        places = {index: place for place, index in enumerate(model.order)}
        now = {
            place: places[moved[index]]
            for place, index in enumerate(self.order)
            if moved.get(index) in places
        }
        last_column = model.columnCount() - 1
        if kept := [now[place] for place in self.rows if place in now]:
            view.select_block(kept, min(self.columns[0], last_column), self.columns[-1])
        row, column = self.current
        if row >= 0 and places:
            row = now.get(row, min(row, len(places) - 1))
            view.move_cursor_to(model.index(row, min(column, last_column)))
        view.doItemsLayout()
        view.horizontalScrollBar().setValue(self.scrolled[0])
        view.verticalScrollBar().setValue(self.scrolled[1])
