"""The rules of the manual and the cookbook, as `check` judges them on plans that lie at their limits."""

import json
import re
from datetime import datetime, timedelta

from harness import EXAMPLE, ROOT, CommandTest, crewpair

OFFSETS = {"MIA": -4, "DFW": -5, "ORD": -5, "MSY": -5, "LAS": -7, "EGE": -6}
MIDNIGHT = datetime(2022, 5, 2)
ROOMY = "[rules]\nmax_duty_legs = 9\nmax_duty_span = 16:00\nmax_duty_credit = 16:00\n"


def blocks_of(page):
    return re.findall(r"```ini\n(.*?)```", (ROOT / "docs" / page).read_text(), re.DOTALL)


RECIPES = {re.match(r"\[rule (\w+)\]", block)[1]: block for block in blocks_of("cookbook.md")}


def hm(hours, minutes=0):
    return 60 * hours + minutes


def trip(route, start, *, flying=60, gaps=(), tails="", rides=0):
    """Legs along the route, from `start` on the clock of its first airport. The last `rides` of them are deadheads."""
    airports = route.split()
    count = len(airports) - 1
    now = start - hm(OFFSETS[airports[0]])
    legs = []
    for i in range(count):
        arrival = now + (flying[i] if isinstance(flying, list) else flying)
        role = "deadhead" if i >= count - rides else "operate"
        legs.append((airports[i], airports[i + 1], now, arrival, tails[i : i + 1], role))
        now = arrival + (gaps[i] if i < len(gaps) else 60)
    return legs


def stamp(minutes, airport):
    local = MIDNIGHT + timedelta(minutes=minutes, hours=OFFSETS[airport])
    return f"{local:%Y-%m-%dT%H:%M}{OFFSETS[airport]:+03}:00"


def red_eye(departure):
    return [trip("LAS MIA LAS", departure, flying=270)]


def night_landings(first_arrival):
    return [trip("DFW MSY ORD DFW", first_arrival - 60)]


def long_trip(extra):
    return [trip("MIA LAS ORD DFW MIA", hm(9), flying=[420, 420, 420, 420 + extra], gaps=[hm(17)] * 3)]


def layover(rest, airport="MSY"):
    return [trip(f"DFW {airport} DFW", hm(9), gaps=[rest])]


def change(gap):
    return [trip("DFW MSY DFW", hm(9), gaps=[gap], tails="AB")]


def day_trip(start):
    return [trip("DFW MIA DFW", start)]


FIVE_LEGS = "DFW MSY ORD MSY ORD DFW"

# For each recipe: a plan at its limit, one just past it, and the violation's limit and actual value or else the cost.
CASES = {
    "no_leg_after_red_eye": (red_eye(hm(20, 59)), red_eye(hm(21)), ("kept", "broken")),
    "night_landings": (night_landings(hm(21, 59)), night_landings(hm(22)), (2, 3)),
    "few_deadheads": ([trip(FIVE_LEGS, hm(9), rides=2)], [trip(FIVE_LEGS, hm(9), rides=3)], (2, 3)),
    "few_aircraft_changes": ([trip(FIVE_LEGS, hm(9), tails="ABCCC")], [trip(FIVE_LEGS, hm(9), tails="ABCDD")], (2, 3)),
    "pairing_block": (long_trip(0), long_trip(1), (1680, 1681)),
    "long_rest": (layover(hm(14)) + layover(hm(10), "ORD"), layover(hm(13, 59)), (840, 839)),
    "day_room": (layover(hm(18)), layover(hm(18, 1)), 90),
    "tight_change": (change(75), change(74), 2),
    "qualified_bases": (
        [trip("DFW EGE DFW", hm(9)), trip("LAS MSY EGE LAS", hm(9), rides=2)],
        [trip("LAS EGE LAS", hm(9))],
        ("kept", "broken"),
    ),
    "unsocial_hours": (day_trip(hm(8)) + day_trip(hm(17)), day_trip(hm(7, 59)) + day_trip(hm(17, 1)), 200),
    "las_rooms": (300 * layover(hm(12), "LAS") + layover(hm(12)), 301 * layover(hm(12), "LAS"), (300, 301)),
}


