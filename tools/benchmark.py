#!/usr/bin/env python3
"""Runs the study files of the benchmarks, and prints their tables.

DATA is the folder that build_data.py has made. Each suite gets a study's folder under --work.
"""

import argparse
import sys
from contextlib import redirect_stdout
from dataclasses import replace
from pathlib import Path

from studies import conduct, suites
from studies.command_line import as_variable
from studies.design import Study
from studies.errors import run_tool
from studies.expansion import Setting, list_steps
from studies.report import Report
from studies.steps import Solve, Training
from studies.study_file import read_study
from studies.tables import Row, as_markdown

FILES = conduct.ROOT / "benchmarks" / "studies"
# The files are written for so many.
USUAL_CORES = 2
SHARED_FILES = {"books": "airlines"}
TABLES = {"scaling": "scaling", "windows": "by-window"}
# Installed, the manual is apart from the tools.
COOKBOOKS = [conduct.ROOT / "docs" / "cookbook.md", conduct.ROOT.parent / "doc" / "crewpair" / "docs" / "cookbook.md"]


def parse_arguments() -> argparse.Namespace:
    names = sorted([*(file.stem for file in FILES.glob("*.study")), *SHARED_FILES])
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, metavar="DATA")
    parser.add_argument("--suite", nargs="+", choices=names, default=["gerad"])
    parser.add_argument("--only", nargs="+", metavar="INSTANCE", help="of the suite's instances")
    parser.add_argument("--ranks", type=int, default=USUAL_CORES)
    parser.add_argument("--program", default=conduct.default_program())
    parser.add_argument("--work", type=Path, default=Path("run-benchmarks"), help="where run folders are kept")
    parser.add_argument("--referee", type=Path, help="a second checker that must agree on every plan")
    parser.add_argument("--contract-referee", type=Path, help="the same for the plans of the airlines' books")
    parser.add_argument(
        "--release", type=Path, help="the program of an earlier release, for the suites release and dca"
    )
    arguments = parser.parse_args()
    if not arguments.data.is_dir():
        parser.error(f"{arguments.data} is no folder")
    if arguments.ranks < 1:
        parser.error("--ranks must be 1 or more")
    if {"release", "dca"} & set(arguments.suite) and not arguments.release:
        parser.error("the suites release and dca need --release")
    return arguments


def for_cores(study: Study, cores: int) -> Study:
    def scaled(counts: tuple[int, ...]) -> tuple[int, ...]:
        return tuple(cores if count == USUAL_CORES else count for count in counts)

    variants = [replace(one, ranks=scaled(one.ranks), threads=scaled(one.threads)) for one in study.variants]
    return replace(study, variants=variants, models=[replace(model, threads=cores) for model in study.models])


def run_suite(suite: str, arguments: argparse.Namespace) -> list[Row]:
    name = SHARED_FILES.get(suite, suite)
    study, out = for_cores(read_study(FILES / f"{name}.study"), arguments.ranks), arguments.work.resolve() / name
    if suite == "rules":
        cookbook = next((file for file in COOKBOOKS if file.exists()), COOKBOOKS[0])
        suites.write_further_rules(out / "inputs", arguments.data / "books" / "aa-2022-05", cookbook)
    given = {"DATA": arguments.data, "RELEASE": arguments.release or "", "INPUTS": out / "inputs"}
    variables = {key: as_variable(value) for key, value in given.items()}
    steps = list_steps(study, Setting(out, conduct.find_program(arguments.program), variables, only=arguments.only))
    with redirect_stdout(sys.stderr):
        conduct.conduct_here(steps, out, study.layout, ["mpirun"])
    runs = [step for step in steps if isinstance(step, Solve)]
    for run in runs:
        suites.confirm(run, study, {"standard": arguments.referee, "contract": arguments.contract_referee})
    if suite == "books":
        return [row for run in runs for row in suites.beside_published_plan(run)]
    if suite == "accuracy":
        return [suites.accuracy_row(step) for step in steps if isinstance(step, Training)]
    report = Report([run.folder for run in runs], study.layout)
    report.write(out)
    return report.tables[TABLES.get(suite, "results")]


def main() -> None:
    arguments = parse_arguments()
    for suite in arguments.suite:
        print(as_markdown(run_suite(suite, arguments)), flush=True)


if __name__ == "__main__":
    run_tool(main)
