"""Measures the errors by which a recommendation's range is widened, and checks that those in use cover them.

A site is given a battery of a set share of its peak. An error is how far the true saving lies from the estimated one,
as a share of the estimate. Demand savings are measured under demand charges, energy savings under a tariff with none,
and fuel savings off the grid.

- Hourly: the estimate is from a 15-minute meter's hourly means, and the truth from the meter.
- Generated: the estimate is from twelve bills. The truth is from the meter or, as a smoother kind of site, from one of
  the reference buildings that the generator was not fitted on.
- Next year: the estimate is from one year of a meter, and the truth is what the next year really saved. Here the whole
  range must cover the error, since the plausible years are meant to show part of it.
"""

from __future__ import annotations

import json
import tempfile
from calendar import monthrange
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from itertools import accumulate, pairwise
from math import hypot, sqrt
from pathlib import Path
from statistics import fmean
from typing import Any

from check_estimates import BUILDINGS, MEAN_KW, STARTING_ON_MONDAY, by_the_clock, numbers
from harness import Checks

STEPS_PER_HOUR = 4
SOLAR_SHARE_OF_PEAK = 0.7
BATTERY = {"cost_per_kw": 400, "cost_per_kwh": 400, "charge_efficiency": 0.95, "discharge_efficiency": 0.95, "minimum_charge": 0.1}
# The saving that each kind of site measures, and its kW and kWh for each kW of peak load: about what is recommended.
KINDS = {
    "flat": ("demand", 0.08, 0.08),
    "time of use": ("demand", 0.15, 0.3),
    "evening prices": ("energy", 0.3, 1.0),
    "off grid": ("fuel", 0.4, 1.0),
}
TRIALS = [("flat", False), ("time of use", False), *((kind, True) for kind in KINDS)]
HELD_OUT_BUILDINGS = ["Hospital", "Outpatient", "PrimarySchool", "SmallOffice", "Supermarket", "MidriseApartment"]
# The errors in use are these measurements to two decimals.
ROUNDING = 0.005
# The 10th to the 90th percentile of a normal curve, in standard deviations.
RANGE_DEVIATIONS = 2.563


@dataclass
class Error:
    source: str
    saving: str
    share: float
    allowed_under: float
    allowed_over: float
    next_year: float = 0
    """The part of every range that is for the next year, and so not for coarse data."""


def hourly(values: list[float]) -> list[float]:
    return [fmean(values[start : start + STEPS_PER_HOUR]) for start in range(0, len(values), STEPS_PER_HOUR)]


def recipe(building: str, load: list[float], year: int) -> dict[str, Any]:
    """A load generated from the bills of this one."""
    per_hour = round(len(load) / 8760)
    steps = (24 * per_hour * monthrange(year, month)[1] for month in range(1, 13))
    months = [load[start:end] for start, end in pairwise(accumulate(steps, initial=0))]
    bills = {"monthly_kwh": [sum(month) / per_hour for month in months], "monthly_peak_kw": list(map(max, months))}
    return {"generate": {"building": building, "scale_to": bills}}


def supply(checks: Checks, kind: str, peak_kw: float) -> dict[str, Any]:
    if kind == "flat":
        return {"tariff": {"energy_per_kwh": 0.09, "demand_per_kw": 20}}
    if kind == "time of use":
        return {"tariff": {"urdb": {"file": str(checks.shared / "data/tariffs/SCE_TOU-8_Option-D_Under-2-kV.json")}}}
    if kind == "evening prices":
        evening = {"name": "Evening", "price_per_kwh": 0.3, "when": [{"from_hour": 16, "to_hour": 21}]}
        return {"tariff": {"demand_per_kw": 0, "energy_periods": [{"name": "Day", "price_per_kwh": 0.1}, evening]}}
    rated_kw = 0.5 * peak_kw
    generators = {"count": 3, "rated_kw": rated_kw, "minimum_load": 0.3, "fuel_price": 4}
    generators |= {"fuel_curve": {"quadratic": [0.01 * rated_kw, 0.06, 0]}, "online_when_islanded": {"min": 0, "max": 3}}
    return {"grid": {"connected": False}, "generators": generators}


