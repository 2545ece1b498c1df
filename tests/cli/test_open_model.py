"""The model goes out to other solvers, and the clusters of others come in."""

import csv
import json
import re
import shutil
import unittest
from collections import defaultdict
from itertools import pairwise

from harness import EXAMPLE, ROOT, CommandTest, crewpair, run
from test_reference import REFERENCE
from two_day_trips import write_trips

CENT = 0.01
# From listing every pairing.
LP_OF_GERAD_2 = 398545.49


def rows_of(text):
    return list(csv.DictReader(text.splitlines()))


class MpsModel:
    """Read without CoinUtils."""

    def __init__(self, text):
        self.senses, self.limits, self.fixed = {}, defaultdict(float), []
        self.columns = defaultdict(dict)
        section = ""
        for line in text.splitlines():
            words = line.split()
            if not line.startswith(" "):
                section = words[0]
            elif section == "ROWS":
                self.senses[words[1]] = words[0]
            elif section in ["COLUMNS", "RHS"] and "'MARKER'" not in words:
                entries = {row: float(value) for row, value in zip(words[1::2], words[2::2], strict=True)}
                (self.limits if section == "RHS" else self.columns[words[0]]).update(entries)
            elif section == "BOUNDS" and words[0] == "FX":
                self.fixed.append(words[2])

    def cost_of_plan(self):
        """With the slacks that its pairings leave to be paid for."""
        sums = defaultdict(float)
        for name in [*self.fixed, *(name for name in self.columns if name.startswith("plan_"))]:
            for row, entry in self.columns[name].items():
                sums[row] += entry
        cost = sums["cost"]
        for row, sense in self.senses.items():
            over = sums[row] - self.limits[row]
            if sense == "E" and over != 0:
                assert over == -1, row
                cost += self.columns[f"uncovered_{row}"].get("cost", 0)
            elif sense == "L" and over > 1e-9:
                cost += over * self.columns[f"excess_{row}"]["cost"]
        return cost


