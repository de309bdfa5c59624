"""The problems that an import would bring into the scenario."""

from collections import Counter
from functools import cached_property

from ..._scenario import Finding, Scenario, validate_as_listed


class Consequences:
    """Of the imports into one scenario, whose own problems are found once."""

    def __init__(self, before: Scenario) -> None:
        self._before = before

    def of(self, after: Scenario) -> list[Finding]:
        old = self._old.copy()
        new = []
        for finding in validate_as_listed(after):
            old[_kind(finding)] -= 1
            if old[_kind(finding)] < 0:
                new.append(finding)
        return new

    @cached_property
    def _old(self) -> Counter[tuple[str, ...]]:
        return Counter(map(_kind, validate_as_listed(self._before)))


def _kind(finding: Finding) -> tuple[str, ...]:
    return finding.table, finding.column, finding.cause
