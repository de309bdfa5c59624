"""Everything that a report needs worked out, before a word is written. Free of widgets."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

from railmodal import Finding, InputError, Project
from railmodal._analysis.comparison import Comparison, Previews, complete_comparison
from railmodal._analysis.figures import Analysis
from railmodal._project import id_of, scenario_names
from railmodal._scenario.plausibility import doubts_about

from ..widgets.results.locale import locale_numbers


class PlansMissing(InputError):
    def __init__(self, project: Project, scenario_ids: Sequence[str]) -> None:
        def finding(key: str) -> Finding:
            state = "has changed since it was run" if key in project.results else "has not been run"
            cause = f"the scenario '{scenario_names(project)[key]}' {state}"
            return Finding(cause=cause, remedy="Run it, then make the report.")

        super().__init__(map(finding, scenario_ids))
        self.scenario_ids = scenario_ids


@dataclass(frozen=True, kw_only=True)
class Study:
    project: Project
    ids: list[str]
    """The reference first."""
    lead_id: str
    """The scenario that page one speaks of."""
    plans: dict[str, Analysis]
    """Of those that have a checked plan, as the reference and the lead always do."""
    comparison: Comparison | None

    @property
    def principals(self) -> list[str]:
        return list(dict.fromkeys([self.ids[0], self.lead_id]))

    @cached_property
    def doubts(self) -> list[Finding]:
        """The implausible inputs that bear on the answer."""
        found = (d for key in self.principals for d in doubts_about(self.project.scenario(key)))
        return list({doubt.cause: doubt for doubt in found}.values())

    def name(self, scenario_id: str) -> str:
        return scenario_names(self.project)[scenario_id]


def gather(
    project: Project,
    scenario_ids: Sequence[str],
    lead: str = "",
    previews: Previews | None = None,
    should_stop: Callable[[], bool] = lambda: False,
) -> Study:
    """Scenarios go by id or name. Raises ``InputError``, ``SolverError`` or ``Stopped``."""
    ids = list(dict.fromkeys(id_of(project, name) for name in scenario_ids))
    if not ids:
        raise InputError([Finding(cause="no scenario is chosen", remedy="Choose one or more.")])
    lead_id, numbers, comparison = lead and id_of(project, lead), locale_numbers(), None
    if len(ids) <= 2:
        lead_id = ids[-1]
    _require_plans(project, [ids[0], *(key for key in ids[1:] if key == lead_id)])
    if len(ids) > 1:
        comparison = complete_comparison(project, ids, previews or Previews(), numbers, should_stop)
        lead_id = comparison.lead(lead_id).id
        _require_plans(project, [lead_id])
    plans = {key: Analysis(plan, numbers) for key in ids if (plan := project.result(key))}
    return Study(project=project, ids=ids, lead_id=lead_id, plans=plans, comparison=comparison)


def _require_plans(project: Project, scenario_ids: Sequence[str]) -> None:
    if missing := [key for key in scenario_ids if project.result(key) is None]:
        raise PlansMissing(project, missing)
