import pytest

import cases
from railmodal import Project
from railmodal_gui.widgets.tables.editor import TableEditor
from table_driving import show


@pytest.fixture
def document(workspace):
    workspace.document.open(Project(cases.scenario("break-of-gauge")))
    return workspace.document


@pytest.fixture
def editor_of(qtbot, workspace, document):
    return lambda table, **options: show(qtbot, TableEditor(workspace, table, **options))
