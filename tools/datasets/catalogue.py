"""How each folder of the benchmarks' data is made. docs/data.md says what they are."""

import shutil
import zipfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

from studies.errors import StudyError

from datasets import on_time
from datasets.airports import OLDER_ZONES, Airports, read_airportsdata, read_openflights
from datasets.book import Book
from datasets.printed_trips import american_trips, virgin_trips
from datasets.sources import Shelf, Source, text_of
from datasets.united import united_trips, write_united

AMERICAN = Source("DonalChilde/aa_pbs_exporter", "60bb23801891e5c8ef978b9e192bfa8f23d166e9")
UNITED = Source("whughes1994/PairingAnalysis", "40745aec200e4b4546edf53f354c14cb44ec4f78")
VIRGIN = Source("taojy123/CrewPairing", "e8b98abe3c90ae6c8441f7fc7e6554f4f039b5aa")
ON_TIME = Source("TIBCOSoftware/snappydata", "ca811895191f40773680c07eae4c7f1a41b77a4e")
OPENFLIGHTS = Source("jpatokal/openflights", "5a0360255a5a2ff2b9f1e9cb199716da68a8a33f")
AIRPORTSDATA = Source("mborsetti/airportsdata", "671fa36e373faa3068e15bb453dac96a41087e19")
SOURCES = [AMERICAN, UNITED, VIRGIN, ON_TIME, OPENFLIGHTS, AIRPORTSDATA]

RULES = Path(__file__).resolve().parents[2] / "benchmarks" / "rules"
# The bases are this project's choice.
CARRIERS = [
    ("AA", 2006, [4, 5], "DFW ORD MIA LAX LGA STL BOS"),
    ("AS", 2006, [2, 4, 5], "SEA ANC LAX"),
    ("NW", 1995, [1, 2, 3, 4, 5, 6, 7], "DTW MSP MEM ORD SEA BOS LAX"),
    ("WN", 2006, [5], "DAL HOU PHX MDW OAK BWI MCO"),
]
FIRST_YEAR_WITH_CAUSES = 2004
GERAD_INSTANCES = range(1, 8)

Maker = Callable[[Path], None]
"""It fills a folder."""


def openflights(shelf: Shelf) -> Airports:
    return read_openflights(shelf.files(OPENFLIGHTS, "data/airports.dat")[0])


def airportsdata(shelf: Shelf) -> Airports:
    return read_airportsdata(shelf.files(AIRPORTSDATA, "airportsdata/airports.csv")[0])


def copy_rules(folder: Path) -> None:
    for file in (RULES / folder.name).iterdir():
        shutil.copyfile(file, folder / file.name)


def make_american(shelf: Shelf, folder: Path) -> None:
    resources = "tests/aa_pbs_exporter/resources"
    # The text of the largest book is too large for some mirrors. The plans list its trips first.
    books = shelf.files(AMERICAN, f"{resources}/pdf/2022.05/PBS_DFW*.pdf")
    books += shelf.files(AMERICAN, f"{resources}/text/2022_05/PBS_?[!F]?_*.txt")
    trips = (trip for book in books for trip in american_trips(text_of(book)))
    Book("AA", 1, openflights(shelf), trips).write(folder)
    copy_rules(folder)


def make_virgin(shelf: Shelf, folder: Path) -> None:
    trips = virgin_trips(text_of(shelf.files(VIRGIN, "JanuaryAOSPgs0002.rpt")[0]))
    Book("VX", 0.5, openflights(shelf), trips).write(folder)
    copy_rules(folder)


def make_united(shelf: Shelf, folder: Path) -> None:
    books, airports = shelf.files(UNITED, "Pairing Source Docs/January 2026/*.pdf"), airportsdata(shelf)
    write_united(folder, [trip for book in books for trip in united_trips(text_of(book), airports)], airports)
    copy_rules(folder)


def make_month(shelf: Shelf, month: on_time.Month, folder: Path) -> None:
    files = shelf.files(ON_TIME, "tests/common/src/main/resources/1995-2015_ParquetEmptyData/part-*.parquet")
    on_time.write_month(folder, on_time.read_reports(files, month), month, airportsdata(shelf).with_zones(OLDER_ZONES))


def make_gerad(download: Path, folder: Path) -> None:
    """The download nests its folders unevenly."""
    if download.is_dir():
        files = {file.relative_to(download): file.read_bytes for file in download.rglob("*") if file.is_file()}
    elif zipfile.is_zipfile(download):
        archive = zipfile.ZipFile(download)
        files = {Path(name): partial(archive.read, name) for name in archive.namelist() if not name.endswith("/")}
    else:
        raise StudyError(f"{download} is neither a folder nor a zip file")
    own = {path: read for path, read in files.items() if path.parent.name == folder.name and path.name[0] != "."}
    if not own:
        raise StudyError(f"{download} has no folder {folder.name}")
    for path, read in own.items():
        (folder / path.name).write_bytes(read())


def catalogue(shelf: Shelf, gerad: Path | None) -> dict[str, Maker | None]:
    """By folder. Those of GERAD have no maker without its download."""
    makers: dict[str, Maker | None] = {
        "books/aa-2022-05": partial(make_american, shelf),
        "books/ua-2026-01": partial(make_united, shelf),
        "books/vx-2014-01": partial(make_virgin, shelf),
    }
    for carrier, year, numbers, bases in CARRIERS:
        months = (on_time.Month(carrier, year, one, bases.split(), year >= FIRST_YEAR_WITH_CAUSES) for one in numbers)
        makers |= {f"months/{month.name}": partial(make_month, shelf, month) for month in months}
    return makers | {
        f"gerad/instance{number}": partial(make_gerad, gerad) if gerad else None for number in GERAD_INSTANCES
    }
