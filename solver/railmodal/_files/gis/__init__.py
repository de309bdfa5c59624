"""Rail networks from GeoJSON and shapefiles."""

from .attributes import MAPPABLE
from .geometry import corners, nearest_on_steps
from .joining import Step
from .network import NetworkImport, Part, import_network
from .reading import read_layers
from .recipe import Recipe, usual_recipe
from .survey import Survey, fields_of, survey_of
