"""Writes all tables and plots of the runs under a folder."""

import json
import math
import sys
from dataclasses import replace
from pathlib import Path
from typing import Any

from studies import results
from studies.conduct import LAYOUT_FILE
from studies.design import Layout
from studies.errors import StudyError
from studies.records import Series, find_runs, read_records, sort_into_series
from studies.scaling import scaling_rows
from studies.tables import Row, as_markdown, write_table
from studies.yardsticks import find_yardsticks


def read_layout(study: Path) -> Layout:
    file = study / LAYOUT_FILE
    stored = json.loads(file.read_text()).get("layout", {}) if file.exists() else {}
    fields: dict[str, Any] = {key: tuple(value) if isinstance(value, list) else value for key, value in stored.items()}
    return Layout(**fields)


class Report:
    def __init__(self, folders: list[Path], layout: Layout) -> None:
        self.records = read_records(folders)
        self.target = layout.targets[0]
        self.series: list[Series] = sort_into_series(self.records, layout.order)
        self.yardsticks = find_yardsticks(self.records)
        self.ratios = results.profile_ratios(self.series, self.yardsticks, self.target)
        self.tables: dict[str, list[Row]] = {
            "runs": [results.run_row(series, run) for series in self.series for run in series.runs],
            "results": results.result_rows(self.series, self.yardsticks, layout),
            "scaling": scaling_rows(self.series),
            "by-window": results.window_rows(self.series),
            "profile": results.profile_rows(self.ratios),
        }

    def draw(self, study: Path) -> None:
        try:
            from plot_timeline import plot_timeline

            from studies import plots
        except ImportError as error:
            print(f"no plots: {error}", file=sys.stderr)
            return
        plots.plot_scaling(study / "speed-up", self.tables["scaling"], "speed_up")
        plots.plot_scaling(study / "efficiency", self.tables["scaling"], "efficiency")
        plots.plot_convergence(study / "convergence", self.series, self.yardsticks)
        for suffix in [".png", ".pdf"]:
            (study / f"profile{suffix}").unlink(missing_ok=True)
        if self.ratios:
            plots.plot_profile(study / "profile", self.ratios, self.target)
        for run in self.records:
            if math.prod(run.size) > 1 and (run.folder / "timeline.csv").exists():
                plot_timeline(run.folder, run.folder / "timeline.png")

    def write(self, study: Path) -> None:
        for name, rows in self.tables.items():
            write_table(study / name, rows)
        self.draw(study)


def summarise(study: Path, targets: list[float] | None = None, against: str | None = None) -> None:
    layout, folders = read_layout(study), find_runs(study)
    layout = replace(layout, targets=tuple(targets or layout.targets), against=against or layout.against)
    report = Report(folders, layout)
    if not report.records:
        sys.exit(f"{study}: no finished run is under it")
    if against and against not in (variants := sorted({series.variant for series in report.series})):
        raise StudyError(f"--against: no variant is '{against}'; there are {', '.join(variants)}")
    report.write(study)
    print(as_markdown(report.tables["results"]))
    if len({run.size for run in report.records}) > 1:
        print(as_markdown(report.tables["scaling"]))
    timed = sum(run.flaw is None for run in report.records)
    print(f"{len(report.records)} of {len(folders)} runs are finished; {timed} did all their work in one piece")
