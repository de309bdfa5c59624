"""A likely range as figures, sentences and tables, for the window and the report."""

from collections.abc import Callable
from dataclasses import dataclass

from .._analysis.figures import Figure, Heading, ResultTable
from .._appraisal import Verdict, money_unit
from .._wording import Numbers, capital, listed
from .outcome import DRAWS, LikelyRange, Spread

_NOT_STATED = "No coefficient has a deviation, so nothing is known of how far they may be off."


@dataclass(frozen=True)
class Tornado:
    """How far each input alone moves an answer, in the unit that it is shown in."""

    title: str
    unit: str
    rows: list[tuple[str, float, float]]
    """The input, and the move at its 5% and its 95% point; the widest first."""

    @property
    def table(self) -> ResultTable:
        moves = (Heading(t, self.unit, 2, signed=True) for t in ("Input low", "Input high"))
        return ResultTable("tornado", self.title, [Heading("Input"), *moves], self.rows)


def share_figure(found: LikelyRange, numbers: Numbers, plan_share: float | None = None) -> Figure:
    """Whole trains may put a plan's share just outside the draws; the range then takes it in."""
    share = found.share
    if not share.swings:
        text, detail = "Not stated", "no coefficient has a deviation"
        if found.stated:
            text, detail = "None", "no deviation bears on it"
        if found.calibrated:
            text, detail = "Calibrated", "pinned to observed tonnes"
        return Figure("range", "Likely range", None, "", 0, text, detail)
    ends = (share.low, share.high, *([] if plan_share is None else [plan_share]))
    low, high = (numbers.plain(100 * end, 1) for end in (min(ends), max(ends)))
    detail = "of rail's share, roughly" if share.rough else "of rail's share, 5–95%"
    text = f"{low}%" if low == high else f"{low}–{high}%"
    return Figure("range", "Likely range", None, "%", 1, text, detail)


def range_figures(found: LikelyRange, numbers: Numbers) -> list[Figure]:
    def between(key: str, label: str, spread: Spread, size: float, unit: str) -> Figure:
        decimals = int(max(abs(spread.low), abs(spread.high)) < 100 * size)
        low, high = (_signed(end / size, numbers, decimals) for end in (spread.low, spread.high))
        detail = f"{unit}; {_signed(spread.central / size, numbers, decimals)} as stated"
        return Figure(key, label, spread.central, unit, decimals, f"{low} to {high}", detail)

    figures = [share_figure(found, numbers)]
    if (change := found.change_t) and change.swings:
        figures.append(between("change", "Change by rail", change, *_tonnes_unit(change)))
    if (value := found.value) and value.swings:
        figures.append(between("value", "Net present value", value, *_money_unit(found, value)))
        chance, text = value.chance_above_zero, _chance(value, numbers)
        figures.append(Figure("chance", "Chance of a gain", chance, "%", 0, text, "value above 0"))
    return figures


def range_sentences(found: LikelyRange, numbers: Numbers) -> list[str]:
    """The value first, then the change, then the share."""
    currency, year = found.question.base.settings.currency, found.question.year
    when = f" in {year}" if year else ""

    def between(spread: Spread, text: Callable[[float], str]) -> str:
        low, high = (text(end).replace("-", "−") for end in (spread.low, spread.high))
        return f"likely {low}" if low == high else f"likely between {low} and {high}"

    sentences = []
    if (value := found.value) and value.swings:
        sentences.append(
            f"The net present value is {between(value, lambda x: numbers.rough(x, currency))}; "
            f"the chance that it is above 0 is {_chance(value, numbers)}."
        )
    if (change := found.change_t) and change.swings:
        ends = between(change, lambda tonnes: numbers.rough(tonnes, "t"))
        sentences.append(f"The change in rail tonnes{when} is {ends} a year.")
    if found.share.swings:
        sentences.append(f"Rail's share{when} is {between(found.share, numbers.percent)}.")
    elif found.calibrated:
        sentences.append("Calibration pins the share to what was observed, so it has no range.")
    elif found.stated:
        sentences.append("No coefficient that has a deviation bears on the share.")
    if caution := range_caution(value=value, change=change, share=found.share):
        sentences.append(caution)
    return sentences if found.stated else [*sentences, _NOT_STATED]


