"""The Word document's styles. They hold all formatting, so that pasted text takes on others."""

from typing import Any

from docx.document import Document
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Pt, RGBColor

from .blocks import Role
from .text import ACCENT, CAUTION, CAUTION_TINT, INK, MUTED, RULE, TINT

STYLE_OF: dict[Role, str] = {
    "heading": "Heading 1",
    "subheading": "Heading 2",
    "answer": "Answer",
    "body": "Normal",
    "lead_in": "Lead-in",
    "prose": "Normal",
    "bullet": "List Bullet",
    "note": "Note",
    "caution": "Caution",
}
TABLE_TYPES = {12: "", 10: " Small", 9: " Tiny"}
"""How the names of a table's paragraph styles end, by their size in 1/96 inch."""
_TYPEFACE = "Calibri"
# Size, colour, bold, and the space before and after, in points.
_PARAGRAPHS = {
    "Normal": (10, INK, False, 4, 0),
    "Title": (21, INK, True, 0, 0),
    "Subtitle": (12, MUTED, False, 2, 0),
    "Byline": (9, MUTED, False, 2, 0),
    "Heading 1": (14.5, ACCENT, True, 18, 5),
    "Heading 2": (11, INK, True, 10, 3),
    "Answer": (12, INK, True, 2, 0),
    "Lead-in": (10, INK, False, 4, 5),
    "List Bullet": (10, INK, False, 3, 0),
    "Note": (8.5, MUTED, False, 4, 0),
    "Caution": (9, CAUTION, True, 6, 0),
    "Picture": (10, INK, False, 2, 6),
    "Footer": (8, MUTED, False, 0, 0),
    **{
        f"Table {kind}{ending}": (pixels * 3 // 2 / 2, INK, None, 0, 0)
        for kind in ("Text", "Number")
        for pixels, ending in TABLE_TYPES.items()
    },
    "Table Gap": (3, INK, False, 0, 0),
    "Figure Label": (8.5, INK, True, 0, 0),
    "Figure Value": (14, ACCENT, True, 0, 0),
    "Figure Detail": (8, MUTED, False, 0, 0),
}


def add_styles(document: Document) -> None:
    styles: Any = document.styles
    for name, (size, colour, bold, before, after) in _PARAGRAPHS.items():
        if name not in styles:
            styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH).base_style = styles["Normal"]
        style = styles[name]
        # The template's theme fonts, rules and letter spacing would win over what is set here.
        for own in style.element.xpath("w:rPr | w:pPr/w:pBdr | w:pPr/w:contextualSpacing"):
            own.getparent().remove(own)
        font, paragraph = style.font, style.paragraph_format
        font.name, font.size, font.bold = _TYPEFACE, Pt(size), bold or None
        font.color.rgb = RGBColor.from_string(colour[1:])
        paragraph.space_before, paragraph.space_after = Pt(before), Pt(after)
        paragraph.line_spacing = 1.0
    styles["Lead-in"].paragraph_format.keep_with_next = True
    for ending in TABLE_TYPES.values():
        styles[f"Table Number{ending}"].paragraph_format.alignment = WD_ALIGN_PARAGRAPH.RIGHT
    styles["Caution"].element.get_or_add_pPr().insert(0, parse_xml(_shade(CAUTION_TINT)))
    styles["Footer"].paragraph_format.tab_stops.clear_all()
    for language in styles.element.xpath("w:docDefaults//w:lang"):
        language.set(qn("w:val"), "en-GB")
    styles.element.append(parse_xml(_results_table()))
    styles.element.append(parse_xml(_key_figures_table()))


def _shade(colour: str) -> str:
    return f'<w:shd {nsdecls("w")} w:val="clear" w:color="auto" w:fill="{colour[1:]}"/>'


def _border(side: str, colour: str, eighths: int = 4) -> str:
    return f'<w:{side} w:val="single" w:sz="{eighths}" w:space="0" w:color="{colour[1:]}"/>'


def _table_style(name: str, borders: str, padding: tuple[int, int], rest: str) -> str:
    sides = zip(("top", "left", "bottom", "right"), padding * 2, strict=True)
    margins = "".join(f'<w:{side} w:w="{twips}" w:type="dxa"/>' for side, twips in sides)
    return (
        f'<w:style {nsdecls("w")} w:type="table" w:customStyle="1" '
        f'w:styleId="{name.replace(" ", "")}"><w:name w:val="{name}"/>'
        f'<w:basedOn w:val="TableNormal"/><w:tblPr><w:tblBorders>{borders}</w:tblBorders>'
        f"<w:tblCellMar>{margins}</w:tblCellMar></w:tblPr>{rest}</w:style>"
    )


def _results_table() -> str:
    head = f"<w:tcPr><w:tcBorders>{_border('bottom', ACCENT)}</w:tcBorders>{_shade(TINT)}</w:tcPr>"
    rows = (
        f'<w:tblStylePr w:type="firstRow"><w:rPr><w:b/></w:rPr>{head}</w:tblStylePr>'
        '<w:tblStylePr w:type="lastRow"><w:rPr><w:b/></w:rPr></w:tblStylePr>'
    )
    return _table_style(
        "Results", _border("bottom", RULE) + _border("insideH", RULE), (40, 70), rows
    )


def _key_figures_table() -> str:
    gutter = _border("insideV", "#FFFFFF", 48)
    return _table_style("Key Figures", gutter, (100, 100), f"<w:tcPr>{_shade(TINT)}</w:tcPr>")