@dataclass
class Trial:
    checks: Checks
    kind: str
    has_solar: bool
    peak_kw: float

    def run(self, year: int, load_kw: Any, output_per_kw: list[float], command: str, *flags: str) -> Any:
        _, power, energy = KINDS[self.kind]
        solar = {"capacity_kw": self.has_solar * SOLAR_SHARE_OF_PEAK * self.peak_kw, "output_per_kw": output_per_kw}
        scenario = supply(self.checks, self.kind, self.peak_kw) | {
            "format": 1,
            "year": year,
            "step_minutes": round(60 * 8760 / len(output_per_kw)),
            "load_kw": load_kw,
            "solar": solar,
            "battery": BATTERY | {"power_kw": power * self.peak_kw, "energy_kwh": energy * self.peak_kw},
            "finance": {"years": 12, "discount_rate": 0.06},
        }
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "scenario.json")
            path.write_text(json.dumps(scenario))
            return self.checks.json(command, path, *flags)

    def error(self, source: str, estimate: Any, truth: Any) -> Error:
        """Of one recommendation's saving, by another's."""
        saving, allowed = KINDS[self.kind][0], estimate["evidence"]["saving_errors"]
        share = truth["finance"]["savings"][saving] / estimate["finance"]["savings"][saving] - 1
        return Error(source, saving, share, allowed["under"][saving], allowed["over"][saving])


def measure_meter(checks: Checks, path: Path, kind: str, has_solar: bool) -> list[Error]:
    site, year = path.stem[5:-5], int(path.stem[-4:])
    load, sun = numbers(path), numbers(path.with_name(f"solar_{year}.csv"))
    trial = Trial(checks, kind, has_solar, max(load))
    metered = trial.run(year, load, sun, "recommend")
    coarse = {"hourly": hourly(load), "generated, meters": recipe("office", load, year)}
    errors = [trial.error(source, trial.run(year, kw, hourly(sun), "recommend"), metered) for source, kw in coarse.items()]
    if (later := path.with_name(f"load_{site}_{year + 1}.csv")).exists():
        later_sun = numbers(path.with_name(f"solar_{year + 1}.csv"))
        lived = trial.run(year + 1, numbers(later), later_sun, "study", "--show", "controller")["controller"]
        finance = metered["finance"]
        allowed = (metered["npv_high"] - metered["npv_low"]) / RANGE_DEVIATIONS / sum(finance["lifetime_savings"].values())
        saving, share = KINDS[kind][0], lived["yearly_saving"] / finance["yearly_saving"] - 1
        errors.append(Error("next year", saving, share, allowed, allowed, metered["evidence"]["saving_errors"]["under"][saving]))
    return errors


def measure_building(checks: Checks, name: str, kind: str, has_solar: bool) -> list[Error]:
    shares = numbers(checks.shared / f"data/buildings/crb8760_norm_Fairbanks_{name}.dat")
    load = by_the_clock([MEAN_KW * 8760 * share for share in shares])
    year, sun = 2018 if name in STARTING_ON_MONDAY else 2017, numbers(checks.shared / "data/profiles/pv_fairbanks_fixed.csv")
    trial = Trial(checks, kind, has_solar, max(load))
    estimate, truth = (trial.run(year, kw, sun, "recommend") for kw in (recipe(BUILDINGS[name], load, year), load))
    return [trial.error("generated, buildings", estimate, truth)]


def root_mean_square(values: list[float]) -> float:
    return hypot(*values) / sqrt(len(values))


def report(checks: Checks, name: str, errors: list[Error], next_year: float) -> None:
    shares = [error.share for error in errors]
    allowed_under = root_mean_square([error.allowed_under for error in errors])
    allowed_over = root_mean_square([error.allowed_over for error in errors])
    if errors[0].source == "next year":
        under = over = root_mean_square(shares)
    else:
        # Half of a normal curve holds half of its variance.
        under, over = (sqrt(2) * root_mean_square([side(share, 0) for share in shares]) for side in (min, max))
        allowed_under, allowed_over = (sqrt(max(0, allowed**2 - next_year**2)) for allowed in (allowed_under, allowed_over))
    checks.check(
        name,
        under <= allowed_under + ROUNDING and over <= allowed_over + ROUNDING,
        f"{under:.3f} under and {over:.3f} over, in {len(shares)} trials from {min(shares):+.2f} to {max(shares):+.2f}; "
        f"the range allows {allowed_under:.3f} and {allowed_over:.3f}",
    )


def main() -> None:
    checks = Checks()
    meters = sorted((checks.shared / "data/meters").glob("load_*.csv"))
    measured = defaultdict(list)
    with checks.case("the trials"), ThreadPoolExecutor(2) as pool:
        jobs = [pool.submit(measure_meter, checks, path, *trial) for path in meters for trial in TRIALS]
        jobs += [pool.submit(measure_building, checks, name, *trial) for name in HELD_OUT_BUILDINGS for trial in TRIALS]
        for error in (error for job in jobs for error in job.result()):
            measured[f"{error.source}: {error.saving} saving"].append(error)
    for name, errors in sorted(measured.items()):
        report(checks, name, errors, measured[f"next year: {errors[0].saving} saving"][0].next_year)
    checks.finish()


if __name__ == "__main__":
    main()
