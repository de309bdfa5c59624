"""Sweeps: variants that differ only in the value of one parameter.

Nothing but the variants is stored. A sweep is recognised from their changes, so it is saved,
undone and marked out of date like any other variants.
"""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from ..._project import BASE, Project, Variant
from ..._scenario import (
    TABLES,
    Changes,
    Key,
    ScaleColumn,
    Scenario,
    SetCell,
    SetSetting,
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
WIDEST_CHARTED_GAP = 0.05
"""A run that ended further from the best would bend its curve for no real reason."""
_LIMIT_COLUMNS = dict(LIMIT_CELLS.values())


@dataclass(frozen=True)
class Parameter:
    """Road prices and demand take values in per cent of the scenario's own."""

    kind: Literal["robustness", "road_price", "demand", "capacity"]
    table: str = ""
    key: Key = ()
    """With ``table``, the row that a capacity belongs to."""

    @property
    def unit(self) -> str:
        if self.kind == "capacity":
            return str(TABLES[self.table].row_type.column(_LIMIT_COLUMNS[self.table]).unit)
        return "" if self.kind == "robustness" else "%"

    def label(self, scenario: Scenario) -> str:
        if self.kind != "capacity":
            return {"robustness": "Robustness", "road_price": "Road prices"}.get(
                self.kind, "Demand"
            )
        limit = {"lines": "Slots", "fleet": "Number"}.get(self.table, "Capacity")
        return f"{limit} of {row_name(scenario, self.table, self.key)}"

    def value_in(self, scenario: Scenario) -> float | None:
        """None where there is no limit."""
        if self.kind == "capacity":
            key_of = TABLES[self.table].key
            rows = (row for row in scenario.rows(self.table) if key_of(row) == self.key)
            return next((row.cell(_LIMIT_COLUMNS[self.table]) for row in rows), None)
        return scenario.settings.robustness_rail if self.kind == "robustness" else 100.0

    def changes(self, scenario: Scenario, value: float) -> Changes:
        match self.kind:
            case "robustness":
                return robustness(value)
            case "road_price":
                return scale_road_prices(value / 100)
            case "demand":
                return scale_demand(scenario, value / 100)
        return (SetCell(self.table, self.key, _LIMIT_COLUMNS[self.table], value),)


@dataclass(frozen=True)
class Curve:
    name: str
    """Of what its variants have in common."""
    points: tuple[tuple[float, str], ...]
    """Each value with its variant's id, by rising value."""


@dataclass(frozen=True)
class Sweep:
    parameter: Parameter
    curves: tuple[Curve, ...]

    @property
    def variant_ids(self) -> list[str]:
        return [variant_id for curve in self.curves for _, variant_id in curve.points]


def sweep_variants(
    base: Scenario, start: Variant | None, parameter: Parameter, values: Iterable[float]
) -> list[Variant]:
    """One variant for each value, on top of ``start`` or else of the base."""
    label, unit = parameter.label(base), parameter.unit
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


def find_sweeps(project: Project) -> list[Sweep]:
    families: dict[tuple[Parameter, Changes], dict[float, Variant]] = defaultdict(dict)
    for variant in project.variants:
        if found := _swept(variant.changes):
            parameter, value, common = found
            families[parameter, common].setdefault(value, variant)
    curves: dict[Parameter, list[Curve]] = defaultdict(list)
    for (parameter, common), members in families.items():
        if len(members) > 1:
            points = tuple((value, members[value].id) for value in sorted(members))
            name = _common_name(project, common, list(members.values()))
            curves[parameter].append(Curve(name, points))
    return [Sweep(parameter, tuple(found)) for parameter, found in curves.items()]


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
