"""A project: a base scenario, variants of it, and their results."""

import uuid
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import chain, count
from typing import Self

from ._investment import Appraisal, Basis, Doubts, Investment, Package, UnitCosts
from ._report_details import ReportDetails
from ._result import Result
from ._scenario import (
    Change,
    Changes,
    Finding,
    InputError,
    Renaming,
    Scenario,
    apply_changes,
    rows_after_edit,
    same_input,
    split_off_renames,
    split_off_rules,
    with_renaming,
    without_renames,
    without_same_renames,
)
from ._stored_import import StoredImport

BASE = "Base"
"""The name and the id of the base scenario."""


@dataclass(frozen=True, kw_only=True)
class Variant:
    name: str
    changes: tuple[Change, ...] = ()
    id: str = field(default_factory=lambda: uuid.uuid4().hex)
    """Ties it to its result through a change of name."""
    investment: Investment | None = None
    """Makes it a measure."""

    @cached_property
    def _stages(self) -> list[Scenario]:
        """The latest base, and that base after the rules, the rows and the renames; or nothing."""
        return []

    @cached_property
    def appraised(self) -> list[tuple[Basis, Appraisal]]:
        """Its latest appraisal and what that was worked out from, or nothing. It is not stored."""
        return []


def _stages(variant: Variant, base: Scenario) -> list[Scenario]:
    """Kept with the variant, so that edits, undo and new results need not apply it again."""
    stages = variant._stages.copy()  # another thread may be asking for another base
    if not stages or stages[0] is not base:
        changes, renames = split_off_renames(variant.changes)
        rules, rows = split_off_rules(changes)
        start = apply_changes(base, rules)
        plain = apply_changes(start, rows)
        variant._stages[:] = stages = [base, start, plain, apply_changes(plain, renames)]
    return stages


def carried_changes(
    variant: Variant, base: Scenario, carry: Callable[[Changes, Scenario], Changes]
) -> Changes:
    """``carry`` rewrites them for an edit of the base, seeing the variant under the base's ids."""
    changes, renames = split_off_renames(variant.changes)
    return (*carry(changes, _stages(variant, base)[2]), *renames)


def edited_variant(
    variant: Variant, base: Scenario, edited: Scenario, renaming: Renaming | None = None
) -> Variant:
    """The variant that gives ``edited``. Its rules stay, so later edits of the base flow in.

    ``renaming`` says which rows the edit gave another id, and so did not remove and add.
    """
    _, start, current, shown = _stages(variant, base)
    changes, renames = split_off_renames(variant.changes)
    rules, rows = split_off_rules(changes)
    if renaming and renaming.keys:
        renames = with_renaming(renames, renaming, start)
        nothing_else = apply_changes(current, renames) == edited
        plain, renames = (current, renames) if nothing_else else without_renames(edited, renames)
    else:
        plain, renames = without_same_renames(edited, renames, current, shown)
    rows = rows_after_edit(start, rows, current, plain)
    changed = replace(variant, changes=(*rules, *rows, *renames))
    changed._stages[:] = base, start, plain, edited
    return changed


