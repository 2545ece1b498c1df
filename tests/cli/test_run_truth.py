"""Single cases of commands in a row, each with its right value."""

import json
import shutil

from harness import DATA, EXAMPLE, CommandTest, crewpair
from run_agreement import read_pairings

TWO_TRIPS = """id,origin,destination,departure,arrival
UA100-0301,H,X,2027-03-01T08:00Z,2027-03-01T10:00Z
UA101-0301,X,H,2027-03-01T11:00Z,2027-03-01T13:00Z
UA700-0302,H,X,2027-03-02T08:00Z,2027-03-02T10:00Z
UA701-0302,X,H,2027-03-02T11:00Z,2027-03-02T13:00Z
"""
PUBLISHED = """pairing,base,leg,role
A,H,UA100-0301,operate
A,H,UA101-0301,operate
7,H,UA700-0302,operate
7,H,UA701-0302,operate
"""
LONG_TRIP = """id,origin,destination,departure,arrival
A,H,X,2027-03-01T18:00Z,2027-03-01T20:00Z
D,H,Z,2027-03-02T06:00Z,2027-03-02T07:00Z
B,X,Y,2027-03-02T08:00Z,2027-03-02T10:00Z
C,Y,W,2027-03-02T11:00Z,2027-03-02T13:00Z
F,W,H,2027-03-03T08:00Z,2027-03-03T10:00Z
E,Z,H,2027-03-03T12:00Z,2027-03-03T13:00Z
"""


class SmallCase(CommandTest):
    def write(self, name, text):
        (self.scratch / name).write_text(text)
        return self.scratch / name

    def airline(self, flights):
        self.write("bases.csv", "base\nH\n")
        return self.write("flights.csv", flights).parent


class Names(SmallCase):
    def test_each_crew_reads_its_own_flights(self):
        plan = self.write("plan.csv", PUBLISHED)
        book = self.succeed("export", plan, "--instance", self.airline(TWO_TRIPS), "--format", "book")
        self.assertRegex(book, r"(?s)TRIP 1 .*\(A\).*UA100-0301.*TRIP 2 .*\(7\).*UA700-0302")

    def test_a_repair_keeps_names_and_gives_none_to_another_pairing(self):
        instance = self.airline(TWO_TRIPS.replace("UA701", "UA703"))
        self.solve(instance, "--initial", self.write("plan.csv", PUBLISHED), "--change-price", 500)
        pairings = read_pairings(self.scratch / "run" / "pairings.csv")
        self.assertEqual(
            {name: rows[-1]["leg"] for name, rows in pairings.items()}, {"A": "UA101-0301", "8": "UA703-0302"}
        )


class WhatAPlanLeavesOpen(SmallCase):
    def test_a_deadhead_on_a_leg_that_nobody_operates_is_named(self):
        instance = self.airline(TWO_TRIPS)
        plan = self.write("plan.csv", PUBLISHED.replace("UA101-0301,operate", "UA101-0301,deadhead"))
        self.assertIn("pairing A deadheads on UA101-0301, which nobody operates", self.succeed("check", instance, plan))
        log = self.succeed(
            "solve",
            instance,
            "--lock",
            plan,
            "--out",
            self.scratch / "run",
            "--rules",
            self.write("cheap.ini", "[costs]\nuncovered = 1"),
        )
        self.assertIn("pairing A deadheads on UA101-0301", log)
        self.succeed("report", self.scratch / "run")
        self.assertIn(
            '"deadheads_on_uncovered_legs":[{"leg":"UA101-0301","pairing":"A"}]',
            (self.scratch / "run" / "report.html").read_text(),
        )

    def test_changes_of_aircraft_are_unknown_without_tails(self):
        summary = self.solve(self.airline(TWO_TRIPS))
        self.assertEqual((summary["connections_with_tails"], summary["connections_without_tails"]), (0, 2))
        changes = self.solve(EXAMPLE, "--gap", 5, name="tails")["aircraft_changes"]
        both = json.loads(self.succeed("compare", self.scratch / "run", self.scratch / "tails", "--json"))
        self.assertEqual(both["figures"]["aircraft_changes"], {"first": None, "second": changes, "change": None})

    def test_window_methods_keep_their_plan_under_a_hard_rule_on_it(self):
        instance = self.generate(90, 5)
        for hours in range(1, 6):
            rule = f"[rule cap]\neach = plan\nrequire = sum(duration over legs where deadhead) <= {hours} h"
            model = ["--rules", self.write("cap.ini", rule)]
            best = self.solve(instance, "--gap", 5, model=model)["uncovered"]
            for method in ["dca", "rolling", "baseline"]:
                self.assertLessEqual(self.solve(instance, "--method", method, model=model)["uncovered"], best + 6)


