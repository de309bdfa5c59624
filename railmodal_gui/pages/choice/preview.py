"""The rail share that the coefficients give when nothing limits the railway."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from railmodal import Scenario
from railmodal._editing import RailShare, unconstrained_shares

from ... import colours
from ...formatting import number, percent, plain_label
from ...theme import with_role
from ...widgets.cards import card, fill
from ...widgets.tables.scrolling import scrolling
from ...workspace import Workspace
from .working import WorkingCard

_Shares = tuple[RailShare, dict[str, RailShare]]


class SharePreview(WorkingCard):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, unconstrained_shares)
        self.figure = with_role(plain_label("–"), "figure")
        self.caption = with_role(plain_label(wrap=True), "muted")
        self.bars = ShareBars()
        heading = self.tr("Rail share with no limits")
        fill(self, card(self.figure, self.caption, scrolling(self.bars), heading=heading))

    def refresh(self) -> None:
        self.figure.setEnabled(False)
        super().refresh()

    def show_figures(self, scenario: Scenario, figures: _Shares | None) -> None:
        if figures is None:
            self.figure.setText("–")
            self.caption.setText(self.tr("Mend the errors in the list of problems (F8) first."))
            self.bars.show_shares([])
            return
        total, by_product = figures
        self.figure.setEnabled(True)
        if total.tonnes <= 0:
            caption = self.tr("Enter some demand to see what these coefficients make of it.")
        elif not scenario.routes and scenario.settings.services == "listed":
            caption = self.tr("No route is listed. Switch to automatic on the Carriers page.")
        else:
            caption = self.tr(
                "{} of {} t/year, if every flow's best route had room for it. "
                "A run also counts capacity and the carriers' costs."
            ).format(number(total.rail_t), number(total.tonnes))
            if any(row.rail_pivot for row in scenario.demand):
                caption += " " + self.tr("Calibrate again after changing a coefficient.")
        self.figure.setText(percent(total.share) if total.tonnes > 0 else "–")
        self.caption.setText(caption)
        names = {product: scenario.display_name("products", product) for product in by_product}
        shares = ((names[product], of.share) for product, of in by_product.items() if of.tonnes > 0)
        self.bars.show_shares(sorted(shares, key=lambda pair: pair[0].casefold()))


class ShareBars(QWidget):
    """A line per product, divided between rail and road."""

    def __init__(self) -> None:
        super().__init__()
        self.shares: list[tuple[str, float]] = []

    def show_shares(self, shares: list[tuple[str, float]]) -> None:
        self.shares = shares
        self.setAccessibleName("; ".join(f"{name}: {percent(share)}" for name, share in shares))
        self.setMinimumHeight(len(shares) * self._line_height())
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        metrics, width = self.fontMetrics(), self.width()
        name_width = width - metrics.horizontalAdvance(percent(1)) - 6
        with QPainter(self) as painter:
            painter.setPen(self.palette().text().color())
            for place, (name, share) in enumerate(self.shares):
                line = QRectF(0, place * self._line_height() + 8, width, metrics.height())
                fitting = metrics.elidedText(name, Qt.TextElideMode.ElideRight, name_width)
                painter.drawText(line, Qt.AlignmentFlag.AlignLeft, fitting)
                painter.drawText(line, Qt.AlignmentFlag.AlignRight, percent(share))
                bar = QRectF(0, line.bottom() + 2, width, 6)
                painter.fillRect(bar, self.palette().midlight())
                bar.setWidth(width * min(max(share, 0), 1))
                painter.fillRect(bar, colours.RAIL)

    def _line_height(self) -> int:
        return self.fontMetrics().height() + 18