class Export(CommandTest):
    def export(self, kind, *options, name="run"):
        return self.succeed("export", self.scratch / name, "--format", kind, *options)

    def lp_value(self, text):
        if not shutil.which("clp"):
            self.skipTest("there is no clp")
        (self.scratch / "master.mps").write_text(text)
        said = run(["clp", self.scratch / "master.mps", "-dualsimplex"]).stdout
        self.assertNotRegex(said, "errors|Bad image")
        return float(re.search(r"Optimal objective (\S+)", said)[1])

    def test_the_plan_solves_the_model_at_its_cost_under_all_kinds_of_limits(self):
        tight = shutil.copytree(EXAMPLE, self.scratch / "tight")
        bases = [row["base"] for row in rows_of((EXAMPLE / "bases.csv").read_text())]
        limits = f"{bases[0]},100,\n" + "".join(f"{base},,5000\n" for base in bases[1:])
        (tight / "bases.csv").write_text(f"base,credit_limit_hours,credit_minimum_hours\n{limits}")
        (tight / "rules.ini").write_text("[costs]\nbase_penalty_steps = 3\n")
        cases = [(EXAMPLE, ["--rules", ROOT / "examples" / "rules" / f"{name}.ini"]) for name in ["contract", "house"]]
        for instance, model in [(tight, []), *cases]:
            with self.subTest(model):
                summary = self.solve(instance, "--gap", 3, model=model)
                text = self.export("mps")
                self.assertAlmostEqual(MpsModel(text).cost_of_plan(), summary["cost"], delta=CENT)
                self.assertTrue(summary["lower_bound"] - CENT <= self.lp_value(text) <= summary["cost"] + CENT)

    def test_locked_pairings_and_any_method_and_odd_names(self):
        instance, plan = write_trips(self.scratch)
        for file in [instance / "flights.csv", plan]:
            file.write_text(file.read_text().replace("back-1", "back 2").replace("back-2", "back*2"))
        plan.write_text("\n".join(plan.read_text().splitlines()[:1] + plan.read_text().splitlines()[-2:]))
        summary = self.solve(instance, "--lock", plan, "--method", "rolling")
        model = MpsModel(self.export("mps"))
        self.assertEqual(set(model.senses), {"cost", "_out-1", "_out-2", "back_2", "back_2_2"})
        self.assertAlmostEqual(model.cost_of_plan(), summary["cost"], delta=CENT)

    def test_the_table_has_the_plan_and_the_checker_agrees_with_its_costs(self):
        summary = self.solve(EXAMPLE, "--gap", 1)
        columns = rows_of(self.export("columns"))
        planned = [column for column in columns if column["in_plan"] == "1"]
        self.assertAlmostEqual(sum(float(column["cost"]) for column in planned), summary["pairing_cost"], delta=CENT)
        self.assertEqual({column["column"] for column in columns} - set(MpsModel(self.export("mps")).columns), set())
        for column in columns[:: len(columns) // 5]:
            steps = zip(column["legs"].split("|"), column["roles"], strict=True)
            rows = [f"1,{column['base']},{leg},{'operate' if role == 'O' else 'deadhead'}" for leg, role in steps]
            (self.scratch / "one.csv").write_text("\n".join(["pairing,base,leg,role", *rows]))
            verdict = json.loads(self.succeed("check", EXAMPLE, self.scratch / "one.csv", "--json"))
            self.assertAlmostEqual(verdict["pairing_cost"], float(column["cost"]), delta=CENT)

    def test_inputs_that_have_moved_are_named_and_changed_ones_refused(self):
        month = shutil.copytree(EXAMPLE, self.scratch / "month")
        self.solve(month, "--gap", 5)
        before = self.export("columns")
        (month / "rules.ini").write_text("[costs]\nhotel = 1\n")
        refused = crewpair("export", self.scratch / "run", "--format", "mps", "--out", self.scratch / "master.mps")
        self.assertEqual(refused.returncode, 2)
        self.assertIn("with --instance", refused.stderr)
        self.assertFalse((self.scratch / "master.mps").exists())
        self.assertEqual(self.export("columns", "--instance", EXAMPLE), before)

    @unittest.skipUnless((REFERENCE / "data").exists(), "CREWPAIR_REFERENCE does not name the GERAD months")
    def test_clp_finds_a_value_between_the_exact_one_and_the_plan_of_gerad_2(self):
        instance = REFERENCE / "data" / "gerad" / "instance2"
        summary = self.solve(instance, "--gap", 0.5)
        text = self.export("mps")
        self.assertTrue(LP_OF_GERAD_2 - CENT <= self.lp_value(text) <= summary["cost"])
        self.assertAlmostEqual(MpsModel(text).cost_of_plan(), summary["cost"], delta=CENT)
        root = self.solve(instance, "--root-only", "--gap", 0)
        self.assertAlmostEqual(root["lower_bound"], LP_OF_GERAD_2, delta=0.1)

    def test_a_run_stops_at_the_root_and_can_go_on(self):
        root = self.solve(EXAMPLE, "--root-only", "--gap", 0.05, ranks=2)
        self.assertEqual(root["stop_reason"], "converged")
        self.assertNotIn("dive", root["seconds_by_phase"])
        self.assertIn("the proof holds", self.succeed("verify", EXAMPLE, self.scratch / "run"))
        # No LP value lies above that of some of the columns.
        self.assertLess(self.lp_value(self.export("mps")) / root["lower_bound"], 1.001)
        self.assertAlmostEqual(root["lp_estimate"] / root["lower_bound"], 1, delta=0.0006)
        whole = self.solve(EXAMPLE, "--resume", "--gap", 1)
        self.assertEqual(whole["stop_reason"], "gap")
        self.assertGreaterEqual(whole["lower_bound"], root["lower_bound"])
        refused = crewpair("solve", EXAMPLE, "--out", self.scratch / "other", "--root-only", "--method", "dca")
        self.assertIn("--root-only has no effect", refused.stderr)


class Clusters(CommandTest):
    def setUp(self):
        super().setUp()
        self.table = self.scratch / "clusters.csv"

    def root_clusters(self, instance, *options):
        self.solve(instance, "--method", "dca", *options, name="clustered")
        return int(rows_of((self.scratch / "clustered" / "windows.csv").read_text())[-1]["aggregated_rows"])

    def test_a_table_and_a_plan_of_broken_chains_shape_the_partition(self):
        month = self.generate(120, 3)
        self.solve(month, "--gap", 1)
        steps = rows_of((self.scratch / "run" / "pairings.csv").read_text())
        links = [(a["leg"], b["leg"]) for a, b in pairwise(steps) if a["pairing"] == b["pairing"]]
        self.table.write_text("leg;next leg\n")
        without = self.root_clusters(month, "--clusters", self.table, "--no-crash")
        self.table.write_text("leg;next leg\n" + "".join(f"{leg};{following}\n" for leg, following in links))
        self.assertLess(self.root_clusters(month, "--clusters", self.table, "--no-crash"), without)
        self.assertEqual(self.solve(month, "--clusters", self.table, "--gap", 1)["stop_reason"], "gap")

        broken = self.scratch / "broken.csv"
        rows = (f"{step['pairing']},NOWHERE,{step['leg']},{step['role']}\n" for step in steps)
        broken.write_text("pairing,base,leg,role\n" + "".join(rows))
        self.assertLess(self.root_clusters(month, "--clusters", "plan", "--initial", broken, "--no-crash"), without)

    def test_a_plan_and_the_simple_rules_give_clusters_too(self):
        month = self.generate(120, 3)
        self.solve(month, "--gap", 1)
        self.table.write_text("leg,next_leg\n")
        without = self.root_clusters(month, "--clusters", self.table, "--no-crash")
        for clusters in [self.scratch / "run" / "pairings.csv", "same-aircraft"]:
            self.assertLess(self.root_clusters(month, "--clusters", clusters, "--no-crash"), without, clusters)
        model = ["--model", ROOT / "tests" / "data" / "model-v2.h5"]
        for rule in [["first-departure"], ["random"], ["last-month", *model]]:
            self.assertEqual(self.solve(month, "--method", "dca", "--clusters", *rule)["uncovered"], 0)

    def test_the_table_of_predict_is_taken(self):
        self.solve(EXAMPLE, "--gap", 3)
        model = self.scratch / "model.h5"
        self.succeed("train", "--month", EXAMPLE, self.scratch / "run", "--out", model, "--epochs", 1)
        self.succeed("predict", EXAMPLE, "--model", model, "--out", self.table)
        summary = self.solve(EXAMPLE, "--method", "dca", "--clusters", self.table, ranks=2)
        self.assertEqual(summary["uncovered"], 0)
        self.assertIn(str(self.table), summary["input_checksums"])

    def test_a_fault_gets_its_line_and_cause(self):
        instance, _ = write_trips(self.scratch)
        faults = {
            "back-1,\nback-9,back-2": "3: the schedule has no leg 'back-9'",
            "back-1,back-9": "2: the schedule has no leg 'back-9'",
            "back-1,back-2\nback-2,back-3\nback-3,back-1": "4: this closes a cycle",
            "back-2,back-2": "2: this closes a cycle",
            "back-1,back-2\nback-1,back-3": "3: 'back-1' has another next leg in line 2",
        }
        solve = ["solve", instance, "--method", "dca", "--clusters", self.table, "--out", self.scratch / "run"]
        for rows, cause in faults.items():
            self.table.write_text(f"leg,next_leg\n{rows}\n")
            result = crewpair(*solve)
            self.assertEqual(result.returncode, 2, rows)
            self.assertIn(f"{self.table}:{cause}", result.stderr)
        self.table.write_text("leg,successor\nback-1,back-2\n")
        self.assertIn(f"{self.table}:1: the header needs the columns 'leg' and 'next_leg'", crewpair(*solve).stderr)
        self.table.write_text("leg,next_leg\nback-1,back-2\n")
        result = crewpair(*solve)
        self.assertEqual(result.returncode, 0)
        self.assertIn(f"{self.table}:2: no crew could reach this next leg", result.stderr)