def range_caution(**spreads: Spread | None) -> str:
    """How far these ranges, by their names, are only estimated; blank if they are exact."""
    shown = {name: one for name, one in spreads.items() if one and one.swings}
    solved = min((one.solved for one in shown.values()), default=DRAWS)
    if solved == DRAWS:
        return ""
    if not solved:
        return "This is rough: no draw is solved, so it may be far off where limits bind."
    estimate = f"This is an estimate: {solved} of {DRAWS} draws are solved."
    if rough := [f"the {name}" for name, one in shown.items() if one.rough]:
        return f"{estimate} They scatter widely, so it is rough for {listed(rough)}."
    return estimate


def range_method(found: LikelyRange, numbers: Numbers) -> str:
    every = found.share, found.change_t, found.value
    spreads = [spread for spread in every if spread and spread.swings]
    if not spreads:
        return ""
    doubts, drawn = found.question.doubts, []
    if found.stated:
        drawn.append("coefficients within their deviations")
    if doubts.growth and (found.value or found.question.year):
        drawn.append(f"growth within {numbers.short(100 * doubts.growth)} points a year")
    if found.value and (doubts.cost_under or doubts.cost_over):
        under, over = (numbers.percent(x, 0) for x in (doubts.cost_under, doubts.cost_over))
        drawn.append(f"costs from {under} under to {over} over")
    solved = min(spread.solved for spread in spreads)
    how = f"{solved} are solved with divisible trains, and the rest estimated from those."
    if solved == DRAWS:
        how = "Each is solved with divisible trains."
    elif not solved:
        how = "No draw is solved: limits weigh in each as they do today."
    return (
        f"Likely means in 90% of {DRAWS} draws of {'; '.join(drawn)}. {how} "
        + ("The base stays calibrated in each. " if found.calibrated else "")
        + "Errors in today's demand, prices and capacities are not drawn."
    )


def tornadoes(found: LikelyRange) -> list[Tornado]:
    """The value first, then the change, then the share; only those that something moves."""

    def tornado(title: str, spread: Spread, size: float, unit: str) -> Tornado:
        least = 1e-3 * max((abs(s.at_high - s.at_low) for s in spread.swings), default=0)
        rows = [
            (capital(s.name), low / size, high / size)
            for s in spread.swings
            for low, high in [(s.at_low - spread.central, s.at_high - spread.central)]
            if max(abs(low), abs(high)) > max(least, 1e-6 * size)
        ]
        return Tornado(f"What moves {title}", unit, rows)

    every = [
        found.value and tornado("the value", found.value, *_money_unit(found, found.value)),
        found.change_t and tornado("the change", found.change_t, *_tonnes_unit(found.change_t)),
        tornado("the share", found.share, 0.01, "percentage points"),
    ]
    return [one for one in every if one and one.rows]


def range_verdict(found: LikelyRange, numbers: Numbers) -> Verdict:
    headline, *details = range_sentences(found, numbers)
    if charts := tornadoes(found):
        details.append(f"{charts[0].title} most: {charts[0].rows[0][0]}.")
    notes = list(filter(None, [range_method(found, numbers)]))
    return Verdict(headline, details, range_figures(found, numbers), {}, notes)


def _chance(value: Spread, numbers: Numbers) -> str:
    """So few draws cannot show that something is certain."""
    chance = value.chance_above_zero
    return (
        "over 99%" if chance > 0.99 else "under 1%" if chance < 0.01 else numbers.percent(chance, 0)
    )


def _signed(value: float, numbers: Numbers, decimals: int) -> str:
    sign = "" if not round(value, decimals) else "+" if value > 0 else "−"
    return sign + numbers.plain(abs(value), decimals)


def _tonnes_unit(spread: Spread) -> tuple[float, str]:
    large = max(abs(spread.low), abs(spread.high)) >= 2e6
    return (1e6, "million t a year") if large else (1e3, "thousand t a year")


def _money_unit(found: LikelyRange, spread: Spread) -> tuple[float, str]:
    size, unit = money_unit((spread.low, spread.high), found.question.base.settings.currency)
    return size, unit
