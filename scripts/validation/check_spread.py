"""Measures the errors by which a recommendation's range is widened, and checks that those in use cover them.

Each real 15-minute meter is given a battery of a set share of its peak, and its expected saving is worked out in three
ways: from the meter, from its hourly means, and from a load generated from its twelve bills. The error of the last two
is how far the first is from each. The error of a next year is how far what that year really saved is from what the year
before expected. Errors are root mean squares, as shares of the estimate. Those of the demand saving come from sites on
the grid, and those of the other savings from the same loads off the grid.
"""

from __future__ import annotations

import json
import tempfile
from calendar import monthrange
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from itertools import accumulate, pairwise
from math import hypot, sqrt
from pathlib import Path
from statistics import fmean
from typing import Any

from harness import Checks

STEPS_PER_HOUR = 4
SOLAR_SHARE_OF_PEAK = 0.7
BATTERY = {"cost_per_kw": 400, "cost_per_kwh": 400, "charge_efficiency": 0.95, "discharge_efficiency": 0.95, "minimum_charge": 0.1}
# Power and energy for each kW of peak load: about what is recommended for these meters.
SIZES = {"flat": (0.08, 0.08), "time of use": (0.15, 0.3), "off grid": (0.4, 1.0)}
KINDS = [("flat", False), ("flat", True), ("time of use", False), ("time of use", True), ("off grid", True)]
# The errors in use are these measurements to two decimals.
ROUNDING = 0.005


def numbers(path: Path) -> list[float]:
    return [float(line) for line in path.read_text().split()]


def hourly(values: list[float]) -> list[float]:
    return [fmean(values[start : start + STEPS_PER_HOUR]) for start in range(0, len(values), STEPS_PER_HOUR)]


def bills(load: list[float], year: int) -> dict[str, list[float]]:
    steps = (24 * STEPS_PER_HOUR * monthrange(year, month)[1] for month in range(1, 13))
    months = [load[start:end] for start, end in pairwise(accumulate(steps, initial=0))]
    return {"monthly_kwh": [sum(month) / STEPS_PER_HOUR for month in months], "monthly_peak_kw": list(map(max, months))}


def supply(checks: Checks, kind: str, peak_kw: float) -> dict[str, Any]:
    if kind == "flat":
        return {"tariff": {"energy_per_kwh": 0.09, "demand_per_kw": 20}}
    if kind == "time of use":
        return {"tariff": {"urdb": {"file": str(checks.shared / "data/tariffs/SCE_TOU-8_Option-D_Under-2-kV.json")}}}
    rated_kw = 0.5 * peak_kw
    generators = {"count": 3, "rated_kw": rated_kw, "minimum_load": 0.3, "fuel_price": 4}
    generators |= {"fuel_curve": {"quadratic": [0.01 * rated_kw, 0.06, 0]}, "online_when_islanded": {"min": 0, "max": 3}}
    return {"grid": {"connected": False}, "generators": generators}


def run(checks: Checks, scenario: dict[str, Any], command: str, *flags: str) -> Any:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "scenario.json")
        path.write_text(json.dumps(scenario))
        return checks.json(command, path, *flags)


def measure(checks: Checks, site: str, year: int, kind: str, has_solar: bool) -> dict[tuple[str, str], tuple[float, float]]:
    """For each source of error and kind of saving: the error here, and the one that the range allows for."""
    meters = checks.shared / "data/meters"
    load, sun = numbers(meters / f"load_{site}_{year}.csv"), numbers(meters / f"solar_{year}.csv")
    peak_kw, part = max(load), "other" if kind == "off grid" else "demand"
    size = {name: share * peak_kw for name, share in zip(("power_kw", "energy_kwh"), SIZES[kind])}

    def scenario(year: int, step_minutes: int, load_kw: Any, output_per_kw: list[float]) -> dict[str, Any]:
        solar = {"capacity_kw": has_solar * SOLAR_SHARE_OF_PEAK * peak_kw, "output_per_kw": output_per_kw}
        return supply(checks, kind, peak_kw) | {
            "format": 1, "year": year, "step_minutes": step_minutes, "load_kw": load_kw, "solar": solar,
            "battery": BATTERY | size, "finance": {"years": 12, "discount_rate": 0.06},
        }

    def saving(savings: dict[str, float]) -> float:
        return savings["demand"] if part == "demand" else sum(savings.values())

    def expect(*arguments: Any) -> tuple[float, float]:
        advice = run(checks, scenario(*arguments), "recommend")
        return saving(advice["finance"]["savings"]), advice["evidence"]["saving_errors"][part]

    metered, next_year_allowed = expect(year, 15, load, sun)
    errors = {}
    recipe = {"generate": {"building": "office", "scale_to": bills(load, year)}}
    for source, load_kw in (("hourly", hourly(load)), ("generated", recipe)):
        estimate, allowed = expect(year, 60, load_kw, hourly(sun))
        errors[source, part] = (metered / estimate - 1, sqrt(allowed**2 - next_year_allowed**2))
    if (later := meters / f"load_{site}_{year + 1}.csv").exists():
        lived = scenario(year + 1, 15, numbers(later), numbers(meters / f"solar_{year + 1}.csv"))
        earned = saving(run(checks, lived, "study", "--show", "controller")["controller"]["savings"])
        errors["next year", part] = (earned / metered - 1, next_year_allowed)
    return errors


def main() -> None:
    checks = Checks()
    loads = sorted((checks.shared / "data/meters").glob("load_*.csv"))
    trials = [(load.stem[5:-5], int(load.stem[-4:]), *kind) for load in loads for kind in KINDS]
    measured = defaultdict(list)
    with checks.case("the meters"), ThreadPoolExecutor(2) as pool:
        for errors in pool.map(lambda trial: measure(checks, *trial), trials):
            for key, pair in errors.items():
                measured[key].append(pair)
    for (source, part), pairs in sorted(measured.items()):
        errors, allowed = [error for error, _ in pairs], min(allowed for _, allowed in pairs)
        spread = hypot(*errors) / sqrt(len(errors))
        detail = f"{spread:.3f} in {len(errors)} trials (mean {fmean(errors):+.2f}, {min(errors):+.2f} to {max(errors):+.2f})"
        checks.check(f"{source}, {part} saving", spread <= allowed + ROUNDING, f"{detail}; {allowed:.2f} is allowed for")
    checks.finish()


if __name__ == "__main__":
    main()
