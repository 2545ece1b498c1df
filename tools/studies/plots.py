"""The plots of a study, each as PNG and as PDF."""

import math
from pathlib import Path
from typing import Any

from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import NullFormatter

from studies.progress import read_progress
from studies.records import Series, grouped
from studies.results import contestant
from studies.tables import Row, Sample
from studies.yardsticks import Yardstick

WIDTH_INCHES = 7
# The first plans leave legs uncovered, and the first bound is the block pay. Both would flatten the rest.
SHOWN_OVER_WORST_END = 3
LEAST_SHOWN_PERCENT = 0.5
STYLES = ["-", "--", "-.", ":"]


def plain(name: object) -> str:
    """Matplotlib reads what stands between dollar signs as a formula."""
    return str(name).replace("$", r"\$")


def new_axes() -> Axes:
    return Figure(figsize=(WIDTH_INCHES, 4), layout="constrained").subplots()


def finish(axes: Axes) -> None:
    axes.grid(alpha=0.3)
    axes.legend(fontsize="small")


def save(axes: Axes, stem: Path) -> None:
    figure = axes.get_figure()
    assert isinstance(figure, Figure)
    figure.savefig(stem.with_suffix(".png"), dpi=110)
    # Publishers refuse Type 3 fonts.
    with rc_context({"pdf.fonttype": 42}):
        figure.savefig(stem.with_suffix(".pdf"))


def double_along_x(axes: Axes) -> None:
    axes.set_xscale("log", base=2)
    axes.xaxis.set_major_formatter("{x:g}")
    axes.xaxis.set_minor_formatter(NullFormatter())


def plot_scaling(stem: Path, rows: list[Row], column: str) -> None:
    axes = new_axes()
    ideals: dict[int, int] = {}
    for index, (names, alike) in enumerate(grouped(rows, lambda row: (row["instance"], row["variant"])).items()):
        for key, style, kind in [(column, "o-", ""), (f"simulated_{column}", "x:", ": simulation")]:
            timed = [(row, cell) for row in alike if isinstance(cell := row[key], Sample) and cell.values]
            for threads, points in grouped(timed, lambda point: int(str(point[0]["threads"]))).items():
                cores = [int(str(row["ranks"])) * threads for row, _ in points]
                means, spreads = [cell.mean or 0 for _, cell in points], [cell.spread or 0 for _, cell in points]
                label = plain(
                    ", ".join(map(str, names)) + (f", {threads} threads a rank" if threads > 1 else "") + kind
                )
                own_style = style if threads == 1 else style.replace("o", "s")
                axes.errorbar(cores, means, spreads, fmt=own_style, capsize=3, color=f"C{index}", label=label)
                fewest = int(str(points[0][0]["against_cores"]))
                ideals[fewest] = max(ideals.get(fewest, 0), *cores)
    for index, (fewest, most) in enumerate(ideals.items()):
        ideal = [1, most / fewest if column == "speed_up" else 1]
        axes.plot([fewest, most], ideal, "--", color="grey", label=None if index else "ideal")
    double_along_x(axes)
    if column == "speed_up":
        axes.set_yscale("log", base=2)
        axes.yaxis.set_major_formatter("{x:g}")
    else:
        axes.set_ylim(bottom=0)
    axes.set(xlabel="cores", ylabel=column.replace("_", "-"))
    if ideals:
        finish(axes)
    save(axes, stem)


def draw_convergence(axes: Axes, alike: list[Series], yardsticks: dict[str, Yardstick]) -> None:
    sizes = len({run.size for series in alike for run in series.runs})
    curves = [(contestant(series, size, sizes), runs) for series in alike for size, runs in series.by_size.items()]
    ends = [LEAST_SHOWN_PERCENT / SHOWN_OVER_WORST_END]
    for index, (name, runs) in enumerate(curves):
        for run in runs:
            value, points = yardsticks[run.problem].value, read_progress(run.folder)
            end = max(run.summary["total_seconds"], points[-1].seconds)
            # All share one scale: that of the gap of this run's last plan.
            scale = run.percent_above(run.cost - 1)
            costs = [(point.seconds, scale * (point.cost - value)) for point in points]
            bounds = [(point.seconds, scale * (point.bound - value)) for point in points if point.bound is not None]
            ends.append(costs[-1][1])
            for steps, style, label in [(costs, "-", name if run is runs[0] else None), (bounds, ":", None)]:
                if steps:
                    times, heights = zip(*steps, (end, steps[-1][1]), strict=True)
                    look: dict[str, Any] = {"color": f"C{index}", "marker": "o", "markersize": 3, "markevery": [-1]}
                    axes.step(times, heights, style, where="post", label=label and plain(label), **look)
    height = SHOWN_OVER_WORST_END * max(ends)
    has_bounds = any(run.summary["lower_bound"] is not None for series in alike for run in series.runs)
    if has_bounds:
        axes.plot([], [], ":", color="grey", label="proven bound")
    axes.axhline(0, color="grey", linewidth=0.8)
    axes.set(xlabel="seconds", ylabel=f"% above {yardsticks[alike[0].first.problem].name}")
    axes.set(title=plain(alike[0].instance), xlim=(0, None), ylim=(-height / (2 if has_bounds else 20), height))
    finish(axes)


def plot_convergence(stem: Path, everything: list[Series], yardsticks: dict[str, Yardstick]) -> None:
    """Costs are solid lines and proven bounds dotted ones. The seeds of a variant share a colour."""
    instances = grouped(everything, lambda series: series.instance)
    figure = Figure(figsize=(WIDTH_INCHES, 3 * len(instances)), layout="constrained")
    for alike, (axes,) in zip(instances.values(), figure.subplots(len(instances), squeeze=False), strict=True):
        draw_convergence(axes, alike, yardsticks)
    save(axes, stem)


def plot_profile(stem: Path, ratios: dict[str, list[float]], target: float) -> None:
    axes = new_axes()
    end = 2 * max((ratio for own in ratios.values() for ratio in own if ratio < math.inf), default=1)
    for index, (name, own) in enumerate(ratios.items()):
        limits = [*sorted({1.0, *own} - {math.inf}), end]
        shares = [sum(ratio <= limit for ratio in own) / len(own) for limit in limits]
        axes.step(limits, shares, STYLES[index % len(STYLES)], where="post", label=plain(name))
    double_along_x(axes)
    axes.set(xlabel=f"seconds to {target:g}%, as a multiple of the quickest", ylabel="share of the instances")
    axes.set(xlim=(1, end), ylim=(-0.03, 1.03))
    finish(axes)
    save(axes, stem)
