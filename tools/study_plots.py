"""The plots of summarise.py."""

import itertools
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure
from matplotlib.ticker import ScalarFormatter
from runs import read_progress


def plain(name: str) -> str:
    """Matplotlib reads what stands between dollar signs as a formula."""
    return name.replace("$", r"\$")


def plot_scaling(folder: Path, rows: Sequence[Mapping[str, Any]]) -> None:
    for column, file in [("speed_up", "speed-up.png"), ("efficiency", "efficiency.png")] if rows else []:
        figure = Figure(figsize=(7, 4), layout="constrained")
        axes = figure.subplots()
        groups = itertools.groupby(rows, lambda row: (row["instance"], row["method"], row["threads"]))
        for index, ((instance, method, threads), group) in enumerate(groups):
            name = plain(f"{instance}, {method}" + (f", {threads} threads a rank" if threads > 1 else ""))
            points = list(group)
            for key, style, label in [(column, "o-", name), (f"simulated_{column}", "x:", f"{name}: simulation")]:
                if values := {row["ranks"] * threads: row[key] for row in points if row[key]}:
                    axes.plot(list(values), list(values.values()), style, color=f"C{index}", label=label)
        axes.set_xscale("log", base=2)
        axes.xaxis.set_major_formatter(ScalarFormatter())
        axes.set(xlabel="cores", ylabel=column.replace("_", "-"), ylim=(0, None))
        axes.grid(alpha=0.3)
        axes.legend(fontsize="small")
        figure.savefig(folder / file, dpi=110)


def plot_convergence(file: Path, runs: Sequence[tuple[str, Path]]) -> None:
    """`runs` are instance names with run folders. Costs are solid lines and proven bounds dotted ones."""
    names = list(dict.fromkeys(name for name, _ in runs))
    figure = Figure(figsize=(7, 3 * len(names)), layout="constrained")
    for name, (axes,) in zip(names, figure.subplots(len(names), squeeze=False), strict=True):
        for index, folder in enumerate(folder for other, folder in runs if other == name):
            points = read_progress(folder)
            final = max(points[-1].cost, 0.01)
            # The first plans leave legs uncovered, and their penalties would flatten the rest.
            costs = {p.seconds: 100 * (p.cost / final - 1) for p in points if p.cost <= 1.05 * final}
            bounds = {p.seconds: 100 * (p.bound / final - 1) for p in points if p.bound is not None}
            axes.step(
                list(costs), list(costs.values()), ".-", where="post", color=f"C{index}", label=plain(folder.name)
            )
            axes.step(list(bounds), list(bounds.values()), ":", where="post", color=f"C{index}")
        axes.set(title=plain(name), xlabel="seconds", ylabel="% above the run's final cost", xlim=(0, None))
        axes.grid(alpha=0.3)
        axes.legend(fontsize="small")
    figure.savefig(file, dpi=110)
