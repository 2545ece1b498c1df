"""Pricing at a user's own duals."""

import json
import math
import os
import random
import subprocess
import sys
from pathlib import Path

import crewpair
import pytest
from test_package import EXAMPLE, ROOT

TINY = Path(os.environ.get("CREWPAIR_REFERENCE", "none")) / "data" / "tiny" / "standard"
FLIGHTS = [
    {"id": f"{origin}{day}{hour}", "origin": origin, "destination": destination}
    | {"departure": f"2027-03-0{day}T{hour:02}:00Z", "arrival": f"2027-03-0{day}T{hour + 2:02}:00Z"}
    for day in (1, 2)
    for hour, origin, destination in [(6, "AAA", "BBB"), (9, "BBB", "AAA"), (13, "AAA", "BBB"), (17, "BBB", "AAA")]
]


def all_pairings(problem):
    """With their costs, by the checker."""
    penalty, costs = problem.rows()[0].price, {}

    def extend(legs, place):
        verdict = problem.check([("AAA", legs)]) if any(operated for _, operated in legs) else None
        if verdict and not verdict.violations:
            costs[tuple(legs)] = verdict.cost - penalty * len(verdict.uncovered)
        for following in range(place + 1, len(FLIGHTS), 2):
            for operated in (True, False):
                extend([*legs, (FLIGHTS[following]["id"], operated)], following)

    extend([], -1)
    return costs


def test_the_first_column_is_the_best_of_all_pairings():
    problem = crewpair.Problem(flights=FLIGHTS, bases={"AAA": 1000})
    costs, chance, outcomes = all_pairings(problem), random.Random(1), set()
    limit = problem.rows()[-1].name
    for _ in range(40):
        scale = chance.choice([300, 1500, 20000])
        duals = {flight["id"]: chance.uniform(-scale / 3, scale) for flight in FLIGHTS}
        best = min(cost - sum(duals[leg] for leg, operated in legs if operated) for legs, cost in costs.items())
        columns = problem.price(duals)
        outcomes.add(bool(columns))
        assert (columns[0].reduced_cost if columns else 0) == pytest.approx(min(best, 0), abs=0.02)
        assert bool(problem.price(duals, exact=False)) == bool(columns)
        duals[limit] = -chance.uniform(0, 30)
        for column in problem.price(duals):
            assert column.cost == pytest.approx(costs[column.pairing.legs], abs=0.02)
            earned = sum(duals[row] * entry for row, entry in column.entries.items())
            assert column.reduced_cost == pytest.approx(column.cost - earned)
    assert outcomes == {True, False}


@pytest.mark.parametrize(
    ("duals", "cause"),
    [
        ({"nowhere": 1}, "no row 'nowhere'"),
        ([1, 2], "2 duals for 9 rows"),
        ({"AAA16": math.inf}, "AAA16"),
        ({"credit_limit_of_AAA": 1}, "zero or less"),
    ],
)
def test_bad_duals_are_named(duals, cause):
    with pytest.raises(crewpair.InputError, match=cause):
        crewpair.Problem(flights=FLIGHTS, bases={"AAA": 1000}).price(duals)


def lp_value_by_example(instance):
    pytest.importorskip("scipy")
    command = [sys.executable, "-B", ROOT / "examples" / "python" / "column_generation.py", instance]
    return float(subprocess.run(command, capture_output=True, text=True, check=True).stdout.split()[-1])


@pytest.mark.skipif(not TINY.exists(), reason="CREWPAIR_REFERENCE does not name the tiny schedule")
def test_the_example_reaches_the_exact_lp_value():
    assert lp_value_by_example(TINY) == pytest.approx(json.loads((TINY / "exact.json").read_text())["lp"], abs=0.01)


def test_the_example_agrees_with_the_root_of_a_solve(tmp_path):
    header, *rows = (EXAMPLE / "flights.csv").read_text().splitlines()
    (tmp_path / "flights.csv").write_text("\n".join([header, *rows[:70]]))
    bases = [row.split(",")[0] for row in (EXAMPLE / "bases.csv").read_text().splitlines()[1:]]
    (tmp_path / "bases.csv").write_text("\n".join(["base,credit_limit_hours", *(f"{base},20" for base in bases)]))
    root = crewpair.Problem(tmp_path).solve(root_only=True, gap=0)
    assert lp_value_by_example(tmp_path) == pytest.approx(root.lower_bound, abs=0.05)
