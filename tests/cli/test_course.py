"""The steps that the default method takes, or spares, for what it is asked and given."""

import csv
import json
import shutil

from harness import DATA, CommandTest


class Course(CommandTest):
    def table(self, run, name):
        return list(csv.DictReader((self.scratch / run / name).read_text().splitlines()))

    def steps_of_first_dive(self, run):
        return int(self.table(run, "windows.csv")[0]["nodes"])

    def test_a_loose_gap_is_proven_after_one_quick_dive(self):
        instance = self.generate(2000, 14)
        loose = self.solve(instance, "--gap", 3, name="loose")
        self.solve(instance, "--gap", 0.4, name="tight")
        self.assertEqual((loose["stop_reason"], len(self.table("loose", "windows.csv"))), ("gap", 1))
        self.assertLess(2 * self.steps_of_first_dive("loose"), self.steps_of_first_dive("tight"))
        self.succeed("verify", instance, self.scratch / "loose")

    def test_under_a_regulation_even_a_loose_gap_anneals(self):
        instance, model = self.generate(1000, 10), ["--rules", DATA / "airline.ini"]
        self.solve(instance, "--gap", 10, name="loose", model=model)
        self.solve(instance, "--gap", 2, name="tight", model=model)
        self.assertEqual(*(self.table(run, "windows.csv")[0]["integer_cost"] for run in ["loose", "tight"]))

    def test_a_warm_start_after_a_small_change_needs_no_dive(self):
        instance = self.generate(2000, 14)
        self.solve(instance, "--gap", 0.5, name="first")
        changed = shutil.copytree(instance, self.scratch / "changed")
        lines = (instance / "flights.csv").read_text().splitlines(keepends=True)
        (changed / "flights.csv").write_text("".join(lines[:1000] + lines[1002:]))
        summary = self.solve(changed, "--gap", 0.8, "--warm-start", self.scratch / "first", ranks=2)
        self.assertEqual(summary["stop_reason"], "gap")
        self.assertNotIn("dive", summary["seconds_by_phase"])
        self.assertIn("dive", json.loads((self.scratch / "first" / "summary.json").read_text())["seconds_by_phase"])
        self.succeed("verify", changed, self.scratch / "run")
