"""What a change is worth in money, in a sentence."""

from PySide6.QtCore import QCoreApplication

from railmodal._analysis.figures import Analysis
from railmodal._appraisal import GROUPS, Books, benefit_between, comparison_faults, money_faults
from railmodal._investment import BENEFITS, Benefit
from railmodal._scenario import carbon_value_in

_NOTHING = 1e-4
"""Of what shippers spend on rail: less is the solver's rounding."""


def worth(
    before: Analysis, after: Analysis, year: float | None = None, *, or_why_not: bool = True
) -> str:
    """Carbon has its value of ``year``, by default the base year. Blank where no one is touched."""
    old, new, numbers = before.result.scenario, after.result.scenario, after.numbers
    name = QCoreApplication.translate("Worth", "it")
    if fault := next(money_faults(old), None) or next(comparison_faults(old, new, name), None):
        text = QCoreApplication.translate("Worth", "Not in money: {0}.")
        return text.format(fault.cause) if or_why_not else ""
    settings = old.settings
    carbon_value = carbon_value_in(old, year or settings.year or 0)
    benefit = benefit_between(before.shared(Books), after.shared(Books), carbon_value)
    least = max(1.0, _NOTHING * after.indicators.rail_spending)

    def money(amount: float) -> str:
        return numbers.rough(abs(amount), settings.currency)

    parts = [
        f"{GROUPS[key].who} {'+' if amount > 0 else '−'}{money(amount)}"
        for key in BENEFITS
        if abs(amount := getattr(benefit, key)) >= least
    ]
    if not parts:
        return ""
    text = QCoreApplication.translate("Worth", "Gains and losses cancel: {1}.")
    if abs(benefit.shippers) >= least and _turns_on_operations(before, after, benefit):
        text = QCoreApplication.translate(
            "Worth",
            "Whether society gains is uncertain. A year: {1}. The balance turns on how well trains "
            "happen to be filled, which shippers do not weigh.",
        )
    elif benefit.total >= least:
        text = QCoreApplication.translate(
            "Worth", "Society gains {0} a year, investment aside: {1}."
        )
    elif benefit.total <= -least:
        text = QCoreApplication.translate("Worth", "Society loses {0} a year: {1}.")
    text = text.format(money(benefit.total), ", ".join(parts))
    if not (carbon_value or settings.road_external_per_tkm):
        unset = QCoreApplication.translate("Worth", "No external costs or value of carbon are set.")
        return f"{text} {unset}"
    return text


def _turns_on_operations(before: Analysis, after: Analysis, benefit: Benefit) -> bool:
    """The total goes against the shippers only because a tonne-km's cost has changed.

    A closure can thus seem a gain, by forcing goods into trains that would have returned empty.
    """
    old, new = (
        sum(carrier.cost - carrier.costs["track_fees"] for carrier in one.carriers)
        for one in (before, after)
    )
    if not before.indicators.rail_tkm or benefit.total * benefit.shippers >= 0:
        return False
    saving = old * after.indicators.rail_tkm / before.indicators.rail_tkm - new
    return (benefit.total - saving) * benefit.total < 0
