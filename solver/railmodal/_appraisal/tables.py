"""The tables of an appraisal and of a package."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from .._analysis.figures import Heading, ResultTable, Row, total_row
from .._investment import BENEFITS, COSTS, Appraisal, Package
from .._scenario import Scenario, Settings, default_held, shortest
from .._wording import Numbers
from .benefit import LORRY_LOAD_T


class Group(NamedTuple):
    title: str
    who: str
    """Inside a sentence."""
    meaning: str


GROUPS = {
    "shippers": Group("Shippers", "shippers", "Their surplus: price, time and all else they weigh"),
    "carriers": Group("Carriers", "carriers", "Revenue less costs"),
    "infrastructure": Group("Infrastructure", "the infrastructure manager", "Track fees received"),
    "public": Group(
        "Public purse", "the public purse", "Road charges and carbon price, less subsidy"
    ),
    "external": Group(
        "External", "residents and road users", "Accidents, noise, air and congestion"
    ),
    "climate": Group("Climate", "the climate", "CO₂ avoided, at the value of carbon"),
    "investment": Group("Investment", "", "Building and renewals, less what is left at the end"),
    "upkeep": Group("Upkeep", "", "From the opening on"),
}
VALUATION = (
    *("discount_rate", "road_external_per_tkm", "rail_external_per_tkm", "carbon_value"),
    *("road_co2_kg_per_tkm", "rail_co2_kg_per_tkm"),
)
"""The settings that put a price on what happens."""
_EIB = "European Investment Bank's shadow prices, in euros of 2016, as quoted"
_EIB_PATH = {(2025, 165), (2030, 250), (2050, 800)}


class MoneyUnit(NamedTuple):
    size: float
    name: str

    def heading(self, title: str, decimals: int = 1) -> Heading:
        return Heading(title, self.name, decimals)

    def of(self, amount: float | None) -> float | None:
        return None if amount is None else amount / self.size


def money_unit(amounts: Iterable[float], currency: str) -> MoneyUnit:
    if max(map(abs, amounts), default=0) >= 2e6:
        return MoneyUnit(1e6, f"million {currency}")
    return MoneyUnit(1e3, f"thousand {currency}")


def appraisal_tables(
    appraisal: Appraisal, base: Scenario, numbers: Numbers
) -> dict[str, ResultTable]:
    tables = _gains(appraisal), _years(appraisal), assumptions_table(base, numbers)
    return {table.key: table for table in tables}


def _gains(appraisal: Appraisal) -> ResultTable:
    unit = money_unit(map(appraisal.present, GROUPS), appraisal.currency)
    rows: list[Row] = [
        (group.title, group.meaning, unit.of(appraisal.present(key)))
        for key, group in GROUPS.items()
    ]
    return ResultTable(
        "gains",
        "Who gains and who pays",
        [Heading("Who"), Heading("What"), unit.heading("Present value")],
        rows,
        ("Net present value", None, unit.of(appraisal.npv)),
        "What one pays to another cancels in the total. Carbon is valued once, under climate.",
    )


def _years(appraisal: Appraisal) -> ResultTable:
    money = (*BENEFITS, *COSTS, "net")
    unit = money_unit((getattr(y, n) for y in appraisal.by_year for n in money), appraisal.currency)
    columns = [
        Heading("Year"),
        *(unit.heading(GROUPS[name].title if name in GROUPS else "Net", 2) for name in money),
        unit.heading("Discounted", 2),
        Heading("Lorry trips avoided", "", 0),
        Heading("CO₂ avoided", "t", 0),
    ]
    rows: list[Row] = [
        (
            str(year.year),
            *(unit.of(getattr(year, name)) for name in money),
            unit.of(year.net * year.discount),
            year.lorry_trips,
            year.co2_t,
        )
        for year in appraisal.by_year
    ]
    opens = min((one.opens or 0 for one in appraisal.investments), default=0)
    solved = [str(year.year) for year in appraisal.by_year if year.solved]
    note = "Every year is solved, with divisible trains."
    if not all(year.solved for year in appraisal.by_year if year.year >= opens):
        note = f"Solved with divisible trains: {', '.join(solved)}. The others are interpolated."
    return ResultTable("years", "Year by year", columns, rows, total_row(columns, rows), note)


def assumptions_table(base: Scenario, numbers: Numbers) -> ResultTable:
    columns = [Heading("Assumption"), Heading("Value"), Heading("Source")]
    return ResultTable("assumptions", "Assumptions", columns, list(_assumptions(base, numbers)))


def _assumptions(base: Scenario, numbers: Numbers) -> Iterator[Row]:
    settings, entered = base.settings, "Entered for this study"

    def path(points: Iterable[tuple[float, float]]) -> str:
        return "; ".join(f"{shortest(v, numbers.plain)} in {y:.0f}" for y, v in sorted(points))

    first = int(settings.year or 0)
    yield "Period", f"{first} to {first + int(settings.appraisal_years) - 1}", entered
    for key in VALUATION:
        column, value = Settings.column(key), getattr(settings, key)
        assert column is not None
        unit = column.unit.format(currency=settings.currency)
        default = default_held("settings", key, settings)
        source = default.credit if default else entered if value else "None is set"
        if not default and value and value == column.default:
            source = "Illustrative"
        if key == "carbon_value" and base.carbon_values:
            yield (
                f"{column.label} ({unit})",
                path((r.year, r.value) for r in base.carbon_values),
                _EIB if {(r.year, r.value) for r in base.carbon_values} == _EIB_PATH else entered,
            )
        elif key == "discount_rate":
            yield column.label, f"{shortest(100 * value, numbers.plain)}%", source
        else:
            yield column.label, f"{shortest(value, numbers.plain)} {unit}", source
    for product in dict.fromkeys(row.product for row in base.growth):
        points = ((row.year, row.factor) for row in base.growth if row.product == product)
        name = base.display_name("products", product) if product else "demand"
        yield f"Growth of {name} (factor)", path(points), entered
    yield "Load of a lorry", f"{LORRY_LOAD_T:g} t", "Jourquin 2025 has 14 to 17 t"


def package_tables(package: Package) -> dict[str, ResultTable]:
    unit = money_unit((one.cost for one in package.standings), package.currency)
    cost, value = unit.heading("Cost"), unit.heading("Net present value")
    standings = sorted(package.standings, key=lambda one: one.name not in package.names)
    tables = (
        ResultTable(
            "measures",
            "The measures",
            [
                Heading("Measure"),
                Heading("Build"),
                cost,
                unit.heading("Alone"),
                unit.heading("Adds"),
            ],
            [
                (
                    s.name,
                    "yes" if s.name in package.names else "no",
                    *map(unit.of, (s.cost, s.alone, s.adds)),
                )
                for s in standings
            ],
            ("Package", None, unit.of(package.cost), None, unit.of(package.npv)),
            "Net present values, estimated from a few years. Alone: with nothing else built. "
            "Adds: the package with it, less the package without it, whatever the budget.",
        ),
        ResultTable(
            "runners_up",
            "Runners-up",
            [Heading("Against the package"), cost, value, unit.heading("Behind by")],
            [
                (
                    _against(one.names, package.names),
                    *map(unit.of, (one.cost, one.npv, package.npv - one.npv)),
                )
                for one in package.runners_up
            ],
        ),
        ResultTable(
            "by_budget",
            "Value against the budget",
            [Heading("Best set found"), cost, value],
            [
                ("; ".join(one.names), unit.of(one.cost), unit.of(one.npv))
                for one in package.by_budget
            ],
            note="The best of the sets tried. Only the package itself can be proven.",
        ),
    )
    return {table.key: table for table in tables}


def _against(names: tuple[str, ...], best: tuple[str, ...]) -> str:
    more = "; ".join(name for name in names if name not in best)
    less = "; ".join(name for name in best if name not in names)
    if more and less:
        return f"{more}, in place of {less}"
    return f"Without {less}" if less else f"With {more}"
