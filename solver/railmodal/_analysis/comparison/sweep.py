"""Sweeps: variants that differ only in the value of one parameter.

Nothing but the variants is stored. A sweep is recognised from their changes, so it is saved,
undone and marked out of date like any other variants.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Literal

from ..._project import BASE, Project, Variant
from ..._scenario import (
    TABLES,
    Changes,
    Column,
    Key,
    ScaleColumn,
    Scenario,
    SetCell,
    SetSetting,
    Settings,
    free_slots,
    monopoly,
    robustness,
    row_name,
    scale_demand,
    scale_road_prices,
    shortest,
)
from ..causes import LIMIT_CELLS

PAPER_LEVELS = (0.0, 1.0, 4.0)
SWEPT_SETTINGS = ("road_charge_per_tkm", "carbon_price", "rail_subsidy_per_tkm", "robustness_rail")
_FOLDED_FROM = 3
"""Two like variants were more likely made by hand, each to be seen by its name."""
_LIMIT_COLUMNS = dict(LIMIT_CELLS.values())


@dataclass(frozen=True)
class Parameter:
    """Road prices and demand take values in per cent of the scenario's own."""

    kind: Literal["robustness", "road_price", "demand", "capacity", "setting"]
    table: str = ""
    key: Key = ()
    """With ``table``, the row that a capacity belongs to; for a setting, its name."""

    def unit_in(self, scenario: Scenario) -> str:
        if self.kind == "setting":
            return self._setting.unit.format(currency=scenario.settings.currency)
        if self.kind == "capacity":
            return str(TABLES[self.table].row_type.column(_LIMIT_COLUMNS[self.table]).unit)
        return "" if self.kind == "robustness" else "%"

    def label(self, scenario: Scenario) -> str:
        if self.kind == "setting":
            return self._setting.label
        if self.kind != "capacity":
            return {"robustness": "Robustness", "road_price": "Road prices"}.get(
                self.kind, "Demand"
            )
        limit = {"lines": "Slots", "fleet": "Number"}.get(self.table, "Capacity")
        return f"{limit} of {row_name(scenario, self.table, self.key)}"

    @property
    def caveat(self) -> str:
        if self.kind == "robustness":
            return (
                "Road's coefficients worsen together with rail's, and the two largely cancel. "
                "This is not the pessimistic case: for that, sweep rail robustness alone."
            )
        if self.key == ("robustness_rail",):
            return "The pessimistic case: rail's coefficients take their worst values, road's stay."
        return ""

    def value_in(self, scenario: Scenario) -> float | None:
        """None where there is no limit."""
        if self.kind == "capacity":
            key_of = TABLES[self.table].key
            rows = (row for row in scenario.rows(self.table) if key_of(row) == self.key)
            return next((row.cell(_LIMIT_COLUMNS[self.table]) for row in rows), None)
        if self.kind == "setting":
            return float(getattr(scenario.settings, self.key[0]))
        return scenario.settings.robustness_rail if self.kind == "robustness" else 100.0

    def changes(self, scenario: Scenario, value: float) -> Changes:
        match self.kind:
            case "robustness":
                return robustness(value)
            case "road_price":
                return scale_road_prices(value / 100)
            case "demand":
                return scale_demand(scenario, value / 100)
            case "setting":
                return (SetSetting(self.key[0], value),)
        return (SetCell(self.table, self.key, _LIMIT_COLUMNS[self.table], value),)

    @property
    def _setting(self) -> Column:
        column = Settings.column(self.key[0])
        assert column is not None
        return column


@dataclass(frozen=True)
class Curve:
    name: str
    """Of what its variants have in common."""
    points: tuple[tuple[float, str], ...]
    """Each value with its scenario's id, by rising value."""
    start: str = ""
    own_value: float | None = None
    """The id of the scenario that it starts from, and where that lies on the curve, if it does."""


@dataclass(frozen=True)
class Sweep:
    parameter: Parameter
    curves: tuple[Curve, ...]

    @property
    def variant_ids(self) -> list[str]:
        """Without the scenarios that it starts from."""
        return [key for curve in self.curves for _, key in curve.points if key != curve.start]