class HouseRules(CommandTest):
    def check(self, rules, plan, *options):
        """A pairing's base is where it starts."""
        flights, rows = ["id,origin,destination,departure,arrival,tail"], ["pairing,base,leg,role"]
        for number, legs in enumerate(plan):
            for origin, destination, departure, arrival, tail, role in legs:
                times = f"{stamp(departure, origin)},{stamp(arrival, destination)}"
                rows.append(f"{number},{legs[0][0]},L{len(flights)},{role}")
                flights.append(f"L{len(flights)},{origin},{destination},{times},{tail}")
        files = {
            "flights.csv": flights,
            "plan.csv": rows,
            "bases.csv": ["base", *sorted({legs[0][0] for legs in plan})],
            "airports.csv": ["airport,special", *(f"{name},{'yes' if name == 'EGE' else 'no'}" for name in OFFSETS)],
            "rules.ini": [ROOMY, rules],
        }
        for name, lines in files.items():
            (self.scratch / name).write_text("\n".join(lines) + "\n")
        return crewpair("check", self.scratch, self.scratch / "plan.csv", *options)

    def verdict(self, rules, plan):
        result = self.check(rules, plan, "--json")
        self.assertIn(result.returncode, (0, 1), result.stderr)
        verdict = json.loads(result.stdout)
        self.assertEqual(result.returncode, 1 if verdict["violations"] else 0)
        self.assertAlmostEqual(verdict["cost"], sum(verdict["cost_breakdown"].values()), delta=0.05)
        return verdict

    def test_each_recipe_holds_at_its_limit_and_bites_just_past_it(self):
        self.assertEqual(list(RECIPES), list(CASES))
        for name, (at_limit, past_it, outcome) in CASES.items():
            with self.subTest(name):
                kept, missed = self.verdict(RECIPES[name], at_limit), self.verdict(RECIPES[name], past_it)
                self.assertEqual(kept["violations"], [])
                faults = [(fault["rule"], fault["limit"], fault["actual"]) for fault in missed["violations"]]
                if isinstance(outcome, tuple):
                    self.assertEqual(faults, [(name, *outcome)])
                else:
                    self.assertEqual(faults, [])
                    self.assertEqual((kept["cost_breakdown"][name], missed["cost_breakdown"][name]), (0, outcome))

    def test_a_rule_on_the_plan_is_a_violation_or_a_cost(self):
        plan = 302 * layover(hm(12), "LAS")
        self.assertIn("plan: las_rooms: limit 300, actual 302\n", self.check(RECIPES["las_rooms"], plan).stdout)
        verdict = self.verdict(RECIPES["las_rooms"] + "price = 80", plan)
        self.assertEqual((verdict["cost_breakdown"]["las_rooms"], verdict["plan_rule_cost"]), (160, 160))
        self.assertEqual(verdict["plan_rules"], {"las_rooms": {"limit": 300, "actual": 302}})

    def test_a_pairing_may_end_by_road(self):
        plan = [trip("DFW MIA MSY", hm(9))]
        verdict = self.verdict("[ground_transfers]\nMSY > DFW = 8:00 45", plan)
        self.assertEqual((verdict["violations"], verdict["cost_breakdown"]["ground_transfers"]), ([], 45))
        self.assertIn("base_to_base", self.check("[ground_transfers]\nDFW > MSY = 8:00 45", plan).stdout)

    def test_a_slip_is_bad_input(self):
        result = self.check(RECIPES["long_rest"].replace("rest >=", "rst >="), layover(hm(14)))
        self.assertEqual(result.returncode, 2)
        self.assertIn("rules.ini:9:11: a layover has no 'rst'; did you mean 'rest'?", result.stderr)

    def test_the_examples_of_the_manual_are_accepted(self):
        for block in [*blocks_of("house-rules.md"), (EXAMPLE.parent / "rules" / "house.ini").read_text()]:
            with self.subTest(block):
                self.verdict(block.replace(".country", ".special"), layover(hm(14)))