@dataclass(frozen=True)
class Project:
    """Methods take a scenario by its name or by its variant's id."""

    base: Scenario = field(default_factory=Scenario)
    variants: tuple[Variant, ...] = ()
    results: Mapping[str, Result] = field(default_factory=dict, hash=False, repr=False)
    """The latest result by variant id, up to date or not."""
    unit_costs: UnitCosts = field(default_factory=UnitCosts, kw_only=True, repr=False)
    doubts: Doubts = field(default_factory=Doubts, kw_only=True, repr=False)
    package: Package | None = field(default=None, kw_only=True, repr=False)
    """The latest recommendation, up to date or not: see ``current_package``."""
    report: ReportDetails = field(default_factory=ReportDetails, kw_only=True, repr=False)
    unticked: tuple[str, ...] = field(default=(), kw_only=True, repr=False)
    """The ids of the scenarios that the comparison leaves out."""
    reference: str = field(default=BASE, kw_only=True, repr=False)
    """The id of the one that it measures the others by. The base, if that variant has gone."""
    imports: tuple[StoredImport, ...] = field(default=(), kw_only=True, repr=False)
    """How files were imported, the latest first."""

    @property
    def names(self) -> tuple[str, ...]:
        return (BASE, *(variant.name for variant in self.variants))

    def scenario(self, name: str = BASE) -> Scenario:
        variant = self._variant(name)
        return _stages(variant, self.base)[-1] if variant else self.base

    def result(self, name: str = BASE) -> Result | None:
        """The result, unless there is none or the scenario has changed since."""
        scenario_id = self._id(name)
        if scenario_id not in self._current:
            latest = self.results.get(scenario_id)
            self._current[scenario_id] = latest and _as_result_of(self.scenario(name), latest)
        return self._current[scenario_id]

    def with_result(self, result: Result, name: str = BASE) -> Self:
        return replace(self, results={**self.results, self._id(name): result})

    def with_variant(
        self, name: str, scenario: Scenario, investment: Investment | None = None
    ) -> Self:
        """With ``scenario`` as the variant of this name, in place of one that has the name."""
        if not name.strip() or name.casefold() == BASE.casefold():
            cause = f"a variant cannot be named '{name}'"
            raise InputError([Finding(cause=cause, remedy="Give it a name of its own.")])
        old = next((v for v in self.variants if v.name.casefold() == name.casefold()), None)
        blank = replace(old, name=name, changes=()) if old else Variant(name=name)
        new = edited_variant(replace(blank, investment=investment), self.base, scenario)
        others = tuple(new if variant is old else variant for variant in self.variants)
        return replace(self, variants=others if old else (*others, new))

    def _id(self, name: str) -> str:
        variant = self._variant(name)
        return variant.id if variant else BASE

    def _variant(self, name: str) -> Variant | None:
        for variant in self.variants:
            if name in (variant.id, variant.name):
                return variant
        if name.casefold() == BASE.casefold():
            return None
        remedy = f"Choose one of: {', '.join(self.names)}."
        raise InputError([Finding(cause=f"there is no scenario named '{name}'", remedy=remedy)])

    @cached_property
    def _current(self) -> dict[str, Result | None]:
        return {}


def _as_result_of(scenario: Scenario, result: Result) -> Result | None:
    if result.scenario is scenario:
        return result
    return replace(result, scenario=scenario) if same_input(result.scenario, scenario) else None


def scenario_names(project: Project) -> dict[str, str]:
    """Each scenario's name by its id, the base first."""
    return {BASE: BASE} | {variant.id: variant.name for variant in project.variants}


def id_of(project: Project, name: str) -> str:
    """Raises ``InputError`` if no scenario has this name or id."""
    return project._id(name)


def changes_of(project: Project, scenario_id: str) -> tuple[Change, ...]:
    return next((v.changes for v in project.variants if v.id == scenario_id), ())


def result_for(project: Project, scenario: Scenario) -> Result | None:
    """The most accurate result in the project that answers this input, whoever asked for it."""
    found = (_as_result_of(scenario, result) for result in project.results.values())
    return min(filter(None, found), key=lambda result: result.gap, default=None)


def basis_of(project: Project) -> Basis:
    measures = ((v.name, v.changes, v.investment) for v in project.variants if v.investment)
    return Basis(project.base, tuple(measures))


def current_package(project: Project) -> Package | None:
    """The recommendation, unless there is none or the base or a measure has changed since."""
    package = project.package
    return package if package and package.basis == basis_of(project) else None


def unique_name(wish: str, taken: Iterable[str]) -> str:
    """The wish, numbered if a name that differs at most in case is taken."""
    wish, used = " ".join(wish.split()) or "Variant", {name.casefold() for name in taken}
    candidates = chain([wish], (f"{wish} ({number})" for number in count(2)))
    return next(name for name in candidates if name.casefold() not in used)
