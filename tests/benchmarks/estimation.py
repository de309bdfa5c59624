"""Times reading and fitting a table of simulated choices with five attributes."""

import tempfile
import time
from pathlib import Path

import numpy as np

from railmodal._analysis.estimation.choice_table import read_choice_table
from railmodal._analysis.estimation.fit import estimate
from railmodal._analysis.estimation.terms import COMMON_CONSTANT

TRUTH = np.array([0.5, 0.2, 0.4, 0.6, 0.8, 1.0])


def write_choices(path, rows):
    dice = np.random.default_rng(1)
    rail, road = dice.uniform(0, 3, (2, rows, 5)).round(2)
    by_rail = dice.logistic(size=rows) > TRUTH[0] + (rail - road) @ TRUTH[1:]
    names = [f"{mode}_x{k}" for mode in ("rail", "road") for k in range(5)]
    header = ",".join(["rail", "road", *names])
    table = np.column_stack([by_rail, ~by_rail, rail, road])
    np.savetxt(path, table, "%g", ",", header=header, comments="")


def main():
    print("| Choices | Read (s) | Fit (s) | Largest error of an estimate |")
    print("|--:|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as folder:
        for rows in (2_000, 20_000, 200_000):
            write_choices(path := Path(folder) / "choices.csv", rows)
            began = time.process_time()
            table = read_choice_table(path)
            read = time.process_time()
            fit = estimate(table.observations, (COMMON_CONSTANT, *table.terms))
            ended = time.process_time()
            error = np.abs([e.value for e in fit.estimates] - TRUTH).max()
            print(f"| {rows:,} | {read - began:.2f} | {ended - read:.2f} | {error:.3f} |")


if __name__ == "__main__":
    main()
