import pytest

from railmodal._uncertainty import likely


@pytest.fixture(autouse=True)
def rough_ranges_for_the_corridors(monkeypatch):
    """As a national case gets them: solving the draws would take most of these tests' time."""
    monkeypatch.setattr(likely, "_MOST_ROWS_UNASKED", 10)