class CarriedCrews(SmallCase):
    def carry_in(self, old, new, *period):
        self.solve(self.airline(LONG_TRIP), name="first", model=["--to", "2027-03-01", "--carry-out"])
        instance = self.airline(LONG_TRIP.replace(old, new))
        flags = ["--from", "2027-03-02", *period, "--carry-in", self.scratch / "first"]
        return crewpair("solve", instance, "--out", self.scratch / "second", "--overwrite", *flags)

    def test_an_unchanged_schedule_gets_no_warning(self):
        result = self.carry_in("", "")
        self.assertEqual((result.returncode, result.stderr), (0, ""))

    def test_a_leg_that_the_crew_cannot_reach_is_refused(self):
        for old, new in [("T08:00Z,2027-03-02T10:00Z", "T12:00Z,2027-03-02T14:00Z"), ("B,X,Y", "G,X,Y")]:
            result = self.carry_in(old, new)
            self.assertEqual(result.returncode, 2)
            self.assertRegex(result.stderr, "pairing '1' .*'B'.* the leg 'C' has no crew")

    def test_other_changes_get_a_warning(self):
        for old, new, warning in [
            ("2027-03-02T10:00Z", "2027-03-02T10:20Z", "the leg 'B', which has moved"),
            ("2027-03-02T10:00Z", "2027-03-02T10:50Z", "10 minutes to connect to the leg 'C'"),
            ("B,X,Y", "B,X,Z", "lands at Z, but its next leg 'C' leaves from Y"),
            ("F,W,H", "G,W,H", "the leg 'F', which the schedule lacks"),
        ]:
            result = self.carry_in(old, new)
            self.assertEqual(result.returncode, 0)
            self.assertIn(warning, result.stderr)

    def test_a_pairing_that_outlasts_the_period_gets_a_warning(self):
        self.assertIn("operates the leg 'F' after this period", self.carry_in("", "", "--to", "2027-03-02").stderr)


class Bounds(SmallCase):
    def test_a_bound_is_shown_only_under_its_own_rules(self):
        instance = self.airline(TWO_TRIPS)
        # The plan and its cost are the same.
        self.solve(instance, name="strict", model=["--rules", self.write("strict.ini", "[rules]\nmax_duties = 1")])
        bound = self.solve(instance, name="loose")["lower_bound"]
        runs = [self.scratch / "strict", self.scratch / "loose"]
        both = json.loads(self.succeed("compare", *runs, "--instance", instance, "--json"))
        self.assertEqual(both["figures"]["lower_bound"], {"first": None, "second": bound, "change": None})

    def test_verify_holds_the_plan_and_the_summary_against_the_proof(self):
        summary = self.solve(EXAMPLE, "--gap", 2)
        run = self.scratch / "run"
        self.assertIn("cost, bound and gap are true", self.succeed("verify", EXAMPLE, run, "--threads", 2))
        for key, name in [("cost", "cost"), ("lower_bound", "bound"), ("gap_percent", "gap")]:
            (run / "summary.json").write_text(json.dumps({**summary, key: summary[key] + 0.02}))
            result = crewpair("verify", EXAMPLE, run)
            self.assertEqual(result.returncode, 1)
            self.assertIn(f"its summary has the {name}", result.stdout)
        rows = (run / "pairings.csv").read_text().splitlines(keepends=True)
        (run / "pairings.csv").write_text("".join(rows[:-1]))
        self.assertIn("its plan is illegal", crewpair("verify", EXAMPLE, run).stdout)

    def test_a_false_bound_in_a_snapshot_of_format_version_2_is_withdrawn(self):
        for name, optimum in [("allowed", 732.5), ("barred", 40_000)]:
            run = shutil.copytree(DATA / "clock-change" / name, self.scratch / name)
            summary = self.solve(
                DATA / "clock-change", "--resume", "--gap", 0, name=name, model=["--rules", run / "rules.ini"]
            )
            self.assertEqual((summary["resumes"], summary["cost"], summary["lower_bound"]), (1, optimum, optimum))
            bounds = [row.split(",")[3] for row in (run / "progress.csv").read_text().splitlines()[1:]]
            self.assertLessEqual(max(float(bound) for bound in bounds if bound), optimum)
