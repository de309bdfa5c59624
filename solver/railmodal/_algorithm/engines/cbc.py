"""CBC as a process that we own, on a programme that PuLP builds and writes.

PuLP's own call breaks on a space in the temporary path, flashes a console on Windows, reports a
run cut short as optimal, and cannot be stopped.
"""

import math
import re
import sys
from decimal import Decimal
from pathlib import Path

import numpy as np
import pulp

from ..._model import Floats, Program
from .cbc_location import cbc_executable
from .child_process import LOG, run_in, working_folder
from .clock import Clock
from .mixed_integer import Answer, Effort, EngineFailure

_STOPPED = re.compile(r"Stopped .*Bound: (-?\d[\d.]*(?:e[-+]\d+)?)\s+(?:.*\s)?Nodes: (\d+)")


def solve_with_cbc(program: Program, effort: Effort, clock: Clock) -> Answer:
    try:
        with working_folder() as folder:
            _as_pulp(program, clock).writeMPS(str(folder / "master.mps"))
            command = [str(cbc_executable()), *_arguments(program, effort)]
            if status := run_in(folder, command, clock.check):
                raise EngineFailure(f"it ended with status {status}")
            return _read_answer(folder, program, effort)
    except OSError as error:
        raise EngineFailure(f"it could not run: {error.strerror or error}") from error


def _as_pulp(program: Program, clock: Clock) -> pulp.LpProblem:
    problem = pulp.LpProblem("master")
    # PuLP writes columns in the order of their names, and leaves out any that appears nowhere.
    columns = [
        problem.add_variable(
            f"x{index:07}",
            low,
            None if high == math.inf else high,
            "Integer" if whole else "Continuous",
        )
        for index, (low, high, whole) in enumerate(
            zip(program.lower.tolist(), program.upper.tolist(), program.integer, strict=True)
        )
    ]
    problem.setObjective(pulp.LpAffineExpression(zip(columns, program.cost.tolist(), strict=True)))
    starts, places, values = (
        part.tolist()
        for part in (program.by_row.indptr, program.by_row.indices, program.by_row.data)
    )
    for row, (low, high) in enumerate(zip(program.row_lower, program.row_upper, strict=True)):
        clock.check()
        terms = {columns[places[k]]: values[k] for k in range(starts[row], starts[row + 1])}
        sides = [(pulp.LpConstraintGE, low), (pulp.LpConstraintLE, high)]
        for sense, side in [(pulp.LpConstraintEQ, low)] if low == high else sides:
            if math.isfinite(side):
                problem.addConstraint(
                    pulp.LpConstraint(terms, sense, rhs=side), f"r{row}s{sense + 1}"
                )
    return problem


def _arguments(program: Program, effort: Effort) -> list[str]:
    options: dict[str, object] = {
        "maxNodes": effort.nodes,
        "allowableGap": effort.slack,
        "ratioGap": 0,
        "lpMethod": "dual",
    }
    if math.isfinite(effort.cutoff):
        options["cutoff"] = effort.cutoff - program.offset
    if math.isfinite(effort.seconds):
        options |= {"timeMode": "elapsed", "seconds": max(0.01, effort.seconds)}
    # Preprocessing saves time, but can call a feasible programme infeasible: no proof rests on it.
    options |= {"preprocess": "off"} if effort.proof else {"strongBranching": 0}
    options |= {"passCuts": effort.cut_rounds} if effort.cut_rounds else {"cuts": "off"}
    pairs = [word for name, value in options.items() for word in (f"-{name}", str(value))]
    return [
        "master.mps",
        *pairs,
        "-solve",
        "-solution",
        "status.txt",
        "-saveSolution",
        "values.bin",
    ]


def _read_answer(folder: Path, program: Program, effort: Effort) -> Answer:
    status = (folder / "status.txt").read_text("latin-1").partition("\n")[0].lower()
    log = (folder / LOG).read_text("latin-1")
    if "infeasible" in status:
        return Answer(None, -math.inf if "Stopped" in log else effort.cutoff)
    if not status.lstrip().startswith(("optimal", "stopped")):
        raise EngineFailure(f"it answered '{status.strip()}'")
    x = None if "no integer" in status else _read_values(folder / "values.bin", len(program.cost))
    # CBC prunes what is within the slack, and may then print its plan's value as the bound.
    bound = math.inf if x is None else program.value(x) - effort.slack
    if x is None or "optimal" not in status:
        bound = min(bound, _bound_when_stopped(log) + program.offset)
    return Answer(x, min(bound, effort.cutoff))


def _bound_when_stopped(log: str) -> float:
    """Until CBC has left its root, the bound that it prints can be a 0 that stands for none."""
    printed, nodes = (_STOPPED.findall(log) or [("0", "0")])[-1]
    if int(nodes) == 0 or float(printed) == 0:
        return -math.inf
    last_digit = 10.0 ** int(Decimal(printed).as_tuple().exponent)
    return float(printed) - last_digit


def _read_values(path: Path, columns: int) -> Floats:
    """After two counts and the objective come the rows' and then the columns' values and duals."""
    content = path.read_bytes()
    rows = int.from_bytes(content[:4], sys.byteorder)
    if len(content) != 16 + 16 * (rows + columns):
        raise EngineFailure("its answer was incomplete")
    return np.frombuffer(content, np.float64, columns, 16 + 16 * rows).copy()
