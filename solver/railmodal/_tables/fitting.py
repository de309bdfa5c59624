"""Estimating and calibrating the choice model."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from .._scenario import Finding, InputError, Scenario, errors_among, validate
from .._wording import Numbers
from .frames import data_frame

if TYPE_CHECKING:
    from pandas import DataFrame


@dataclass(frozen=True, eq=False)
class Estimation:
    scenario: Scenario | None = field(repr=False)
    """With the estimates adopted; None for a table of choices."""
    coefficients: "DataFrame" = field(repr=False)
    observations: int
    log_likelihood: float
    mcfadden_r2: float
    notes: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class Calibrated:
    scenario: Scenario = field(repr=False)
    products: "DataFrame" = field(repr=False)
    flows: "DataFrame" = field(repr=False)
    matched_before: float | None
    matched_after: float | None
    notes: tuple[str, ...]


def estimate(
    source: Scenario | str | PathLike[str], attributes: Iterable[str] | str | None = None
) -> Estimation:
    """Fit the logit to a scenario's observed tonnes, or to the table of choices at a path.

    By default it fits the scenario's own coefficients, or all that the table has. ``attributes``
    names others in their place; the constants stay. Raises ``InputError``.
    """
    import pandas as pd

    from .._analysis.estimation import (
        COMMON_CONSTANT,
        adopt,
        observed_demand,
        plain_terms,
        read_choice_table,
        terms_on_offer,
    )
    from .._analysis.estimation import estimate as fit_terms

    scenario, warnings = None, list[Finding]()
    if isinstance(source, Scenario):
        if errors := errors_among(validate(source)):
            raise InputError(errors)
        scenario, seen = source, observed_demand(source)
        offered, terms = plain_terms(source), terms_on_offer(source, seen.products)[1]
    else:
        table = read_choice_table(Path(source))
        seen, offered, terms = table.observations, [*table.terms], [COMMON_CONSTANT, *table.terms]
        warnings += table.warnings
    if attributes is not None:
        names = [attributes] if isinstance(attributes, str) else list(attributes)
        known = {term.attribute: term for term in offered}
        if unknown := [name for name in names if name not in known]:
            cause = f"there is no attribute '{unknown[0]}'"
            raise InputError([Finding(cause=cause, remedy=f"Choose among: {', '.join(known)}.")])
        terms = [*(term for term in terms if term.is_constant), *map(known.__getitem__, names)]
    fit = fit_terms(seen, terms)
    rows = [(e.value, e.std_error, *(e.interval or (None, None))) for e in fit.estimates]
    index = pd.Index([e.term.name for e in fit.estimates], name="name")
    frame = pd.DataFrame(rows, index, ["value", "std_error", "low_95", "high_95"], dtype=float)
    notes = (*(f"{w.cause}. {w.remedy}" for w in (*warnings, *fit.warnings)), *seen.notes)
    adopted = adopt(scenario, fit) if scenario else None
    return Estimation(adopted, frame, len(fit.shares), fit.log_likelihood, fit.mcfadden_r2, notes)


def calibrate(scenario: Scenario) -> Calibrated:
    """Pivot each flow on its observed rail tonnes. Raises ``InputError`` or ``SolverError``."""
    from .._analysis.calibration import calibrate as by_flow

    outcome = by_flow(scenario)
    return Calibrated(
        outcome.scenario,
        data_frame(outcome.product_table()),
        data_frame(outcome.flow_table()),
        outcome.matched_before,
        outcome.matched_after,
        tuple(outcome.remarks(Numbers())),
    )
