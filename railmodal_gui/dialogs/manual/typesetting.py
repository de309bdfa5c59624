"""Spacing, tables and code for a document that Qt has read from Markdown."""

from collections.abc import Iterator

from PySide6.QtGui import (
    QFont,
    QFontDatabase,
    QPalette,
    QTextBlock,
    QTextBlockFormat,
    QTextCharFormat,
    QTextCursor,
    QTextDocument,
    QTextFormat,
    QTextFrameFormat,
    QTextTable,
)

from .pages import anchor

_LINE_HEIGHT = 125.0


def typeset(document: QTextDocument, palette: QPalette) -> None:
    edit = QTextCursor(document)
    edit.beginEditBlock()  # one layout at the end, rather than one for each change
    for block in blocks(document):
        _space(block, palette)
        _style_text(block, palette)
    for frame in document.rootFrame().childFrames():
        if isinstance(frame, QTextTable):
            _rule(frame, palette)
    edit.endEditBlock()


def blocks(document: QTextDocument) -> Iterator[QTextBlock]:
    block = document.begin()
    while block.isValid():
        yield block
        block = block.next()


def fragments(block: QTextBlock) -> list[tuple[QTextCursor, QTextCharFormat]]:
    """A selection and the format of each run of like text."""
    runs = []
    iterator = block.begin()
    while not iterator.atEnd():
        fragment = iterator.fragment()
        cursor = QTextCursor(block)
        cursor.setPosition(fragment.position())
        cursor.setPosition(fragment.position() + fragment.length(), cursor.MoveMode.KeepAnchor)
        runs.append((cursor, fragment.charFormat()))
        iterator += 1
    return runs


def _space(block: QTextBlock, palette: QPalette) -> None:
    cursor, layout = QTextCursor(block), block.blockFormat()
    if layout.hasProperty(QTextFormat.Property.BlockCodeLanguage):
        layout.setBackground(palette.alternateBase())
        layout.setNonBreakableLines(False)
    elif layout.headingLevel():
        layout.setTopMargin(22 if block.blockNumber() else 0)
        layout.setBottomMargin(8)
    elif cursor.currentTable() is None:
        layout.setTopMargin(4 if block.textList() else 8)
        layout.setBottomMargin(4 if block.textList() else 8)
        if "\N{OBJECT REPLACEMENT CHARACTER}" not in block.text():
            proportional = QTextBlockFormat.LineHeightTypes.ProportionalHeight
            layout.setLineHeight(_LINE_HEIGHT, proportional.value)
    cursor.setBlockFormat(layout)


def _style_text(block: QTextBlock, palette: QPalette) -> None:
    layout = block.blockFormat()
    for cursor, style in fragments(block):
        if style.isAnchor():
            style.setForeground(palette.link())
        if style.fontFixedPitch() or layout.hasProperty(QTextFormat.Property.BlockCodeLanguage):
            fixed = QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont)
            style.setFontFamilies([fixed.family()])
            style.setFontStyleHint(QFont.StyleHint.Monospace)
            # Without a size of its own, code follows the zoom.
            style.clearProperty(QTextFormat.Property.FontPointSize)
            style.clearProperty(QTextFormat.Property.FontPixelSize)
        if layout.headingLevel():
            style.setAnchorNames([anchor(block.text())])
            style.setAnchor(True)
        cursor.setCharFormat(style)


def _rule(table: QTextTable, palette: QPalette) -> None:
    style = table.format()
    style.setBorderCollapse(True)
    style.setBorder(1)
    style.setBorderStyle(QTextFrameFormat.BorderStyle.BorderStyle_Solid)
    style.setBorderBrush(palette.mid())
    style.setCellSpacing(0)
    style.setCellPadding(5)
    style.setTopMargin(6)
    style.setBottomMargin(10)
    table.setFormat(style)
    for column in range(table.columns()):
        cell = table.cellAt(0, column)
        header = cell.format()
        header.setBackground(palette.alternateBase())
        cell.setFormat(header)
