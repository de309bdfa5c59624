"""The report's section on what went in, and where each default comes from."""

from railmodal import Scenario
from railmodal._analysis.comparison import folded_sweeps
from railmodal._project import BASE
from railmodal._scenario import (
    Coefficient,
    Column,
    Default,
    Settings,
    columns_of,
    default_held,
    defaults_in_use,
    shortest,
    value_text,
)
from railmodal._wording import Names, Numbers, capital, listed

from .content import Writer, described_changes, tr
from .study import Study

_MOST_CHANGES = 12
_FOR_ZONES = ("access_terminals", "access_max_km", "access_per_t", "access_per_tkm")
_FOR_APPRAISAL = (
    *("appraisal_years", "discount_rate", "carbon_value"),
    *("road_external_per_tkm", "rail_external_per_tkm"),
)


def assumptions(page: Writer, study: Study) -> None:
    page.heading(tr("Assumptions"))
    if study.doubts:
        page.subheading(tr("Doubtful input"))
        page.bullets(f"{capital(doubt.cause)}." for doubt in study.doubts)
    _changes(page, study)
    scenario = study.project.scenario(study.ids[0])
    page.subheading(tr("Inputs of “{0}”").format(study.name(study.ids[0])))
    page.say("lead_in", _size(scenario, page.numbers))
    rows = [
        _setting(scenario, c, page.numbers) for c in columns_of(Settings) if _bears(scenario, c)
    ]
    page.words([tr("Setting"), tr("Value"), tr("Source")], rows, [1])
    _rail_prices(page, scenario)
    _defaults(page, scenario)
    _coefficients(page, scenario)


def _changes(page: Writer, study: Study) -> None:
    sweeps = folded_sweeps(study.comparison.sweeps) if study.comparison else []
    swept = {key for sweep in sweeps for key in sweep.variant_ids}
    rows = []
    for key in dict.fromkeys([study.lead_id, *study.ids]):
        if key != BASE and (key not in swept or key == study.lead_id):
            lines = list(map(str, described_changes(study, key))) or [tr("None")]
            if lines[_MOST_CHANGES + 1 :]:
                lines[_MOST_CHANGES:] = [tr("And {0} more").format(len(lines) - _MOST_CHANGES)]
            rows += [("" if n else study.name(key), line) for n, line in enumerate(lines)]
    if rows:
        page.subheading(tr("Changes from the base"))
        page.words([tr("Scenario"), tr("Change")], rows)


def _size(scenario: Scenario, numbers: Numbers) -> str:
    count = numbers.count
    terminals = sum(node.kind == "terminal" for node in scenario.nodes)
    parts = [
        f"{count(len(scenario.tracks), 'track')} "
        f"({numbers.quantity(sum(track.length_km for track in scenario.tracks), 'km')})",
        count(terminals, "terminal"),
        *(
            count(len(rows), noun)
            for rows, noun in (
                (scenario.zones, "zone"),
                (scenario.carriers, "carrier"),
                (scenario.lines, "listed line"),
                (scenario.routes, "listed route"),
            )
            if rows
        ),
    ]
    tonnes = numbers.quantity(sum(row.tonnes for row in scenario.demand), "t")
    text = tr("The network has {0}. The demand is {1} a year in {2}.")
    return text.format(listed(parts, len(parts)), tonnes, count(len(scenario.demand), "flow"))


def _bears(scenario: Scenario, column: Column) -> bool:
    """Whether a setting is at work in this scenario."""
    name, settings = column.name, scenario.settings
    if name in _FOR_APPRAISAL:
        return False
    if name in _FOR_ZONES:
        return bool(scenario.zones)
    if name == "max_detour":
        return settings.services == "automatic"
    if name == "road_detour":
        return bool(scenario.zones) or any(row.road_km is None for row in scenario.demand)
    if name in ("road_per_t", "road_per_tkm") and all(row.road_price for row in scenario.demand):
        return False
    value = settings.cell(name)
    return not column.cosmetic and (bool(value) or value is False)


def _setting(scenario: Scenario, column: Column, numbers: Numbers) -> tuple[str, str, str]:
    value, source = scenario.settings.cell(column.name), tr("Chosen for this study")
    if default := default_held("settings", column.name, scenario.settings):
        source = _credit(default, numbers)
    elif value == column.default:
        source = tr("Default; illustrative") if isinstance(value, float) else tr("Default")
    return column.label, value_text(scenario, column, value, numbers.plain), source


