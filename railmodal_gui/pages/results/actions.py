"""Exporting the chosen scenario's result. The analysis loads only when an action is used."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QWidget

from railmodal import InputError

from ...widgets import messages
from ...widgets.numbers import decimal_mark
from ...widgets.progress import Cancelled, Job, in_background
from ...workspace import Workspace

if TYPE_CHECKING:
    from railmodal._analysis.figures import Analysis, ResultTable


def export_actions(parent: QWidget, workspace: Workspace) -> list[QAction]:
    return _Exporter(parent, workspace).all


class _Exporter(QObject):
    def __init__(self, parent: QWidget, workspace: Workspace) -> None:
        super().__init__(parent)
        self._widget, self._workspace, self._document = parent, workspace, workspace.document
        self.all = []
        for text, export in (
            (self.tr("Results to &Excel…"), self._workbook),
            (self.tr("Results to &CSV…"), self._csv),
            (self.tr("Flows to &GeoJSON…"), self._geojson),
        ):
            self.all.append(QAction(text, self))
            self.all[-1].triggered.connect(partial(self._start, export))
        self._document.result_changed.connect(self._enable)
        self._enable()

    def _enable(self) -> None:
        for action in self.all:
            action.setEnabled(self._document.current_id in self._document.project.results)

    def _start(self, export: Callable[["Analysis"], Path | None], _checked: bool = False) -> None:
        from railmodal._analysis.figures import Analysis

        from ...widgets.results.locale import locale_numbers

        result, title = self._document.result, self.tr("Export results")
        question = self.tr(
            "The scenario has changed since it was run, so this result is out of date. "
            "Export it all the same?"
        )
        stale = self._document.result_is_out_of_date
        if result is None or (
            stale and not messages.confirm(self._widget, title, question, self.tr("Export"))
        ):
            return
        try:
            path = export(Analysis(result, locale_numbers()))
        except Cancelled:
            return
        except InputError as error:
            messages.show_findings(self._widget, title, self.tr("Not exported."), error.findings)
        except OSError as error:
            messages.show_error(self._widget, title, str(error))
        else:
            if path:
                self._workspace.status_message.emit(self.tr("Exported to {0}").format(path))

    def _workbook(self, analysis: "Analysis") -> Path | None:
        from railmodal._analysis.tables import write_workbook

        if path := self._ask(self.tr("Excel workbook (*.xlsx)"), self.tr("{0} results")):
            self._write(partial(write_workbook, self._tables(analysis), path))
        return path

    def _csv(self, analysis: "Analysis") -> Path | None:
        from railmodal._analysis.tables import csv_paths, write_csv_folder

        title = self.tr("Folder for the CSV files")
        folder = messages.choose_folder(self._widget, title)
        if folder is None:
            return None
        question = self.tr("{0} already holds exported results. Replace them?").format(folder)
        tables = self._tables(analysis)
        taken = any(path.exists() for path in csv_paths(tables, folder))
        if taken and not messages.confirm(self._widget, title, question, self.tr("Replace")):
            return None
        self._write(partial(write_csv_folder, tables, folder, decimal_mark()))
        return folder

    def _geojson(self, analysis: "Analysis") -> Path | None:
        from railmodal._analysis.tables import write_geojson

        if path := self._ask(self.tr("GeoJSON (*.geojson)"), self.tr("{0} flows")):
            stale = self._document.result_is_out_of_date
            self._write(partial(write_geojson, analysis, path, out_of_date=stale))
        return path

    def _ask(self, kinds: str, name: str) -> Path | None:
        name = name.format(self._document.scenario_name)
        return messages.save_file(self._widget, self.tr("Export results"), kinds, name)

    def _tables(self, analysis: "Analysis") -> list["ResultTable"]:
        from railmodal._analysis.tables import about_table, all_tables

        name, stale = self._document.scenario_name, self._document.result_is_out_of_date
        return in_background(
            self._widget,
            self.tr("Making the tables"),
            lambda _: [about_table(analysis, name, out_of_date=stale), *all_tables(analysis)],
        )

    def _write(self, write: Callable[[], None]) -> None:
        in_background(self._widget, self.tr("Writing"), lambda job: _committed(job, write))


def _committed(job: Job, write: Callable[[], None]) -> None:
    job.commit()
    write()
