"""A report as a Word document, with real headings, tables and styles."""

import io
import re
from collections.abc import Sequence
from copy import deepcopy
from datetime import UTC, datetime
from typing import Any

import docx
from docx.enum.text import WD_TAB_ALIGNMENT
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Emu, Inches
from PySide6.QtCore import QCoreApplication, QRectF, QSizeF
from PySide6.QtGui import QImage, QPainter

from ..widgets.charts.ink import PRINT_INK
from ..widgets.charts.pictures import png_bytes
from .blocks import Block, KeyFigure, KeyFigures, Paragraph, Picture, Table
from .layout import LOGO_ROOM, logo_size, masthead, paint_picture, strips_of
from .pages import UNITS_PER_INCH, Report, body_of
from .pagination import height_of
from .table import column_widths
from .word_styles import STYLE_OF, TABLE_TYPES, add_styles

_SHARPNESS = 2.5
_LEEWAY, _PROSE_LEEWAY = 1.3, 1.15
"""Where Calibri is missing, another stands in whose digits and lines may be this much wider."""
_SMALLEST_MAP = 190
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_KEPT_ROWS = 5


def word_bytes(report: Report) -> bytes:
    writer, file = _Writer(report), io.BytesIO()
    writer.masthead()
    room = _room_on_page_one(report)
    for block in report.draft.page_one:
        writer.add(block, room)
    first = len(writer.document.paragraphs)
    for block in report.draft.sections:
        writer.add(block, 100)
    if report.draft.sections:
        writer.document.paragraphs[first].paragraph_format.page_break_before = True
    writer.document.save(file)
    return file.getvalue()


def _room_on_page_one(report: Report) -> float:
    """What its map may grow by, or must shrink by, if the lines wrap as early as they might."""
    body, draft = body_of(report.sheet), report.draft
    width = body.width() / _PROSE_LEEWAY
    strips = [masthead(draft, width), *strips_of(draft.page_one, width)]
    return body.height() - height_of(strips) - (LOGO_ROOM.height() if draft.logo else 0)


