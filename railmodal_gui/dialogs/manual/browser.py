"""Shows one page of the manual, and never leaves it by itself."""

from pathlib import Path

from PySide6.QtCore import QEvent, Qt, QUrl, Signal
from PySide6.QtGui import QGuiApplication, QImage, QResizeEvent, QTextCursor, QTextDocument
from PySide6.QtWidgets import QTextBrowser, QTextEdit, QWidget

from .typesetting import blocks, fragments, typeset

_MARGIN = 24


class ManualBrowser(QTextBrowser):
    address_copied = Signal(str)
    """A link led outside the manual, so its address is on the clipboard instead."""

    def __init__(self, folder: Path, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._folder = folder
        self._picture_width = 0
        self.setOpenLinks(False)
        self.anchorClicked.connect(self.follow)
        font = self.font()
        font.setPointSizeF(font.pointSizeF() + 1)
        self.setFont(font)

    @property
    def page(self) -> str:
        return Path(self.source().fileName()).stem

    def open_page(self, name: str, heading: str = "") -> None:
        url = QUrl.fromLocalFile(str(self._folder / f"{name}.md"))
        if heading:
            url.setFragment(heading)
        self.setSource(url, QTextDocument.ResourceType.MarkdownResource)
        self._present()
        if heading:
            self.scrollToAnchor(heading)

    def follow(self, link: QUrl) -> None:
        name = link.path().removesuffix(".md") or self.page
        if link.isRelative() and "/" not in name and (self._folder / f"{name}.md").is_file():
            self.open_page(name, link.fragment())
        else:
            QGuiApplication.clipboard().setText(link.toString())
            self.address_copied.emit(link.toString())

    def backward(self) -> None:
        super().backward()
        self._present()

    def forward(self) -> None:
        super().forward()
        self._present()

    def highlight(self, words: list[str]) -> None:
        marks = []
        for word in words:
            cursor = QTextCursor(self.document())
            while not (cursor := self.document().find(word, cursor)).isNull():
                mark = QTextEdit.ExtraSelection()
                mark.cursor = cursor
                mark.format.setBackground(self.palette().highlight())
                mark.format.setForeground(self.palette().highlightedText())
                marks.append(mark)
        self.setExtraSelections(marks)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_pictures()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange:
            typeset(self.document(), self.palette())

    def _present(self) -> None:
        self.document().setDocumentMargin(_MARGIN)
        typeset(self.document(), self.palette())
        self._picture_width = 0
        self._fit_pictures()

    def _fit_pictures(self) -> None:
        """Scale pictures down to the page; Qt's own scaling makes small text unreadable."""
        # Room is kept for the scroll bar, whose coming and going must not change the layout.
        room = self.width() - 2 * _MARGIN - self.verticalScrollBar().sizeHint().width() - 8
        if room == self._picture_width or room <= 0:
            return
        self._picture_width = room
        for block in blocks(self.document()):
            if "\N{OBJECT REPLACEMENT CHARACTER}" not in block.text():
                continue
            for cursor, style in fragments(block):
                if style.isImageFormat():
                    picture = style.toImageFormat()
                    picture.setWidth(self._load_picture(picture.name(), room))
                    cursor.setCharFormat(picture)

    def _load_picture(self, name: str, room: int) -> int:
        image = QImage(str(self._folder / name))
        width = min(image.width(), room)
        if width:
            pixels = round(width * self.devicePixelRatioF())
            image = image.scaledToWidth(pixels, Qt.TransformationMode.SmoothTransformation)
            self.document().addResource(QTextDocument.ResourceType.ImageResource, QUrl(name), image)
        return width
