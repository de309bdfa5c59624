"""Times the likely range, and sets it against solving every draw.

likely_range.py CASE [--calibrate] [--value] [--full], with a CASE such as pyrenees.
"""

import sys
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))

import cases
import railmodal
from railmodal._analysis.calibration.pivots import calibrate
from railmodal._appraisal.single import work_out
from railmodal._scenario.changes import apply_changes
from railmodal._scenario.presets import longer_trains
from railmodal._uncertainty.likely import likely_range, question_about
from railmodal._uncertainty.outcome import Question


def main(name, *flags):
    base = cases.scenario(name)
    base = calibrate(base).scenario if "--calibrate" in flags else base
    variant = apply_changes(base, longer_trains(750)).with_settings(road_charge_per_tkm=0.005)
    question = Question(base, variant)
    if "--value" in flags:
        base = base.with_settings(year=base.settings.year or 2026)
        built = apply_changes(base, longer_trains(750))
        project = railmodal.Project(base).with_variant(
            "750 m", built, investment=railmodal.Investment(cost=2e8)
        )
        question = question_about(project, "750 m", work_out(project, "750 m", break_even=False))
    for effort in ("rough", "usual", "full")[: 2 + ("--full" in flags)]:
        began, busy = time.perf_counter(), time.process_time()
        found = likely_range(question, effort)
        seconds, processor = time.perf_counter() - began, time.process_time() - busy
        print(f"{effort}: {seconds:.1f} s ({processor:.1f} s of processor time)")
        for label in ("share", "change_t", "value"):
            if spread := getattr(found, label):
                ends = "  ".join(f"{x:14.5g}" for x in (spread.low, spread.central, spread.high))
                top = "; ".join(f"{s.name} {s.at_high - s.at_low:.3g}" for s in spread.swings[:3])
                print(f"  {label:9}{ends}  {spread.solved:3} solved  {top}")


if __name__ == "__main__":
    main(*sys.argv[1:])
