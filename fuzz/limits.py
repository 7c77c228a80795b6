"""Feeds `meterside` files at and beyond the documented limits, under caps on memory and processor time.

Usage: python3 fuzz/limits.py METERSIDE_BINARY, with a release build, on Linux.
"""

from __future__ import annotations

import os
import resource
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Callable
from datetime import datetime, timedelta
from pathlib import Path

from seed import workbook

MEMORY_MB = 1024
PROCESSOR_SECONDS = 30


def minutes(count: int) -> bytes:
    """A meter file with a row for each minute."""
    start = datetime.fromisoformat("2020-01-01")
    return b"time,kW\n" + "".join(f"{start + timedelta(minutes=step)},{step % 97}.5\n" for step in range(count)).encode()


def green_button(count: int) -> bytes:
    """A feed of five-minute readings."""
    reading = "<IntervalReading><timePeriod><duration>300</duration><start>%d</start></timePeriod><value>7</value></IntervalReading>"
    readings = "".join(reading % (1_500_000_000 + 300 * step) for step in range(count))
    return f"<feed><entry><ReadingType><uom>72</uom></ReadingType></entry><entry>{readings}</entry></feed>".encode()


def sheet(rows: str) -> bytes:
    """A compressed workbook."""
    return workbook(rows, zipfile.ZIP_DEFLATED)


def entities() -> bytes:
    """Entities that would expand to a thousand million letters."""
    nested = "".join(f'<!ENTITY e{level} "{f"&e{level - 1};" * 10}">' for level in range(1, 10))
    return f'<!DOCTYPE feed [<!ENTITY e0 "7">{nested}]>'.encode() + green_button(30).replace(b">7<", b">&e9;<")


# Each case is the command, what its output must say, and how to make the file.
CASES: dict[str, tuple[str, str, Callable[[], bytes]]] = {
    "200,000 rows": ("read", "200,000, every 1", lambda: minutes(200_000)),
    "2,000,000 rows": ("read", "1,999,999, every 1", lambda: minutes(1_999_999)),
    "95 MB of Green Button": ("read", "760,000, every 5", lambda: green_button(760_000)),
    "19 million cells": ("read", "Which column", lambda: (b"1," * 1_899 + b"1\n") * 8_760),
    "over 100 MB": ("read", "100 MB", lambda: b"1" * 100_000_001),
    "too many rows": ("read", "2,000,000 rows", lambda: b"1\n" * 49_000_000),
    "too many columns": ("read", "2,000 columns", lambda: (b"1," * 19_000_000 + b"\n") * 2),
    "too many cells": ("read", "20,000,000 cells", lambda: (b"," * 1_998 + b"1,1\n") * 45_000),
    "one quoted cell": ("read", "only 10 rows", lambda: b"a,1\n" * 9 + b'"' + b"a,\n" * 30_000_000),
    "one long line": ("read", "limit", lambda: b"\x80" * 99_000_000),
    "deep XML": ("read", "32 levels", lambda: b"<a>" * 30_000_000),
    "many XML entries": ("read", "limit", lambda: b"<f>" + b"<entry><MeterReading/></entry>" * 3_000_000),
    "XML entities": ("read", '"&e9;" is not a number', entities),
    "deep JSON": ("read", "limit", lambda: b"[" * 900_000),
    "wide JSON": ("read", "4,000,000 JSON", lambda: b"[" + b'{"a":0},' * 12_000_000 + b"0]"),
    "JSON just inside": ("read", "minutes apart", lambda: b"[" + b'{"a":0},' * 660_000 + b'{"a":0}]'),
    "xlsx that unpacks too far": ("read", "unpacked", lambda: sheet(" " * 151_000_000)),
    "sparse xlsx": ("read", "20,000,000 cells", lambda: sheet("".join(f'<row><c r="BXW{row}"><v>1</v></c></row>' for row in range(1, 1_000_000)))),
    "deep scenario": ("size", "limit", lambda: b'{"format":1,"tariff":{"urdb":' + b"[" * 500_000 + b"]" * 500_000 + b"}}"),
    "long scenario list": ("size", "limit", lambda: b'{"format":1,"load_kw":[' + b"0," * 49_000_000 + b'"x"]}'),
    "long tariff record": ("size", "limit", lambda: b'{"format":1,"tariff":{"urdb":[' + b"[0]," * 24_000_000 + b"0]}}"),
}


def cap() -> None:
    """Runs in the child before it starts."""
    resource.setrlimit(resource.RLIMIT_AS, (MEMORY_MB << 20, MEMORY_MB << 20))
    resource.setrlimit(resource.RLIMIT_CPU, (PROCESSOR_SECONDS, PROCESSOR_SECONDS))


def holds(binary: str, name: str, path: Path) -> bool:
    """Whether the command ends by itself, saying what it should."""
    command, expected, make = CASES[name]
    path.write_bytes(make())
    before = os.times()
    done = subprocess.run([binary, command, path], capture_output=True, encoding="utf-8", preexec_fn=cap, check=False)
    seconds = sum(os.times()[2:4]) - sum(before[2:4])
    said = done.stdout + done.stderr
    is_fine = done.returncode in (0, 1) and expected in said
    print("ok  " if is_fine else "FAIL", f"{name}: {seconds:.1f} s", "" if is_fine else f"{done.returncode} {said[:200]}", flush=True)
    return is_fine


def main() -> None:
    """Runs every case."""
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as folder:
        results = [holds(sys.argv[1], name, Path(folder) / "input") for name in CASES]
    sys.exit(0 if all(results) else 1)


if __name__ == "__main__":
    main()
