"""What an appraisal's figures rest on."""

from collections.abc import Iterable, Iterator

from .._investment import BENEFITS, Appraisal
from .._scenario import Scenario
from .._scenario.plausibility import doubts_about
from .._wording import Names, capital, listed
from .measures import Measure
from .money import price_weights

_MOST_DOUBTS = 3
_DOUBTFUL_RATIO = 20
_RULES = ("services", "limits", "profitability", "idle_share", "max_detour", "road_detour")


def notes_on(base: Scenario, appraisal: Appraisal) -> Iterator[str]:
    if appraisal.names and not any(
        abs(getattr(y, n)) > 1 for y in appraisal.by_year for n in BENEFITS
    ):
        yield "It changes nothing in any year: no tonne moves, and no cost or price differs."
        if base.settings.services == "listed":
            yield "Services are listed, so trains use a new track only if a line is listed on it."
    if appraisal.names and appraisal.bcr is None:
        yield "No cost of building or keeping it is counted."
    if (appraisal.bcr or 0) > _DOUBTFUL_RATIO:
        yield (
            f"The benefits are over {_DOUBTFUL_RATIO} times the costs, which real works seldom "
            "reach. Check the cost, and whether the limits that it lifts are really so low."
        )
    yield from notes_on_base(base)


def notes_on_rules(measures: Iterable[Measure]) -> Iterator[str]:
    for measure in measures:
        before, after = measure.base.settings, measure.scenario.settings
        for column in filter(None, map(before.column, _RULES)):
            if before.cell(column.name) != after.cell(column.name):
                yield (
                    f"“{measure.name}” changes the setting '{column.label}', a rule of the "
                    "model. Part of its benefit comes from that, and from nothing that is built."
                )


def notes_on_base(base: Scenario) -> Iterator[str]:
    settings, names = base.settings, Names(base)
    doubts = doubts_about(base, appraised=True)
    yield from (f"{capital(doubt.cause)}. {doubt.remedy}" for doubt in doubts[:_MOST_DOUBTS])
    if not base.growth:
        yield "No growth is given, so every year has the base year's demand."
    unvalued = []
    if not (settings.road_external_per_tkm or settings.rail_external_per_tkm):
        unvalued.append("accidents, noise and congestion")
    if not (settings.carbon_value or base.carbon_values):
        unvalued.append("CO₂")
    if unvalued:
        yield f"No value is set for {', nor for '.join(unvalued)}, so the benefit leaves that out."
    wanted = {row.product for row in base.demand if row.tonnes}
    weights = {names.product(p): own for p, own in price_weights(base).items() if p in wanted}
    if stated := [name for name, own in weights.items() if not own.modelled]:
        yield (
            f"No price coefficient applies to {listed(stated)}. What its shippers gain is valued "
            "with the weight of money stated for it, which is an assumption."
        )
    if uneven := [name for name, own in weights.items() if own.rail != own.road]:
        yield (
            f"The price coefficients of {listed(uneven)} differ between rail and road. Shippers' "
            "gain is valued with rail's, where it has one."
        )
    if settings.robustness_rail or settings.robustness_road:
        yield (
            "Robustness is on. Shippers' gain is valued at the price coefficient as entered, so "
            "transfers may not cancel exactly."
        )
