"""The pairing book, and other commands on a plan that no run made."""

import json
import unittest

from harness import EXAMPLE, CommandTest, crewpair
from two_day_trips import write_trips

try:
    import openpyxl
except ImportError:
    openpyxl = None


class Book(CommandTest):
    def test_like_pairings_are_merged_and_times_are_local(self):
        instance, plan = write_trips(self.scratch)
        book = self.succeed("export", plan, "--instance", instance, "--format", "book")
        first, second = [" ".join(trip.split()) for trip in book.split("\nTRIP")[1:]]
        self.assertEqual(
            first,
            "1 base JFK 2 days paid 9:38 by trip_rig block 4:00 away 38:30 2027-03-01 (T1) 2027-03-02 (T2) "
            "day 1 report JFK 07:00 day 1 operate =out-1 JFK 08:00 ORD 09:00 2:00 "
            "day 1 release ORD 09:30 3:30 paid 4:00 by min_duty_credit day 1 layover ORD 09:30 31:30 "
            "day 2 report ORD 17:00 day 2 operate back-1 ORD 18:00 JFK 21:00 2:00 "
            "day 2 release JFK 21:30 3:30 paid 4:00 by min_duty_credit",
        )
        self.assertIn("away 37:30 2027-03-03 (T3) day 1", second)

    @unittest.skipUnless(openpyxl, "openpyxl is not installed")
    def test_the_workbook_has_all_of_a_runs_pay_and_keeps_text_as_text(self):
        summary = self.solve(EXAMPLE, "--gap", 2)
        self.succeed("export", self.scratch / "run", "--out", self.scratch / "book.xlsx")
        book = openpyxl.load_workbook(self.scratch / "book.xlsx")
        trips = list(book["Trips"].values)[1:]
        self.assertEqual(sum(trip[3] for trip in trips), summary["pairings"])
        self.assertEqual(book["Dates"].max_row - 1, summary["pairings"])
        self.assertAlmostEqual(60 * sum(trip[3] * trip[4] for trip in trips), summary["paid_minutes"], places=1)

        instance, plan = write_trips(self.scratch)
        self.succeed("export", plan, "--instance", instance, "--out", self.scratch / "book.xlsx")
        cell = openpyxl.load_workbook(self.scratch / "book.xlsx")["Duties"]["D3"]
        self.assertEqual((cell.value, cell.data_type), ("=out-1", "s"))

    def test_a_run_stands_beside_any_plan(self):
        instance, plan = write_trips(self.scratch)
        summary = self.solve(instance)
        plan.write_text("".join(plan.read_text().splitlines(keepends=True)[:-2]))
        both = json.loads(self.succeed("compare", plan, self.scratch / "run", "--instance", instance, "--json"))
        self.assertEqual(both["common_pairings"], 2)
        self.assertEqual(both["uncovered_only_in_first"], ["=out-3", "back-3"])
        self.assertEqual(both["figures"]["hotel_nights"], {"first": 2, "second": 3, "change": 1})
        self.assertEqual(both["figures"]["lower_bound"]["second"], summary["lower_bound"])

    def test_what_is_missing_is_named(self):
        instance, plan = write_trips(self.scratch)
        for words in [["report", plan], ["export", plan, "--format", "book"], ["report", instance, "--rules", plan]]:
            result = crewpair(*words)
            self.assertEqual(result.returncode, 2)
            self.assertIn("--instance", result.stderr)
