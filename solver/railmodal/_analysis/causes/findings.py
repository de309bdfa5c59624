"""The three or four sentences that a decision maker should leave with."""

from collections import Counter

from ..._scenario import Settings
from ..._wording import listed
from ..figures import Analysis
from .explanation import Explainer
from .ranking import Bottleneck, bottlenecks, shown_extra_t


def key_findings(analysis: Analysis) -> list[str]:
    if not analysis.indicators.total_t:
        return ["This scenario has no tonnes to carry."]
    if analysis.found_no_plan:
        unlimited = analysis.numbers.percent(analysis.indicators.unlimited_share)
        return [
            "The run ended before it found a plan that uses rail, so these figures are no answer.",
            f"With no limits, shippers would send {unlimited} by rail.",
        ]
    explainer = analysis.shared(Explainer)
    found = [_share(analysis), _carriers(analysis, explainer), _limits(analysis, explainer)]
    unserved_t = sum(choice.demand.tonnes for choice in analysis.choices if not choice.offers)
    if unserved_t and analysis.routes:
        found[-1] += (
            f" For {analysis.numbers.rough(unserved_t, 't')} a year there is no rail route."
        )
    return [*found, _co2(analysis)] if analysis.indicators.rail_t else found


def _share(analysis: Analysis) -> str:
    totals, numbers = analysis.indicators, analysis.numbers
    total = f"{numbers.rough(totals.total_t, 't')} a year"
    if not totals.rail_t:
        return f"None of the {total} goes by rail."
    text = f"Rail carries {numbers.percent(totals.share_t)} of {total}"
    observed, modelled = totals.observed_share, totals.modelled_share_where_observed
    in_part = ""
    if observed is not None and modelled is not None:
        if abs(modelled - totals.share_t) < 1e-9:
            text += f" ({numbers.percent(observed)} observed)"
        else:
            against = f"{numbers.percent(modelled)} against {numbers.percent(observed)}"
            in_part = f" Where shares were observed, the model gives {against}."
    shares = {
        product: sum(analysis.carried[product].values()) / tonnes
        for product, tonnes in analysis.product_tonnes.items()
    }
    if len(shares) > 1:
        best = max(shares, key=shares.__getitem__)
        text += f", and does best with {analysis.names.product(best)}"
        text += f" ({numbers.percent(shares[best])})"
    return f"{text}.{in_part}"


def _carriers(analysis: Analysis, explainer: Explainer) -> str:
    names, numbers = analysis.names, analysis.numbers
    active = [carrier for carrier in analysis.carriers if not carrier.idle]
    idle = [names.carrier(carrier.id) for carrier in analysis.carriers if carrier.idle]
    if not active:
        reasons = list(explainer.idle_carriers().values())
        return reasons[0] if len(reasons) == 1 else "No carrier runs any trains."
    leader = max(active, key=lambda carrier: carrier.tonnes)
    part = numbers.percent(leader.tonnes / analysis.indicators.rail_t, 0)
    part = f"the most: {part}" if active[1:] else "all"
    text = f"{names.carrier(leader.id)} carries {part} of the rail tonnes"
    text += f" on {numbers.count(round(leader.trains), 'train')} a year"
    if losing := [names.carrier(c.id) for c in active if c.loses_money]:
        text += f"; {listed(losing)} {'run' if losing[1:] else 'runs'} at a loss"
    if idle:
        text += f"; {listed(idle)} {'run' if idle[1:] else 'runs'} no trains"
    if active[1:] or idle:
        ties = (e for e in explainer.all if e.tie)
        if tied_t := sum(explanation.rail_t for explanation in ties):
            tied = numbers.percent(tied_t / analysis.indicators.rail_t, 0)
            text += f". For {tied} of the rail tonnes, shippers like several routes equally, "
            text += "so the split between those rests on a tie"
    return f"{text}."


def _limits(analysis: Analysis, explainer: Explainer) -> str:
    totals, numbers = analysis.indicators, analysis.numbers
    short = totals.unlimited_rail_t - totals.rail_t
    if all(explanation.wanted_t - explanation.rail_t < 0.5 for explanation in explainer.all):
        if not analysis.routes:
            return "No carrier offers a route for this demand."
        return "No limit holds rail back: shippers get all the rail transport that they choose."
    share, more = (
        numbers.percent(totals.unlimited_share),
        f"{numbers.rough(short, 't')} a year more",
    )
    wish = f"{share} by rail, {more}" if short >= 0.5 else f"{share} by rail"
    if short >= 0.5 and share == numbers.percent(totals.share_t):
        wish = f"{more} by rail"
    text = f"With no limits, shippers would send {wish}."
    ranked = analysis.shared(bottlenecks)
    if ranked and ranked[0].estimated and ranked[0].relief.extra_rail_t >= 0.5:
        return f"{text} {_best_step(analysis, ranked)}"
    by_cause: Counter[str] = Counter()
    for explanation in explainer.all:
        for cause in explanation.causes[:1]:
            by_cause[cause.label] += round(explanation.wanted_t - explanation.rail_t)
    return f"{text} The main cause: {by_cause.most_common(1)[0][0]}."


def _best_step(analysis: Analysis, ranked: list[Bottleneck]) -> str:
    numbers, best = analysis.numbers, ranked[0].relief
    step = f"Raising the {analysis.names.limits(best.limits)}"
    raises = {
        f" from {numbers.short(use.size or 0)} to {use.amount(size, numbers)}"
        for use, size in zip((analysis.uses[x] for x in best.limits), best.raised_to, strict=True)
    }
    if len(raises) == 1:
        step += raises.pop()
    extra = f"an estimated {numbers.rough(best.extra_rail_t, 't')} a year more by rail"
    if equals := sum(shown_extra_t(other.relief) == shown_extra_t(best) for other in ranked[1:]):
        others = f"any one of {equals} other limits" if equals > 1 else "one other limit"
        return f"{step} would bring {extra}, as would raising {others}."
    return f"{step} would help most: {extra}."


def _co2(analysis: Analysis) -> str:
    totals, numbers = analysis.indicators, analysis.numbers
    amount = numbers.rough(abs(totals.co2_saved_t), "t")
    share = numbers.percent(abs(totals.co2_saved_share))
    verb = "saves" if totals.co2_saved_t >= 0 else "adds"
    text = f"Against sending everything by road, rail {verb} {amount} of CO₂ a year ({share})"
    own, usual = analysis.scenario.settings, Settings()
    if not own.is_illustrative and (
        own.rail_co2_kg_per_tkm == usual.rail_co2_kg_per_tkm
        or own.road_co2_kg_per_tkm == usual.road_co2_kg_per_tkm
    ):
        text += ", by illustrative emission factors"
    return f"{text}."
