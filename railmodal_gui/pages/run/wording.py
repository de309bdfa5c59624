"""A run's state in the planner's words."""

from PySide6.QtCore import QCoreApplication

from ...formatting import number, quantity
from ...widgets.results.locale import locale_numbers


def accuracy_text(gap: float) -> str:
    if gap == 0:
        return QCoreApplication.translate("run", "proven to be the best possible")
    if not gap < 1:
        return QCoreApplication.translate("run", "no plan with rail yet")
    text = QCoreApplication.translate("run", "within {} of the best possible")
    return text.format(locale_numbers().gap(gap))


def duration_text(seconds: float) -> str:
    if seconds < 120:
        return quantity(seconds, "s", 1 if seconds < 10 else 0)
    minutes, rest = divmod(round(seconds), 60)
    return f"{quantity(minutes, 'min')} {quantity(rest, 's')}"


def short_percent(share: float) -> str:
    """With as many decimals as it takes: 5%, 0.2%, 0.001%."""
    decimals = len(f"{100 * share:.8f}".rstrip("0").partition(".")[2])
    return f"{number(100 * share, decimals)}%"
