"""What a calibration matched and what it could not, as figures, tables and sentences."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..._scenario import Scenario
from ..._wording import Names, Numbers, listed
from ..estimation import Numbers as Tonnes
from ..figures import Heading, ResultTable, Row, share_of
from .flows import Flows, Mask

NO_ROUTE, HELD_BACK, CARRIED_MORE = "no rail route", "held back by limits", "more than observed"


@dataclass(frozen=True, eq=False)
class Calibration:
    scenario: Scenario
    """With the shifted constants and the pivots."""
    flows: Flows
    before_t: Tonnes
    after_t: Tonnes
    """By demand row, from previews."""
    limits: tuple[str, ...]
    """The names of those that bind after it, the weightiest first."""

    @property
    def matched_before(self) -> float | None:
        return self._matched(self.before_t, self.flows.is_observed)

    @property
    def matched_after(self) -> float | None:
        """The share of the observed rail tonnes that go by rail on the same flows."""
        return self._matched(self.after_t, self.flows.is_observed)

    @cached_property
    def unmatched(self) -> dict[int, str]:
        """The reason by demand row, the furthest off first."""
        flows = self.flows
        off = self.after_t - flows.observed_t
        rows = np.flatnonzero(flows.is_observed & ~flows.matches(self.after_t)).tolist()
        return {
            row: CARRIED_MORE if off[row] > 0 else HELD_BACK if flows.has_route[row] else NO_ROUTE
            for row in sorted(rows, key=lambda row: -abs(off[row]))
        }

    def product_table(self) -> ResultTable:
        flows = self.flows

        def row(name: str, own: Mask, shift: float | None) -> Row:
            both = self.before_t, self.after_t
            tonnes = (float(rail_t[own].sum()) for rail_t in (flows.observed_t, *both))
            return (name, *tonnes, *(self._matched(rail_t, own) for rail_t in both), shift)

        rows = [
            row(product.name or product.id, own, flows.shifts.get(product.id, 0.0))
            for product in self.scenario.products
            if (own := flows.is_observed & (flows.products == product.id)).any()
        ]
        columns = [
            Heading("Product"),
            *(Heading(title, "t/year", 0) for title in ("Observed", "Before", "After")),
            *(Heading(title, "%", 1) for title in ("Matched before", "Matched after")),
            Heading("Shift of constant", decimals=3),
        ]
        note = (
            "Rail tonnes on the flows that have an observation. Matched is the share of the "
            "observed tonnes that go by rail on the same flow."
        )
        total = row("All products", flows.is_observed, None)
        return ResultTable("calibration", "By product", columns, rows, total, note)

    def flow_table(self, *, only_unmatched: bool = False) -> ResultTable:
        flows, scenario, names = self.flows, self.scenario, Names(self.scenario)

        def row(index: int) -> Row:
            flow, seen = scenario.demand[index], bool(flows.is_observed[index])
            return (
                scenario.place_name(flow.origin),
                scenario.place_name(flow.destination),
                names.product(flow.product),
                float(flows.observed_t[index]) if seen else None,
                float(self.before_t[index]),
                float(self.after_t[index]),
                flow.rail_pivot,
                self.unmatched.get(index, "matched" if seen else "not observed"),
            )

        columns = [
            *map(Heading, ("Origin", "Destination", "Product")),
            *(Heading(title, "t/year", 0) for title in ("Observed", "Before", "After")),
            Heading("Pivot", decimals=2),
            Heading("Outcome"),
        ]
        shown = self.unmatched if only_unmatched else range(len(scenario.demand))
        return ResultTable("flows", "By flow", columns, [row(index) for index in shown])

    def summary(self, numbers: Numbers) -> str:
        if self.matched_before is None or self.matched_after is None:
            return "Nothing is observed by rail, so the calibrated base sends next to nothing."
        return (
            f"The calibrated base carries {numbers.percent(self.matched_after)} of the observed "
            f"rail tonnes on their own flows; before, {numbers.percent(self.matched_before)}."
        )

    def remarks(self, numbers: Numbers) -> list[str]:
        flows, off = self.flows, np.abs(self.after_t - self.flows.observed_t)
        texts = {
            HELD_BACK: "Limits keep {t} of {rows} off rail{which}. That did go by rail, so a limit "
            "is set too tight: correct it, or it will show as a bottleneck worth relieving.",
            NO_ROUTE: "{t} observed on {rows} can reach no rail route. Add the missing "
            "terminals, tracks or routes.",
            CARRIED_MORE: "{t} more than observed go by rail on {rows}, as when a carrier "
            "needs them to break even.",
        }
        found = [
            ([row for row, why in self.unmatched.items() if why == reason], text)
            for reason, text in texts.items()
        ]
        zeros = flows.is_aimed & (flows.observed_t == 0) & flows.matches(self.after_t)
        text = "Rail keeps {t} of {rows} observed at 0, so that a better offer can win them."
        found.append((np.flatnonzero(zeros).tolist(), text))
        which = f", above all {listed(self.limits)}" if self.limits else ""
        return [
            text.format(
                t=numbers.rough(tonnes, "t"), rows=numbers.count(len(rows), "flow"), which=which
            )
            for rows, text in found
            if (tonnes := float(off[rows].sum())) >= 0.5
        ]

    def _matched(self, rail_t: Tonnes, rows: Mask) -> float | None:
        observed_t = self.flows.observed_t[rows]
        return share_of(float(np.minimum(rail_t[rows], observed_t).sum()), float(observed_t.sum()))
