"""Amounts as they are written on a map."""

from collections.abc import Callable, Mapping

from railmodal import Scenario
from railmodal._wording import Numbers

_MOST_LABELS = 40


def track_labels(
    scenario: Scenario, amounts: Mapping[str, float], text: Callable[[float], str]
) -> dict[str, str]:
    """The largest first. Tracks in a row have one amount, which goes on the longest."""
    tracks, labels = scenario.by_id("tracks"), dict[str, str]()
    known = (key for key, amount in amounts.items() if amount and key in tracks)
    for key in sorted(known, key=lambda k: (-round(abs(amounts[k])), -tracks[k].length_km)):
        labels.setdefault(text(amounts[key]), key)
        if len(labels) == _MOST_LABELS:
            break
    return {key: label for label, key in labels.items()}


def short_tonnes(numbers: Numbers, tonnes: float) -> str:
    for size, unit in ((1e6, "Mt"), (1e3, "kt")):
        if tonnes >= 0.9995 * size:
            return numbers.quantity(tonnes / size, unit, int(tonnes < 9.95 * size))
    return numbers.quantity(tonnes, "t")


def signed_tonnes(numbers: Numbers, change: float) -> str:
    return f"{'+' if change > 0 else '−'}{short_tonnes(numbers, abs(change))}"
