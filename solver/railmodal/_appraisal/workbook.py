"""An appraisal as a workbook in which every sum is a live formula, so that it can be audited."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from .._analysis.tables import add_result_table
from .._files import HEADER_STYLE, add_sheet, new_workbook, write_cell
from .._investment import BENEFITS, COSTS, Appraisal, outlay, upkeep
from .tables import GROUPS
from .wording import Verdict

_MONEY, _RATIO, _RATE = "#,##0", "0.00", "0.0%"
_RATE_CELL, _BASE_CELL, _LAST_CELL = "Summary!$B$4", "Summary!$B$5", "Summary!$B$6"
_YEARS = ("year", *BENEFITS, *COSTS, "net", "discount", "discounted", "co2_t", "carbon_value")
_LETTER = {name: chr(ord("A") + place) for place, name in enumerate(_YEARS)}


def write_appraisal(appraisal: Appraisal, verdict: Verdict, path: Path) -> None:
    """Each formula has its value too, for programs that do not recalculate."""
    with new_workbook(path) as book:
        writer = _Writer(book, appraisal)
        writer.summary(verdict)
        writer.years()
        writer.investments()
        for table in verdict.tables.values():
            if table.key not in ("gains", "years"):
                add_result_table(book, table)


class _Writer:
    def __init__(self, book: Any, appraisal: Appraisal) -> None:
        self._book, self._appraisal = book, appraisal
        self._money = f" ({appraisal.currency})"
        self._bold, self._header = (
            book.add_format({"bold": True}),
            book.add_format({**HEADER_STYLE, "text_wrap": True}),
        )

    def summary(self, verdict: Verdict) -> None:
        appraisal, sheet = self._appraisal, add_sheet(self._book, "Summary")
        sheet.set_column(0, 0, 46)
        sheet.set_column(1, 1, 18)
        write_cell(sheet, 0, 0, "; ".join(appraisal.names), self._bold)
        write_cell(sheet, 1, 0, "Blue cells are inputs that can be changed. Sums are formulas.")
        for row, (label, value, style) in enumerate(
            (
                ("Discount rate", appraisal.discount_rate, self._style("0.00%", given=True)),
                ("Base year", appraisal.base_year, None),
                ("Last year", appraisal.by_year[-1].year, None),
            ),
            3,
        ):
            write_cell(sheet, row, 0, label)
            write_cell(sheet, row, 1, value, style)
        write_cell(sheet, 7, 0, f"Present values{self._money}", self._bold)
        for row, name in enumerate((*BENEFITS, *COSTS), 8):
            write_cell(sheet, row, 0, GROUPS[name].title)
            formula = f"=SUMPRODUCT({self._column(name)},{self._column('discount')})"
            sheet.write_formula(row, 1, formula, self._style(_MONEY), appraisal.present(name))
            write_cell(sheet, row, 2, GROUPS[name].meaning)
        guess = "" if appraisal.irr is None else f",{appraisal.irr:.4f}"
        results = (
            (f"Net present value{self._money}", "=SUM(B9:B16)", _MONEY, appraisal.npv),
            (
                "Benefit-cost ratio",
                '=IF(B15+B16<0,-SUM(B9:B14)/(B15+B16),"–")',
                _RATIO,
                appraisal.bcr,
            ),
            (
                "Internal rate of return",
                f'=IFERROR(IRR({self._column("net")}{guess}),"–")',
                _RATE,
                appraisal.irr,
            ),
        )
        for row, (label, formula, code, found) in enumerate(results, 17):
            write_cell(sheet, row, 0, label, self._bold)
            style = self._style(code, bold=True)
            sheet.write_formula(row, 1, formula, style, "–" if found is None else found)
        write_cell(sheet, 21, 0, "As exported", self._bold)
        for row, text in enumerate((verdict.headline, *verdict.details, *verdict.notes), 22):
            write_cell(sheet, row, 0, text)

    def years(self) -> None:
        appraisal, at = self._appraisal, _LETTER
        titles = [
            "Year",
            *(GROUPS[name].title + self._money for name in (*BENEFITS, *COSTS)),
            *(f"Net{self._money}", "Discount factor", f"Discounted{self._money}"),
            *("CO₂ avoided (t)", f"Carbon value ({appraisal.currency}/t)"),
            *("Lorry trips avoided", "Rail gains (t)", "Benefit"),
        ]
        sheet = self._sheet("Year by year", titles)
        money, given, factor = (
            self._style(_MONEY),
            self._style(_MONEY, given=True),
            self._style("0.0000"),
        )
        count, opens = len(appraisal.names), min(i.opens or 0 for i in appraisal.investments)
        for row, year in enumerate(appraisal.by_year, 1):
            n = row + 1
            formulas = {
                "climate": (f"={at['co2_t']}{n}*{at['carbon_value']}{n}", year.climate),
                "investment": (f"=SUM(Investments!{_range(1, count, n + 6)})", year.investment),
                "upkeep": (f"=SUM(Investments!{_range(count + 1, count, n + 6)})", year.upkeep),
                "net": (f"=SUM(B{n}:{at['upkeep']}{n})", year.net),
                "discount": (f"=(1+{_RATE_CELL})^({_BASE_CELL}-A{n})", year.discount),
                "discounted": (f"={at['net']}{n}*{at['discount']}{n}", year.net * year.discount),
            }
            for column, name in enumerate((*_YEARS, "lorry_trips", "rail_t")):
                if name in formulas:
                    style = factor if name == "discount" else money
                    sheet.write_formula(row, column, formulas[name][0], style, formulas[name][1])
                else:
                    style = None if name == "year" else given if name == "carbon_value" else money
                    write_cell(sheet, row, column, getattr(year, name), style)
            source = "solved" if year.solved else "interpolated" if year.year >= opens else ""
            write_cell(sheet, row, len(titles) - 1, source)

    def investments(self) -> None:
        """A column for each measure's outlays, then one for each measure's upkeep."""
        appraisal = self._appraisal
        names, count, last = appraisal.names, len(appraisal.names), appraisal.by_year[-1].year
        sheet = self._sheet("Investments", ["Measure", *names])
        money, given = self._style(_MONEY), self._style(_MONEY, given=True)
        labels = (f"Cost{self._money}", f"Upkeep a year{self._money}", "Opens", "Life (years)")
        for row, label in enumerate(labels, 1):
            write_cell(sheet, row, 0, label)
        titles = [
            "Year",
            *(f"{kind}: {name}" for kind in ("Investment", "Upkeep") for name in names),
        ]
        for column, title in enumerate(titles):
            write_cell(sheet, 6, column, title, self._header)
        sheet.set_column(0, 2 * count, 22)
        for row, year in enumerate(appraisal.by_year, 7):
            write_cell(sheet, row, 0, year.year)
        for column, one in enumerate(appraisal.investments, 1):
            inputs = (one.cost, given), (one.upkeep, given), (one.opens, None), (one.life, given)
            for row, (value, style) in enumerate(inputs, 1):
                write_cell(sheet, row, column, value, style)
            cost, kept, opens, life = (f"${_letters(column)}${n}" for n in (2, 3, 4, 5))
            for row, year in enumerate(appraisal.by_year, 7):
                now, served = f"$A{row + 1}", f"($A{row + 1}+1-{opens})"
                paid = (
                    f"=IF({served}<0,0,IF({now}={_LAST_CELL},{cost}*MOD(-{served},{life})/{life},"
                    f"IF(MOD({served},{life})=0,-{cost},0)))"
                )
                sheet.write_formula(row, column, paid, money, outlay(one, year.year, last))
                running = f"=IF({now}>={opens},-{kept},0)"
                sheet.write_formula(row, column + count, running, money, upkeep(one, year.year))

    def _sheet(self, title: str, headers: Sequence[str]) -> Any:
        sheet = add_sheet(self._book, title)
        for column, header in enumerate(headers):
            write_cell(sheet, 0, column, header, self._header)
        sheet.set_column(0, len(headers), 14)
        sheet.freeze_panes(1, 1)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        return sheet

    def _column(self, name: str) -> str:
        letter, last = _LETTER[name], len(self._appraisal.by_year) + 1
        return f"'Year by year'!${letter}$2:${letter}${last}"

    def _style(self, code: str, *, given: bool = False, bold: bool = False) -> Any:
        colour = "#0050C8" if given else "#000000"
        style = {"num_format": code, "font_color": colour, "bold": bold, "align": "right"}
        return self._book.add_format(style)


def _letters(column: int) -> str:
    from xlsxwriter.utility import xl_col_to_name

    return str(xl_col_to_name(column))


def _range(first: int, count: int, row_number: int) -> str:
    return f"{_letters(first)}{row_number}:{_letters(first + count - 1)}{row_number}"
