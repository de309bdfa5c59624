"""Where an import goes: into the open project, or into a new one."""

from PySide6.QtWidgets import QWidget

from railmodal import Project, Scenario
from railmodal._stored_import import StoredImport

from ...workspace import Workspace
from ..towns.actions import after_import


class Target:
    def __init__(self, workspace: Workspace | None, start: Scenario | None = None) -> None:
        """With no workspace, ``project`` is what the imports have made of ``start``."""
        self._workspace = workspace
        self.start = start or Scenario()
        self.project: Project | None = None

    @property
    def scenario(self) -> Scenario:
        if self._workspace:
            return self._workspace.document.scenario
        return self.project.base if self.project else self.start

    @property
    def imports(self) -> tuple[StoredImport, ...]:
        project = self._workspace.document.project if self._workspace else self.project
        return project.imports if project else ()

    def take(
        self,
        parent: QWidget | None,
        label: str,
        after: Scenario,
        summary: str,
        imports: tuple[StoredImport, ...] | None = None,
    ) -> None:
        imports = self.imports if imports is None else imports
        before, workspace = self.scenario, self._workspace or Workspace()
        try:
            workspace.document.edit(label, after, imports=imports)
            workspace.status_message.emit(summary)
            after_import(parent, workspace, before)
            self.project = workspace.document.project
        finally:
            if workspace is not self._workspace:
                workspace.shut_down()
