import errno
from pathlib import Path

from PySide6.QtCore import Qt

from railmodal import Finding
from railmodal_gui.widgets import messages

FILTER = "Projects (*.railmodal)"


def test_a_message_shows_markup_as_typed(modals):
    formats = []
    modals.handle(lambda box: (formats.append(box.textFormat()), box.accept()))
    messages.show_error(None, "Title", "<b>A&B")
    assert formats == [Qt.TextFormat.PlainText]
    assert "<b>A&B" in modals.texts[0]


def test_confirm_tells_the_action_from_cancel(modals):
    modals.click("Delete")
    modals.click("Cancel")
    assert [messages.confirm(None, "Title", "Sure?", "Delete") for _ in range(2)] == [True, False]


def test_every_finding_is_listed(modals):
    findings = [Finding(table="nodes", row=n, cause="it is odd", remedy="Mend it.") for n in (2, 9)]
    modals.click()
    messages.show_findings(None, "Title", "Not opened.", findings)
    assert "nodes, row 2: it is odd. Mend it.\n\nnodes, row 9" in modals.texts[0]


def test_a_full_disk_is_named(modals):
    modals.click()
    messages.show_write_error(None, Path("plan.pdf"), OSError(errno.ENOSPC, "No space left"))
    assert "'plan.pdf' was not written: the disk is full." in modals.texts[0]


def test_saving_adds_the_suffix_and_remembers_the_folder(modals, tmp_path):
    modals.choose_file(tmp_path / "Plan 2.5")
    assert messages.save_file(None, "Save", FILTER, "a") == tmp_path / "Plan 2.5.railmodal"
    modals.handle(lambda dialog: dialog.accept())
    assert messages.save_file(None, "Save", FILTER, "A/B") == tmp_path / "A-B.railmodal"


def test_an_added_suffix_does_not_replace_a_file_unasked(modals, tmp_path):
    (tmp_path / "Plan 2.5.railmodal").touch()
    modals.choose_file(tmp_path / "Plan 2.5")
    modals.click("Cancel")
    assert messages.save_file(None, "Save", FILTER, "a") is None
