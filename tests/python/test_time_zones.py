"""Local times in every zone, against Python's own reader of zone files."""

import csv
import datetime
import multiprocessing
import os
import shutil
import subprocess
import zoneinfo
from concurrent.futures import ProcessPoolExecutor
from importlib import resources
from pathlib import Path

import crewpair
import pytest

SYSTEM = Path("/usr/share/zoneinfo")
UTC = datetime.timezone.utc
# Slim files leave Norfolk to its rule from 2019, Ojinaga from 2022 and Nuuk from 2023. Fat ones end in 2037.
YEARS = [2019, 2022, 2023, 2024, 2027, 2038]
HOUR = datetime.timedelta(hours=1)
WEEK = datetime.timedelta(weeks=1)
WEEKS_IN_YEAR = 53


def zones_in(folder):
    zones = {}
    for file in sorted(folder.rglob("*")):
        name = str(file.relative_to(folder))
        if name[0].isupper() and file.is_file() and file.read_bytes().startswith(b"TZif"):
            with file.open("rb") as stream:
                zones[name] = zoneinfo.ZoneInfo.from_file(stream)
    return zones


def telling_instants(zone, year):
    """Two in each year, and those just clear of each change of the clocks, where no local time occurs twice."""

    def offset(instant):
        return instant.astimezone(zone).utcoffset()

    start = datetime.datetime(year, 1, 1, tzinfo=UTC)
    instants = [start + WEEK, start + WEEKS_IN_YEAR // 2 * WEEK]
    for week in range(WEEKS_IN_YEAR):
        before = start + week * WEEK
        if offset(before) == offset(before + WEEK):
            continue
        while offset(before) == offset(before + HOUR):
            before += HOUR
        jump = abs(offset(before + HOUR) - offset(before))
        instants += [before - jump, before + HOUR + jump]
    return instants


def misread_zones(folder, true_folder, plan_file):
    """It runs in a process of its own, as the library lists the zones once."""
    os.environ["TZDIR"] = str(folder)
    zones = zones_in(true_folder)
    airports = [{"airport": name, "time_zone": name} for name in zones]
    misread = set()
    for year in YEARS:
        truth = [(name, instant) for name, zone in zones.items() for instant in telling_instants(zone, year)]
        flights = [
            {
                "id": number,
                "origin": name,
                "destination": "UTC",
                "departure": instant.astimezone(zones[name]).replace(tzinfo=None),
                "duration": 60,
            }
            for number, (name, instant) in enumerate(truth)
        ]
        problem = crewpair.Problem(flights=flights, airports=airports, bases=["UTC"], times="local")
        problem.write_plan([("UTC", [(str(flight["id"]), True) for flight in flights])], plan_file)
        rows = csv.DictReader(plan_file.read_text().splitlines())
        for (name, instant), row in zip(truth, rows, strict=True):
            if row["departure"] != f"{instant:%Y-%m-%dT%H:%MZ}":
                misread.add(name)
    return len(zones), misread


@pytest.fixture(params=["system", "wheel", "slim"])
def folders(request, tmp_path):
    """The one that the library reads, and the one that zoneinfo does."""
    if request.param == "wheel":
        wheel = Path(str(resources.files(pytest.importorskip("tzdata")) / "zoneinfo"))
        return wheel, wheel
    if not (SYSTEM / "tzdata.zi").is_file():
        pytest.skip("the system has no zones")
    if request.param == "system":
        return SYSTEM, SYSTEM
    zic = shutil.which("zic") or shutil.which("zic", path="/usr/sbin") or pytest.skip("there is no zic")
    subprocess.run([zic, "-b", "slim", "-d", tmp_path / "slim", SYSTEM / "tzdata.zi"], check=True)
    # An older zic writes a slim Ojinaga that contradicts itself, and that misleads zoneinfo.
    return tmp_path / "slim", SYSTEM


def test_every_zone_agrees_with_zoneinfo(folders, tmp_path):
    with ProcessPoolExecutor(1, mp_context=multiprocessing.get_context("spawn")) as pool:
        count, misread = pool.submit(misread_zones, *folders, tmp_path / "plan.csv").result()
    assert count > 400
    assert misread == set()
