import csv
import json
import shutil

from harness import EXAMPLE, ROOT, CommandTest, crewpair

QUICK = ["--gap", 2, "--time-limit", 20]


def rows(path):
    with path.open(newline="") as file:
        return list(csv.DictReader(file))


def write(path, table):
    with path.open("w", newline="") as file:
        writer = csv.DictWriter(file, table[0].keys())
        writer.writeheader()
        writer.writerows(table)


def pairings(table):
    steps = {}
    for row in table:
        steps.setdefault((row["pairing"], row["base"]), []).append((row["leg"], row["role"]))
    return {(base, *legs) for (_, base), legs in steps.items()}


class Replanning(CommandTest):
    def plan(self, name="run"):
        return rows(self.scratch / name / "pairings.csv")

    def test_the_example_rule_files_give_plans_that_keep_them(self):
        self.solve(EXAMPLE, *QUICK, name="standard")
        for rules in sorted((ROOT / "examples" / "rules").glob("*.ini")):
            summary = self.solve(EXAMPLE, "--gap", 5, "--time-limit", 20, ranks=2, model=["--rules", rules])
            self.assertLessEqual(summary["lower_bound"], summary["cost"])
            standard = crewpair("check", EXAMPLE, self.scratch / "standard" / "pairings.csv", "--rules", rules)
            self.assertEqual(standard.returncode, 1, rules)

    def test_a_warm_start_under_cheaper_rules_proves_its_own_bound(self):
        first = self.solve(EXAMPLE, "--gap", 1, name="first")
        (self.scratch / "cheap.ini").write_text("[rules]\nmax_duties = 3\n[costs]\npay_per_hour = 100\n")
        model = ["--rules", self.scratch / "cheap.ini"]
        log = self.succeed(
            "solve", EXAMPLE, "--out", self.scratch / "run", "--gap", 1, "--warm-start", self.scratch / "first", *model
        )
        self.assertIn("the warm start has prices for 300 legs", log)
        self.assertLess(self.confirm(EXAMPLE, self.scratch / "run", *model)["cost"], first["lower_bound"])
        self.succeed("verify", EXAMPLE, self.scratch / "run", *model)

    def test_a_warm_start_needs_a_run_of_auto_but_may_be_of_another_airline(self):
        self.solve(EXAMPLE, "--gap", 5, "--warm-start", ROOT / "tests" / "data" / "snapshot-v1-auto.h5")
        for source, cause in [("snapshot-v1-dca.h5", "has no prices to start from"), ("missing", "missing")]:
            result = crewpair(
                "solve", EXAMPLE, "--out", self.scratch / "no", "--warm-start", ROOT / "tests" / "data" / source
            )
            self.assertEqual(result.returncode, 2)
            self.assertIn(cause, result.stderr)

    def test_locked_pairings_stay_and_count_in_the_bound(self):
        (self.scratch / "short.ini").write_text("[rules]\nmax_duty_legs = 2\n")
        self.solve(EXAMPLE, "--gap", 10, name="dear", model=["--rules", self.scratch / "short.ini"])
        locked = [row for row in self.plan("dear") if int(row["pairing"]) % 4 == 0]
        write(self.scratch / "locked.csv", locked)
        free = self.solve(EXAMPLE, *QUICK, name="free")
        summary = self.solve(EXAMPLE, *QUICK, "--lock", self.scratch / "locked.csv", ranks=2)
        self.assertLessEqual(pairings(locked), pairings(self.plan()))
        self.assertGreater(summary["lower_bound"], free["cost"])
        self.assertLessEqual(summary["lower_bound"], summary["cost"])

    def test_a_price_on_changes_keeps_more_of_the_published_plan(self):
        self.solve(EXAMPLE, *QUICK, name="published")
        changed = shutil.copytree(EXAMPLE, self.scratch / "changed")
        write(changed / "flights.csv", [row for i, row in enumerate(rows(EXAMPLE / "flights.csv")) if i % 100 != 50])
        published = pairings(self.plan("published"))
        repair = ["--initial", self.scratch / "published" / "pairings.csv", *QUICK]
        self.solve(changed, *repair, name="free")
        summary = self.solve(changed, *repair, "--change-price", 500, ranks=2)
        kept = len(published & pairings(self.plan()))
        self.assertEqual(summary["repair"]["kept_pairings"], kept)
        self.assertEqual(summary["repair"]["change_cost"], 500 * (summary["pairings"] - kept))
        self.assertGreater(kept, 0.75 * len(published))
        self.assertGreater(kept, len(published & pairings(self.plan("free"))))

    def test_two_periods_join_through_carry_out_and_carry_in(self):
        days = sorted({row["departure"][:10] for row in rows(EXAMPLE / "flights.csv")})
        self.solve(EXAMPLE, *QUICK, name="first", model=["--to", days[2], "--carry-out"])
        first = self.plan("first")
        self.assertTrue(any(row["departure"][:10] > days[2] and row["role"] == "operate" for row in first))
        carry_in = ["--from", days[3], "--carry-in", self.scratch / "first" / "pairings.csv"]
        second = self.solve(EXAMPLE, *QUICK, name="second", model=carry_in)
        write(
            self.scratch / "all.csv", first + [{**row, "pairing": "b" + row["pairing"]} for row in self.plan("second")]
        )
        whole = json.loads(self.succeed("check", EXAMPLE, self.scratch / "all.csv", "--json"))
        self.assertEqual(whole["uncovered_legs"], second["uncovered_legs"])

    def test_an_exported_plan_costs_the_same(self):
        summary = self.solve(EXAMPLE, *QUICK)
        self.succeed("export", self.scratch / "run" / "pairings.csv", "--out", self.scratch / "plan.in")
        self.assertTrue((self.scratch / "plan.in").read_text().startswith("Solution = {"))
        verdict = json.loads(self.succeed("check", EXAMPLE, self.scratch / "plan.in", "--json"))
        self.assertEqual(verdict["cost"], summary["cost"])

    def test_compare_gives_the_changes(self):
        (self.scratch / "dear.ini").write_text("[costs]\nhotel = 400\n")
        first = self.solve(EXAMPLE, *QUICK, name="first")
        second = self.solve(EXAMPLE, *QUICK, name="second", model=["--rules", self.scratch / "dear.ini"])
        runs = [self.scratch / "first", self.scratch / "second"]
        comparison = json.loads(self.succeed("compare", *runs, "--json"))
        self.assertAlmostEqual(comparison["figures"]["cost"]["change"], second["cost"] - first["cost"])
        self.assertEqual(
            comparison["common_pairings"], len(pairings(self.plan("first")) & pairings(self.plan("second")))
        )
        self.assertIn(f"{second['cost'] - first['cost']:+.2f}", self.succeed("compare", *runs))
