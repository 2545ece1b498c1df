#!/usr/bin/env python3
"""Runs benchmark suites and prints their tables for docs/benchmarks.md.

DATA holds gerad/instance1 to gerad/instance7 and, for some suites, months/NAME or books/NAME.
"""

import argparse
from collections.abc import Callable
from pathlib import Path

import airline_suites
import predictor_suites
import release_suites
import rule_suites
import solver_suites
from cells import Table
from runs import Solver

SUITES: dict[str, Callable[[Solver, Path], Table]] = {
    "airlines": airline_suites.proofs_table,
    "long": airline_suites.long_runs_table,
    "books": airline_suites.comparison_table,
    "rules": rule_suites.rules_table,
    "gerad": solver_suites.gerad_table,
    "crews": solver_suites.crews_table,
    "methods": solver_suites.methods_table,
    "ablation": solver_suites.ablation_table,
    "release": release_suites.release_table,
    "months": solver_suites.months_table,
    "breakdown": solver_suites.breakdown_table,
    "scaling": solver_suites.scaling_table,
    "race": release_suites.race_table,
    "growth": solver_suites.growth_table,
    "repair": solver_suites.repair_table,
    "warm": solver_suites.warm_start_table,
    "accuracy": predictor_suites.accuracy_table,
    "clusters": predictor_suites.clusters_table,
    "windows": predictor_suites.windows_table,
    "advice": predictor_suites.advice_table,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, metavar="DATA")
    parser.add_argument("--suite", nargs="+", choices=SUITES, default=["gerad"])
    parser.add_argument("--ranks", type=int, default=2)
    parser.add_argument("--program", type=Path, default=Path(__file__).resolve().parents[1] / "build" / "crewpair")
    parser.add_argument("--work", type=Path, default=Path("run-benchmarks"), help="where run folders are kept")
    parser.add_argument("--referee", type=Path, help="a second checker that must agree on every plan")
    parser.add_argument("--contract-referee", type=Path, help="the same for the plans of the airlines' books")
    parser.add_argument("--release", type=Path, help="the program of an earlier release, for the suite of that name")
    arguments = parser.parse_args()
    if not arguments.program.is_file():
        parser.error(f"{arguments.program} does not exist; build it first")
    release = arguments.release.resolve() if arguments.release else None
    referees = (arguments.referee, arguments.contract_referee)
    solver = Solver(arguments.program.resolve(), arguments.work.resolve(), arguments.ranks, *referees, release)
    for suite in arguments.suite:
        for index, row in enumerate(SUITES[suite](solver, arguments.data.resolve())):
            print(f"| {' | '.join(row)} |", flush=True)
            if index == 0:
                print(f"| --- |{' ---: |' * (len(row) - 1)}", flush=True)
        print()


if __name__ == "__main__":
    main()
