"""Plans an import as the dialog does: from its guess, with some choices changed."""

from dataclasses import replace

from file_cases import full_scenario
from railmodal._files.csv_sheet import read_csv
from railmodal._files.importing.guessing import guess_recipe, guess_table
from railmodal._files.importing.plan import plan_import
from railmodal._files.importing.preparing import prepare


def plan(source, scenario=None, *, table=None, more=(), others=(), **choices):
    sheet = read_csv("data.csv", source.encode()) if isinstance(source, str) else source
    scenario = full_scenario() if scenario is None else scenario
    guess = guess_recipe(sheet, scenario, table or guess_table(sheet, scenario))
    recipe = replace(guess, **{"sources": {**guess.sources, **dict(more)}, **choices})
    others = {("", name): read_csv(name, text.encode()) for name, text in dict(others).items()}
    return plan_import(prepare(sheet, recipe, scenario, others), recipe, scenario, others)


def flows(scenario):
    return [(r.origin, r.destination, r.product, r.tonnes, r.road_km) for r in scenario.demand]
