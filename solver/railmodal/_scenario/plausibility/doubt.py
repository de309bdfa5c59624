"""One finding for any number of rows that are doubtful in the same way."""

from collections.abc import Sequence

from ..findings import Finding, finding_at
from ..scenario import Scenario
from ..tables import TABLES


def doubt(
    scenario: Scenario, table: str, column: str, rows: Sequence[int], cause: str, remedy: str
) -> Finding:
    """``cause`` tells of the first of these rows."""
    if table == "settings":
        return Finding(severity="warning", table=table, column=column, cause=cause, remedy=remedy)
    if len(rows) > 1:
        of_all = f"{figure(len(rows))} of the {figure(len(scenario.rows(table)))}"
        cause = f"{cause} ({of_all} rows of {TABLES[table].label.lower()} are like this)"
    return finding_at(scenario, table, rows[0], column, cause, remedy, warning=True)


def subject(scenario: Scenario, table: str, index: int) -> str:
    """The row in words, since a result or a report shows no row numbers."""
    row, name = scenario.rows(table)[index], scenario.place_name
    match table:
        case "tracks":
            words = f"track {name(row.start)} – {name(row.end)}"
        case "demand":
            words = f"{row.product} from {name(row.origin)} to {name(row.destination)}"
        case "access":
            words = f"the lorry leg {name(row.zone)} – {name(row.terminal)}"
        case "nodes" | "zones":
            words = name(row.id)
        case _:
            words = f"{TABLES[table].singular.lower()} {', '.join(TABLES[table].key(row))}"
    return words[:200]


def figure(value: float) -> str:
    """With spaces between the thousands, which no reader takes for a decimal mark."""
    if 1000 <= abs(value) < 1e15:
        return f"{value:,.0f}".replace(",", "\N{NO-BREAK SPACE}")
    return f"{value:.4g}" if value == round(value, 2) else f"{float(f'{value:.3g}'):g}"
