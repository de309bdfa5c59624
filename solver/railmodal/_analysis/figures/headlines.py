"""The headline figures, and the accuracy in plain words."""

from dataclasses import dataclass

from .analysis import Analysis

_ENDINGS = {
    "time_limit": "The run reached its time limit.",
    "stopped": "The run was stopped early.",
}
_UNROUNDED = (
    "This is an unrounded preview: wagons and trains are split as needed. "
    "A run gives a checked plan with whole ones."
)


@dataclass(frozen=True)
class Figure:
    key: str
    label: str
    value: float | None
    unit: str
    """With ``%``, the value is a share from 0 to 1."""
    decimals: int
    text: str
    detail: str


def headline(analysis: Analysis) -> list[Figure]:
    totals, numbers = analysis.indicators, analysis.numbers

    def share(key: str, label: str, value: float | None, detail: str) -> Figure:
        text = "–" if value is None else numbers.percent(value)
        return Figure(key, label, value, "%", 1, text, detail)

    spending = f"{numbers.rough(totals.rail_spending, analysis.scenario.settings.currency)} a year"
    if totals.road_spending is None:
        spending = "some road prices are missing"
    tonnes = f"{numbers.quantity(totals.rail_t, 't')} a year"
    tonne_km = f"{numbers.rough(totals.rail_tkm, 't-km')} a year"
    trains = (
        "unrounded" if analysis.result.unrounded else numbers.rough(totals.train_km, "train-km")
    )
    return [
        share("share_t", "Rail share of tonnes", totals.share_t, tonnes),
        share("share_tkm", "Rail share of tonne-km", totals.share_tkm, tonne_km),
        share("share_spending", "Rail share of spending", totals.share_spending, spending),
        _co2(analysis),
        Figure(
            "trains", "Trains a year", totals.trains, "", 0, numbers.plain(totals.trains), trains
        ),
    ]


def accuracy(analysis: Analysis) -> str:
    return " ".join(filter(None, [_proof(analysis), _services_found(analysis)]))


def _services_found(analysis: Analysis) -> str:
    result, found = analysis.result, analysis.result.found
    if result.scenario.settings.services != "automatic" or analysis.found_no_plan:
        return ""
    text = "The gap is proven for the services found."
    if result.unrounded:
        text = "It stands on the services found."
    if found.rounds and (possible := result.all_road - result.lower_bound) > 0:
        gain = analysis.numbers.percent(max(0.0, found.last_gain) / possible, 2)
        text += f" The last round of new ways still gained {gain}"
        text += ", and no further way pays." if found.settled else "."
    return text if found.settled else f"{text} Further ways might gain more."


def _proof(analysis: Analysis) -> str:
    result = analysis.result
    if result.unrounded:
        return _UNROUNDED
    if result.gap == 0:
        return "This plan is proven to be the best possible."
    if analysis.found_no_plan:
        return (
            f"{_ENDINGS[result.status]} It had not yet found a plan that uses rail. Everything by "
            "road is only where the search starts: a longer run may find more."
        )
    proven = (
        f"This plan is within {analysis.numbers.gap(result.gap)} of the best possible: "
        "at most that much of what rail could gain for shippers is missed."
    )
    if result.status == "optimal":
        return proven
    return f"{_ENDINGS[result.status]} {proven} A longer run may change the figures."


def _co2(analysis: Analysis) -> Figure:
    totals, numbers = analysis.indicators, analysis.numbers
    change = round(-totals.co2_saved_share, 12)
    sign = "" if round(change, 3) == 0 else "+" if change > 0 else "−"
    amount = numbers.rough(abs(totals.co2_saved_t), "t")
    detail = f"{amount} a year {'more' if change > 0 else 'less'}"
    if not change:
        detail = "no difference"
    text = sign + numbers.percent(abs(change))
    return Figure("co2", "CO₂ against all-road", change, "%", 1, text, detail)
