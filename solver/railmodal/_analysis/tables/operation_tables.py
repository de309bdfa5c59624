"""The result tables about carriers: accounts, fleets, trains and wagons."""

from ..causes import Explainer
from ..figures import COST_KINDS, Analysis, Heading, ResultTable, Row, share_of, total_row

WEEKS_A_YEAR = 52


def carriers_table(analysis: Analysis) -> ResultTable:
    money = f"{analysis.scenario.settings.currency}/year"
    columns = (
        Heading("Carrier"),
        Heading("Rail", "t/year", 0),
        Heading("Share of rail", "%", 1),
        Heading("Revenue", money, 0),
        Heading("Cost", money, 0),
        Heading("Margin", money, 0),
        Heading("Of revenue", "%", 1),
        Heading("Trains", "per year", 0),
        Heading("Wagons", "", 0),
        Heading("Locomotives", "", 1),
    )
    carriers, totals = analysis.carriers, analysis.indicators
    rows: list[Row] = [
        (
            *(analysis.names.carrier(own.id), own.tonnes, share_of(own.tonnes, totals.rail_t)),
            *(own.revenue, own.cost, own.margin, share_of(own.margin, own.revenue)),
            *(own.trains, own.wagons, own.locomotives),
        )
        for own in carriers
    ]
    revenue = sum(own.revenue for own in carriers)
    shares = {
        "Share of rail": share_of(totals.rail_t, totals.rail_t),
        "Of revenue": share_of(sum(own.margin for own in carriers), revenue),
    }
    note = "\n".join(analysis.shared(Explainer).idle_carriers().values())
    return ResultTable(
        "carriers", "Carriers", columns, rows, total_row(columns, rows, shares), note
    )


def costs_table(analysis: Analysis) -> ResultTable:
    money = f"{analysis.scenario.settings.currency}/year"
    kinds = (Heading(name, money, 0) for name in COST_KINDS.values())
    columns = (Heading("Carrier"), *kinds, Heading("Cost", money, 0))
    rows: list[Row] = [
        (analysis.names.carrier(own.id), *own.costs.values(), own.cost) for own in analysis.carriers
    ]
    note = "Haulage is the locomotives' cost per km. Yards is forming and breaking up trains."
    return ResultTable("costs", "Costs by kind", columns, rows, total_row(columns, rows), note)


def fleet_table(analysis: Analysis) -> ResultTable:
    columns = (
        Heading("Carrier"),
        Heading("Kind"),
        Heading("Type"),
        Heading("In use", "vehicles", 1),
        Heading("Available", "vehicles", 1),
        Heading("Used", "%", 0),
    )
    rows: list[Row] = [
        (analysis.names.carrier(limit.carrier), limit.kind, limit.id, use.used, use.size, use.share)
        for limit, use in analysis.uses.items()
        if limit.kind in ("wagons", "locomotives")
    ]
    note = "Locomotives in use are running hours ÷ effective hours. Blank: no limit."
    return ResultTable("fleet", "Fleets", columns, rows, note=note)


def services_table(analysis: Analysis) -> ResultTable:
    names = analysis.names
    columns = (
        Heading("Carrier"),
        Heading("Formed at"),
        Heading("Broken up at"),
        Heading("Locomotive"),
        Heading("Trains", "per year", 0),
        Heading("Trains", "per week", 1),
    )
    rows: list[Row] = [
        (
            *(names.carrier(s.carrier), names.node(s.formed_at), names.node(s.broken_up_at)),
            *(s.locomotive, s.per_year, s.per_year / WEEKS_A_YEAR),
        )
        for s in analysis.services
    ]
    note = "Each train counts once, from the yard that forms it to the one that breaks it up."
    return ResultTable("services", "Train services", columns, rows, total_row(columns, rows), note)


def lines_table(analysis: Analysis) -> ResultTable:
    names = analysis.names
    columns = (
        Heading("Line"),
        Heading("Carrier"),
        Heading("From"),
        Heading("To"),
        Heading("Goods", "t/year", 0),
        Heading("Trains", "per year", 0),
        Heading("Loaded wagons", "per year", 0),
        Heading("Empty wagons", "per year", 0),
        Heading("Empty", "%", 0),
    )
    rows: list[Row] = []
    for leg in analysis.legs.values():
        line, loaded, empty = leg.facts.line, leg.loaded.total(), leg.empty.total()
        ends = names.node(leg.start), names.node(leg.facts.other_end(leg.start))
        if trains := leg.trains.total():
            traffic = (sum(leg.tonnes.values()), trains, loaded, empty)
            empty_share = share_of(empty, loaded + empty)
            rows.append((line.id, names.carrier(line.carrier), *ends, *traffic, empty_share))
    note = "Goods, trains and wagons count on every line that they pass, so there is no total."
    return ResultTable("lines", "Wagons by line", columns, rows, note=note)
