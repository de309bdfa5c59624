"""What makes a variant a measure, and the unit costs from which a cost is proposed."""

from dataclasses import dataclass
from typing import Annotated

from .._scenario import Record, number


@dataclass(frozen=True)
class Investment:
    """It may hold faults, so that they can be mended in the window: an appraisal refuses them."""

    cost: float = 0.0
    """Paid in the year before it opens, and again whenever its life ends."""
    upkeep: float = 0.0
    """A year."""
    opens: int | None = None
    """None: the year after the base year."""
    life: int = 40
    """Years."""
    needs: tuple[str, ...] = ()
    excludes: tuple[str, ...] = ()
    """Both hold other measures, by name or by id."""

    def __post_init__(self) -> None:
        for name in ("needs", "excludes"):
            given = getattr(self, name)
            object.__setattr__(
                self, name, (given,) if isinstance(given, str) else tuple(given or ())
            )


_ILLUSTRATIVE = "Illustrative."


@dataclass(frozen=True, kw_only=True)
class UnitCosts(Record):
    path: Annotated[
        float,
        number(
            "Train path",
            "{currency}/km",
            f"Room for one more train a year in each direction. {_ILLUSTRATIVE}",
        ),
    ] = 1000.0
    loop: Annotated[
        float,
        number(
            "Longer loop",
            "{currency}",
            "A 740 m passing loop: a single case in Germany, as quoted in the trade press.",
        ),
    ] = 10e6
    loop_km: Annotated[
        float, number("A loop every", "km", f"For longer trains. {_ILLUSTRATIVE}", positive=True)
    ] = 100.0
    link: Annotated[float, number("New link", "{currency}/km", _ILLUSTRATIVE)] = 10e6
    gauge: Annotated[
        float,
        number(
            "Second gauge",
            "{currency}/km",
            "A third rail: a single case in Spain, as quoted in the trade press.",
        ),
    ] = 2.3e6
    terminal: Annotated[float, number("New terminal", "{currency}", _ILLUSTRATIVE)] = 30e6
    throughput: Annotated[
        float,
        number("Terminal throughput", "{currency}/t", f"One more tonne a year. {_ILLUSTRATIVE}"),
    ] = 25.0
    yard: Annotated[
        float,
        number("Yard capacity", "{currency}/train", f"One more train a year. {_ILLUSTRATIVE}"),
    ] = 15_000.0
    upkeep: Annotated[
        float,
        number("Upkeep", "", f"A year, as a share of the cost: 0.01 is 1%. {_ILLUSTRATIVE}"),
    ] = 0.01