def sweep_variants(
    base: Scenario, start: Variant | None, parameter: Parameter, values: Iterable[float]
) -> list[Variant]:
    """One variant for each value, on top of ``start`` or else of the base."""
    label, unit = parameter.label(base), parameter.unit_in(base)
    lead = f"{start.name}, {label[0].lower()}{label[1:]}" if start else label
    joint = ": " if parameter.kind == "capacity" else " "
    return [
        Variant(
            name=f"{lead}{joint}{shortest(value)}{unit if unit == '%' else ''}",
            changes=(*(start.changes if start else ()), *parameter.changes(base, value)),
        )
        for value in sorted(set(values))
    ]


def paper_grid(base: Scenario) -> list[Variant]:
    """The paper's three markets, each at its three levels of robustness."""
    markets = (
        Variant(name="Fixed slots (CF)", changes=(SetSetting("slots", "fixed"),)),
        Variant(name="Free slots (CD)", changes=free_slots()),
        Variant(name="Monopoly (M)", changes=monopoly()),
    )
    robustness = Parameter("robustness")
    return [v for market in markets for v in sweep_variants(base, market, robustness, PAPER_LEVELS)]


def find_sweeps(project: Project, among: Sequence[Variant] | None = None) -> list[Sweep]:
    families: dict[tuple[Parameter, Changes], dict[float, Variant]] = defaultdict(dict)
    for variant in project.variants if among is None else among:
        if found := _swept(variant.changes):
            parameter, value, common = found
            families[parameter, common].setdefault(value, variant)
    curves: dict[Parameter, list[Curve]] = defaultdict(list)
    for (parameter, common), members in families.items():
        if len(members) > 1:
            points = {value: variant.id for value, variant in members.items()}
            own, start = _own_point(project, parameter, common)
            if own is not None:
                points.setdefault(own, start)
            name = _common_name(project, common, list(members.values()))
            curves[parameter].append(Curve(name, tuple(sorted(points.items())), start, own))
    return [Sweep(parameter, tuple(found)) for parameter, found in curves.items()]


def folded_sweeps(sweeps: Iterable[Sweep]) -> list[Sweep]:
    """Those that stand as one entry among the scenarios."""
    return [sweep for sweep in sweeps if len(sweep.variant_ids) >= _FOLDED_FROM]


def _own_point(project: Project, parameter: Parameter, common: Changes) -> tuple[float | None, str]:
    """The parameter's value in the scenario that has only the common changes, and its id."""
    start = next((v.id for v in project.variants if v.changes == common), "") if common else BASE
    if not start:
        return None, ""
    scenario = project.scenario(start)
    settings = scenario.settings
    if parameter.kind == "robustness" and settings.robustness_rail != settings.robustness_road:
        return None, ""
    return parameter.value_in(scenario), start


def _swept(changes: Changes) -> tuple[Parameter, float, Changes] | None:
    """The parameter that the last changes set, its value, and the changes before them."""
    match changes:
        case (
            *common,
            SetSetting("robustness_rail", int() | float() as rail),
            SetSetting("robustness_road", road),
        ) if rail == road:
            return Parameter("robustness"), rail, tuple(common)
        case (*common, ScaleColumn("demand", "road_price", factor)):
            return Parameter("road_price"), round(100 * factor, 9), tuple(common)
        case (*common, ScaleColumn("demand", "tonnes", factor)):
            if common[-1:] == [ScaleColumn("demand", "observed_rail_t", factor)]:
                common.pop()
            return Parameter("demand"), round(100 * factor, 9), tuple(common)
        case (*common, SetSetting(name, int() | float() as value)) if name in SWEPT_SETTINGS:
            return Parameter("setting", key=(name,)), value, tuple(common)
        case (*common, SetCell(table, key, column, int() | float() as limit)):
            if _LIMIT_COLUMNS.get(table) == column:
                return Parameter("capacity", table, key), limit, tuple(common)
    return None


def _common_name(project: Project, common: Changes, members: list[Variant]) -> str:
    if not common:
        return BASE
    leads = {member.name.rpartition(", ")[0] for member in members}
    if len(leads) == 1 and all(leads):
        return leads.pop()
    return next((v.name for v in project.variants if v.changes == common), members[0].name)