class _Writer:
    def __init__(self, report: Report) -> None:
        self.document: Any = docx.Document()
        self._draft, self._body = report.draft, body_of(report.sheet)
        add_styles(self.document)
        # python-docx looks a style up anew for every paragraph that is given one by name.
        self._style_ids = {style.name: style.style_id for style in self.document.styles}
        self._previous: Block | None = None
        self._set_page(report.sheet)
        self._set_properties()
        self._set_footer()

    def masthead(self) -> None:
        draft = self._draft
        if not (logo := QImage.fromData(draft.logo)).isNull():
            paragraph = self._paragraph("", "Table Number")
            self._image(paragraph, draft.logo, logo_size(logo), _tr("Logo"))
        self._paragraph(draft.title, "Title")
        self._paragraph(draft.subject, "Subtitle")
        self._paragraph(draft.byline, "Byline")

    def add(self, block: Block, room: float) -> None:
        """``room`` is what a map may grow by."""
        after_table = isinstance(self._previous, Table | KeyFigures)
        if isinstance(block, KeyFigures) or (after_table and isinstance(block, Table)):
            self._paragraph("", "Table Gap")  # Word joins two tables that touch.
        match block:
            case Paragraph(role, text):
                if role == "note" and isinstance(self._previous, Table):
                    for paragraph in self.document.tables[-1]._tbl.tr_lst[-1].iter(qn("w:p")):
                        paragraph.pPr.keepNext_val = True
                self._paragraph(text, STYLE_OF[role])
            case KeyFigures(figures):
                self._key_figures(figures)
            case Picture():
                height = max(_SMALLEST_MAP, block.height + min(room, block.may_grow_by))
                self._picture(block, height if block.may_grow_by else block.height)
            case Table():
                if isinstance(self._previous, Picture):  # whose title is the table's too
                    self.document.paragraphs[-1].paragraph_format.keep_with_next = True
                self._table(block)
        self._previous = block

    def _paragraph(self, text: str, style: str, within: Any = None) -> Any:
        paragraph = (within or self.document).add_paragraph(_clean(text))
        paragraph._p.style = self._style_ids[style]
        return paragraph

    def _picture(self, picture: Picture, height: float) -> None:
        size = QSizeF(self._body.width(), height)
        image = QImage((size * _SHARPNESS).toSize(), QImage.Format.Format_RGB32)
        image.fill(PRINT_INK.paper)
        with QPainter(image) as painter:
            painter.scale(_SHARPNESS, _SHARPNESS)
            paint_picture(picture, painter, QRectF(0.5, 0.5, size.width() - 1, height - 1))
        self._image(self._paragraph("", "Picture"), png_bytes(image), size, picture.chart.title)

    def _image(self, paragraph: Any, png: bytes, size: QSizeF, description: str) -> None:
        lengths = _length(size.width()), _length(size.height())
        shape = paragraph.add_run().add_picture(io.BytesIO(png), *lengths)
        shape._inline.docPr.set("descr", _clean(description))
        for side in "TBLR":  # Left unsaid, LibreOffice shifts the picture into the margin.
            shape._inline.set(f"dist{side}", "0")

    def _key_figures(self, figures: Sequence[KeyFigure]) -> None:
        table = self._new_table("Key Figures", [self._body.width() / len(figures)] * len(figures))
        for cell, figure in zip(table.rows[0].cells, figures, strict=True):
            cell._tc.clear_content()
            self._paragraph(figure.label, "Figure Label", cell)
            self._paragraph(figure.value, "Figure Value", cell)
            self._paragraph(figure.detail, "Figure Detail", cell)

    def _table(self, block: Table) -> None:
        pixels, widths = column_widths(block, self._body.width(), list(TABLE_TYPES), _LEEWAY)
        table = self._new_table("Results", widths)
        look = table._tbl.tblPr.find(qn("w:tblLook"))
        look.attrib.clear()
        look.set(qn("w:firstRow"), "1")
        look.set(qn("w:lastRow"), "1" if block.total else "0")
        look.set(qn("w:val"), "0060" if block.total else "0020")
        # A copy of one finished row is many times quicker than python-docx's own new row.
        model = table.rows[0]._tr
        model.get_or_add_trPr().append(OxmlElement("w:cantSplit"))
        for paragraph, column in zip(model.iter(qn("w:p")), block.columns, strict=True):
            style = "Table Number" if column.numeric else "Table Text"
            paragraph.style = self._style_ids[style + TABLE_TYPES[pixels]]
            paragraph.add_r()
        table._tbl.remove(model)
        rows = [[c.title for c in block.columns], *block.rows, *filter(None, [block.total])]
        for place, cells in enumerate(rows):
            row = deepcopy(model)
            for run, text in zip(list(row.iter(qn("w:r"))), cells, strict=True):
                _fill(run, _clean(text))
                if place < len(rows) - 1 and not _KEPT_ROWS <= place < len(rows) - _KEPT_ROWS:
                    run.getparent().pPr.keepNext_val = True
            if not place:
                row.trPr.append(OxmlElement("w:tblHeader"))
            table._tbl.append(row)

    def _new_table(self, style: str, widths: Sequence[float]) -> Any:
        table = self.document.add_table(1, len(widths), style)
        table.autofit = False
        for column, cell, width in zip(table.columns, table.rows[0].cells, widths, strict=True):
            column.width = cell.width = _length(width)
        return table

    def _set_page(self, sheet: QSizeF) -> None:
        page, body = self.document.sections[0], self._body
        page.page_width, page.page_height = _length(sheet.width()), _length(sheet.height())
        page.left_margin = page.right_margin = _length(body.left())
        page.top_margin = _length(body.top())
        page.bottom_margin = _length(sheet.height() - body.bottom())
        page.footer_distance = _length(32)

    def _set_properties(self) -> None:
        properties, draft = self.document.core_properties, self._draft
        properties.title, properties.subject = (
            _clean(draft.title)[:255],
            _clean(draft.subject)[:255],
        )
        properties.author = properties.last_modified_by = _clean(draft.author)[:255]
        properties.created = properties.modified = datetime.now(UTC)
        properties.comments = draft.imprint
        # The template is of Word 2010, which later versions open in compatibility mode.
        for setting in self.document.settings.element.iter(qn("w:compatSetting")):
            if setting.get(qn("w:name")) == "compatibilityMode":
                setting.set(qn("w:val"), "15")

    def _set_footer(self) -> None:
        draft, paragraph = self._draft, self.document.sections[0].footer.paragraphs[0]
        stops = self.document.styles["Footer"].paragraph_format.tab_stops
        stops.add_tab_stop(_length(self._body.width()), WD_TAB_ALIGNMENT.RIGHT)
        parts = [draft.imprint, _tr("Illustrative data") if draft.illustrative else ""]
        paragraph.add_run(" · ".join(filter(None, parts)) + "\t")
        fields = {"{0}": "PAGE", "{1}": "NUMPAGES"}
        for part in re.split(r"(\{[01]\})", _tr("Page {0} of {1}")):
            run = paragraph.add_run("1" if part in fields else part)
            if part in fields:
                field = OxmlElement("w:fldSimple", {qn("w:instr"): fields[part]})
                paragraph._p.append(field)
                field.append(run._r)


def _fill(run: Any, text: str) -> None:
    if "\n" in text or "\t" in text:
        run.text = text
    else:
        run.append(words := OxmlElement("w:t", {qn("xml:space"): "preserve"}))
        words.text = text


def _clean(text: str) -> str:
    return _NOT_IN_XML.sub(" ", text)


def _length(units: float) -> Emu:
    return Emu(Inches(units / UNITS_PER_INCH))


def _tr(text: str) -> str:
    return QCoreApplication.translate("Report", text)
