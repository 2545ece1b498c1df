#!/usr/bin/env python3
"""Plots a run's cost and bound over time."""

import argparse
import sys
from pathlib import Path

from studies.progress import read_progress

try:
    from matplotlib.figure import Figure
except ImportError:
    sys.exit(f"{sys.executable} has no Matplotlib: install it with pip, or run this with a Python that has it")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("run", type=Path, help="a folder that `crewpair solve` wrote")
    parser.add_argument("picture", type=Path, help="a .png or .svg file")
    parser.add_argument("--title", default="")
    arguments = parser.parse_args()

    points = read_progress(arguments.run)
    # The first plans leave legs uncovered, and their penalties would flatten the rest.
    costs = [(p.seconds, p.cost / 1e6) for p in points if p.cost <= 1.05 * points[-1].cost]
    bounds = [(p.seconds, p.bound / 1e6) for p in points if p.bound is not None]
    figure = Figure(figsize=(7, 3.4), layout="constrained")
    axes = figure.subplots()
    for label, series in [("cost of the best plan", costs), ("proven lower bound", bounds)]:
        if series:
            axes.step([x for x, _ in series], [y for _, y in series], where="post", marker=".", label=label)
    axes.set(xlabel="seconds", ylabel="millions", title=arguments.title)
    axes.set_xlim(left=0)
    axes.ticklabel_format(useOffset=False)
    axes.grid(alpha=0.3)
    axes.legend()
    figure.savefig(arguments.picture, dpi=110)


if __name__ == "__main__":
    main()
