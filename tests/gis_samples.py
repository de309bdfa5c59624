"""Small GIS files, drawn in kilometres east and north of 0°, 0°."""

import json
from dataclasses import replace

import shapefile

from railmodal import Scenario
from railmodal._files.gis.network import import_network
from railmodal._files.gis.reading import read_layers
from railmodal._files.gis.recipe import usual_recipe
from railmodal._files.gis.survey import survey_of

KM_PER_DEGREE = (111.319491, 110.574276)


def degrees(east, north):
    return [east / KM_PER_DEGREE[0], north / KM_PER_DEGREE[1]]


def feature(kind, coordinates, **tags):
    geometry = {"type": kind, "coordinates": coordinates}
    return {"type": "Feature", "properties": tags, "geometry": geometry}


def line(*kilometres, **tags):
    return feature("LineString", [degrees(*place) for place in kilometres], **tags)


def point(place, **tags):
    return feature("Point", degrees(*place), **tags)


def write_geojson(folder, *features, **members):
    path = folder / "lines.geojson"
    document = {"type": "FeatureCollection", **members, "features": features}
    path.write_text(json.dumps(document, ensure_ascii=False), "utf-8")
    return path


def write_shapefile(folder, positions, name="x", encoding="utf-8", **beside):
    """One line; ``beside`` gives further parts by suffix."""
    for old in folder.glob("lines.*"):
        old.unlink()
    with shapefile.Writer(str(folder / "lines"), encoding=encoding) as writer:
        writer.field("NAME", "C", 40)
        writer.field("SPEED", "N", 7, 2)
        writer.line([positions])
        writer.record(name, 80)
    (folder / "lines.cpg").unlink(missing_ok=True)
    for suffix, text in beside.items():
        (folder / f"lines.{suffix}").write_text(text)
    return folder / "lines.shp"


def imported(*paths, into=None, system="", **choices):
    survey = survey_of(read_layers(paths), system)
    recipe = usual_recipe(survey)
    return import_network(survey, replace(recipe, **choices), into or Scenario())
