"""The open project: its undo history, the chosen scenario, and the shared selection."""

from collections.abc import Iterable, Sequence
from concurrent.futures import Future
from dataclasses import replace
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from railmodal import Finding, Options, Project, Result, Scenario
from railmodal._investment import Package
from railmodal._project import BASE, Variant, edited_variant, scenario_names
from railmodal._scenario import (
    Key,
    Renaming,
    validate_as_listed,
    with_parts_following,
    with_reach_kept,
)

from .background import Background

Item = tuple[str, Key]
"""A row, by its table and key."""

_PAUSE_MS = 150


class Document(QObject):
    """Pages read from here and change it only through ``edit`` and ``edit_project``."""

    opened = Signal()
    """Another project has taken the place of the last; every other signal follows."""
    scenario_changed = Signal()
    """The chosen scenario was edited, or another was chosen."""
    project_changed = Signal()
    """Anything that is saved has changed: the base, a variant or a result."""
    result_changed = Signal()
    """The chosen scenario's result, or whether it is up to date, may have changed."""
    selection_changed = Signal()
    modified_changed = Signal()
    history_changed = Signal()
    """Unlike the undo stack's own signal, it is silent while the stack is destroyed."""
    options_changed = Signal()
    findings_changed = Signal()
    """``known_findings`` has caught up with the chosen scenario."""
    reveal_requested = Signal(str, int, str)
    """Show this table, row index (-1 for none) and column."""

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.undo_stack = QUndoStack(self)
        self.undo_stack.cleanChanged.connect(self.modified_changed)
        self.undo_stack.indexChanged.connect(self.history_changed)
        self.project = Project()
        self.path: Path | None = None
        self.current_id = BASE
        self.selection: frozenset[Item] = frozenset()
        self.options = Options()
        self._unsaved_outside_history = False
        self.known_findings: list[Finding] = []
        self._validated: Scenario | None = self.project.base
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._pause.timeout.connect(self._validate_in_background)
        self._validation = Background(self, self._validation_done)
        self.scenario_changed.connect(self._pause.start)

    def open(self, project: Project, path: Path | None = None, *, modified: bool = False) -> None:
        """``path`` is the project file that Save writes to, if there is one."""
        self.project, self.path, self.current_id = project, path, BASE
        self.selection = frozenset()
        self._unsaved_outside_history = modified
        self.undo_stack.clear()
        self._validated, self.known_findings = None, []
        self.opened.emit()
        self._announce(scenario=True)
        self.selection_changed.emit()
        self.modified_changed.emit()
        self.findings_changed.emit()

    def mark_saved(self, path: Path, saved: Project) -> None:
        """A run may have ended while it was being written."""
        self.path, self._unsaved_outside_history = path, saved is not self.project
        self.undo_stack.setClean()
        self.modified_changed.emit()

    @property
    def modified(self) -> bool:
        return self._unsaved_outside_history or not self.undo_stack.isClean()

    @property
    def scenario(self) -> Scenario:
        return self.project.scenario(self.current_id)

    @property
    def variant(self) -> Variant | None:
        return next((v for v in self.project.variants if v.id == self.current_id), None)

    @property
    def scenario_name(self) -> str:
        return scenario_names(self.project)[self.current_id]

    @property
    def result(self) -> Result | None:
        """The chosen scenario's latest result, even if out of date."""
        return self.project.result(self.current_id) or self.project.results.get(self.current_id)

    @property
    def result_is_out_of_date(self) -> bool:
        solved = self.current_id in self.project.results
        return solved and self.project.result(self.current_id) is None

    @property
    def has_been_checked(self) -> bool:
        """Not for a moment after opening, when ``known_findings`` is empty whatever the faults."""
        return self._validated is not None

    def choose_scenario(self, scenario_id: str) -> None:
        if scenario_id != self.current_id:
            self.current_id = scenario_id
            self.scenario_changed.emit()
            self.result_changed.emit()

    def select(self, items: Iterable[Item]) -> None:
        if (chosen := frozenset(items)) != self.selection:
            self.selection = chosen
            self.selection_changed.emit()

    def set_options(self, options: Options) -> None:
        if options != self.options:
            self.options = options
            self.options_changed.emit()

    def edit(
        self, label: str, edited: Scenario, renaming: Renaming | None = None, **fields: Any
    ) -> None:
        """Make the chosen scenario this one, as one undo step with the project's ``fields``."""
        project, variant = self.project, self.variant
        if variant is None:
            self.edit_project(label, base=edited, **fields)
            return
        edited = with_reach_kept(self.scenario, edited)
        changed = edited_variant(variant, project.base, edited, renaming)
        self.edit_project(
            label, variants=[changed if v is variant else v for v in project.variants], **fields
        )

    def edit_project(
        self,
        label: str,
        *,
        base: Scenario | None = None,
        variants: Sequence[Variant] | None = None,
        choose: str | None = None,
        **fields: Any,
    ) -> None:
        """Replace the base, the variants or other fields of the project, as one undo step."""
        before = replace(self.project, results={}, package=None)
        kept = before.variants if variants is None else tuple(variants)
        if base and base.tracks is not before.base.tracks:
            kept = tuple(_following(variant, before.base, base) for variant in kept)
        after = replace(before, base=base or before.base, variants=kept, **fields)
        if after != before:
            self.undo_stack.push(_Edit(self, label, before, after, choose or self.current_id))

    def store_result(self, scenario_id: str, result: Result) -> None:
        """Results stand outside the undo history: undoing an edit never discards a run."""
        self._store(replace(self.project, results={**self.project.results, scenario_id: result}))

    def store_package(self, package: Package) -> None:
        self._store(replace(self.project, package=package))

    def take_findings(self, scenario: Scenario, findings: list[Finding]) -> None:
        """Unless the scenario has been edited since it was checked."""
        if scenario is self.scenario:
            self._validated, self.known_findings = scenario, findings
            self.findings_changed.emit()

    def shut_down(self) -> None:
        self._pause.stop()
        self._validation.cancel()

    def _store(self, project: Project) -> None:
        self.project, self._unsaved_outside_history = project, True
        self._announce(scenario=False)
        self.modified_changed.emit()

    def _validate_in_background(self) -> None:
        if (scenario := self.scenario) is not self._validated:
            self._validation.submit(lambda: (scenario, validate_as_listed(scenario)))

    def _validation_done(self, job: "Future[tuple[Scenario, list[Finding]]]") -> None:
        self.take_findings(*job.result())

    def _restore(self, state: Project, scenario_id: str) -> None:
        self.project = replace(state, results=self.project.results, package=self.project.package)
        exists = any(variant.id == scenario_id for variant in state.variants)
        self.current_id = scenario_id if exists else BASE
        self._announce(scenario=True)

    def _announce(self, *, scenario: bool) -> None:
        self.project_changed.emit()
        if scenario:
            self.scenario_changed.emit()
        self.result_changed.emit()


def _following(variant: Variant, before: Scenario, after: Scenario) -> Variant:
    changes = with_parts_following(variant.changes, before, after)
    return variant if changes == variant.changes else replace(variant, changes=changes)


class _Edit(QUndoCommand):
    """Scenarios are immutable and share their unchanged rows, so two snapshots are cheap."""

    def __init__(
        self, document: Document, label: str, before: Project, after: Project, choose: str
    ) -> None:
        super().__init__(label)
        self._document = document
        self._before, self._after = (before, document.current_id), (after, choose)

    def redo(self) -> None:
        self._document._restore(*self._after)

    def undo(self) -> None:
        self._document._restore(*self._before)
