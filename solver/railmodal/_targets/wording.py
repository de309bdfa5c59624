"""What meets a target, or what stands in its way, in the planner's words."""

from collections.abc import Iterable

from .._analysis.figures import (
    Analysis,
    Figure,
    Heading,
    ResultTable,
    Row,
    binding_limits,
    product_elasticities,
)
from .._appraisal import Verdict, money_unit, yearly_benefit
from .._scenario import InputError, Settings, shortest
from .._wording import capital, listed
from .search import Attempt, Outcome

GOALS = {
    "share_t": "Rail share of tonnes",
    "share_tkm": "Rail share of tonne-km",
    "co2_cut": "CO₂ cut",
}
_FAR = 0.5
"""A change of price beyond this share is outside what coefficients are estimated on."""
_NOTICEABLE = 0.02


def lever_name(lever: str, currency: str) -> tuple[str, str]:
    """And its unit."""
    column = Settings.column(lever)
    assert column
    return column.label, column.unit.format(currency=currency)


def setting_text(attempt: Attempt) -> str:
    """As in 'road charge of 0.02 €/t-km'."""
    label, unit = lever_name(attempt.lever, attempt.after.scenario.settings.currency)
    return f"{label.lower()} of {shortest(attempt.amount, attempt.after.numbers.plain)} {unit}"


def target_verdict(outcome: Outcome) -> Verdict:
    numbers, target = outcome.before.numbers, outcome.target
    aim, today = numbers.percent(target.value), numbers.percent(outcome.today)
    when = f" in {outcome.year}" if outcome.year else ""
    goal = {
        "share_t": f"a rail share of {aim} of tonnes{when}",
        "share_tkm": f"a rail share of {aim} of tonne-km{when}",
        "co2_cut": f"a cut in CO₂ of {aim}{when}",
    }[target.kind]
    details: list[str] = []
    if outcome.today >= target.value:
        headline = f"The scenario has {today} already, so {goal} needs nothing more."
    elif met := [attempt for attempt in outcome.attempts if attempt.met]:
        ways = ", or ".join(f"a {setting_text(attempt)}" for attempt in met)
        headline = f"{capital(goal)} takes {ways}."
        if far := [attempt for attempt in met if abs(attempt.price_change) > _FAR]:
            details.append(
                f"Treat the {_levers((one.lever for one in far), 'and')} with caution: prices "
                "change by more than half, far beyond anything that the coefficients were "
                "estimated on."
            )
        if held := _held_back(met[0].after):
            details.append(f"With a {setting_text(met[0])}, {held}")
    elif outcome.attempts:
        best = max(outcome.attempts, key=lambda attempt: attempt.reached)
        tried = _levers((attempt.lever for attempt in outcome.attempts), "or")
        headline = (
            f"No plausible {tried} gives {goal}: "
            f"even a {setting_text(best)} reaches only {numbers.percent(best.reached)}."
        )
        details += _obstacles(outcome, best.after)
    else:
        headline = "Neither road nor rail has a price, so there is nothing to charge or subsidise."
    if outcome.untried:
        details.insert(0, f"Not tried yet: the {_levers(outcome.untried, 'and')}.")
    figure = Figure("today", GOALS[target.kind], outcome.today, "%", 1, today, "as it is")
    notes = ["Each lever acts alone, with divisible trains, and leaves total demand as it is."]
    figures = [figure, *(_figure(attempt) for attempt in outcome.attempts)]
    return Verdict(headline, details, figures, {"levers": _table(outcome)}, notes)


def _levers(levers: Iterable[str], joint: str) -> str:
    *others, last = (lever_name(lever, "")[0].lower() for lever in levers)
    return f"{', '.join(others)} {joint} {last}" if others else last


def _figure(attempt: Attempt) -> Figure:
    numbers = attempt.after.numbers
    label, unit = lever_name(attempt.lever, attempt.after.scenario.settings.currency)
    if not attempt.met:
        detail = f"it reaches {numbers.percent(attempt.reached)}"
        return Figure(attempt.lever, label, None, unit, 0, "Not enough", detail)
    change = numbers.percent(abs(attempt.price_change), 0)
    detail = (
        f"road costs {change} more" if attempt.price_change > 0 else f"rail costs {change} less"
    )
    text = f"{shortest(attempt.amount, numbers.plain)} {unit}"
    return Figure(attempt.lever, label, attempt.amount, unit, 3, text, detail)


def _held_back(analysis: Analysis) -> str:
    totals = analysis.indicators
    held_t = totals.unlimited_rail_t - totals.rail_t
    if held_t <= _NOTICEABLE * totals.unlimited_rail_t:
        return ""
    names = listed(binding_limits(analysis))
    lost = analysis.numbers.rough(held_t, "t")
    return f"limits keep {lost} a year off rail{f': above all {names}' if names else ''}."


def _obstacles(outcome: Outcome, analysis: Analysis) -> list[str]:
    numbers, total_t = analysis.numbers, analysis.indicators.total_t
    found = [f"At that price, {held}"] if (held := _held_back(analysis)) else []
    unreached_t = sum(choice.demand.tonnes for choice in analysis.choices if not choice.offers)
    if unreached_t:
        found.append(f"{numbers.percent(unreached_t / total_t)} of all tonnes have no rail route.")
    if deaf := [p for p, own in analysis.shared(product_elasticities).items() if own.ignores_price]:
        share = numbers.percent(sum(analysis.product_tonnes[p] for p in deaf) / total_t)
        found.append(
            f"There is no price coefficient for {listed(map(analysis.names.product, deaf))} "
            f"({share} of all tonnes). Add one on the Choice model page."
        )
    if outcome.target.kind == "co2_cut":
        found.append("Trains, and lorries to and from terminals, emit CO₂ too.")
    return found or ["No limit is in the way: shippers respond too weakly to price."]


def _table(outcome: Outcome) -> ResultTable:
    before, met = outcome.before, [attempt for attempt in outcome.attempts if attempt.met]
    try:
        gains = [yearly_benefit(before.result, one.after.result, outcome.year) for one in met]
        money, note = [(gain.shippers, gain.public, gain.total) for gain in gains], ""
    except InputError as error:
        money, note = [], f"There are no sums of money, as {error.findings[0].cause}."
    unit = money_unit((x for row in money for x in row), before.scenario.settings.currency)
    rows: list[Row] = [
        (
            lever_name(attempt.lever, "")[0],
            attempt.after.indicators.rail_t - before.indicators.rail_t,
            attempt.after.indicators.co2_t - before.indicators.co2_t,
            *(x / unit.size for x in (money[place] if money else ())),
        )
        for place, attempt in enumerate(met)
    ]
    columns = [
        Heading("Lever"),
        *(Heading(title, "t/year", 0, signed=True) for title in ("By rail", "CO₂")),
        *(
            Heading(title, f"{unit.name}/year", 1, signed=True)
            for title in (("Shippers", "Public purse", "Society") if money else ())
        ),
    ]
    return ResultTable("levers", "What each lever changes", columns, rows, note=note)
