#!/usr/bin/env python3
"""A plain column generation: SciPy solves the master, and crewpair prices. It prints the LP value of a small schedule.

usage: column_generation.py INSTANCE
"""

import math
import sys

import crewpair
from scipy.optimize import linprog
from scipy.sparse import coo_matrix

# SciPy's duals are no more exact than this.
TOLERANCE = 1e-6


def solve_master(rows: list[crewpair.Row], columns: list[tuple[float, dict[str, float]]]) -> tuple[float, list[float]]:
    """The value, and the dual of each row. The legs' rows come first."""
    places = {row.name: place for place, row in enumerate(rows)}
    cells = [(entry, places[name], at) for at, (_, entries) in enumerate(columns) for name, entry in entries.items()]
    values, in_row, in_column = zip(*cells, strict=True)
    matrix = coo_matrix((values, (in_row, in_column)), shape=(len(rows), len(columns))).tocsr()
    legs, limits = sum(row.is_leg for row in rows), [row.limit for row in rows]
    upper = {"A_ub": matrix[legs:], "b_ub": limits[legs:]} if legs < len(rows) else {}
    result = linprog([cost for cost, _ in columns], A_eq=matrix[:legs], b_eq=limits[:legs], method="highs", **upper)
    if not result.success:
        sys.exit(result.message)
    return result.fun, [*result.eqlin.marginals, *result.ineqlin.marginals]


def main() -> None:
    problem = crewpair.Problem(sys.argv[1])
    rows = problem.rows()
    # A leg may stay uncovered, and a soft limit may be passed, at a price. These columns make the master feasible.
    columns = [(row.price, {row.name: 1.0 if row.is_leg else -1.0}) for row in rows if math.isfinite(row.price)]
    while True:
        value, duals = solve_master(rows, columns)
        found = [column for column in problem.price(duals, exact=False) if column.reduced_cost < -TOLERANCE]
        found = found or [column for column in problem.price(duals) if column.reduced_cost < -TOLERANCE]
        print(f"{len(columns):6} columns, value {value:.2f}")
        if not found:
            break
        columns += [(column.cost, column.entries) for column in found]
    print(f"the LP value is {value:.2f}")


if __name__ == "__main__":
    main()
