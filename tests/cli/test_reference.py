"""Against public data and a second checker, neither of which is part of the project; see docs/development.md."""

import csv
import json
import os
import re
import subprocess
import sys
import unittest
from collections import Counter
from datetime import datetime
from pathlib import Path

from harness import CommandTest, crewpair

REFERENCE = Path(os.environ.get("CREWPAIR_REFERENCE", "none"))


def instant(text):
    return datetime.fromisoformat(text.replace("Z", "+00:00"))


def referee(instance, plan):
    command = [sys.executable, REFERENCE / "referee.py", instance, plan]
    return json.loads(subprocess.run(command, capture_output=True, check=False).stdout)


def contract_referee(book, plan, *model):
    command = [sys.executable, "-B", REFERENCE / "contract_referee.py", book, plan, *model]
    return json.loads(subprocess.run(command, capture_output=True, check=False).stdout)


@unittest.skipUnless(
    (REFERENCE / "contract_referee.py").exists(), "CREWPAIR_REFERENCE does not name the airlines' plans"
)
class AirlinePlans(CommandTest):
    def compare(self, book, fleet, rules):
        plan, model = book / f"airline-plan-{fleet}.csv", ["--fleet", fleet, "--rules", rules]
        theirs = contract_referee(book, plan, *model)
        ours = json.loads(crewpair("check", book, plan, "--json", *model).stdout)
        for key in theirs.keys() - {"violations"}:
            self.assertEqual(ours[key], theirs[key], key)
        self.assertEqual(
            {f"pairing {fault['pairing']}" for fault in ours["violations"]},
            {fault.split(": ")[0] for fault in theirs["violations"]},
        )

    def test_check_finds_the_referees_costs_and_illegal_pairings(self):
        books = REFERENCE / "data" / "books"
        plans = [("aa-2022-05", fleet) for fleet in ["320", "737", "777", "787"]] + [("vx-2014-01", "320")]
        for name, fleet in plans:
            for rules in [books / name / f"{fleet}.ini", books / "aa-2022-05" / "law.ini"]:
                with self.subTest(book=name, fleet=fleet, rules=rules.name):
                    self.compare(books / name, fleet, rules)


@unittest.skipUnless((REFERENCE / "referee.py").exists(), "CREWPAIR_REFERENCE does not name the reference folder")
class Reference(CommandTest):
    def test_check_finds_the_referees_faults_and_costs_in_the_published_plans(self):
        faulty = []
        for number in range(1, 8):
            instance = REFERENCE / "data" / "gerad" / f"instance{number}"
            theirs = referee(instance, instance / "initialSolution.in")
            result = crewpair("check", instance, instance / "initialSolution.in", "--json")
            ours = json.loads(result.stdout)
            for key in ["cost", "pairing_cost", "base_cost", "legs", "pairings", "deadheads", "uncovered"]:
                self.assertEqual(ours[key], theirs[key], (number, key))
            self.assertEqual(
                {f"pairing {fault['pairing']}: {fault['rule']}" for fault in ours["violations"]},
                {re.sub("unknown leg .*", "unknown_leg", fault) for fault in theirs["violations"]},
            )
            if result.returncode == 1:
                faulty.append(number)
        self.assertEqual(faulty, [3, 4, 6, 7])

    def test_the_tiny_instance_is_proven_optimal(self):
        instance = REFERENCE / "data" / "tiny" / "standard"
        exact = json.loads((instance / "exact.json").read_text())
        for seed in [1, 2, 3]:
            summary = self.solve(instance, "--gap", 0, "--seed", seed)
            self.assertEqual(summary["cost"], exact["optimum"])
            self.assertEqual(summary["gap_percent"], 0)

    def test_the_small_cases_get_their_optimum_and_its_proof(self):
        cases = REFERENCE / "cases" / "solving"

        def carry_in(name):
            return ["--from", "2027-03-02", "--carry-in", cases / name / "before.csv"]

        for name, flags, optimum in [
            ("base-minimum-false-bound", [], 15155),
            ("calendar-days-spring", [], 40000),
            ("carry-in-duty-twice", ["--crew-availability", *carry_in("carry-in-duty-twice")], 732),
            ("carry-in-minimum", carry_in("carry-in-minimum"), 735),
            ("rest-per-duty-rounding", [], 1669.5),
            ("weak-bound-daily-crews", ["--crew-availability"], 2963146.15),
        ]:
            with self.subTest(name):
                summary = self.solve(cases / name, "--gap", 0, model=flags)
                self.assertEqual((summary["cost"], summary["lower_bound"]), (optimum, optimum))
                self.succeed("verify", cases / name, self.scratch / "run", *flags)

    def test_the_referee_accepts_each_methods_plan_at_the_same_cost(self):
        instance = REFERENCE / "data" / "gerad" / "instance1"
        for method in ["auto", "dca", "rolling"]:
            summary = self.solve(instance, "--method", method, "--gap", 1.5, ranks=2)
            theirs = referee(instance, self.scratch / "run" / "pairings.csv")
            self.assertEqual((theirs["violations"], theirs["cost"]), ([], summary["cost"]))

    def test_the_raw_bts_sample_gives_the_instants_of_its_month_in_any_host_zone(self):
        def legs(folder):
            with (folder / "flights.csv").open(newline="") as file:
                return Counter(
                    (instant(row["departure"]), instant(row["arrival"]), row["origin"], row["destination"])
                    for row in csv.DictReader(file)
                )

        bts = REFERENCE / "data" / "inputs" / "bts"
        source = [
            bts / "AS_2006-04.csv.gz",
            "--airports",
            bts / "airports.csv",
            "--bases",
            "SEA",
            "--clock-change",
            "later",
        ]
        result = crewpair("convert", *source, "--out", self.scratch / "as", environment={"TZ": "Asia/Kathmandu"})
        self.assertEqual(result.returncode, 0, result.stderr)
        ours, theirs = legs(self.scratch / "as"), legs(REFERENCE / "data" / "months" / "as-2006-04")
        self.assertEqual(list(theirs - ours), [])
        # The month leaves out the legs at its edges that no chain joins to a base.
        begin, end = instant("2006-04-02T12:00Z"), instant("2006-04-30T12:00Z")
        self.assertEqual([leg for leg in ours - theirs if begin < leg[0] < end], [])
