"""What a measure costs, and what an appraisal and a search for the best package return."""

from .costs import Investment, UnitCosts
from .discounting import outlay, upkeep
from .doubts import Doubts
from .package import Basis, Candidate, Confirmation, Package, PackageProgress, Standing
from .value import BENEFITS, COSTS, Appraisal, Benefit, Year
