"""One colour per carrier and per mode, from Okabe and Ito's palette for colour blindness."""

from PySide6.QtGui import QColor, QPalette

from railmodal import Scenario

RAIL = QColor("#0072B2")
ROAD = QColor("#B8BEC6")
ERROR = QColor("#D55E00")
WARNING = QColor("#E69F00")
GOOD = QColor("#009E73")

# Neighbours differ in lightness too, so that they stay apart in grey print.
_SERIES = ("#0072B2", "#E69F00", "#009E73", "#56B4E9", "#D55E00", "#CC79A7", "#7A6A00", "#5D3A9B")


def series_colour(place: int) -> QColor:
    rounds, shade = divmod(place, len(_SERIES))
    return QColor(_SERIES[shade]).lighter((100, 140, 70)[rounds % 3])


def carrier_colour(scenario: Scenario, carrier_id: str) -> QColor:
    ids = [carrier.id for carrier in scenario.carriers]
    return series_colour(ids.index(carrier_id)) if carrier_id in ids else QColor(ROAD)


def is_dark(palette: QPalette) -> bool:
    return palette.window().color().lightness() < 128
