"""The light and the dark look: a palette, and the style sheet resources/theme.qss."""

from string import Template
from typing import TypeVar

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication, QWidget

from railmodal._resources import resource_path

_Widget = TypeVar("_Widget", bound=QWidget)

# Each colour in the light and in the dark theme.
_COLOURS = {
    "window": ("#F3F5F8", "#181D24"),
    "base": ("#FFFFFF", "#212831"),
    "alternate": ("#F7F9FB", "#262E38"),
    "button": ("#FFFFFF", "#2C3541"),
    "hover": ("#E9EEF4", "#364150"),
    "tint": ("#D9EAF7", "#21435F"),
    "line": ("#DFE4EA", "#333D49"),
    "edge": ("#C2CAD4", "#495565"),
    "text": ("#1B2530", "#E6EBF1"),
    "muted": ("#586575", "#A0ADBC"),
    "disabled": ("#929DAA", "#6F7C8C"),
    "accent": ("#0072B2", "#1277B8"),
    "accent_hover": ("#005F96", "#1B88CF"),
    "link": ("#0072B2", "#62B8EE"),
    "banner": ("#FFF5DC", "#3B3219"),
    "banner_edge": ("#EBCB82", "#75602A"),
    "variant": ("#5D3A9B", "#4B3180"),
    "side": ("#14293F", "#10151B"),
}

_Role = QPalette.ColorRole
_PALETTE = {
    _Role.Window: "window",
    _Role.WindowText: "text",
    _Role.Base: "base",
    _Role.AlternateBase: "alternate",
    _Role.Text: "text",
    _Role.PlaceholderText: "muted",
    _Role.Button: "button",
    _Role.ButtonText: "text",
    _Role.ToolTipBase: "base",
    _Role.ToolTipText: "text",
    _Role.Highlight: "accent",
    _Role.Accent: "accent",
    _Role.Link: "link",
    _Role.LinkVisited: "link",
    _Role.Midlight: "line",
    _Role.Mid: "edge",
    _Role.Dark: "disabled",
}


def apply_theme(app: QApplication, dark: bool | None = None) -> None:
    """``None`` takes the system's choice."""
    schemes = {None: Qt.ColorScheme.Unknown, False: Qt.ColorScheme.Light, True: Qt.ColorScheme.Dark}
    # This also sets the title bar and the system's own dialogs.
    app.styleHints().setColorScheme(schemes[dark])
    if dark is None:
        dark = app.styleHints().colorScheme() == Qt.ColorScheme.Dark
    colours = {name: shades[dark] for name, shades in _COLOURS.items()}
    points = app.font().pointSizeF()
    sheet = Template(resource_path("theme.qss").read_text("utf-8")).substitute(
        colours,
        icons=resource_path("icons").as_posix(),
        heading_pt=round(1.15 * points, 1),
        title_pt=round(1.6 * points, 1),
        figure_pt=round(2.0 * points, 1),
    )
    if sheet == app.styleSheet():
        return
    if not app.styleSheet():
        app.setStyle("Fusion")
    # Styled widgets keep the palette that they were polished with, unless the sheet is lifted.
    app.setStyleSheet("")
    app.setPalette(_palette(colours))
    app.setStyleSheet(sheet)


def with_role(widget: _Widget, role: str) -> _Widget:
    """Give a widget one of the style sheet's roles, such as ``title``, ``card`` or ``primary``."""
    changed = widget.property("role") != role
    widget.setProperty("role", role)
    if changed and widget.testAttribute(Qt.WidgetAttribute.WA_WState_Polished):
        widget.style().unpolish(widget)
        widget.style().polish(widget)
    return widget


def _palette(colours: dict[str, str]) -> QPalette:
    palette = QPalette(QColor(colours["button"]), QColor(colours["window"]))
    for role, name in _PALETTE.items():
        palette.setColor(role, QColor(colours[name]))
    palette.setColor(_Role.HighlightedText, QColor("white"))
    for role in (_Role.WindowText, _Role.Text, _Role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, role, QColor(colours["disabled"]))
    return palette
