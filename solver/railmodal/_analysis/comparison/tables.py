"""A comparison in tables, for the window, the workbook, the report and the library."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace

from ..._project import BASE, changes_of
from ..._scenario import describe
from ..._wording import ILLUSTRATIVE_NOTE, Names, Numbers, capital
from ..figures import Analysis, Heading, ResultTable, Row, accuracy, total_row
from .gathering import Comparison
from .movements import Difference, by_flow, by_product, by_terminal, by_track, differences, shifts
from .pair import Pair, Run, indicators, whole_trains_note
from .sweep import Sweep

DIVISIBLE_NOTE = (
    "The figures are worked out with divisible wagons and trains, "
    "so that rounding is not taken for an effect."
)
_TONNES = tuple(Heading(title, "t/year", 0) for title in ("Before", "After"))
_CHANGE = Heading("Change", "t/year", 0, signed=True)


@dataclass(frozen=True)
class Entry:
    """One scenario's cell of an indicator."""

    value: str
    change: str = ""
    sign: int = 0


def side_by_side(runs: Sequence[Run], only: Sequence[str] = ()) -> dict[str, list[Entry]]:
    """Each indicator's label with an entry for each run."""
    headings = {key: heading for key, (heading, _) in indicators(runs[0].analysis).items()}
    return {
        heading.title if heading.unit == "%" else heading.label: [_entry(r.pair, key) for r in runs]
        for key, heading in headings.items()
        if key in only or not only
    }


def signed(change: float, numbers: Numbers, decimals: int = 0) -> str:
    return Heading("", "", decimals, signed=True).text(change, numbers)


def flow_shifts(pair: Pair) -> ResultTable:
    rows = []
    for key, shift in pair.flows.items():
        names = (pair.after if key in pair.after.shared(by_flow) else pair.before).names
        rows.append((names.product(key[2]), names.node(key[0]), names.node(key[1]), *_cells(shift)))
    return _shift_table("Flows", ("Product", "From", "To"), rows)


def product_shifts(pair: Pair) -> ResultTable:
    """Every product, shifted or not."""
    before, after, rows = pair.before, pair.after, []
    for key, shift in differences(before, after, by_product).items():
        name = (after if key in after.product_tonnes else before).names.product(key)
        shares = (
            rail / one.product_tonnes[key] if key in one.product_tonnes else None
            for one, rail in ((before, shift.before), (after, shift.after))
        )
        rows.append((name, *_cells(shift), *shares))
    table = _shift_table("Products", ("Product",), rows)
    columns = [*table.columns, Heading("Share before", "%", 2), Heading("Share after", "%", 2)]
    shares_in_all = {
        "Share before": before.indicators.share_t,
        "Share after": after.indicators.share_t,
    }
    return replace(table, columns=columns, total=total_row(columns, rows, shares_in_all))


def carrier_shifts(pair: Pair) -> ResultTable:
    """Every carrier. Money in another currency counts as unknown."""
    old, new = ({c.id: c for c in one.carriers} for one in (pair.before, pair.after))
    money, rows = f"{pair.after.scenario.settings.currency}/year", list[Row]()
    for key in {**old, **new}:
        tonnes = Difference(*(own[key].tonnes if key in own else 0.0 for own in (old, new)))
        margin = Difference(*(own[key].margin if key in own else 0.0 for own in (old, new)))
        name = (pair.after if key in new else pair.before).names.carrier(key)
        change = margin.change if pair.difference("revenue") else None
        rows.append((name, *_cells(tonnes), margin.after, change))
    table = _shift_table("Carriers", ("Carrier",), rows)
    margins = (Heading("Margin after", money, 0), Heading("Change in margin", money, 0, True))
    columns = [*table.columns, *margins]
    note = "Tonnes by rail. The margin is revenue less costs."
    if len(rows) > 1:
        note += " Where shippers like two offers equally, their split rests on a tie."
    return replace(table, columns=columns, total=total_row(columns, rows), note=note)


def terminal_shifts(pair: Pair) -> ResultTable:
    rows = [
        ((pair.after if key in pair.after.terminals else pair.before).names.node(key), *_cells(own))
        for key, own in shifts(pair.before, pair.after, by_terminal).items()
    ]
    return replace(
        _shift_table("Terminals", ("Terminal",), rows), note="Tonnes loaded and unloaded."
    )


def track_shifts(pair: Pair) -> ResultTable:
    def name(key: str) -> str:
        owner = pair.after if key in pair.after.shared(by_track) else pair.before
        return Names(owner.scenario).track(key)  # Placing thousands of them would take seconds.

    rows = [(name(key), *_cells(shift)) for key, shift in pair.tracks.items()]
    return _shift_table("Tracks", ("Track",), rows)


