"""The appraisal of one measure."""

from collections.abc import Callable

from .._investment import Appraisal
from .._project import Project, basis_of, id_of
from .._scenario import Finding, InputError
from .._wording import listed
from .measures import find_variant, measures_of, with_needs
from .study import Study


def appraise(project: Project, name: str) -> Appraisal:
    """What a variant is worth against the base, together with the measures that it needs.

    Raises ``InputError`` if it cannot be appraised, and ``SolverError`` if the solver fails.
    """
    return work_out(project, name)


def work_out(
    project: Project,
    name: str,
    should_stop: Callable[[], bool] | None = None,
    *,
    break_even: bool = True,
) -> Appraisal:
    """``appraise`` for the window. It raises ``Stopped``, and keeps what it finds with the variant.

    The break-even demand takes several times as long as the rest, so it can be left for later.
    """

    variant = find_variant(project, id_of(project, name))
    if variant is None:
        remedy = "Name a variant: the base is what it is measured against."
        raise InputError([Finding(cause="the base cannot be appraised", remedy=remedy)])
    appraisal = known_appraisal(project, name)
    if appraisal and (has_break_even(appraisal) or not break_even):
        return appraisal
    study = Study(project, measures_of(project, with_needs(project, variant)), should_stop or bool)
    chosen = (1 << len(study.catalogue)) - 1
    if not study.catalogue.is_possible(chosen):
        cause = f"{listed(f'“{n}”' for n in study.catalogue.names(chosen))} cannot all be built"
        remedy = "A measure cannot need one that it excludes, or that sets the same cell otherwise."
        raise InputError([Finding(table=f"measure “{variant.name}”", cause=cause, remedy=remedy)])
    appraisal = appraisal or study.with_notes(study.appraisal(chosen))
    if break_even:
        appraisal = study.with_break_even(chosen, appraisal)
    variant.appraised[:] = [(basis_of(project), appraisal)]
    return appraisal


def known_appraisal(project: Project, name: str) -> Appraisal | None:
    """One that was worked out for this very variant and base, if there is one."""
    variant = find_variant(project, name)
    for basis, appraisal in variant.appraised if variant else ():
        now = basis_of(project)
        alone = len(appraisal.names) == 1 and not appraisal.investments[0].excludes
        if basis.base is now.base and (alone or basis == now):
            return appraisal
    return None


def has_break_even(appraisal: Appraisal) -> bool:
    """It was looked for, or there is no cost to earn back."""
    found = appraisal.break_even_demand is not None
    return found or appraisal.demand_tried != 1 or appraisal.bcr is None
