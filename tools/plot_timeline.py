#!/usr/bin/env python3
"""Draws what each core of a run did when, from its timeline.csv. White is waiting."""

import argparse
import csv
import json
import sys
from collections import defaultdict
from pathlib import Path

from matplotlib.colors import to_rgb
from matplotlib.figure import Figure

COLOURS = {
    "pricing": "#1f77b4",
    "lp": "#ff7f0e",
    "pool": "#2ca02c",
    "prediction": "#9467bd",
    "messages": "#d62728",
    "other": "#555555",
}
MOST_LABELS = 18

Shares = dict[str, float]


def read_timeline(run: Path) -> tuple[float, dict[str, list[Shares]]]:
    """The length of a period, and by core the share of each period that each activity took."""
    cores: dict[str, list[Shares]] = defaultdict(list)
    period = 0.0
    with (run / "timeline.csv").open(newline="") as file:
        rows = list(csv.DictReader(file))
    has_threads = any(row["core"] not in ("0", "desk") for row in rows)
    for row in rows:
        name = "desk" if row["core"] == "desk" else row["rank"] + (f".{row['core']}" if has_threads else "")
        period = float(row["end"]) / (len(cores[name]) + 1)
        cores[name].append({activity: float(row[activity]) / period for activity in COLOURS})
    return period, cores


def blend(shares: Shares) -> list[float]:
    return [
        max(0.0, 1 - sum(share * (1 - to_rgb(COLOURS[activity])[channel]) for activity, share in shares.items()))
        for channel in range(3)
    ]


def plot_timeline(run: Path, file: Path) -> None:
    period, cores = read_timeline(run)
    periods = min(map(len, cores.values()))
    summary = json.loads((run / "summary.json").read_text())
    figure = Figure(figsize=(9, 6), layout="constrained")
    busy, lanes = figure.subplots(2, sharex=True, height_ratios=[1, 2])
    working = [shares for name, shares in cores.items() if name != "desk"]
    sums = [[sum(core[at][activity] for core in working) for at in range(periods)] for activity in COLOURS]
    middles = [period * (at + 0.5) for at in range(periods)]
    busy.stackplot(middles, sums, labels=list(COLOURS), colors=list(COLOURS.values()))
    busy.set(ylabel="busy cores", ylim=(0, len(working)))
    busy.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=len(COLOURS), frameon=False, fontsize="small")
    pixels = [[blend(shares) for shares in core[:periods]] for core in cores.values()]
    lanes.imshow(pixels, aspect="auto", interpolation="nearest", extent=(0, period * periods, len(cores) - 0.5, -0.5))
    step = 1 + len(cores) // MOST_LABELS
    lanes.set_yticks(range(0, len(cores), step), list(cores)[::step])
    lanes.set(xlabel="simulated seconds" if summary.get("simulated") else "seconds", ylabel="rank")
    figure.savefig(file, dpi=110)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("run", type=Path, help="the folder of a run that has ended")
    parser.add_argument("picture", type=Path, help="the file to write, such as timeline.png")
    arguments = parser.parse_args()
    try:
        plot_timeline(arguments.run, arguments.picture)
    except (OSError, ValueError, KeyError) as error:
        sys.exit(f"{arguments.run}: its timeline cannot be drawn: {error}")


if __name__ == "__main__":
    main()
