"""The steps that the default method takes, or spares, for what it is asked and given."""

import csv
import shutil

from harness import DATA, EXAMPLE, CommandTest


class Course(CommandTest):
    def table(self, run, name):
        return list(csv.DictReader((self.scratch / run / name).read_text().splitlines()))

    def pairings(self, run):
        steps = {}
        for row in self.table(run, "pairings.csv"):
            steps.setdefault(row["pairing"], []).append((row["leg"], row["role"]))
        return set(map(tuple, steps.values()))

    def first_dive(self, run):
        return self.table(run, "windows.csv")[0]["integer_cost"]

    def test_loose_gaps_share_one_quick_dive_and_a_tight_one_anneals(self):
        instance = self.generate(2000, 14)
        as_if_dense = self.scratch / "dense.ini"
        as_if_dense.write_text("[QuickDiveTuning]\nleast_legs_per_day = 100\n")
        for gap in [5, 1, 0.2]:
            summary = self.solve(instance, "--gap", gap, "--tuning", as_if_dense, name=f"run-{gap}")
            self.assertEqual(summary["stop_reason"], "gap")
            self.succeed("verify", instance, self.scratch / f"run-{gap}")
        self.assertEqual(len(self.table("run-5", "windows.csv")), 1)
        self.assertEqual(self.first_dive("run-5"), self.first_dive("run-1"))
        self.assertNotEqual(self.first_dive("run-5"), self.first_dive("run-0.2"))
        self.solve(instance, "--gap", 5, name="thin")
        self.assertEqual(self.first_dive("thin"), self.first_dive("run-0.2"))

    def test_under_a_regulation_even_a_loose_gap_anneals(self):
        model = ["--rules", DATA / "airline.ini"]
        self.solve(EXAMPLE, "--gap", 10, name="loose", model=model)
        self.solve(EXAMPLE, "--gap", 0.1, "--time-limit", 60, name="tight", model=model)
        self.assertEqual(self.first_dive("loose"), self.first_dive("tight"))

    def test_a_warm_start_after_a_small_change_keeps_the_plan(self):
        instance = self.generate(2000, 14)
        self.solve(instance, "--gap", 0.5, name="first")
        changed = shutil.copytree(instance, self.scratch / "changed")
        lines = (instance / "flights.csv").read_text().splitlines(keepends=True)
        (changed / "flights.csv").write_text("".join(lines[:1000] + lines[1002:]))
        summary = self.solve(changed, "--gap", 1, "--warm-start", self.scratch / "first", ranks=2)
        self.assertEqual((summary["stop_reason"], summary["uncovered"]), ("gap", 0))
        before, after = (self.pairings(run) for run in ["first", "run"])
        self.solve(changed, "--gap", 1, name="cold")
        self.assertTrue(len(before & self.pairings("cold")) < 0.9 * len(before) < len(before & after))
        self.succeed("verify", changed, self.scratch / "run")
