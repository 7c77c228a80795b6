"""Holds the shortfall after a generator's trip to the paper, and to a count made here from the hourly files."""

import json
import math
from pathlib import Path

from harness import Checks


def column(case: Path, series: dict[str, str]) -> list[float]:
    lines = (case.parent / series["file"]).read_text().split()
    return [float(line) for line in lines if not line[0].isalpha()]


def short_steps_kw(case: Path) -> list[float]:
    """What solar and one generator fewer cannot carry, in each step where that is anything, least first."""
    scenario = json.loads(case.read_text())
    solar, generators = scenario["solar"], scenario["generators"]
    left_kw = (generators["online_when_islanded"]["max"] - 1) * generators["rated_kw"]
    steps = zip(column(case, scenario["load_kw"]), column(case, solar["output_per_kw"]), strict=True)
    short_kw = (load_kw - solar["capacity_kw"] * per_kw - left_kw for load_kw, per_kw in steps)
    return sorted(kw for kw in short_kw if kw > 0)


def main() -> None:
    checks = Checks()
    cases = checks.shared / "reference" / "cases"
    for name in ["paper-2gen-mid-2020", "paper-3gen-mid-2020", "core-15-minute"]:
        with checks.case(name):
            case = cases / f"{name}.json"
            found, short_kw = checks.json("size", str(case))["shortfall"], short_steps_kw(case)
            partial_kw = short_kw[math.ceil(0.95 * len(short_kw)) - 1] if short_kw else 0
            checks.close(f"{name} worst kW", found["worst_kw"], max(short_kw, default=0), absolute=1e-6)
            checks.close(f"{name} kW for 95 %", found["partial_kw"], partial_kw, absolute=1e-6)
            checks.close(f"{name} short steps", found["steps_short"], len(short_kw), absolute=0)

    with checks.case("the paper's figures"):
        study = checks.json("study", str(cases / "paper-2gen-mid-2020.json"), "--show", "trip,stop-one")
        checks.close("the paper's 529 kW", study["shortfall"]["worst_kw"], 529, absolute=0.5)
        checks.close("the paper's 132 kWh", study["shortfall"]["reserve_kwh"], 132, absolute=0.5)
        covered = next(row for row in study["stop_one"] if row["trip_cover"] == "full")
        checks.close("steps exposed under full cover", covered["steps_exposed"], 0, absolute=0)
        # With no battery, stopping one generator saves the difference of the two reference years' costs.
        two, three = (
            json.loads((cases.parent / "expected" / f"paper-{count}gen-mid-2020.json").read_text())["without_battery"]
            for count in (2, 3)
        )
        saving = three["total_cost"] - two["total_cost"]
        checks.close("saving from stopping one", study["stop_one"][-1]["yearly_saving"], saving, absolute=1)
    checks.finish()


if __name__ == "__main__":
    main()
