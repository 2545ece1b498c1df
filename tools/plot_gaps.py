#!/usr/bin/env python3
"""Plots the proven gaps of several runs over time."""

import argparse
import json
import sys
from pathlib import Path

from studies.progress import read_progress

try:
    from matplotlib.figure import Figure
except ImportError:
    sys.exit(f"{sys.executable} has no Matplotlib: install it with pip, or run this with a Python that has it")

# The bound of the block pay alone would flatten the rest.
HIGHEST_OVER_LAST = 2.5


def gaps_of(run: Path) -> list[tuple[float, float]]:
    """Seconds and percent, to the end of the run."""
    gaps = [(point.seconds, point.gap_percent) for point in read_progress(run) if point.gap_percent is not None]
    if not gaps:
        sys.exit(f"{run}: this run has proven no bound")
    return [*gaps, (json.loads((run / "summary.json").read_text())["total_seconds"], gaps[-1][1])]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("picture", type=Path, help="a .png or .svg file")
    parser.add_argument("--run", nargs=2, action="append", required=True, metavar=("LABEL", "FOLDER"))
    parser.add_argument("--title", default="")
    arguments = parser.parse_args()

    curves = {label: gaps_of(Path(folder)) for label, folder in arguments.run}
    figure = Figure(figsize=(7, 3.4), layout="constrained")
    axes = figure.subplots()
    for label, gaps in curves.items():
        axes.step([seconds for seconds, _ in gaps], [gap for _, gap in gaps], where="post", label=label)
    axes.set(xlabel="seconds", ylabel="proven gap in percent", title=arguments.title)
    axes.set_xlim(left=0)
    axes.set_ylim(0, HIGHEST_OVER_LAST * max(gaps[-1][1] for gaps in curves.values()) or None)
    axes.grid(alpha=0.3)
    axes.legend()
    figure.savefig(arguments.picture, dpi=110)


if __name__ == "__main__":
    main()
