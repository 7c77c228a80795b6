"""Solves a scenario with highspy, prints JSON, and saves the model: `highs_native.py FOLDER SCENARIO SECONDS MODEL.lp`."""

from __future__ import annotations

import json
import sys
from pathlib import Path

import highspy

folder, scenario, seconds, model = sys.argv[1:]
sys.path.insert(0, str(Path(folder) / "reference"))
sys.dont_write_bytecode = True
import reference  # noqa: E402

solvers: list[highspy.Highs] = []


class KeptHighs(highspy.Highs):
    """Lets us reach the reference model's solver afterwards. The last one has the battery."""

    def __init__(self) -> None:
        super().__init__()
        solvers[:] = [self]


highspy.Highs = KeptHighs
result = reference.value(Path(scenario), float(seconds))
solvers[0].writeModel(model)
print(json.dumps({**result, "objective": solvers[0].getInfo().objective_function_value}))
