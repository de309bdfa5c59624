import pytest

from railmodal import Project
from railmodal_gui.pages.results.page import ResultsPage
from results_driving import settle


@pytest.fixture
def show(workspace):
    pages = []

    def show(result):
        workspace.document.open(Project(result.scenario).with_result(result))
        pages.append(page := ResultsPage(workspace))
        page.resize(1190, 610)
        page.show()
        return settle(page)

    yield show
    workspace.shut_down()
    for page in pages:
        page.close()
        page.deleteLater()
