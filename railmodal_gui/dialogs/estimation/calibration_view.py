"""The shares by product before and after a calibration, and what fell short."""

from PySide6.QtWidgets import QVBoxLayout, QWidget

from railmodal import Scenario
from railmodal._analysis.calibration import Calibration, observed_markets
from railmodal._analysis.figures import Heading, ResultTable, Row
from railmodal._wording import listed

from ...formatting import percent
from ...widgets.results.table_view import ResultTableView
from ...widgets.tables.banner import Banner

_STRONGLY_LIMITED = 1.5
"""Rail's share without limits, as a multiple of its share with them."""


class CalibrationView(QWidget):
    def __init__(self, scenario: Scenario) -> None:
        super().__init__()
        self._scenario = scenario
        self.table = ResultTableView()
        self.banner = Banner()
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.table, 1)
        layout.addWidget(self.banner)
        self._set_rows(
            [
                (self._name(market.product), market.total, market.observed, None, None, None, "")
                for market in observed_markets(scenario)
            ]
        )

    def show_calibration(self, outcome: Calibration, *, finished: bool) -> None:
        verdicts = {
            "matched": self.tr("matched"),
            "limits": self.tr("held back by limits"),
            "no_route": self.tr("routes are missing"),
            "unsettled": self.tr("not matched") if finished else self.tr("not yet"),
        }
        rows: list[Row] = []
        for p in outcome.products:
            shares = p.observed, p.before, p.after
            rows.append((self._name(p.product), p.tonnes, *shares, p.shift, verdicts[p.verdict]))
        tonnes = sum(product.tonnes for product in outcome.products)
        self._set_rows(rows, (self.tr("All products"), tonnes, *overall_shares(outcome), None, ""))
        self.banner.say(self._warnings(outcome) if finished and not outcome.stopped else [])

    def _set_rows(self, rows: list[Row], total: Row | None = None) -> None:
        shares = (self.tr("Observed"), self.tr("Before"), self.tr("After"))
        columns = [
            Heading(self.tr("Product")),
            Heading(self.tr("Rail and road"), self.tr("t/year"), 0),
            *(Heading(title, "%", 1) for title in shares),
            Heading(self.tr("Shift of constant"), decimals=3),
            Heading(self.tr("Outcome")),
        ]
        title = self.tr("Rail share by product")
        self.table.set_table(ResultTable("calibration", title, columns, rows, total))

    def _warnings(self, outcome: Calibration) -> list[str]:
        texts = {
            "limits": self.tr(
                "{}: the observed share is out of reach, because capacity, fleets or the need to "
                "break even hold rail back. Check the bottlenecks on the Results page."
            ),
            "no_route": self.tr(
                "{}: more is observed by rail than the flows with a rail route amount to. "
                "Add the missing routes on the Carriers page."
            ),
            "unsettled": self.tr(
                "{}: the runs did not settle on the observed share. Whole trains may be too "
                "coarse for it; a finer accuracy on the Run page may help."
            ),
        }
        warnings = [
            text.format(listed(names))
            for verdict, text in texts.items()
            if (names := [self._name(p.product) for p in outcome.products if p.verdict == verdict])
        ]
        unlimited = outcome.overall(lambda product: product.unlimited)
        if unlimited > _STRONGLY_LIMITED * outcome.overall(lambda product: product.after) + 0.01:
            text = self.tr(
                "Without limits, these constants would send {} by rail. If fleets or capacities "
                "are really larger than the scenario says, correct those and calibrate again."
            )
            warnings.append(text.format(percent(unlimited)))
        return warnings

    def _name(self, product: str) -> str:
        return self._scenario.display_name("products", product)


def overall_shares(outcome: Calibration) -> tuple[float, float, float]:
    """Observed, before and after."""
    return (
        outcome.overall(lambda product: product.observed),
        outcome.overall(lambda product: product.before),
        outcome.overall(lambda product: product.after),
    )
