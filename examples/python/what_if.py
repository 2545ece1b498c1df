#!/usr/bin/env python3
"""What would longer rests cost? It solves a schedule for each, and plots the answer with its proven range."""

import argparse

import crewpair
import matplotlib.pyplot as plt

REST_HOURS = [9, 10, 11, 12, 13, 14]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("instance", help="a schedule's folder, such as examples/small")
    parser.add_argument("--out", default="what-if.png")
    parser.add_argument("--gap", type=float, default=0.3, help="in percent")
    arguments = parser.parse_args()

    problem = crewpair.Problem(arguments.instance)
    results = []
    for hours in REST_HOURS:
        results.append(problem.with_rules(min_rest=60 * hours).solve(gap=arguments.gap, time_limit=60))
        print(f"{hours} hours: {results[-1]}, {len(results[-1].uncovered)} legs uncovered")

    costs = [result.cost for result in results]
    bounds = [result.lower_bound or float("nan") for result in results]
    figure, axes = plt.subplots(layout="constrained")
    axes.plot(REST_HOURS, costs, marker="o", label="best plan")
    axes.fill_between(REST_HOURS, bounds, costs, alpha=0.25, label="where the optimum is proven to lie")
    axes.set(xlabel="least rest, in hours", ylabel="cost")
    axes.legend()
    figure.savefig(arguments.out)


if __name__ == "__main__":
    main()
