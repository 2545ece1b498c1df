import csv
import json
import shutil
import subprocess
import time

from harness import EXAMPLE, CommandTest, command, crewpair


class Solve(CommandTest):
    def test_stops_at_the_gap_and_writes_every_file(self):
        summary = self.solve(EXAMPLE, "--gap", 2)
        self.assertEqual(summary["stop_reason"], "gap")
        self.assertAlmostEqual(
            summary["gap_percent"], 100 * (summary["cost"] - summary["lower_bound"]) / summary["cost"], places=4
        )
        self.assertLessEqual(summary["gap_percent"], 2)
        self.assertEqual(summary["uncovered"], 0)
        files = sorted(path.name for path in (self.scratch / "run").iterdir())
        tables = ["batches.csv", "leg_prices.csv", "pairings.csv", "progress.csv", "timeline.csv", "windows.csv"]
        self.assertEqual(
            files,
            sorted(
                [".lock", "details.json", "proof.json", "snapshot.h5", "snapshot.previous.h5", "summary.json", *tables]
            ),
        )

    def test_ends_by_itself_without_flags(self):
        summary = self.solve(self.generate(60, 3))
        self.assertIn(summary["stop_reason"], ["gap", "converged"])
        self.assertIsNotNone(summary["lower_bound"])

    def test_any_time_limit_leaves_a_legal_plan(self):
        instance = self.generate(6000, 30)
        for method in ["auto", "dca", "baseline", "rolling"]:
            for limit in [0, 2]:
                with self.subTest(method=method, limit=limit):
                    summary = self.solve(instance, "--method", method, "--time-limit", limit, "--gap", 0, ranks=2)
                    self.assertFalse(summary["reproducible"])
                    if limit == 0:
                        self.assertEqual(summary["stop_reason"], "time_limit")

    def test_a_kill_leaves_a_whole_legal_plan(self):
        instance, out = self.generate(3000, 20), self.scratch / "run"
        with subprocess.Popen(command("solve", instance, "--out", out), stdout=subprocess.DEVNULL) as process:
            while process.poll() is None and not (out / "summary.json").exists():
                time.sleep(0.01)
            process.kill()
        self.assertEqual(json.loads((out / "summary.json").read_text())["stop_reason"], "running")
        self.assertGreater(json.loads(self.succeed("check", instance, out / "pairings.csv", "--json"))["pairings"], 0)

    def test_a_leg_that_cannot_be_covered_is_listed(self):
        instance = shutil.copytree(EXAMPLE, self.scratch / "instance")
        with (instance / "flights.csv").open("a") as flights:
            flights.write("LOST,X,Y,2027-03-02T10:00Z,2027-03-02T11:00Z,\n")
        summary = self.solve(instance, "--gap", 3)
        self.assertEqual(summary["uncovered_legs"], ["LOST"])
        self.assertEqual(summary["stop_reason"], "gap")

    def test_rolling_methods_write_their_windows_and_claim_no_bound(self):
        for method in [["rolling"], ["baseline"], ["dca"], ["dca", "--clusters", "plan"]]:
            with self.subTest(method=method):
                summary = self.solve(EXAMPLE, "--method", *method, "--window", 4, "--overlap", 1)
                self.assertIsNone(summary["lower_bound"])
                self.assertEqual(summary["uncovered"], 0)
                with (self.scratch / "run" / "windows.csv").open() as file:
                    windows = list(csv.DictReader(file))
                self.assertEqual([row["window"] for row in windows[-2:]], ["1", "2"])
                last = windows[-1]
                self.assertLessEqual(float(last["best_lp"]), float(last["root_lp"]))
                self.assertEqual(int(last["aggregated_rows"]) < int(last["rows"]), method != ["rolling"])

    def test_dca_solves_windows_that_share_no_leg_and_then_their_seams(self):
        summary = self.solve(self.generate(900, 12), "--method", "dca", "--window", 4.5, "--gap", 50)
        self.assertEqual((summary["lower_bound"], summary["uncovered"]), (None, 0))
        with (self.scratch / "run" / "windows.csv").open() as file:
            first_plan, *windows = csv.DictReader(file)
        self.assertEqual([row["window"] for row in windows], list("12345"))
        self.assertEqual(sum(int(row["rows"]) for row in windows[:3]), 900)
        for before, seam, after in zip(windows[:2], windows[3:], windows[1:3], strict=True):
            self.assertTrue(before["begin"] < seam["begin"] < after["begin"] < seam["end"])
        self.assertTrue(all(0 < int(row["aggregated_rows"]) < int(row["rows"]) for row in windows))
        self.assertLess(summary["cost"], float(first_plan["integer_cost"]))

    def test_starts_from_the_legal_part_of_an_initial_plan(self):
        cost = self.solve(EXAMPLE, "--gap", 3, name="first")["cost"]
        plan = self.scratch / "first" / "pairings.csv"
        with plan.open("a") as file:
            file.write("extra,HUB1,NO-SUCH-LEG,operate\n")
        self.assertEqual(self.solve(EXAMPLE, "--initial", plan, "--time-limit", 0)["cost"], cost)
        partial = self.scratch / "partial.csv"
        partial.write_text("".join(plan.read_text().splitlines(keepends=True)[:100]))
        self.assertEqual(
            self.solve(EXAMPLE, "--method", "dca", "--clusters", "plan", "--initial", partial)["uncovered"], 0
        )

    def test_check_names_a_violation_and_exits_with_1(self):
        self.solve(EXAMPLE, "--gap", 5)
        rules = self.scratch / "rules.ini"
        rules.write_text("[rules]\nmax_duty_legs = 2\n")
        result = crewpair("check", EXAMPLE, self.scratch / "run" / "pairings.csv", "--rules", rules)
        self.assertEqual(result.returncode, 1)
        self.assertRegex(result.stdout, r"pairing \d+: max_duty_legs: limit 2, actual [345], at leg CP")

    def test_the_example_is_what_generate_makes(self):
        made = self.generate(300, 7)
        for name in ["flights.csv", "bases.csv"]:
            self.assertEqual((made / name).read_text(), (EXAMPLE / name).read_text())
        self.assertEqual(crewpair("generate", "--out", made).returncode, 2)
