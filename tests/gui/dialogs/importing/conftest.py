import pytest


@pytest.fixture
def drive(modals):
    """Runs steps on the next dialog, and closes it even if one fails."""

    def drive(steps):
        def handle(dialog):
            try:
                steps(dialog)
            finally:
                if dialog.isVisible():
                    dialog.reject()

        modals.handle(handle)

    return drive


@pytest.fixture
def planned(qtbot):
    def planned(dialog):
        qtbot.waitUntil(lambda: dialog.plan is not None, timeout=20_000)
        return dialog.plan

    return planned
