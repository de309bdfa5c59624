import pytest

import cases
import railmodal
from railmodal import Project


@pytest.fixture
def saved(tmp_path):
    path = tmp_path / "Plan é.railmodal"
    railmodal.save(Project(cases.scenario("two-terminals")), path)
    return path
