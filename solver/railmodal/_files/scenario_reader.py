"""Reads a whole scenario from a folder of tables or a workbook."""

from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

from .._scenario import TABLES, Finding, Scenario, errors_among, validate
from .cells import AmbiguousNumber, Mark
from .first_release import keep_own_names
from .headers import SETTINGS, TABLE_NAMES, table_columns, with_setting_rows
from .heading_units import other_currencies
from .layout import lay_out
from .limits import most_rows, too_many_rows
from .reconcile import reconciled
from .sources import Sources, find_sources
from .table_reader import ATTRIBUTE_TABLES, TableReader, TableReading
from .unit_words import Need
from .units import Answers

# What the validator says about these cells rests on other tables as well as those they refer to.
_ALSO_RESTS_ON = {
    ("lines", "nodes"): ("tracks",),
    ("routes", "lines"): ("nodes", "routes"),
    ("coefficients", "attribute"): ATTRIBUTE_TABLES,
}


@dataclass(frozen=True)
class ScenarioReading:
    scenario: Scenario
    """Unreadable cells hold stand-ins, so it is fit for use only if there are no faults."""
    reading_findings: tuple[Finding, ...]
    tables: dict[str, TableReading]
    sources: Sources

    @property
    def faults(self) -> list[Finding]:
        return errors_among(self.reading_findings)

    @property
    def ambiguous(self) -> AmbiguousNumber | None:
        return next((table.ambiguous for table in self.tables.values() if table.ambiguous), None)

    @property
    def needs(self) -> dict[Need, str]:
        return {need: h for table in self.tables.values() for need, h in table.needs.items()}

    @property
    def guessed_code_page(self) -> str | None:
        return next((s.code_page for s in self.sources.sheets.values() if s.code_page), None)

    @property
    def setting_rows(self) -> dict[str, int]:
        return self.tables.get(SETTINGS, TableReading()).setting_rows

    @cached_property
    def broken_tables(self) -> set[str]:
        """Those at fault as a whole, rather than in some rows."""
        return self.sources.unreadable | {name for name, t in self.tables.items() if t.broken}

    def all_findings(self) -> list[Finding]:
        """The reader's and the validator's, without those that merely follow from the reader's."""
        cells = {(fault.table, fault.row, fault.column) for fault in self.faults}
        checked = with_setting_rows(validate(self.scenario), self.setting_rows)
        own = [f for f in checked if (f.table, f.row, f.column) not in cells and self._stands(f)]
        order = {name: place for place, name in enumerate(TABLE_NAMES)}
        return sorted(
            [*self.reading_findings, *own],
            key=lambda finding: (finding.severity, order.get(finding.table, -1), finding.row or 0),
        )

    def without_rejected_rows(self) -> Scenario:
        scenario, rejected = self.scenario, {(fault.table, fault.row) for fault in self.faults}
        for table in TABLES:
            kept = (row for row in scenario.rows(table) if (table, row.source_row) not in rejected)
            scenario = scenario.with_rows(table, kept)
        return scenario

    def _stands(self, finding: Finding) -> bool:
        if not self.broken_tables:
            return True
        own = self.tables.get(finding.table)
        if finding.severity == "warning" or (own and finding.column in own.missing):
            return False
        columns = table_columns(finding.table)
        rests_on = [t for c in columns if c.name == finding.column for t in c.refers_to]
        rests_on += _ALSO_RESTS_ON.get((finding.table, finding.column), ())
        return self.broken_tables.isdisjoint(rests_on)


def read_scenario(
    path: Path,
    decimal: Mark | None = None,
    code_page: str | None = None,
    *,
    guessed: bool = False,
    answers: Answers | None = None,
) -> ScenarioReading:
    """Raises ``InputError`` only if there is nothing to read; other faults are findings.

    ``guessed`` keeps the note that shows how the code page spells a word.
    """
    sources = find_sources(path, code_page, guessed)
    findings, readers = [*sources.findings], {}
    attributes: list[str] = []
    blocks = {t: lay_out(sheet, t, table_columns(t)) for t, sheet in sources.sheets.items()}
    findings += keep_own_names(blocks)
    # Coefficients come first: they say which unknown columns must hold numbers.
    for table, block in sorted(blocks.items(), key=lambda item: item[0] != "coefficients"):
        sheet = sources.sheets[table]
        if len(block.rows) > most_rows(table):
            findings += too_many_rows(sheet.name, most_rows(table)).findings
            sources.unreadable.add(table)
            continue
        readers[table] = TableReader(table, block, attributes)
        if table == "coefficients":
            attributes = [row.attribute for row in readers[table].read().rows]
        if sheet.separator and not block.headers:
            cause, remedy = "the file is empty", "If it should hold rows, export it again."
            findings.append(Finding(severity="warning", table=table, cause=cause, remedy=remedy))

    def mark_elsewhere(table: str) -> Mark | None:
        """Files with another separator came from another program, and prove nothing."""
        separator = sources.sheets[table].separator
        alike = [r for name, r in readers.items() if sources.sheets[name].separator == separator]
        proved = {mark for reader in alike for mark in reader.marks}
        return proved.pop() if len(proved) == 1 else None

    scenario, tables = Scenario(), {}
    for table, reader in readers.items():
        found = tables[table] = reader.read(decimal, mark_elsewhere(table), answers)
        findings += found.findings
        if table == SETTINGS:
            scenario = replace(scenario, settings=found.rows[0])
        else:
            headed = scenario.with_extra_columns(table, found.extra_columns)
            scenario = headed.with_rows(table, found.rows)
    scenario, notes = reconciled(scenario)
    for table, found in tables.items():
        notes += other_currencies(table, found.currencies, scenario.settings.currency)
    return ScenarioReading(scenario, (*findings, *notes), tables, sources)
