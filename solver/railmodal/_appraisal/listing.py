"""The list of a project's measures, and what is wrong with them."""

from collections.abc import Iterator

from .._analysis.figures import Heading, ResultTable, Row
from .._project import Project, Variant
from .._scenario import describe
from .._wording import Numbers, capital
from .measures import find_variant, investment_faults, measures_of, overlaps
from .money import comparison_faults
from .period import Period
from .tables import money_unit


def measures_table(project: Project, numbers: Numbers) -> ResultTable:
    """A row for every variant, since any can be given a cost."""
    costs = (variant.investment.cost for variant in project.variants if variant.investment)
    unit = money_unit(costs, project.base.settings.currency)

    def named(verb: str, keys: tuple[str, ...]) -> str:
        others = (find_variant(project, key) for key in keys)
        return f"{verb} {', '.join(o.name if o else '?' for o in others)}" if keys else ""

    def row(variant: Variant) -> Row:
        lines = describe(project.base, variant.changes, numbers.plain)
        changes = "; ".join(map(str, lines))
        if (own := variant.investment) is None:
            return variant.name, None, None, "", None, "No cost yet", changes
        links = "; ".join(
            filter(None, [named("needs", own.needs), named("excludes", own.excludes)])
        )
        opens = "" if own.opens is None else f"{own.opens:.0f}"
        money = unit.of(own.cost), unit.of(own.upkeep)
        return variant.name, *money, opens, own.life, capital(links), changes

    columns = [
        Heading("Measure"),
        unit.heading("Cost"),
        unit.heading("Upkeep a year", 2),
        Heading("Opens"),
        Heading("Life", "years", 0),
        Heading("Conditions"),
        Heading("Changes"),
    ]
    return ResultTable("listing", "Measures", columns, list(map(row, project.variants)))


def measure_cautions(project: Project) -> Iterator[str]:
    """Faults first, then the cells that two measures set."""
    measures = measures_of(project)
    period = None if project.base.settings.year is None else Period(project.base)
    for measure in measures:
        faults = list(comparison_faults(project.base, measure.scenario, f"“{measure.name}”"))
        faults += investment_faults(project, measure.variant, period) if period else ()
        yield from (capital(str(fault).removeprefix("error: ")) for fault in faults)
    yield from map(str, sorted(overlaps(measures), key=lambda overlap: not overlap.clash))
