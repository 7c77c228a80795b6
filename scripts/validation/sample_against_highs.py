"""Holds scenarios to HiGHS: `sample_against_highs.py METERSIDE_BINARY SHARED_FOLDER SCENARIO...`."""

from __future__ import annotations

import json
import sys
from pathlib import Path

from harness import Checks


def main() -> None:
    cases = [Path(name) for name in sys.argv[3:]]
    del sys.argv[3:]
    checks = Checks()
    sys.path.insert(0, str(checks.shared / "reference"))
    sys.dont_write_bytecode = True
    import reference

    for case in cases:
        ours = checks.run("size", case, "--json")
        try:
            highs = reference.value(case)
        except SystemExit:
            checks.check(f"{case.stem} has no solution, and is refused", ours.returncode == 1, ours.stderr.strip())
            continue
        if ours.returncode != 0:
            checks.check(f"{case.stem} has a solution", False, ours.stderr.strip())
            continue
        answer, cost = json.loads(ours.stdout), highs["without_battery"]["total_cost"]
        # The reference rounds to cents, and solves to about a ten-millionth of the costs.
        noise = 0.01 + 1e-7 * cost
        checks.close(f"{case.stem} cost without a battery", answer["without_battery"]["total_cost"], cost, absolute=noise)
        checks.close(f"{case.stem} NPV", answer["npv"], highs["npv"], relative=1e-4, absolute=10 * noise)
    checks.finish()


if __name__ == "__main__":
    main()
