"""Numbers with the locale's separators, and users' text kept as text."""

import html

from PySide6.QtCore import QLocale, Qt
from PySide6.QtWidgets import QLabel


def adopt_readable_locale() -> None:
    """A system with no locale would write 7764753 for 7,764,753."""
    if QLocale().language() == QLocale.Language.C:
        QLocale.setDefault(QLocale(QLocale.Language.English, QLocale.Country.UnitedKingdom))


def number(value: float, decimals: int = 0) -> str:
    # Adding 0.0 turns a rounded −0 into 0.
    return QLocale().toString(round(float(value), decimals) + 0.0, "f", decimals)


def quantity(value: float, unit: str, decimals: int = 0) -> str:
    return f"{number(value, decimals)}\N{NO-BREAK SPACE}{unit}"


def percent(share: float, decimals: int = 1) -> str:
    return f"{number(100 * share, decimals)}%"


def plain_label(text: str = "", *, wrap: bool = False) -> QLabel:
    """A label that never takes its text for HTML."""
    label = QLabel()
    label.setTextFormat(Qt.TextFormat.PlainText)
    label.setWordWrap(wrap)
    label.setText(text)
    return label


def tooltip(text: str) -> str:
    """Qt guesses whether a tooltip is HTML, so make it HTML that shows the text as typed."""
    return f'<p style="white-space:pre-wrap">{html.escape(text)}</p>' if text else ""


def menu_text(text: str) -> str:
    """For actions, buttons and tabs, where ``&`` marks a shortcut."""
    return text.replace("&", "&&")
