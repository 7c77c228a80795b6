"""Prints the benchmark table: `table.py METERSIDE_BINARY FOLDER HIGHS_SECONDS`."""

from __future__ import annotations

import json
import statistics
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

HERE = Path(__file__).parent
AGAINST_HIGHS = ["paper-2gen-mid-2020", "tariff-sce", "core-15-minute", "commit-0-to-3"]
ALONE = ["commit-1-to-3", "commit-off-grid"]
FLEETS = ["fleet-beside-grid", "fleet-off-grid", "fleet-starts", "fleet-upkeep"]
FIVE_MINUTES = "paper-2gen-mid-2020 at 5 minutes"
EXAMPLES = ["hospital", "school", "village", "arctic"]
HARD_EXAMPLES = ["village", "arctic"]
CHOICE_OF_GENERATORS = "The hospital with 0 to 3 online"
NATIVE_RUNS = 9
RECOMMENDATION_RUNS = 3
# A process inherits its parent's peak memory, so a small one starts it. Linux counts in kB and macOS in bytes.
MEASURE = """import os, sys
_, status, usage = os.wait4(os.posix_spawnp(sys.argv[1], sys.argv[1:], os.environ), 0)
print(usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3), file=sys.stderr)
sys.exit(status != 0)"""


@dataclass
class Run:
    solver: str
    seconds: float
    memory_mb: float
    npv: float
    timed_out: bool = False
    npv_bound: float | None = None


def measured(*command: str | Path) -> tuple[Any, float]:
    """The JSON that a command prints, and its peak memory in MB."""
    done = subprocess.run([sys.executable, "-S", "-c", MEASURE, *command], capture_output=True, text=True, check=False)
    if done.returncode != 0:
        sys.exit(done.stderr)
    return json.loads(done.stdout), float(done.stderr.split()[-1])


def self_contained(case: Path) -> Any:
    """The scenario with its files inside it, as the page needs."""
    scenario = json.loads(case.read_text())

    def series(source: Any) -> list[float]:
        return [float(line) for line in (case.parent / source["file"]).read_text().split()]

    scenario["load_kw"] = series(scenario["load_kw"])
    for source in {"solar", "wind"} & scenario.keys():
        scenario[source]["output_per_kw"] = series(scenario[source]["output_per_kw"])
    if urdb := scenario.get("tariff", {}).get("urdb"):
        scenario["tariff"]["urdb"] = json.loads((case.parent / urdb["file"]).read_text())
    return scenario


def example(binary: str, name: str) -> Any:
    return json.loads(subprocess.check_output([binary, "example", name], text=True))


def at_five_minutes(hourly: Any) -> Any:
    """Straight lines between the hours, so that no two steps are alike."""

    def finer(values: list[float]) -> list[float]:
        return [now + (then - now) * part / 12 for now, then in zip(values, values[1:] + values[:1]) for part in range(12)]

    solar = {**hourly["solar"], "output_per_kw": finer(hourly["solar"]["output_per_kw"])}
    return {**hourly, "step_minutes": 5, "load_kw": finer(hourly["load_kw"]), "solar": solar}


def native(binary: str, scenario: Path) -> Run:
    runs = [measured(binary, "size", scenario, "--json") for _ in range(NATIVE_RUNS)]
    seconds = statistics.median(answer["solve_seconds"] for answer, _ in runs)
    answer, memory_mb = runs[0][0], max(memory_mb for _, memory_mb in runs)
    return Run("Meterside, native", seconds, memory_mb, answer["npv"], npv_bound=answer["npv_upper_bound"])


def show_recommendations(binary: str, cases: dict[str, Path]) -> None:
    print("\n| Recommendation, native | Time | Peak memory, MB | Likely NPV |\n|---|--:|--:|--:|")
    for name, scenario in cases.items():
        runs = [measured(binary, "recommend", scenario, "--json") for _ in range(RECOMMENDATION_RUNS)]
        seconds = statistics.median(advice["solve_seconds"] for advice, _ in runs)
        print(f"| {name} | {seconds:.2f} s | {max(mb for _, mb in runs):,.0f} | {runs[0][0]['npv']:,.0f} |", flush=True)


