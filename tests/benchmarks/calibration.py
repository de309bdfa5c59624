"""Calibrates a folder of tables by flow, and prints what was matched: calibration.py FOLDER"""

import sys
import time

import railmodal
from railmodal._analysis.calibration.pivots import calibrate
from railmodal._wording import Numbers


def main(folder):
    scenario, previews = railmodal.load(folder).base, []
    began, busy = time.perf_counter(), time.process_time()
    outcome = calibrate(scenario, on_progress=previews.append)
    seconds, processor = time.perf_counter() - began, time.process_time() - busy
    print(outcome.summary(Numbers()), *outcome.remarks(Numbers()), sep="\n")
    flows = outcome.flows
    tonnes = [
        rail_t.sum() / 1e6 for rail_t in (flows.observed_t, outcome.before_t, outcome.after_t)
    ]
    print("Million t by rail: observed {:.1f}, before {:.1f}, after {:.1f}".format(*tonnes))
    print(f"Flows not matched: {len(outcome.unmatched)} of {flows.is_observed.sum()}")
    print(f"{len(previews)} previews in {seconds:.1f} s ({processor:.1f} s of processor time)")


if __name__ == "__main__":
    main(sys.argv[1])
