"""Prints src/input/profiles/typical_days.rs from the DOE reference buildings for Phoenix.

Usage: python3 typical_days.py BUILDINGS_FOLDER
"""

import sys
from pathlib import Path
from statistics import mean, median

TYPES = {
    "HOSPITAL": ["Hospital"],
    "CLINIC": ["Outpatient"],
    "SCHOOL": ["PrimarySchool", "SecondarySchool"],
    "OFFICE": ["SmallOffice", "MediumOffice", "LargeOffice"],
    "STORE": ["RetailStore", "StripMall", "Supermarket"],
    "HOTEL": ["SmallHotel", "LargeHotel"],
    "HOUSING": ["MidriseApartment"],
    "WAREHOUSE": ["Warehouse"],
}
# The other files' year starts on a Sunday.
STARTING_ON_MONDAY = {"Outpatient", "RetailStore", "StripMall"}
# Days and weekdays count from 0, which is a Monday.
DAY_KINDS = [(0, 1, 2, 3, 4), (5,), (6,)]
DAYLIGHT_SAVING = range(70, 308)
COOL_DAYS = [*range(59), *range(334, 365)]
# June and September are hot, and schools are open in both.
HOT_DAYS = [*range(151, 181), *range(243, 273)]
HEADER = """//! Typical days, worked out by scripts/profiles/typical_days.py from the US Department of Energy's commercial
//! reference buildings for Phoenix, as published with NREL's REopt.jl (Apache-2.0).

/// Each hour's load by the clock, as a percentage of the year's mean, on a weekday, a Saturday and a Sunday.
pub struct TypicalDays {
    pub cool: [[u16; 24]; 3],
    pub hot: [[u16; 24]; 3],
}"""


def typical_day(folder: Path, building: str, days: list[int], weekdays: tuple[int, ...]) -> list[float]:
    """Each hour's median, which leaves out public holidays."""
    shares = [float(line) for line in (folder / f"crb8760_norm_Phoenix_{building}.dat").read_text().split()]
    first_weekday = 0 if building in STARTING_ON_MONDAY else 6
    midnights = [24 * day - (day in DAYLIGHT_SAVING) for day in days if (first_weekday + day) % 7 in weekdays]
    return [100 * len(shares) * median(shares[midnight + hour] for midnight in midnights) for hour in range(24)]


def main(folder: Path) -> None:
    print(HEADER)
    for name, buildings in TYPES.items():
        print(f"\n#[rustfmt::skip]\npub const {name}: TypicalDays = TypicalDays {{")
        for season, days in (("cool", COOL_DAYS), ("hot", HOT_DAYS)):
            print(f"    {season}: [")
            for weekdays in DAY_KINDS:
                hours = zip(*(typical_day(folder, building, days, weekdays) for building in buildings), strict=True)
                print("        [" + ",".join(f"{mean(hour):3.0f}" for hour in hours) + "],")
            print("    ],")
        print("};")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
