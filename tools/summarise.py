#!/usr/bin/env python3
"""Turns the run folders under a study's folder into tables (CSV and Markdown) and plots, which it writes there."""

import argparse
import csv
import json
import math
import statistics
import sys
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from runs import is_finished

Row = dict[str, str | int | float | None]


@dataclass(frozen=True)
class Record:
    folder: Path
    summary: dict[str, Any]

    @property
    def instance(self) -> str:
        """The runs of a weak-scaling sweep count as one instance."""
        return "weak" if self.folder.parent.name == "weak" else Path(self.summary["options"]["instance"]).name

    @property
    def size(self) -> tuple[int, int]:
        """Its ranks, and the threads of each."""
        return self.summary["ranks"], self.summary.get("threads", 1)

    @property
    def is_simulated(self) -> bool:
        return bool(self.summary.get("simulated"))

    @property
    def is_timed(self) -> bool:
        """A run that was resumed has done some work twice, and one that the clock ended has done less than others."""
        return bool(self.summary["resumes"] == 0 and self.summary["stop_reason"] != "time_limit")


def counted_work(ranks: list[dict[str, Any]]) -> Row:
    """These hold even if the ranks had to share cores. Runs of release 0.2 and before have none of them."""
    counts = all("messages" in rank for rank in ranks)
    return {
        "messages": sum(rank["messages"] for rank in ranks) if counts else None,
        "megabytes_sent": round(sum(rank["bytes"] for rank in ranks) / 1e6, 1) if counts else None,
        "busiest_rank_cpu_seconds": max(rank.get("busy_cpu_seconds", 0) for rank in ranks) or None,
    }


def run_rows(records: list[Record]) -> list[Row]:
    rows = []
    for record in records:
        keys = ["method", "seed", "ranks", "legs", "cost", "lower_bound", "gap_percent", "uncovered", "stop_reason"]
        keys += ["total_seconds", "resumes", "peak_memory_mb"]
        row: Row = {"instance": record.instance, **{key: record.summary[key] for key in keys}}
        for part in ["pricing", "lp", "waiting", "messages"]:
            mean = statistics.mean(rank["seconds"][part] for rank in record.summary["by_rank"])
            row[f"{part}_seconds_per_rank"] = round(mean, 2)
        row |= {"threads": record.size[1], "simulated": "yes" if record.is_simulated else "no"}
        rows.append(row | {"width": record.summary.get("width")} | counted_work(record.summary["by_rank"]))
    return rows


def speed_ups(records: list[Record], is_weak: bool) -> dict[tuple[int, int], tuple[float, float, float]]:
    """By size: the seconds, the speed-up and the efficiency, against the fewest cores that were run, seed by seed.

    Of several runs with one seed and size, such as at different widths, the quickest counts.
    """
    slowest_first = sorted(records, key=lambda record: -record.summary["seconds"])
    seconds = {(record.summary["seed"], record.size): record.summary["seconds"] for record in slowest_first}
    sizes = sorted({size for _, size in seconds}, key=math.prod)
    figures = {}
    for size in sizes:
        growth = math.prod(size) / math.prod(sizes[0])
        if seeds := [seed for seed, other in seconds if other == size and (seed, sizes[0]) in seconds]:
            ratio = statistics.geometric_mean(seconds[seed, sizes[0]] / seconds[seed, size] for seed in seeds)
            speed_up = ratio * growth if is_weak else ratio
            mean = statistics.mean(seconds[seed, size] for seed in seeds)
            figures[size] = (round(mean, 1), round(speed_up, 2), round(speed_up / growth, 2))
    return figures


def scaling_rows(instance: str, method: str, records: list[Record]) -> list[Row]:
    """Simulated runs are compared only with one another, and have columns of their own."""
    measured = speed_ups([record for record in records if not record.is_simulated], instance == "weak")
    simulated = speed_ups([record for record in records if record.is_simulated], instance == "weak")
    columns = ["seconds", "speed_up", "efficiency"]
    nothing = (None, None, None)
    return [
        {
            "instance": instance,
            "method": method,
            "ranks": size[0],
            **dict(zip(columns, measured.get(size, nothing), strict=True)),
            # Programs that were written for release 0.1 may look for these two.
            "projected_speed_up": None,
            "projection_error_percent": None,
            "threads": size[1],
            **{f"simulated_{key}": value for key, value in zip(columns, simulated.get(size, nothing), strict=True)},
        }
        for size in sorted({*measured, *simulated}, key=lambda size: (size[1], size[0]))
    ]


def write_table(stem: Path, rows: list[Row]) -> None:
    def as_text(value: object) -> object:
        """A spreadsheet would run a name that begins like a formula."""
        return f"'{value}" if isinstance(value, str) and value.startswith(("=", "+", "-", "@")) else value

    with stem.with_suffix(".csv").open("w", newline="") as file:
        csv.writer(file).writerows([list(rows[0]), *([as_text(value) for value in row.values()] for row in rows)])
    filled = [key for key in rows[0] if any(row[key] is not None for row in rows)]
    cells = [["" if row[key] is None else str(row[key]).replace("|", "\\|") for key in filled] for row in rows]
    lines = [filled, ["---"] * len(filled), *cells]
    stem.with_suffix(".md").write_text("".join(f"| {' | '.join(line)} |\n" for line in lines))


def summarise(study: Path) -> None:
    folders = sorted(path.parent for path in study.rglob("summary.json"))
    records = [Record(run, json.loads((run / "summary.json").read_text())) for run in folders if is_finished(run)]
    if not records:
        sys.exit(f"{study}: no finished run is under it")
    write_table(study / "runs", run_rows(records))
    groups = defaultdict(list)
    for record in records:
        if record.is_timed:
            groups[record.instance, record.summary["method"]].append(record)
    scaling = [row for (instance, method), group in groups.items() for row in scaling_rows(instance, method, group)]
    if scaling:
        write_table(study / "scaling", scaling)
        print((study / "scaling.md").read_text())
    timed = sum(map(len, groups.values()))
    print(
        f"{len(records)} of {len(folders)} runs are finished; {timed} ran in one piece to their end, and give speed-ups"
    )
    try:
        from plot_timeline import plot_timeline
        from study_plots import plot_convergence, plot_scaling
    except ImportError as error:
        print(f"no plots: {error}", file=sys.stderr)
        return
    plot_scaling(study, scaling)
    plot_convergence(study / "convergence.png", [(record.instance, record.folder) for record in records])
    for record in records:
        if math.prod(record.size) > 1 and (record.folder / "timeline.csv").exists():
            plot_timeline(record.folder, record.folder / "timeline.png")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("study", type=Path)
    summarise(parser.parse_args().study)


if __name__ == "__main__":
    main()
