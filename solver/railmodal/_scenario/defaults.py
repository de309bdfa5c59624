"""What a new project starts with: each figure with its range and its source, if it has one."""

from dataclasses import dataclass
from functools import cache

from .columns import Column
from .rows import Record
from .scenario import Scenario
from .settings import Settings
from .tables import TABLES


@dataclass(frozen=True)
class Default:
    table: str
    """Or ``settings``."""
    column: str
    value: float
    low: float
    high: float
    """The plausible range. It is a judgement unless the source states it."""
    source: str = ""
    """Blank for an illustrative figure."""
    row: str = ""
    """For a coefficient, its name."""

    @property
    def declared(self) -> Column:
        record = Settings if self.table == "settings" else TABLES[self.table].row_type
        column: Column | None = record.column(self.column)
        assert column is not None
        return column

    @property
    def label(self) -> str:
        if self.table == "settings":
            return self.declared.label
        return f"{TABLES[self.table].label}: {self.row or self.declared.label.lower()}"

    @property
    def credit(self) -> str:
        return self.source or "Illustrative"

    def is_held_by(self, record: Record) -> bool:
        named = not self.row or record.cell("name") == self.row
        return named and record.cell(self.column) == self.value


_JOURQUIN = "Jourquin 2025, doi:10.1016/j.retrec.2025.101566"
_CO2 = "UK government conversion factors 2025, well to wheel"
_EXTERNAL = (
    "Infras 2019 (Germany, for a rail lobby; as quoted) gives {} cents with climate; "
    "{} g of CO₂ at 165 € a tonne are taken off"
)
_WAGON = "A wagon of type Sggrs, from makers' and keepers' sheets"
_PRICE = (
    "A third of the 0.0685 fitted to ETISplus flows, which gives the elasticity to rail cost of "
    f"−0.32 in {_JOURQUIN}"
)
_TIME = (
    "0.50 € a tonne-hour at the default price coefficient; STraM (NTNU) has 0.14 for dry bulk "
    "to 9.47 for fast containers"
)
_CARBON = (
    "European Investment Bank's shadow price for 2030, in euros of 2016, as quoted "
    "(165 in 2025, 800 in 2050)"
)
_DISCOUNT = "European Commission, Economic Appraisal Vademecum 2021–2027, as quoted"

DEFAULTS = (
    Default("coefficients", "value", 0.023, 0.005, 0.0685, _PRICE, "price"),
    Default("coefficients", "value", 0.0115, 0.003, 0.046, _TIME, "time"),
    Default("coefficients", "value", 1.5, 0.5, 2.5, row="rail constant"),
    Default("settings", "road_per_t", 5.6, 5.0, 6.2, _JOURQUIN),
    Default("settings", "road_per_tkm", 0.065, 0.061, 0.068, _JOURQUIN),
    Default("settings", "access_per_t", 3.0, 2.0, 6.2),
    Default("settings", "access_per_tkm", 0.08, 0.06, 0.12),
    Default("settings", "road_co2_kg_per_tkm", 0.095, 0.06, 0.12, f"{_CO2}, articulated lorry"),
    Default("settings", "rail_co2_kg_per_tkm", 0.035, 0.01, 0.045, _CO2),
    Default("settings", "road_external_per_tkm", 0.029, 0.015, 0.045, _EXTERNAL.format(4.46, 95)),
    Default("settings", "rail_external_per_tkm", 0.015, 0.007, 0.02, _EXTERNAL.format(2.04, 35)),
    Default("settings", "carbon_value", 250.0, 165.0, 800.0, _CARBON),
    Default("settings", "discount_rate", 0.03, 0.02, 0.05, _DISCOUNT),
    Default("settings", "cost_markup", 0.1, 0.05, 0.2),
    Default("tracks", "fee_per_km", 3.73, 1.0, 6.0, "Germany's track charge in 2025, as quoted"),
    Default("nodes", "formation_cost", 300.0, 100.0, 600.0),
    Default("nodes", "breakup_cost", 300.0, 100.0, 600.0),
    Default("nodes", "handling_per_t", 4.0, 2.2, 13.3, f"Within the range of {_JOURQUIN}"),
    Default("nodes", "handling_h", 4.0, 1.0, 12.0),
    Default("carriers", "tariff_cost_factor", 2.4, 2.0, 3.0),
    Default("wagons", "length_m", 26.8, 13.6, 26.8, _WAGON),
    Default("wagons", "tare_t", 28.2, 15.5, 28.2, _WAGON),
    Default("loads", "load_t", 50.0, 20.0, 75.0),
    Default("fleet", "cost_per_year", 6500.0, 4000.0, 12000.0),
    Default("locomotives", "max_haul_t", 1600.0, 1000.0, 2400.0),
    Default("locomotives", "cost_per_km", 7.0, 5.0, 12.0),
)


def default_cells(table: str) -> dict[str, float]:
    """By column, for a new row or for the settings."""
    return {d.column: d.value for d in DEFAULTS if d.table == table and not d.row}


def default_held(table: str, column: str, record: Record) -> Default | None:
    """The default that this cell holds, if it holds one."""
    return next((d for d in _of_column(table, column) if d.is_held_by(record)), None)


def defaults_in_use(scenario: Scenario) -> list[Default]:
    """Those that the settings, or at least one row, hold."""

    def records(table: str) -> tuple[Record, ...]:
        return (scenario.settings,) if table == "settings" else scenario.rows(table)

    return [d for d in DEFAULTS if any(map(d.is_held_by, records(d.table)))]


@cache
def _of_column(table: str, column: str) -> list[Default]:
    return [default for default in DEFAULTS if (default.table, default.column) == (table, column)]
