"""Holds the bill for each URDB rate to NREL SAM's, within 0.01 %, and checks that incomplete records are refused."""

from __future__ import annotations

import json
import tempfile
from datetime import datetime, timezone
from pathlib import Path
from typing import Any

from harness import Checks

COSTS = ("energy_cost", "demand_cost", "fixed_cost", "total_cost")


def start_date(stated: str | int) -> str:
    """URDB gives dates as ISO text, or as seconds since 1970."""
    return stated[:10] if isinstance(stated, str) else datetime.fromtimestamp(stated, timezone.utc).date().isoformat()


def scenario(shared: Path, rate: Path) -> dict[str, Any]:
    """The load that SAM billed, with no solar and no battery."""
    tariff: dict[str, Any] = {"urdb": {"file": str(rate)}}
    # Of a list of dated versions, SAM billed the first.
    records = json.loads(rate.read_bytes())
    records = records.get("items") if isinstance(records, dict) else records
    if isinstance(records, list) and len(records) > 1:
        tariff["urdb_version"] = start_date(records[0]["startdate"])
    battery = {"cost_per_kw": 1, "cost_per_kwh": 1, "charge_efficiency": 1, "discharge_efficiency": 1, "minimum_charge": 0}
    return {
        "format": 1,
        "year": 2018,
        "step_minutes": 60,
        "load_kw": {"file": str(shared / "data/profiles/load_phoenix_hospital_kw.csv")},
        "tariff": tariff,
        "battery": {**battery, "power_kw": 0, "energy_kwh": 0},
        "finance": {"years": 1, "discount_rate": 0},
    }


def main() -> None:
    checks = Checks()
    rates = checks.shared / "data/tariffs"
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "scenario.json"
        for expected in json.loads((rates / "expected.json").read_bytes()):
            name = expected["file"]
            path.write_text(json.dumps(scenario(checks.shared, rates / name)), encoding="utf-8")
            if expected.get("outcome") == "refuse":
                done = checks.run("size", path)
                checks.check(f"{name} is refused", done.returncode == 1 and "tariff.urdb" in done.stderr, done.stderr.strip())
                continue
            with checks.case(name):
                bill = checks.json("size", path)["without_battery"]
                for cost in COSTS:
                    checks.close(f"{name} {cost}", bill[cost], expected[cost], relative=1e-4, absolute=0.005)
    checks.finish()


if __name__ == "__main__":
    main()
