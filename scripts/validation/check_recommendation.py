"""Buys on one year of each real meter, lives through the next, and holds the promise to the outcome.

The trials are those of reference/backtest.py. Money is a share of the first year's NPV with perfect foresight.
"""

from __future__ import annotations

import sys

from harness import Checks

MOST_LOSING = 0.10
LEAST_EARNED = 0.33
MOST_MISPROMISED = 0.05
LEAST_IN_RANGE = 0.65
MOST_RANGE_WIDTH = 0.5
LEAST_KEPT = 0.63


def main() -> None:
    checks = Checks()
    sys.dont_write_bytecode = True
    sys.path.insert(0, str(checks.shared / "reference"))
    from backtest import backtest

    # The backtest would otherwise fall back on `size` in silence.
    checks.check("the command can recommend", checks.run("recommend", "--help").returncode == 0)
    mean = backtest(str(checks.binary), checks.shared / "data/meters")
    promised, earned = mean["promised"], mean["earned"]
    checks.check("few lose money", mean["loses"] <= MOST_LOSING, f"{mean['loses']:.0%}")
    checks.check("the advice earns", earned >= LEAST_EARNED, f"{earned:.3f}")
    checks.check("the promise is kept", abs(promised - earned) <= MOST_MISPROMISED, f"{promised:.3f} against {earned:.3f}")
    checks.check("most fall in the range", mean["in_range"] >= LEAST_IN_RANGE, f"{mean['in_range']:.0%}")
    checks.check("the range is narrow", mean["range_width"] < MOST_RANGE_WIDTH, f"{mean['range_width']:.3f}")
    checks.check("the controller keeps enough", mean["controller_keeps"] >= LEAST_KEPT, f"{mean['controller_keeps']:.1%}")
    checks.finish()


if __name__ == "__main__":
    main()
