"""Several scenarios of a project against the first of them."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

from ..._project import Project, scenario_names
from ..._scenario import InputError
from ..._wording import Numbers
from .pair import Pair, Run
from .previews import Failure, Previews
from .sweep import Sweep, find_sweeps, folded_sweeps


class Comparison:
    """As far as the answers are there: it works nothing out."""

    def __init__(self, project: Project, scenario_ids: Iterable[str], previews: Previews) -> None:
        self.project, self.ids = project, list(dict.fromkeys(scenario_ids))
        chosen = tuple(variant for variant in project.variants if variant.id in self.ids)
        self.sweeps = find_sweeps(project, chosen)
        self.runs: dict[str, Run] = {}
        """With the scenarios that the sweeps start from."""
        self.failures: dict[str, Failure] = {}
        self.waiting: list[str] = []
        names = scenario_names(project)
        points = (key for sweep in self.sweeps for curve in sweep.curves for _, key in curve.points)
        for key in dict.fromkeys([*self.ids, *points]):
            found = previews.known(*previews.sides(project, self.ids[0], key))
            if isinstance(found, Pair):
                self.runs[key] = Run(key, names[key], found, project.result(key))
            elif found is None:
                self.waiting.append(key)
            else:
                self.failures[key] = found

    @property
    def reference(self) -> Run:
        return self.runs[self.ids[0]]

    @property
    def others(self) -> list[Run]:
        return [self.runs[key] for key in self.ids[1:] if key in self.runs]

    def lead(self, scenario_id: str = "") -> Run:
        """That one if it is among the others; else the one whose tonnes differ most."""
        if scenario_id in self.ids[1:] and scenario_id in self.runs:
            return self.runs[scenario_id]
        alone = [entry for entry in self.entries() if isinstance(entry, Run)]
        return max(alone or self.others, key=lambda run: abs(run.change_t))

    def entries(self, also: Run | None = None) -> list[Run | Sweep]:
        """The others, with a sweep as one entry; ``also`` keeps its own in any case."""
        folded = {key: sweep for sweep in folded_sweeps(self.sweeps) for key in sweep.variant_ids}
        found: list[Run | Sweep] = []
        for key in (key for key in self.ids[1:] if key in self.runs):
            if key in folded and folded[key] not in found:
                found.append(folded[key])
            if key not in folded or self.runs[key] is also:
                found.append(self.runs[key])
        return found

    def runs_of(self, sweep: Sweep) -> list[Run]:
        return [self.runs[key] for key in sweep.variant_ids if key in self.runs]


def complete_comparison(
    project: Project,
    scenario_ids: Sequence[str],
    previews: Previews,
    numbers: Numbers,
    should_stop: Callable[[], bool] = lambda: False,
) -> Comparison:
    """Raises ``InputError``, ``SolverError`` or ``Stopped``."""
    for key in Comparison(project, scenario_ids, previews).waiting:
        previews.work_out(*previews.sides(project, scenario_ids[0], key), numbers, should_stop)
    comparison = Comparison(project, scenario_ids, previews)
    for key, failure in comparison.failures.items():
        if isinstance(failure, InputError):
            where = f"in the scenario '{scenario_names(project)[key]}', "
            raise InputError(replace(f, cause=where + f.cause) for f in failure.findings)
        raise failure
    return comparison
