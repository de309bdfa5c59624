"""RailModal as a library. Only the names in ``__all__`` are public; see docs/library.md."""

from ._appraisal import appraise, best_package
from ._files import load, save
from ._investment import Investment
from ._project import Project
from ._result import Options, Progress, Result, SolverError
from ._scenario import Finding, InputError, Scenario, validate
from ._solve import preview, solve
from ._tables import calibrate, compare, estimate, result_tables
from ._version import VERSION as __version__

__all__ = [
    "Finding",
    "InputError",
    "Investment",
    "Options",
    "Progress",
    "Project",
    "Result",
    "Scenario",
    "SolverError",
    "__version__",
    "appraise",
    "best_package",
    "calibrate",
    "compare",
    "estimate",
    "load",
    "preview",
    "result_tables",
    "save",
    "solve",
    "validate",
]
