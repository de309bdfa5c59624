import pytest
import shiboken6
from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QGuiApplication, QImage
from PySide6.QtWidgets import QWidget

from railmodal_gui.dialogs.manual.pages import LINK, manual_folder, read_pages, search
from railmodal_gui.dialogs.manual.viewer import ManualWindow, show_manual

FILLER = "A paragraph.\n\n" * 80


@pytest.fixture
def manual(qtbot, tmp_path):
    (tmp_path / "index.md").write_text("# Manual\n\n## Start\n\n[Yards](yards.md)\n")
    (tmp_path / "yards.md").write_text(
        f"# Yards\n\n![map](map.png)\n\nA gauge.\n\n```\n# no heading\n```\n\n{FILLER}"
        f"## Break of `gauge`\n\nWagons change.\n\n{FILLER}"
    )
    picture = QImage(3000, 600, QImage.Format.Format_RGB32)
    picture.fill(Qt.GlobalColor.red)
    picture.save(str(tmp_path / "map.png"))
    window = ManualWindow(tmp_path)
    qtbot.addWidget(window)
    window.show()
    window.open_page("index")
    return window


def entries(manual):
    return [manual.entries.item(row).text() for row in range(manual.entries.count())]


def test_the_contents_follow_the_index_and_open_pages(manual):
    assert entries(manual) == ["Manual", "Start", "Yards"]
    manual.entries.setCurrentRow(2)
    assert manual.browser.page == "yards"
    manual.browser.backward()
    assert (manual.browser.page, manual.entries.currentRow()) == ("index", 0)


def test_a_link_to_a_heading_scrolls_to_it(manual):
    browser = manual.browser
    browser.follow(QUrl("yards.md#break-of-gauge"))
    heading = browser.cursorRect(browser.document().find("Break of"))
    assert 0 <= heading.top() < 100


def test_a_wide_picture_is_drawn_and_fits(manual):
    manual.open_page("yards")
    assert manual.browser.horizontalScrollBar().maximum() == 0
    assert manual.browser.viewport().grab().toImage().pixelColor(300, 130).name() == "#ff0000"


def test_search_puts_headings_first_and_marks_the_words(manual, qtbot):
    qtbot.keyClicks(manual.query, "GAUGE")
    assert entries(manual) == ["Yards › Break of gauge", "Yards"]
    qtbot.keyClick(manual.query, Qt.Key.Key_Return)
    assert manual.browser.verticalScrollBar().value() > 0
    assert len(manual.browser.extraSelections()) == 2
    manual.query.setText("gauge zebra")
    assert entries(manual) == ["Nothing found. Try fewer words."]


def test_an_outside_link_is_copied_and_not_opened(manual):
    manual.browser.follow(QUrl("https://example.invalid/index.md"))
    assert manual.browser.page == "index"
    assert QGuiApplication.clipboard().text() == "https://example.invalid/index.md"
    assert "copied" in manual.statusBar().currentMessage()


def test_there_is_one_manual_window_and_an_unknown_page_opens_the_index(qtbot):
    owner = QWidget()
    qtbot.addWidget(owner)
    first = show_manual(owner, "workshop")
    assert first.browser.page == "workshop"
    assert first.windowHandle().transientParent() is None  # it can go behind the application
    assert show_manual(owner, "nothing") is first
    assert first.browser.page == "index"
    first.close()


def test_the_real_manual_can_be_searched():
    assert "workshop" in {found.page for found in search(read_pages(manual_folder()), "bottleneck")}


def test_every_link_and_picture_of_the_docs_resolves():
    folder = manual_folder()
    broken, reached = [], {folder / "index.md"}
    pages = {
        place / f"{name}.md": page
        for place in (folder, folder.parent)
        for name, page in read_pages(place).items()
    }
    for path, page in pages.items():
        for _, target in LINK.findall(page.markdown):
            if "://" in target or "/releases" in target:
                continue
            name, _, heading = target.partition("#")
            file = (path.parent / name).resolve() if name else path
            reached.add(file)
            anchors = {section.anchor for section in pages[file].sections} if file in pages else ()
            if not file.exists() or (heading and heading not in anchors):
                broken.append(f"{path.name}: {target}")
    assert not broken, "\n".join(broken)
    assert set(folder.rglob("*.*")) - reached == set()


def test_the_manual_and_its_owner_may_be_deleted_in_either_order(qtbot):
    first, second = QWidget(), QWidget()
    with qtbot.captureExceptions() as errors:
        shiboken6.delete(show_manual(first))
        shiboken6.delete(first)
    assert errors == []
    manual = show_manual(second)
    shiboken6.delete(second)
    qtbot.waitUntil(lambda: not shiboken6.isValid(manual))
