"""The top five bottleneck estimates, beside the change found by solving again.

python tests/benchmarks/bottlenecks.py [CASE ...]
"""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))

import cases
import railmodal
from railmodal._analysis.causes.ranking import bottlenecks
from railmodal._analysis.causes.relieving import raise_limits
from railmodal._analysis.figures.analysis import Analysis
from railmodal._scenario.changes import apply_changes

OPTIONS = railmodal.Options(gap=0.001, time_limit=10)


def report(name):
    base = railmodal.solve(cases.scenario(name), OPTIONS)
    print(f"\n{name}: {base.rail_t:,.0f} t by rail, gap {base.gap:.2%}\n")
    print("| Limit | Change | Estimate, t | Solved again, t | Estimated gain | Gain found | Gap |")
    print("|---|---|--:|--:|--:|--:|--:|")
    for found in [one for one in bottlenecks(Analysis(base)) if one.estimated][:5]:
        eased = apply_changes(base.scenario, raise_limits(base.scenario, found.relief))
        again = railmodal.solve(eased, OPTIONS, start=base)
        tonnes = f"{found.relief.extra_rail_t:+,.0f} | {again.rail_t - base.rail_t:+,.0f}"
        gains = f"{found.relief.gain:,.0f} | {base.objective - again.objective:,.0f}"
        print(f"| {found.title} | {found.change} | {tonnes} | {gains} | {again.gap:.2%} |")


if __name__ == "__main__":
    for case in sys.argv[1:] or ["corridors-cf", "corridors-tight"]:
        report(case)
