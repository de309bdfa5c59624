"""The three or four sentences that a decision maker should leave with."""

from collections import Counter

from .analysis import Analysis
from .bottlenecks import bottlenecks
from .explanation import Explainer
from .wording import listed


def key_findings(analysis: Analysis) -> list[str]:
    explainer = analysis.shared(Explainer)
    found = [_share(analysis), _carriers(analysis, explainer), _limits(analysis, explainer)]
    unserved_t = sum(choice.demand.tonnes for choice in analysis.choices if not choice.offers)
    if unserved_t and analysis.routes:
        found[-1] += f" For {analysis.numbers.rough(unserved_t, 't')} there is no rail route."
    return [*found, _co2(analysis)] if analysis.indicators.rail_t else found


def _share(analysis: Analysis) -> str:
    totals, numbers = analysis.indicators, analysis.numbers
    total = f"{numbers.rough(totals.total_t, 't')} a year"
    if not totals.rail_t:
        return f"None of the {total} goes by rail."
    text = f"Rail carries {numbers.percent(totals.share_t)} of {total}"
    shares = {
        product: sum(analysis.carried[product].values()) / tonnes
        for product, tonnes in analysis.product_tonnes.items()
    }
    if len(shares) > 1:
        best = max(shares, key=shares.__getitem__)
        text += f", and does best with {analysis.names.product(best)}"
        text += f" ({numbers.percent(shares[best])})"
    observed, modelled = totals.observed_share, totals.modelled_share_where_observed
    if observed is None or modelled is None:
        return f"{text}."
    if abs(modelled - totals.share_t) < 1e-9:
        return f"{text}. The observed share is {numbers.percent(observed)}."
    against = f"{numbers.percent(modelled)} against {numbers.percent(observed)}"
    return f"{text}. Where shares were observed, the model gives {against}."


def _carriers(analysis: Analysis, explainer: Explainer) -> str:
    names, numbers = analysis.names, analysis.numbers
    active = [carrier for carrier in analysis.carriers if not carrier.idle]
    idle = [names.carrier(carrier.id) for carrier in analysis.carriers if carrier.idle]
    if not active:
        reasons = list(explainer.idle_carriers().values())
        return reasons[0] if len(reasons) == 1 else "No carrier runs any trains."
    leader = max(active, key=lambda carrier: carrier.tonnes)
    part = numbers.percent(leader.tonnes / analysis.indicators.rail_t, 0)
    text = f"{names.carrier(leader.id)} carries {part if active[1:] else 'all'} of the rail tonnes"
    text += f" on {numbers.count(leader.trains, 'train')} a year"
    if losing := [names.carrier(c.id) for c in active if c.loses_money]:
        text += f"; {listed(losing)} {'run' if losing[1:] else 'runs'} at a loss"
    if idle:
        text += f"; {listed(idle)} {'run' if idle[1:] else 'runs'} no trains"
    if active[1:] or idle:
        ties = (e for e in explainer.all if e.tie)
        if tied_t := sum(explanation.rail_t for explanation in ties):
            tied = numbers.percent(tied_t / analysis.indicators.rail_t, 0)
            text += f". For {tied} of the rail tonnes, the choice of route rests on a tie"
    return f"{text}."


def _limits(analysis: Analysis, explainer: Explainer) -> str:
    totals, numbers = analysis.indicators, analysis.numbers
    short = totals.unlimited_rail_t - totals.rail_t
    if all(explanation.wanted_t - explanation.rail_t < 0.5 for explanation in explainer.all):
        if not analysis.routes:
            return "No carrier offers a route for this demand."
        return "No limit holds rail back: shippers get all the rail transport that they choose."
    text = f"With no limits, shippers would send {numbers.percent(totals.unlimited_share)} by rail"
    text += f", {numbers.rough(short, 't')} a year more." if short >= 0.5 else "."
    top = next(iter(bottlenecks(analysis)), None)
    if top and top.estimated and top.relief.extra_rail_t >= 0.5:
        limits, raised_to = top.relief.limits, top.relief.raised_to
        step = f"Raising the {analysis.names.limits(limits)}"
        if len(sizes := {analysis.uses[limit].size or 0 for limit in limits}) == 1:
            step += f" from {numbers.short(sizes.pop())} to {numbers.short(raised_to[0])}"
        extra = numbers.rough(top.relief.extra_rail_t, "t")
        return f"{text} {step} would help most: an estimated {extra} a year."
    by_cause: Counter[str] = Counter()
    for explanation in explainer.all:
        for cause in explanation.causes[:1]:
            by_cause[cause.label] += round(explanation.wanted_t - explanation.rail_t)
    return f"{text} The main cause: {by_cause.most_common(1)[0][0]}."


def _co2(analysis: Analysis) -> str:
    totals, numbers = analysis.indicators, analysis.numbers
    amount = numbers.rough(abs(totals.co2_saved_t), "t")
    share = numbers.percent(abs(totals.co2_saved_share))
    verb = "saves" if totals.co2_saved_t >= 0 else "adds"
    return f"Against sending everything by road, rail {verb} {amount} of CO₂ a year ({share})."
