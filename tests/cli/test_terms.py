"""Fleets, relief pilots, part 117 and the avoidable cost."""

import csv
import json

from harness import DATA, EXAMPLE, ROOT, CommandTest, crewpair

FLIGHTS = """id,origin,destination,departure,arrival,fleet,pilots
N1,HUB,OUT,2027-06-07T08:00Z,2027-06-07T10:00Z,E70,2
N2,OUT,HUB,2027-06-07T11:00Z,2027-06-07T13:00Z,E75,2
W1,HUB,FAR,2027-06-07T09:00Z,2027-06-07T19:00Z,359,3
W2,FAR,HUB,2027-06-08T12:00Z,2027-06-08T22:00Z,359,3
"""
FAMILY = "[fleet_families]\nEjet = E70 E75\n"
LONG_HAUL = "[fleet 359]\nmax_duty_credit = 13:00\nregulation = far117\n"
PLAN = "pairing,base,leg,role\n1,HUB,N1,operate\n1,HUB,N2,operate\n2,HUB,W1,operate\n2,HUB,W2,operate\n"


class Airline(CommandTest):
    def setUp(self):
        super().setUp()
        self.month = self.scratch / "month"
        self.month.mkdir()
        self.write("flights.csv", FLIGHTS)
        self.write("bases.csv", "base,fleet,credit_limit_hours\nHUB,Ejet,3\nHUB,359,\n")
        self.write("airports.csv", "airport,time_zone,longitude\nHUB,UTC,0\nOUT,UTC,5\nFAR,Asia/Dhaka,90\n")
        self.write("rules.ini", FAMILY + LONG_HAUL)

    def write(self, name, text):
        (self.month / name).write_text(text)
        return self.month / name

    def planned(self):
        with (self.scratch / "run" / "pairings.csv").open(newline="") as file:
            return sorted(row["leg"] for row in csv.DictReader(file))

    def test_check_gives_the_figures_for_a_comparison(self):
        self.write("rules.ini", FAMILY + LONG_HAUL + "[max_pairings_by_days]\n2 = 0\n")
        plan = self.write("plan.csv", PLAN)
        verdict = json.loads(self.succeed("check", self.month, plan, "--json"))
        # 42 hours away at 3, a hotel, an hour above the base's limit, and a pairing above the mix.
        avoidable = 126 + 150 + 180 + 1000
        expected = {
            "cost": 24 * 180 + avoidable,
            "avoidable_cost": avoidable,
            "mix_cost": 1000,
            "base_cost": 180,
            "paid_minutes": 1440,
            "block_minutes": 1440,
            "minutes_away": 2520,
            "hotel_nights": 1,
            "aircraft_changes": 0,
            "pairings_by_days": {"1": 1, "2": 1},
        }
        self.assertEqual({key: verdict[key] for key in expected}, expected)
        self.assertEqual([(b["fleet"], b["credit_hours"]) for b in verdict["bases"]], [("E70,E75", 4), ("359", 20)])
        self.assertRegex(self.succeed("check", self.month, plan), r"avoidable_cost +1456\.00\n[^$]*HUB 359 +20\.00")

    def test_what_cannot_be_planned_is_refused_with_its_cause(self):
        def assert_refused(message, *options):
            result = crewpair("solve", self.month, "--out", self.scratch / "run", *options)
            self.assertEqual(result.returncode, 2)
            self.assertIn(message, result.stderr)

        assert_refused("there are 359, E70, E75, Ejet", "--fleet", "747")
        assert_refused("--seat must be 3 or 4", "--seat", 2)
        assert_refused("--seat 4: no flight", "--seat", 4)
        self.write("airports.csv", "airport,time_zone,longitude\nHUB,UTC,0\n")
        assert_refused("needs the longitude of FAR, OUT")
        self.write("bases.csv", "base,fleet\nHUB,359\n")
        assert_refused("no base flies the legs of the fleet 'E70'", "--fleet", "ejet")

    def test_a_run_for_one_fleet_tells_its_avoidable_cost_and_gap(self):
        log = self.succeed("solve", self.month, "--out", self.scratch / "run", "--fleet", "e75")
        summary = self.confirm(self.month, self.scratch / "run", "--fleet", "e75")
        self.assertEqual(self.planned(), ["N1", "N2"])
        self.assertEqual((summary["avoidable_cost"], summary["avoidable_gap_percent"]), (195, 0))
        self.assertIn("4 legs (2 to operate)", log.splitlines()[0])
        self.assertIn("the avoidable cost is 195.00, and the gap is 0.000% of it", log)

    def test_the_avoidable_gap_is_the_distance_to_the_bound_over_the_avoidable_cost(self):
        summary = self.solve(EXAMPLE, "--gap", 5)
        share = 100 * (summary["cost"] - summary["lower_bound"]) / summary["avoidable_cost"]
        self.assertAlmostEqual(summary["avoidable_gap_percent"], share, places=3)

    def test_a_summary_of_an_earlier_release_still_gives_a_report_and_a_comparison(self):
        run = self.scratch / "run"
        summary = self.solve(self.month, model=["--fleet", "Ejet"])
        for key in ["avoidable_cost", "avoidable_gap_percent", "barring_rules"]:
            del summary[key]
        (run / "summary.json").write_text(json.dumps(summary))
        self.succeed("report", run)
        self.succeed("compare", run, run)

    def test_a_leg_that_no_duty_can_hold_names_its_rule(self):
        self.write("rules.ini", FAMILY)
        log = self.succeed("solve", self.month, "--out", self.scratch / "run", "--fleet", "359")
        summary = self.confirm(self.month, self.scratch / "run", "--fleet", "359")
        self.assertIn("uncovered: W1 (too long for any duty: max_duty_credit)", log)
        self.assertEqual(summary["uncovered_reasons"], {"W1": "too_long", "W2": "too_long"})
        self.assertEqual(summary["barring_rules"], {"W1": "max_duty_credit", "W2": "max_duty_credit"})

    def test_relief_pilots_fly_only_the_legs_that_have_their_seat(self):
        self.write("rules.ini", "max_duty_credit = 13:00\none_fleet = 0\n")
        self.assertEqual(self.solve(self.month, model=["--seat", 3])["uncovered"], 0)
        self.assertEqual(self.planned(), ["W1", "W2"])

    def test_one_run_plans_each_family_under_its_own_rules_from_its_own_base(self):
        summary = self.solve(self.month)
        self.assertEqual((summary["pairings"], summary["deadheads"], summary["avoidable_cost"]), (2, 0, 456))
        self.assertEqual([base["credit_hours"] for base in summary["bases"]], [4, 20])

    def test_a_locked_pairing_counts_at_the_base_of_its_fleet(self):
        locked = self.write("locked.csv", "pairing,base,leg,role\n1,HUB,W1,operate\n1,HUB,W2,operate\n")
        self.assertEqual(self.solve(self.month, "--lock", locked)["avoidable_cost"], 456)

    def test_the_example_is_planned_under_part_117(self):
        summary = self.solve(EXAMPLE, "--gap", 5, model=["--rules", ROOT / "examples" / "rules" / "far117.ini"])
        self.assertLess(summary["uncovered"], summary["legs"] / 20)

    def test_every_method_and_a_repair_keep_to_an_airlines_terms(self):
        model = ["--rules", DATA / "airline.ini", "--airports", DATA / "schedule-airports.csv"]
        first = self.solve(DATA / "schedule", "--gap", 2, model=model, name="first", ranks=2)
        for method in ["rolling", "baseline", "dca"]:
            summary = self.solve(DATA / "schedule", "--method", method, model=model)
            self.assertGreaterEqual(summary["cost"], first["lower_bound"], method)
        plan = self.scratch / "first" / "pairings.csv"
        repair = self.solve(DATA / "schedule", "--initial", plan, "--change-price", 5000, "--gap", 1, model=model)
        self.assertEqual(repair["repair"]["kept_pairings"], first["pairings"])

    def test_locked_pairings_count_in_the_mix(self):
        self.write("rules.ini", FAMILY + LONG_HAUL + "[max_pairings_by_days]\n2 = 0\n")
        locked = self.write("locked.csv", "pairing,base,leg,role\n1,HUB,W1,operate\n1,HUB,W2,operate\n")
        summary = self.solve(self.month, "--lock", locked)
        self.assertEqual((summary["mix_cost"], summary["lower_bound"]), (1000, summary["cost"]))

    def test_convert_writes_the_airports_but_spares_the_table_that_it_read(self):
        copy = self.scratch / "copy"
        self.succeed("convert", self.month, "--out", copy)
        self.succeed("check", copy, self.write("plan.csv", PLAN), "--rules", self.month / "rules.ini")
        table = (self.month / "airports.csv").read_text() + "OTHER,UTC,1\n"
        self.write("airports.csv", table)
        self.succeed("convert", self.month, "--out", self.month, "--overwrite")
        self.assertEqual((self.month / "airports.csv").read_text(), table)
