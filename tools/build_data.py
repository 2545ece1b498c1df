#!/usr/bin/env python3
"""Builds the benchmarks' data from its public sources, and checks each file against its recorded checksum.

Run it again and it skips the folders that are right. It replaces none.
"""

import argparse
import hashlib
import shutil
import sys
import tempfile
from pathlib import Path

from datasets.catalogue import RULES, SOURCES, Maker, catalogue
from datasets.sources import Shelf
from studies.errors import StudyError, run_tool

CHECKSUMS = RULES.parent / "checksums.sha256"


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, metavar="DATA", help="the folder to fill")
    parser.add_argument("--only", nargs="+", metavar="PART", help="such as books, or months/aa-2006-05")
    parser.add_argument("--gerad", type=Path, metavar="DOWNLOAD", help="the GERAD months, as a zip file or a folder")
    parser.add_argument("--clones", type=Path, help="a folder with clones of the sources; nothing is then fetched")
    parser.add_argument("--origin", default="https://github.com/", help="where to fetch (default: %(default)s)")
    parser.add_argument("--list", action="store_true", help="print the sources and their commits, and do no more")
    return parser.parse_args()


def wrong_files(folder: Path, part: str) -> list[str]:
    recorded = (line.split(maxsplit=1) for line in CHECKSUMS.read_text().splitlines())
    own = {folder / Path(path).name: checksum for checksum, path in recorded if path.startswith(f"{part}/")}
    return [
        file.name for file in own if not file.exists() or hashlib.sha256(file.read_bytes()).hexdigest() != own[file]
    ]


def build(data: Path, part: str, make: Maker | None) -> str:
    """Returns what became of it. A folder appears only if it is whole and right."""
    folder, aside = data / part, data / ".unchecked" / part
    if folder.exists():
        if wrong := wrong_files(folder, part):
            raise StudyError(f"it is there, but {', '.join(wrong)} is not as recorded; move it away to build it again")
        return "is there"
    if make is None:
        return "left out, as it needs --gerad"
    shutil.rmtree(aside, ignore_errors=True)
    aside.mkdir(parents=True)
    make(aside)
    if wrong := wrong_files(aside, part):
        raise StudyError(f"{', '.join(wrong)} is not as recorded; what was made is in {aside}")
    folder.parent.mkdir(exist_ok=True)
    aside.rename(folder)
    return "built"


def main() -> None:
    arguments = parse_arguments()
    if arguments.list:
        print("\n".join(f"{arguments.origin}{source.repository} {source.commit}" for source in SOURCES))
        return
    data, failures = arguments.data.resolve(), 0
    with tempfile.TemporaryDirectory() as scratch:
        shelf = Shelf(
            arguments.clones or data / ".sources", None if arguments.clones else arguments.origin, Path(scratch)
        )
        makers = catalogue(shelf, arguments.gerad)
        asked = {wish: [part for part in makers if Path(part).is_relative_to(wish)] for wish in arguments.only or ["."]}
        if unknown := [wish for wish, parts in asked.items() if not parts]:
            raise StudyError(f"there is no part '{unknown[0]}'; there are {', '.join(makers)}")
        for part in dict.fromkeys(part for parts in asked.values() for part in parts):
            try:
                print(f"{part}: {build(data, part, makers[part])}", flush=True)
            except StudyError as error:
                print(f"{part}: {error}", file=sys.stderr)
                failures += 1
    if failures:
        sys.exit(f"{failures} parts are missing or wrong")
    shutil.rmtree(data / ".unchecked", ignore_errors=True)


if __name__ == "__main__":
    run_tool(main)
