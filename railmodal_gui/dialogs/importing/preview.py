"""What an import would do: the rows to come, the rejected ones, and the problems they bring."""

from collections.abc import Sequence

from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QTabWidget

from railmodal import Finding
from railmodal._files.importing import ImportPlan, Recipe
from railmodal._scenario import errors_among

from ...formatting import number
from ...icons import icon
from .views import FindingsGrid, Grid


class Preview(QTabWidget):
    def __init__(self) -> None:
        super().__init__()
        self.rows, self.file = Grid(self.tr("Rows to import")), Grid(self.tr("The file"))
        self.reshaped = Grid(self.tr("Reshaped"))
        self.rejected = FindingsGrid(self.tr("Rejected"))
        self.notes = FindingsGrid(self.tr("Notes"))
        self.problems = FindingsGrid(self.tr("New problems"))
        for grid in (self.rows, self.file, self.reshaped, self.rejected, self.notes, self.problems):
            self.addTab(grid, grid.accessibleName())
        self._moved_to: Grid | None = None

    def show_plan(self, plan: ImportPlan, recipe: Recipe, problems: Sequence[Finding]) -> None:
        notes = [finding for finding in plan.findings if finding.severity == "warning"]
        self.rows.show_plan(plan, recipe.table, recipe.sources)
        self.rejected.show_findings(errors_among(plan.findings), with_table=False)
        self.notes.show_findings(notes, with_table=False)
        self.problems.show_findings(problems, with_table=True)
        self._count(len(plan.shown), plan.rejected.rows, len(notes), len(problems))
        self.setTabVisible(self.indexOf(self.reshaped), bool(recipe.steps or recipe.matrix))
        if problems:
            worst = "error" if errors_among(problems) else "warning"
            self.setTabIcon(self.indexOf(self.problems), icon(worst))
        self._move(self.rejected if plan.rejected.rows and not plan.shown else None)

    def show_no_plan(self) -> None:
        """The file itself helps most while columns are still to be chosen."""
        for grid in (self.rows, self.rejected, self.notes, self.problems):
            grid.clear()
        self._count(0, 0, 0, 0)
        self._move(self.file)

    def _move(self, grid: Grid | None) -> None:
        """Back to the rows afterwards, unless the planner has chosen a tab."""
        if grid and self.currentWidget() is not grid:
            self._moved_to = grid
            self.setCurrentWidget(grid)
        elif not grid:
            if self.currentWidget() is self._moved_to:
                self.setCurrentWidget(self.rows)
            self._moved_to = None

    def _count(self, *counts: int) -> None:
        grids = (self.rows, self.rejected, self.notes, self.problems)
        for grid, count in zip(grids, counts, strict=True):
            self.setTabText(self.indexOf(grid), f"{grid.accessibleName()} ({number(count)})")
        self.setTabIcon(self.indexOf(self.problems), QIcon())
