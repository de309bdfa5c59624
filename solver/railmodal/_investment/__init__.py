"""What a measure costs, and what an appraisal and a search for the best package return."""

from .costs import Investment, UnitCosts
from .package import Basis, Package
from .value import Appraisal
