from dataclasses import replace

import railmodal
from railmodal._analysis.figures import Analysis
from railmodal_gui.widgets.results.worth import worth
from two_terminals import changed


def words(before, after):
    previews = (Analysis(railmodal.preview(one)) for one in (before, after))
    return worth(*previews).replace("\xa0", " ")


def test_a_price_cut_is_told_by_who_gains_and_who_pays():
    text = words(changed(), changed(routes={"price": 20}))
    assert text.startswith("Society ")
    assert "shippers +322,000 €, carriers −" in text


def test_a_worse_offer_that_only_fills_trains_better_is_not_called_a_gain():
    """The goods that find no room are those whose wagons would have returned empty."""
    one_way = changed(
        routes={"price": 5}, demand={"road_price": 15}, settings={"profitability": False}
    )
    back = {"origin": "B", "destination": "A"}
    before = replace(
        one_way,
        demand=(*one_way.demand, replace(one_way.demand[0], **back, tonnes=80_000)),
        routes=(*one_way.routes, replace(one_way.routes[0], id="back", **back)),
    )
    text = words(before, changed(before, tracks={"capacity": 22}))
    assert text.startswith("Whether society gains is uncertain. A year: shippers −")
