"""What a measure, or several together, is worth."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from .costs import Investment
from .discounting import rate_of_return

if TYPE_CHECKING:
    from pandas import DataFrame

BENEFITS = ("shippers", "carriers", "infrastructure", "public", "external", "climate")
COSTS = ("investment", "upkeep")


@dataclass(frozen=True, kw_only=True)
class Benefit:
    """A variant less the base, in one year."""

    shippers: float = 0.0
    carriers: float = 0.0
    infrastructure: float = 0.0
    public: float = 0.0
    external: float = 0.0
    climate: float = 0.0
    rail_t: float = 0.0
    """Gained."""
    lorry_trips: float = 0.0
    co2_t: float = 0.0
    """Both avoided."""

    @property
    def total(self) -> float:
        """In money."""
        return float(sum(getattr(self, name) for name in BENEFITS))


@dataclass(frozen=True, kw_only=True)
class Year(Benefit):
    year: int
    investment: float
    upkeep: float
    discount: float
    carbon_value: float
    solved: bool
    """False where the benefit is interpolated."""

    @property
    def net(self) -> float:
        return self.total + self.investment + self.upkeep


@dataclass(frozen=True, kw_only=True)
class Appraisal:
    names: tuple[str, ...]
    """The measures that are built."""
    investments: tuple[Investment, ...]
    """One for each name."""
    base_year: int
    discount_rate: float
    currency: str
    by_year: tuple[Year, ...] = field(repr=False)
    break_even_demand: float | None = None
    """The factor on every year's demand at which the value is 0; None if none was found."""
    demand_tried: float = 1.0
    """The furthest factor at which the value kept its sign, where none was found."""
    notes: tuple[str, ...] = ()
    """What the figures rest on."""

    @property
    def cost(self) -> float:
        """Of building it once, undiscounted: what a budget must cover."""
        return sum(investment.cost for investment in self.investments)

    def present(self, *columns: str) -> float:
        """The present value of these columns together."""
        return float(sum(y.discount * getattr(y, name) for y in self.by_year for name in columns))

    @property
    def npv(self) -> float:
        return self.present(*BENEFITS, *COSTS)

    @property
    def bcr(self) -> float | None:
        """None where nothing is spent."""
        costs = -self.present(*COSTS)
        return self.present(*BENEFITS) / costs if costs > 0 else None

    @property
    def irr(self) -> float | None:
        """None where no rate makes the value 0."""
        return rate_of_return([year.net for year in self.by_year], self.discount_rate)

    @property
    def break_even_cost(self) -> float | None:
        """The cost at which the value is 0; None if no cost of 0 or more gives that."""
        spent, affordable = -self.present("investment"), self.present(*BENEFITS, "upkeep")
        return self.cost * affordable / spent if spent > 0 and affordable > 0 else None

    @property
    def years(self) -> "DataFrame":
        """A row for each year, undiscounted."""
        from pandas import DataFrame

        columns = ("year", *BENEFITS, *COSTS, "discount")
        return DataFrame({name: [getattr(y, name) for y in self.by_year] for name in columns})