def recommendation_cases(binary: str, folder: Path, files: dict[str, Path], scratch: Path) -> dict[str, Path]:
    """The examples, two of the cases above, and a real meter as the backtest has it."""
    sys.dont_write_bytecode = True
    sys.path.insert(0, str(folder / "reference"))
    import backtest

    texts = {f"The {name} example": json.dumps(example(binary, name)) for name in EXAMPLES}
    meter = backtest.scenario(folder / "data/meters", "music", 2018, 107, "time of use")
    texts["A 15-minute meter with solar and stacked demand charges"] = json.dumps(meter)
    cases = {name: scratch / f"{name}.json" for name in texts}
    for name, file in cases.items():
        file.write_text(texts[name])
    return cases | {name: files[name] for name in ("core-15-minute", FIVE_MINUTES)}


def highs(folder: Path, case: Path, limit_seconds: float, model: Path) -> list[Run]:
    result, memory_mb = measured(sys.executable, HERE / "highs_native.py", folder, case, str(limit_seconds), model)
    wasm, _ = measured("node", HERE / "highs.js", model, str(limit_seconds))
    finance = json.loads(case.read_text())["finance"]
    annuity = sum((1 + finance["discount_rate"]) ** -year for year in range(1, finance["years"] + 1))
    is_optimal = wasm["status"] == "Optimal"
    # A linear programme that runs out of time has no feasible answer to value.
    has_answer = wasm["objective"] is not None and (is_optimal or case.stem.startswith("commit-"))
    wasm_npv = result["npv"] + annuity * (result["objective"] - wasm["objective"]) if has_answer else float("nan")
    return [
        Run("HiGHS, highspy", result["highs_seconds"], memory_mb, result["npv"], result["highs_seconds"] >= limit_seconds),
        Run("HiGHS, WebAssembly", wasm["seconds"], wasm["memory_mb"], wasm_npv, not is_optimal),
    ]


def show(name: str, runs: list[Run], paper_seconds: float) -> None:
    for run in runs:
        time = f"{run.seconds * 1000:,.1f} ms" if run.seconds < 1 else f"{run.seconds:,.1f} s"
        ratio, npv = run.seconds / runs[0].seconds, f"{run.npv:,.2f}" if run.npv == run.npv else "none"
        stopped = ", stopped" if run.timed_out else ""
        own = ["", ""] if run.npv_bound is None else [f"{run.seconds / paper_seconds:,.1f}", f"{run.npv_bound:,.0f}"]
        cells = [name, run.solver, time + stopped, f"{ratio:,.1f}", own[0], f"{run.memory_mb:,.0f}", npv, own[1]]
        print(f"| {' | '.join(cells)} |", flush=True)
        name = ""


def main() -> None:
    binary, folder, limit_seconds = sys.argv[1], Path(sys.argv[2]), float(sys.argv[3])
    cases = {name: folder / "reference" / "cases" / f"{name}.json" for name in AGAINST_HIGHS + ALONE}
    cases |= {name: folder / "reference" / "sites" / "cases" / f"{name}.json" for name in FLEETS}
    scenarios = {name: self_contained(case) for name, case in cases.items()}
    scenarios[FIVE_MINUTES] = at_five_minutes(scenarios[AGAINST_HIGHS[0]])
    scenarios |= {f"The {name} example": example(binary, name) for name in HARD_EXAMPLES}
    scenarios[CHOICE_OF_GENERATORS] = example(binary, "hospital")
    scenarios[CHOICE_OF_GENERATORS]["generators"]["online_when_islanded"] = {"min": 0, "max": 3}
    with tempfile.TemporaryDirectory() as scratch:
        files = {name: Path(scratch) / f"{name}.json" for name in scenarios}
        for name, file in files.items():
            file.write_text(json.dumps(scenarios[name]))
        in_browser, _ = measured("node", HERE / "page.js", *files.values())
        print("| Case | Solver | Time | Against native | Against the paper's case | Peak memory, MB | NPV | Bound |")
        print("|---|---|--:|--:|--:|--:|--:|--:|")
        paper_seconds = None
        for (name, file), worker in zip(files.items(), in_browser["scenarios"]):
            runs = [native(binary, file), Run("Meterside, Chromium", worker["solve_seconds"], worker["memory_mb"], worker["npv"])]
            if name in AGAINST_HIGHS:
                runs += highs(folder, cases[name], limit_seconds, Path(scratch) / "model.lp")
            paper_seconds = paper_seconds or runs[0].seconds
            show(name, runs, paper_seconds)
        again, _ = measured("node", HERE / "page.js", "--memory", files[FIVE_MINUTES])
        print("\nA worker's memory at 5 minutes:", ", ".join(f"{run['mb']:.0f} MB after {run['solves']} solves" for run in again["memory"]))
        show_recommendations(binary, recommendation_cases(binary, folder, files, Path(scratch)))


if __name__ == "__main__":
    main()
