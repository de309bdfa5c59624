"""Every route on offer, from door to door, as a table to look through."""

from collections.abc import Callable
from dataclasses import dataclass

from PySide6.QtCore import QCoreApplication

from railmodal import InputError, Result, Scenario, validate
from railmodal._analysis.figures import Heading, ResultTable, Row
from railmodal._choice import choices
from railmodal._scenario import RouteFacts, errors_among, searchable
from railmodal._services import Designer, served_by


@dataclass(frozen=True)
class Offers:
    scenario: Scenario
    served: Scenario
    result: Result | None
    rows: list[Row]
    routes: list[RouteFacts]
    search_texts: list[str]
    """All three are in the same order: the busiest route first, or else the largest flow."""

    def table(self, places: list[int]) -> ResultTable:
        money = f"{self.scenario.settings.currency}/t"
        tonnes = QCoreApplication.translate("offers", "Demand")
        if self.result:
            tonnes = QCoreApplication.translate("offers", "Carried")
        columns = [
            Heading(QCoreApplication.translate("offers", "From")),
            Heading(QCoreApplication.translate("offers", "To")),
            Heading(QCoreApplication.translate("offers", "Product")),
            Heading(tonnes, "t/year", 0),
            Heading(QCoreApplication.translate("offers", "By rail"), money, 2),
            Heading(QCoreApplication.translate("offers", "By road"), money, 2),
            Heading(QCoreApplication.translate("offers", "Train"), "km", 0),
            Heading(QCoreApplication.translate("offers", "Lorry"), "km", 0),
            Heading(QCoreApplication.translate("offers", "Time"), "h", 1),
            Heading(QCoreApplication.translate("offers", "Carrier")),
        ]
        return ResultTable("offers", "", columns, [self.rows[place] for place in places])


def lay_out(scenario: Scenario, result: Result | None, should_stop: Callable[[], bool]) -> Offers:
    """Those of the result, or else each flow's best. It is slow, and raises ``InputError``."""
    if result is None and (errors := errors_among(validate(scenario))):
        raise InputError(errors)
    served = served_by(result) if result else Designer(scenario, should_stop).served
    carried = {flow.id: flow.tonnes for flow in result.routes} if result else {}
    found = []
    for choice in choices(served):
        flow = choice.demand
        ends = served.place_name(flow.origin), served.place_name(flow.destination)
        for offer in choice.offers:
            route = offer.facts.route
            product = served.display_name("products", flow.product)
            carrier = served.display_name("carriers", route.carrier)
            tonnes = carried.get(route.id, 0.0) if result else flow.tonnes
            figures = offer.price, choice.road_price, offer.facts.km, offer.lorry_km, offer.hours
            yards = (served.place_name(yard) for _, yard in offer.facts.legs)
            text = " ".join([*ends, product, carrier, *yards, served.place_name(offer.facts.end)])
            row: Row = (*ends, product, tonnes, *figures, carrier)
            found.append((tonnes, row, offer.facts, searchable(text)))
    found.sort(key=lambda entry: -entry[0])
    rows, routes = [entry[1] for entry in found], [entry[2] for entry in found]
    return Offers(scenario, served, result, rows, routes, [entry[3] for entry in found])