def _credit(default: Default, numbers: Numbers) -> str:
    low, high = (shortest(end, numbers.plain) for end in (default.low, default.high))
    text = (
        tr("Default: {0}.").format(default.source)
        if default.source
        else tr("Default; illustrative.")
    )
    return f"{text} {tr('Plausible from {0} to {1}').format(low, high)}"


def _rail_prices(page: Writer, scenario: Scenario) -> None:
    plain, currency = page.numbers.plain, scenario.settings.currency
    priced = sum(route.price is not None for route in scenario.routes)
    tariffs = {
        carrier.name or carrier.id: tariff
        for carrier in scenario.carriers
        if any(tariff := (carrier.tariff_per_t, carrier.tariff_per_tkm, carrier.tariff_cost_factor))
        and (scenario.settings.services == "automatic" or priced < len(scenario.routes))
    }
    if priced or tariffs:
        page.subheading(tr("What rail charges"))
    if priced:
        text = tr("Listed routes with a price of their own: {0} of {1}.")
        page.body(text.format(plain(priced), plain(len(scenario.routes))))
    if tariffs:
        titles = [tr("Carrier"), f"{currency}/t", f"{currency}/t-km"]
        titles.append(tr("Multiple of a full train's cost per tonne"))
        rows = [(name, *(shortest(part, plain) for part in own)) for name, own in tariffs.items()]
        page.words(titles, rows, [1, 2, 3])
        page.note(tr("A carrier's tariff is the sum of these three parts."))


def _defaults(page: Writer, scenario: Scenario) -> None:
    rows = []
    for default in defaults_in_use(scenario):
        if default.table not in ("settings", "coefficients"):
            records = scenario.rows(default.table)
            held = tr("{0} of {1}").format(
                *map(page.numbers.plain, (sum(map(default.is_held_by, records)), len(records)))
            )
            value = value_text(scenario, default.declared, default.value, page.numbers.plain)
            rows.append((default.label, value, held, _credit(default, page.numbers)))
    if rows:
        page.subheading(tr("Figures that are at their default"))
        page.words([tr("Figure"), tr("Value"), tr("Rows"), tr("Source")], rows, [1, 2])


def _coefficients(page: Writer, scenario: Scenario) -> None:
    if not scenario.coefficients:
        return
    names, plain = Names(scenario), page.numbers.plain

    def rounded(value: float) -> str:
        return shortest(float(f"{value:.5g}"), plain).replace("-", "−")

    def source(c: Coefficient) -> str:
        default = default_held("coefficients", "value", c)
        return _credit(default, page.numbers) if default else c.source

    rows = [
        (
            capital(c.name.replace("_", " ")),
            _acts_on(scenario, c),
            listed(map(names.product, c.products), 8) or tr("All"),
            rounded(c.value) + (f" ± {rounded(c.deviation)}" if c.deviation else ""),
            source(c),
        )
        for c in scenario.coefficients
    ]
    titles = [tr("Coefficient"), tr("Acts on"), tr("Products"), tr("Value"), tr("Source")]
    kept = 5 if any(row[-1] for row in rows) else 4
    page.subheading(tr("How shippers choose"))
    page.words(titles[:kept], [row[:kept] for row in rows], [3])
    note = tr("A value above 0 puts shippers off that mode.")
    if pivots := sum(bool(row.rail_pivot) for row in scenario.demand):
        text = tr("{0} are calibrated one by one to their observed tonnes by rail.")
        note += " " + text.format(page.numbers.count(pivots, "flow"))
    page.note(note)


def _acts_on(scenario: Scenario, coefficient: Coefficient) -> str:
    mode = tr("Rail") if coefficient.mode == "rail" else tr("Road")
    words = {
        "constant": tr("{0} as such"),
        "distance_km": tr("{0} distance, km"),
        "hours": tr("{0} time, hours"),
        "price": tr("{0} price"),
        "price_difference": tr("Rail price less road price"),
        "co2": tr("{0} CO₂, kg"),
        "stops": tr("{0} changes of train"),
    }
    own = tr("{0}, by a figure given for each flow")
    if coefficient.mode == "rail" and coefficient.attribute in scenario.extra_columns.get(
        "routes", ()
    ):
        own = tr("{0}, by a figure given for each route")
    return words.get(coefficient.attribute, own).format(mode)
