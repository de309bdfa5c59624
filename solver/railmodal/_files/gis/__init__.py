"""Rail networks from GeoJSON, shapefiles and GeoPackages."""

from .attributes import MAPPABLE, gauge_names
from .geometry import degrees_of, places_of, step_lengths
from .joining import Joiner, Step, fresh_ids, join_terminals, nodes_on_no_track
from .layer import Layer
from .network import NetworkImport, Part, import_network
from .projection import conversion_for
from .reading import read_layers
from .recipe import Recipe, usual_recipe
from .rows import FreshIds
from .survey import Survey, fields_of, survey_of
