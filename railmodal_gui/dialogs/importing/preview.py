"""What an import would do: the rows to come, the rejected ones, and a summary in words."""

from collections.abc import Sequence

from PySide6.QtWidgets import QTabWidget

from railmodal._files import table_label
from railmodal._files.importing import ImportPlan, Recipe
from railmodal._scenario import errors_among

from ...formatting import number
from .views import FindingsGrid, Grid

_MOST_NAMED = 4


class Preview(QTabWidget):
    def __init__(self) -> None:
        super().__init__()
        self.rows, self.file = Grid(self.tr("Rows to import")), Grid(self.tr("The file"))
        self.rejected = FindingsGrid(self.tr("Rejected rows"))
        self.notes = FindingsGrid(self.tr("Notes"))
        for grid in (self.rows, self.file, self.rejected, self.notes):
            self.addTab(grid, grid.accessibleName())
        self._waiting_on_file = False

    def show_plan(self, plan: ImportPlan, recipe: Recipe) -> None:
        notes = [finding for finding in plan.findings if finding.severity == "warning"]
        self.rows.show_plan(plan, recipe.table, recipe.sources)
        self.rejected.show_findings(errors_among(plan.findings), with_table=False)
        self.notes.show_findings(notes, with_table=False)
        self._count(len(plan.shown), plan.rejected, len(notes))
        if self._waiting_on_file and self.currentWidget() is self.file:
            self.setCurrentWidget(self.rows)
        self._waiting_on_file = False

    def show_no_plan(self) -> None:
        """The file itself helps most while columns are still to be chosen."""
        for grid in (self.rows, self.rejected, self.notes):
            grid.clear()
        self._count(0, 0, 0)
        self._waiting_on_file |= self.currentWidget() is not self.file
        self.setCurrentWidget(self.file)

    def summary(self, plan: ImportPlan, table: str, left_out: Sequence[str]) -> str:
        counts = (
            (plan.added, self.tr("{} added")),
            (plan.updated, self.tr("{} updated")),
            (plan.removed, self.tr("{} present ones removed")),
            (plan.merged, self.tr("{} merged into others")),
            (plan.filtered_out, self.tr("{} filtered out")),
            (plan.rejected, self.tr("{} rejected")),
        )
        parts = [text.format(number(count)) for count, text in counts if count]
        counted = ", ".join(parts) or self.tr("no rows")
        sentences = [f"{table_label(table)}: {counted}."]
        for name, ids in plan.new_ids.items():
            sentences.append(self.tr("New in {}: {}.").format(table_label(name), self._some(ids)))
        if left_out:
            sentences.append(self.tr("Columns left out: {}.").format(self._some(left_out)))
        return " ".join(sentences)

    def _some(self, names: Sequence[str]) -> str:
        named = ", ".join(name[:40] for name in names[:_MOST_NAMED])
        more = len(names) - _MOST_NAMED
        return self.tr("{} and {} more").format(named, number(more)) if more > 0 else named

    def _count(self, rows: int, rejected: int, notes: int) -> None:
        for grid, count in ((self.rows, rows), (self.rejected, rejected), (self.notes, notes)):
            self.setTabText(self.indexOf(grid), f"{grid.accessibleName()} ({number(count)})")