def sweep_table(comparison: Comparison, sweep: Sweep) -> ResultTable:
    """A point whose answer is not there has blank figures."""
    parameter, base, rows = sweep.parameter, comparison.project.base, []
    unit = parameter.unit_in(base)
    for curve in sweep.curves:
        for value, key in curve.points:
            figures: Row = (None, None, None)
            if run := comparison.runs.get(key):
                figures = (run.analysis.result.rail_share, run.analysis.result.rail_t, run.change_t)
            remark = f"“{curve.name}” as it is" if value == curve.own_value else ""
            rows.append((curve.name, value / 100 if unit == "%" else value, *figures, remark))
    label, values = parameter.label(base), [x for curve in sweep.curves for x, _ in curve.points]
    decimals = next((d for d in range(4) if all(x == round(x, d) for x in values)), 4)
    columns = [
        Heading("Scenario"),
        Heading("Limit" if parameter.kind == "capacity" else label, unit, decimals),
        Heading("Rail share", "%", 2),
        Heading("By rail", "t/year", 0),
        _CHANGE,
        Heading("Remark"),
    ]
    first = int([curve.name for curve in sweep.curves] == [BASE])
    shown = [row[first:] for row in rows]
    return ResultTable("sweep", f"Sweep: {label}", columns[first:], shown, note=parameter.caveat)


def comparison_tables(comparison: Comparison) -> list[ResultTable]:
    """Everything, for a workbook."""
    found = [_about(comparison), _indicator_table([comparison.reference, *comparison.others])]
    builders: tuple[Callable[[Pair], ResultTable], ...]
    builders = (product_shifts, carrier_shifts, terminal_shifts, flow_shifts, track_shifts)
    for build in builders:
        rows = [(run.name, *row) for run in comparison.others for row in build(run.pair).rows]
        model = build(comparison.reference.pair)
        columns = [Heading("Scenario"), *model.columns]
        found.append(replace(model, columns=columns, rows=rows, total=None))
    return [*found, *(sweep_table(comparison, sweep) for sweep in comparison.sweeps)]


def _about(comparison: Comparison) -> ResultTable:
    """What each scenario is, for a reader who has only the workbook."""
    project, reference = comparison.project, comparison.reference
    rows: list[Row] = [(reference.name, "Method", DIVISIBLE_NOTE)]
    for run in (reference, *comparison.others):
        described = describe(project.base, changes_of(project, run.id), run.analysis.numbers.plain)
        facts = [("Data", ILLUSTRATIVE_NOTE)] * run.analysis.scenario.settings.is_illustrative
        facts += [("Change from the base", str(change)) for change in described]
        if run is not reference:
            sentences = [*run.pair.answer.sentences, whole_trains_note(reference, run)]
            facts.append(("Answer", " ".join(filter(None, sentences))))
        facts += [("Doubtful input", f"{capital(doubt.cause)}.") for doubt in run.pair.doubts]
        if run.plan:
            tonnes = run.analysis.numbers.quantity(run.plan.rail_t, "t")
            proof = accuracy(Analysis(run.plan, run.analysis.numbers))
            facts.append(("Checked plan", f"{tonnes} a year by rail in whole trains. {proof}"))
        rows += [(run.name, *fact) for fact in facts]
    return ResultTable("about", "About", list(map(Heading, ("Scenario", "Item", "Text"))), rows)


def _indicator_table(runs: Sequence[Run]) -> ResultTable:
    """With numbers in every cell, for a spreadsheet. Shares are in per cent."""
    rows: list[Row] = []
    for run in runs:
        for key, (heading, value) in indicators(run.analysis).items():
            scale = 100 if heading.unit == "%" else 1
            found = None if run is runs[0] else run.pair.difference(key)
            figures = (value, found.change if found else None)
            rows.append((run.name, heading.label, *(x and scale * x for x in figures)))
    numeric = (Heading(title, "", 3) for title in ("Value", "Change"))
    columns = [Heading("Scenario"), Heading("Indicator"), *numeric]
    note = f"Changes are against {runs[0].name}."
    return ResultTable("indicators", "Indicators", columns, rows, note=note)


def _entry(pair: Pair, key: str) -> Entry:
    numbers, (heading, amount) = pair.after.numbers, indicators(pair.after)[key]
    if amount is None:
        return Entry("–")
    is_share, decimals = heading.unit == "%", heading.decimals or 0
    value = heading.text(amount, numbers) + ("%" if is_share else "")
    found = None if pair.before is pair.after else pair.difference(key)
    if found is None:
        return Entry(value)
    change, unit = (
        (100 * found.change, "\N{NO-BREAK SPACE}points") if is_share else (found.change, "")
    )
    if not round(change, decimals):
        if not (is_share and found.change):
            return Entry(value, "no change")
        decimals = next((d for d in (3, 4) if round(change, d)), 5)
    return Entry(value, signed(change, numbers, decimals) + unit, 1 if change > 0 else -1)


def _cells(shift: Difference) -> Row:
    return shift.before, shift.after, shift.change


def _shift_table(title: str, names: Sequence[str], rows: Iterable[Row]) -> ResultTable:
    columns = [*map(Heading, names), *_TONNES, _CHANGE]
    return ResultTable(title.lower(), title, columns, list(rows), note="Tonnes by rail.")
