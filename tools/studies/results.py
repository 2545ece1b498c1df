"""The tables by run, by variant and by window, and the performance profiles."""

import csv
import math
import statistics
from collections import Counter
from typing import Any

from studies.columns import Outcome, columns_of
from studies.design import Layout
from studies.records import Record, Series, Size, grouped
from studies.tables import Row, Sample
from studies.yardsticks import Yardstick

RUN_KEYS = ["method", "seed", "ranks", "legs", "cost", "lower_bound", "gap_percent", "uncovered", "stop_reason"]
RUN_KEYS += ["total_seconds", "resumes", "peak_memory_mb"]


def counted_work(ranks: list[dict[str, Any]]) -> Row:
    """These hold even if the ranks had to share cores. Runs of release 0.2 and before have none of them."""
    counts = all("messages" in rank for rank in ranks)
    return {
        "messages": sum(rank["messages"] for rank in ranks) if counts else None,
        "megabytes_sent": round(sum(rank["bytes"] for rank in ranks) / 1e6, 1) if counts else None,
        "busiest_rank_cpu_seconds": max(rank.get("busy_cpu_seconds", 0) for rank in ranks) or None,
    }


def run_row(series: Series, run: Record) -> Row:
    summary = run.summary
    row: Row = {"instance": series.instance, **{key: summary[key] for key in RUN_KEYS}}
    for part in ["pricing", "lp", "waiting", "messages"]:
        mean = statistics.mean(rank["seconds"][part] for rank in summary["by_rank"])
        row[f"{part}_seconds_per_rank"] = round(mean, 2)
    row |= {"threads": run.size[1], "simulated": "yes" if run.is_simulated else "no", "width": summary.get("width")}
    origin = {"variant": series.variant, "problem": run.problem, "commit": summary.get("commit"), "note": run.flaw}
    return row | counted_work(summary["by_rank"]) | origin


def notes_on(runs: list[Record]) -> list[str]:
    flaws = Counter(run.flaw for run in runs if run.flaw)
    return [flaw if count == len(runs) else f"{count} of {len(runs)} {flaw}" for flaw, count in flaws.items()]


def rival_of(run: Record, everything: list[Series], name: str | None) -> Record | None:
    """That of the same problem and size, and if possible of the same seed. Of an ambiguous name there is none."""
    rivals = [
        other
        for series in everything
        for other in (series.runs if series.variant == name else [])
        if (other.problem, other.size, other.is_simulated) == (run.problem, run.size, run.is_simulated)
    ]
    return min(rivals, key=lambda other: (other.instance != run.instance, other.seed != run.seed), default=None)


def result_rows(everything: list[Series], yardsticks: dict[str, Yardstick], layout: Layout) -> list[Row]:
    columns, rows = columns_of(layout), []
    has_targets = any(name.startswith("seconds_to_") for name in columns)
    for series in everything:
        for (ranks, threads), runs in series.by_size.items():
            yardstick = yardsticks[runs[0].problem]
            outcomes = [Outcome(run, yardstick, rival_of(run, everything, layout.against)) for run in runs]
            row: Row = {"instance": series.instance, "variant": series.variant, "ranks": ranks, "threads": threads}
            row["runs"] = len(runs)
            row |= {name: Sample.of(map(column.figure, outcomes), column.decimals) for name, column in columns.items()}
            notes = notes_on(runs) + (["simulated"] if series.first.is_simulated else [])
            if has_targets and yardstick.bound is None:
                notes.append(f"targets from {yardstick.name}")
            rows.append(row | {"note": "; ".join(notes) or None})
    return rows


def window_rows(everything: list[Series]) -> list[Row]:
    """The paper's table, for each run of a method that goes by windows."""
    rows: list[Row] = []
    for series in everything:
        for run in series.runs:
            if run.summary["method"] == "auto" or not (run.folder / "windows.csv").exists():
                continue
            names: Row = {"instance": series.instance, "variant": series.variant, "seed": run.seed}
            names |= {"ranks": run.size[0], "threads": run.size[1]}
            for window in csv.DictReader((run.folder / "windows.csv").read_text().splitlines()):
                keys = ["window", "rows", "aggregated_rows", "fractional_variables", "nodes"]
                row = names | {key: int(window[key]) if window[key] else None for key in keys}
                keys = ["root_lp", "integer_cost", "root_seconds", "seconds"]
                figures = {key: float(window[key]) if window[key] else None for key in keys}
                root, integer = figures["root_lp"], figures["integer_cost"]
                above = round(100 * (integer / root - 1), 3) if root and integer else None
                rows.append(row | figures | {"percent_above_root": above})
    return rows


def contestant(series: Series, size: Size, sizes: int) -> str:
    name = series.variant + (", simulated" if series.first.is_simulated else "")
    return f"{name}, {size[0]} x {size[1]} cores" if sizes > 1 else name


def profile_ratios(everything: list[Series], yardsticks: dict[str, Yardstick], target: float) -> dict[str, list[float]]:
    """After Dolan and Moré: each contestant's seconds to the target on each instance, over those of the quickest.

    The seconds are the median over the seeds, and infinite for a miss. Only instances that all have run count.
    """
    strong = [series for series in everything if not series.first.is_weak]
    sizes = len({run.size for series in strong for run in series.runs})
    contests = []
    for alike in grouped(strong, lambda series: series.instance).values():
        seconds = {}
        for series in alike:
            for size, runs in series.by_size.items():
                times = (yardsticks[run.problem].seconds_to(run, target) for run in runs)
                median = statistics.median(math.inf if time is None else max(time, 1e-3) for time in times)
                seconds[contestant(series, size, sizes)] = median
        contests.append(seconds)
    names = list(dict.fromkeys(name for seconds in contests for name in seconds))
    whole = [seconds for seconds in contests if len(seconds) == len(names) > 1]

    def ratio(seconds: dict[str, float], name: str) -> float:
        return seconds[name] / min(seconds.values()) if seconds[name] < math.inf else math.inf

    return {name: sorted(ratio(seconds, name) for seconds in whole) for name in names} if whole else {}


def profile_rows(ratios: dict[str, list[float]]) -> list[Row]:
    """The corners of each curve."""
    return [
        {"variant": name, "times_the_quickest": round(limit, 3), "share_of_instances": round(share, 3)}
        for name, own in ratios.items()
        for limit in sorted({1.0, *own} - {math.inf})
        for share in [sum(ratio <= limit for ratio in own) / len(own)]
    ]
