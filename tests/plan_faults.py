"""What a shown plan must never have: a broken constraint, or anything spare."""

import math
from collections import Counter
from dataclasses import replace

from railmodal._algorithm.plans.check import PlanChecker
from railmodal._scenario.lines import all_line_facts
from railmodal._services.designer import served_by


def plan_faults(result):
    result = replace(result, scenario=served_by(result))
    checker = PlanChecker(result.scenario)
    return [
        *checker.violations(result),
        *_spare_loaded_wagons(result),
        *_empties_passing(result),
        *_needless_trains(result, checker),
        *_spare_fleet(result),
    ]


def _spare_loaded_wagons(result):
    scenario, spare = result.scenario, Counter()
    loads = {(row.wagon, row.product): row.load_t for row in scenario.loads}
    loaded = [w for w in result.wagons if w.product]
    for w in loaded:
        spare[w.line, w.origin, w.destination, w.product] += w.count * loads[w.wagon, w.product]
    for route, flow in zip(scenario.routes, result.routes, strict=True):
        for line in route.lines:
            spare[line, route.origin, route.destination, route.product] -= flow.tonnes
    return [
        w
        for w in loaded
        if spare[w.line, w.origin, w.destination, w.product] >= loads[w.wagon, w.product]
    ]


def _empties_passing(result):
    directions = Counter((w.line, w.wagon) for w in result.wagons if w.product is None)
    return [key for key, count in directions.items() if count > 1]


def _needless_trains(result, checker):
    lines = all_line_facts(result.scenario)
    for train in result.trains:
        if lines[train.line].other_end(train.start) == train.bound_for:
            fewer = [replace(t, count=t.count - 1) if t is train else t for t in result.trains]
            if not checker.violations(replace(result, trains=fewer)):
                yield train


def _spare_fleet(result):
    lines, hours = all_line_facts(result.scenario), Counter()
    for w in result.wagons:
        hours[lines[w.line].line.carrier, w.wagon] += w.count * lines[w.line].hours
    year = result.scenario.settings.effective_hours
    return [u for u in result.fleet if u.count > math.ceil(hours[u.carrier, u.wagon] / year)]
