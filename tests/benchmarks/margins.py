"""How much of its margin a figure really moves when a scenario is solved more accurately."""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))

import cases
import railmodal
from railmodal._analysis.comparison.pair import Difference, Run, shifts

CASES = ("corridors-cf", "corridors-cd", "corridors-m")


def used(differences):
    """The largest share of its margin that any of them takes up."""
    return max((abs(d.change) / d.margin for d in differences if d.margin), default=0.0)


def main():
    print("| Case | Gaps | Share moved | Margin | Indicators | Flows | Tracks |")
    print("|---|---|---|---|---|---|---|")
    for name in CASES:
        rough, fine = (
            Run(name, railmodal.solve(cases.scenario(name), options))
            for options in (railmodal.Options(gap=0.05), railmodal.Options(gap=0, time_limit=12))
        )
        share = Difference(rough.share, fine.share)
        pairs = zip(rough.indicators.values(), fine.indicators.values(), strict=True)
        parts = (
            used(Difference(one, other) for (_, one), (_, other) in pairs),
            used(shifts(rough.demand, fine.demand).values()),
            used(shifts(rough.tracks, fine.tracks).values()),
        )
        print(
            f"| {name} | {rough.result.gap:.3%}, {fine.result.gap:.3%} "
            f"| {100 * abs(share.change):.3f} points | {100 * share.margin:.3f} points | "
            + " | ".join(f"{part:.0%}" for part in parts)
            + " |",
            flush=True,
        )


if __name__ == "__main__":
    main()
