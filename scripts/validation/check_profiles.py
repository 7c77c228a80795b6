"""Holds the solar model to PVWatts, and the hospital example to the paper."""

from __future__ import annotations

import csv
import json
import tempfile
from calendar import monthrange
from pathlib import Path
from statistics import mean
from typing import Any

from harness import Checks

# Each PVWatts year, with the weather and the mounting that it was made from.
PVWATTS = [
    ("pv_safford_fixed.csv", "weather_safford_tmy3.csv", "fixed"),
    ("pv_safford_1axis.csv", "weather_safford_tmy3.csv", "tracking"),
    ("pv_fairbanks_fixed.csv", "weather_fairbanks_tmy3.csv", "fixed"),
]
PAPER_COSTS = {"energy": 254_340, "demand": 108_694, "fuel": 144_601, "total": 507_635}
CAPACITY_KW = 1000


def hourly_output(checks: Checks, folder: Path, output_per_kw: Any) -> list[float]:
    scenario = {
        "format": 1,
        "year": 2017,
        "step_minutes": 60,
        "load_kw": [1] * 8760,
        "solar": {"capacity_kw": CAPACITY_KW, "output_per_kw": output_per_kw},
        "tariff": {"energy_per_kwh": 0.1, "demand_per_kw": 0},
    }
    example = json.loads(checks.run("example").stdout)
    path, schedule = folder / "solar.json", folder / "solar.csv"
    path.write_text(json.dumps(scenario | {part: example[part] for part in ("battery", "finance")}))
    checks.json("size", path, "--schedule", schedule)
    rows = csv.DictReader(schedule.read_text(encoding="utf-8-sig").splitlines())
    return [(float(row["solar_kw"]) + float(row["curtailed_kw"])) / CAPACITY_KW for row in rows]


def recipe_of(weather: Path) -> dict[str, Any]:
    """The place and the monthly means of a TMY3 file."""
    station, *lines = weather.read_text().splitlines()
    zone, latitude, longitude = map(float, station.split(",")[3:6])
    rows = list(csv.DictReader(lines))
    months = [[row for row in rows if int(row["Date (MM/DD/YYYY)"].split("/")[0]) == month] for month in range(1, 13)]
    sunshine = [sum(float(row["GHI (W/m^2)"]) for row in month) / 1000 for month in months]
    return {
        "latitude": latitude,
        "longitude": longitude,
        "utc_offset_hours": zone,
        "monthly_sunshine_kwh_per_m2_day": [kwh / monthrange(2017, month)[1] for month, kwh in enumerate(sunshine, 1)],
        "monthly_air_c": [mean(float(row["Dry-bulb (C)"]) for row in month) for month in months],
    }


def check_solar(checks: Checks, folder: Path, reference: Path, weather: Path, mounting: str) -> None:
    pvwatts = [float(line) for line in reference.read_text().split()]
    array = {"array": {"mounting": mounting}}
    ours = hourly_output(checks, folder, {"file": str(weather)} | array)
    checks.close(f"{reference.stem} from its weather file", sum(ours), sum(pvwatts), relative=0.04)
    # The year's total alone would pass with the sun an hour out.
    misplaced = sum(abs(one - other) for one, other in zip(ours, pvwatts, strict=True)) / sum(pvwatts)
    checks.check(f"{reference.stem} hour by hour", misplaced <= 0.04, f"the differences add up to {misplaced:.1%}")
    generated = hourly_output(checks, folder, {"generate": recipe_of(weather) | array})
    checks.close(f"{reference.stem} from monthly sunshine", sum(generated), sum(pvwatts), relative=0.04)


def check_hospital(checks: Checks, folder: Path) -> None:
    path = folder / "hospital.json"
    path.write_text(checks.run("example").stdout)
    costs = checks.json("size", path)["without_battery"]
    # The paper counts the service charge as energy.
    costs["energy_cost"] += costs["fixed_cost"]
    for kind, published in PAPER_COSTS.items():
        checks.close(f"the example's {kind} cost without a battery", costs[f"{kind}_cost"], published, relative=0.03)


def main() -> None:
    checks = Checks()
    profiles = checks.shared / "data/profiles"
    with tempfile.TemporaryDirectory() as folder:
        for reference, weather, mounting in PVWATTS:
            with checks.case(reference):
                check_solar(checks, Path(folder), profiles / reference, profiles / weather, mounting)
        with checks.case("the hospital example"):
            check_hospital(checks, Path(folder))
    checks.finish()


if __name__ == "__main__":
    main()
