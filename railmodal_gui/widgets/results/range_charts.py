"""What matters most to a likely range."""

from PySide6.QtCore import QCoreApplication

from railmodal._uncertainty import Tornado

from ... import colours
from ..charts.axes import Axis
from ..charts.bars import BarSeries, StackedBars

_MOST_INPUTS = 10


def tornado_chart(tornado: Tornado) -> StackedBars:
    rows = tornado.rows[:_MOST_INPUTS]
    # Two moves to the same side would be stacked; the larger stands for both.
    lows = [low if low * high <= 0 or abs(low) >= abs(high) else 0 for _, low, high in rows]
    highs = [high if low * high <= 0 or abs(high) > abs(low) else 0 for _, low, high in rows]
    low = QCoreApplication.translate("Range", "At its low end (5%)")
    high = QCoreApplication.translate("Range", "At its high end (95%)")
    axis = QCoreApplication.translate("Range", "Against the stated values ({0})")
    return StackedBars(
        tornado.title,
        [name for name, _, _ in rows],
        [BarSeries(low, colours.ROAD, lows), BarSeries(high, colours.RAIL, highs)],
        Axis(axis.format(tornado.unit)),
    )
