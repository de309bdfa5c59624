"""A comparison in sentences."""

from collections.abc import Sequence

from ..._wording import listed
from .pair import Difference, Run, indicator_difference, shifts


def comparison_findings(runs: Sequence[Run]) -> list[str]:
    """Up to four sentences, about the run whose rail share differs most from the first's."""
    runs = [runs[0], *_with_a_plan(runs[1:])]
    reference, *others = runs
    leader = most_different(runs)
    if reference.analysis.found_no_plan or leader.analysis.found_no_plan:
        return [share_sentence(reference, leader)]
    sentences = [share_sentence(reference, leader), _largest_shift(reference, leader)]
    if len(others) > 1:
        sentences[:0] = [_range_sentence(runs)]
        sentences.append(_doubt_sentence(reference, [run for run in others if run is not leader]))
    sentences += [_co2_sentence(reference, leader), _accuracy_sentence(reference, leader)]
    return list(filter(None, sentences))[:4]


def most_different(runs: Sequence[Run]) -> Run:
    return max(_with_a_plan(runs[1:]), key=lambda run: abs(run.share.value - runs[0].share.value))


def share_sentence(reference: Run, run: Run) -> str:
    numbers, share = run.analysis.numbers, Difference(reference.share, run.share)
    after, before = (numbers.percent(e.value, 2) for e in (share.after, share.before))
    tonnes = run.result.rail_t - reference.result.rail_t
    for one in (run, reference):
        if one.analysis.found_no_plan:
            return f"The run of “{one.name}” ended before it found a plan that uses rail."
    if abs(tonnes) < 0.5 and after == before:
        return f"Rail carries {after} of the tonnes in both “{run.name}” and “{reference.name}”."
    moved = f"{numbers.rough(abs(tonnes), 't')} a year {'more' if tonnes > 0 else 'less'}"
    doubt = " The shares differ too little to trust at the runs' gaps." if share.too_small else ""
    return (
        f"In “{run.name}” rail carries {after} of the tonnes, "
        f"against {before} in “{reference.name}”: {moved}.{doubt}"
    )


def _with_a_plan(runs: Sequence[Run]) -> Sequence[Run]:
    """All of them, if none has one."""
    return [run for run in runs if not run.analysis.found_no_plan] or runs


def _range_sentence(runs: Sequence[Run]) -> str:
    ranked, numbers = sorted(runs, key=lambda run: run.share.value), runs[0].analysis.numbers
    low, high = (
        f"{numbers.percent(r.share.value, 2)} (“{r.name}”)" for r in (ranked[0], ranked[-1])
    )
    return f"Across the {len(runs)} scenarios, rail's share of tonnes ranges from {low} to {high}."


def _largest_shift(reference: Run, run: Run) -> str:
    for (origin, destination, product), shift in shifts(reference.demand, run.demand).items():
        if not shift.too_small:
            names = run.analysis.names
            trip = f"from {names.node(origin)} to {names.node(destination)}"
            amount = run.analysis.numbers.rough(abs(shift.change), "t")
            return (
                f"The largest clear shift is in {names.product(product)} {trip}: "
                f"{amount} a year {'more' if shift.change > 0 else 'less'} by rail."
            )
    return ""


def _doubt_sentence(reference: Run, others: Sequence[Run]) -> str:
    close = [f"“{r.name}”" for r in others if Difference(reference.share, r.share).too_small]
    if not close:
        return ""
    return (
        f"The share in {listed(close, 3)} differs too little from that in “{reference.name}” "
        "to trust at the runs' gaps."
    )


def _co2_sentence(reference: Run, run: Run) -> str:
    saved = indicator_difference(reference, run, "co2_saved_t")
    if saved is None or saved.too_small or abs(saved.change) < 0.5:
        return ""
    amount = run.analysis.numbers.rough(abs(saved.change), "t")
    return (
        f"Against all-road, “{run.name}” saves {amount} of CO₂ a year "
        f"{'more' if saved.change > 0 else 'less'} than “{reference.name}”."
    )


def _accuracy_sentence(reference: Run, run: Run) -> str:
    gap, numbers = max(reference.result.gap, run.result.gap), run.analysis.numbers
    if not gap:
        return "Both plans are proven to be the best possible."
    points = numbers.plain(max(0.01, 100 * Difference(reference.share, run.share).margin), 2)
    return (
        f"Both plans are within {numbers.gap(gap)} of the best possible, so a difference in "
        f"rail's share counts as clear from {points} percentage points."
    )
