"""Times the towns, the railways and the plausibility checks: towns.py [SCENARIO_FOLDER]..."""

import sys
import time
from dataclasses import replace

from PySide6.QtCore import QRectF
from PySide6.QtGui import QFont, QGuiApplication, QImage, QPainter

import railmodal
from railmodal._places.adding import ChosenTown, with_towns
from railmodal._places.gazetteer import load_gazetteer
from railmodal._places.laying.proposal import propose_tracks
from railmodal._scenario.plausibility.checks import check_plausibility
from railmodal._scenario.starter import new_scenario
from railmodal_gui.widgets.map.projection import Viewport
from railmodal_gui.widgets.map.railways import draw_railways
from railmodal_gui.widgets.map.style import MapPalette

CITIES = (
    "Hamburg Munich Berlin Cologne Frankfurt Paris Lyon Marseille Bordeaux Lille Madrid Barcelona "
    "Valencia Lisbon Milan Rome Naples Vienna Prague Warsaw Budapest Zagreb Belgrade Sofia "
    "Bucharest Rotterdam Antwerp Basel Copenhagen Stockholm"
)


def timed(label, work, *arguments):
    started = time.process_time()
    outcome = work(*arguments)
    print(f"{label:58}{time.process_time() - started:7.3f} s")
    return outcome


def main(folders):
    timed("Load and index the towns", lambda: load_gazetteer().prepare())
    timed("Offer towns for one letter", load_gazetteer().starting, "b")
    towns = [ChosenTown(load_gazetteer().starting(name)[0], name) for name in CITIES.split()]
    for count in (5, len(towns)):
        scenario = with_towns(new_scenario(), towns[:count])
        timed(f"Propose tracks between {count} towns", propose_tracks, scenario)

    _application = QGuiApplication(["towns", "-platform", "offscreen"])
    image = QImage(900, 600, QImage.Format.Format_RGB32)
    for name, scale in (("Europe", 20), ("Germany", 55), ("a city", 2000)):
        with QPainter(image) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            view = QRectF(image.rect()), Viewport(8.7, -58.1, scale), MapPalette.for_print()
            draw_railways(painter, *view, QFont())
            timed(f"Draw the railways of {name}", draw_railways, painter, *view, QFont())

    for folder in folders:
        scenario = replace(railmodal.load(folder).base)
        label = f"Check the plausibility of {len(scenario.demand):,} demand rows"
        print(*timed(label, check_plausibility, scenario), sep="\n", end="")


if __name__ == "__main__":
    main(sys.argv[1:])
