"""The figures that the table of results can show."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from studies.design import Layout
from studies.errors import Text
from studies.progress import read_progress
from studies.records import Record
from studies.sections import require_known
from studies.yardsticks import Yardstick

OF_SUMMARY = "summary."
TO_TARGET = "seconds_to_target"
USUAL = ["cost", "lower_bound", "gap_percent", "percent_above_bound", "seconds", TO_TARGET]
USUAL_AGAINST = ["cost_percent_against", "seconds_ratio_against"]
MONEY, PERCENT, SECONDS, RATIO, COUNT = 2, 3, 1, 2, 0


@dataclass(frozen=True)
class Outcome:
    """A run, with what it is measured against."""

    run: Record
    yardstick: Yardstick
    rival: Record | None


@dataclass(frozen=True)
class Column:
    figure: Callable[[Outcome], float | None]
    decimals: int


def of_summary(path: str, decimals: int) -> Column:
    def figure(outcome: Outcome) -> float | None:
        value: Any = outcome.run.summary
        for key in path.split("."):
            value = value.get(key) if isinstance(value, dict) else None
        return float(value) if isinstance(value, int | float) else None

    return Column(figure, decimals)


def above(bound: Callable[[Outcome], float | None]) -> Column:
    def figure(outcome: Outcome) -> float | None:
        value = bound(outcome)
        return None if value is None else outcome.run.percent_above(value)

    return Column(figure, PERCENT)


def against(figure: Callable[[Record, Record], float | None], decimals: int) -> Column:
    return Column(lambda outcome: figure(outcome.run, outcome.rival) if outcome.rival else None, decimals)


def seconds_of(run: Record) -> float:
    # A summary has milliseconds, and a tiny run may have none.
    return max(float(run.summary["total_seconds"]), 1e-3)


def times_sooner(run: Record, rival: Record) -> float | None:
    reached = (point.seconds for point in read_progress(run.folder) if point.cost <= rival.cost)
    return next((seconds_of(rival) / max(seconds, 1e-3) for seconds in reached), None)


COLUMNS = {
    **{key: of_summary(key, COUNT) for key in ["legs", "pairings", "uncovered", "deadheads", "peak_memory_mb"]},
    **{key: of_summary(key, MONEY) for key in ["cost", "avoidable_cost", "base_cost", "lower_bound"]},
    **{key: of_summary(key, PERCENT) for key in ["gap_percent", "avoidable_gap_percent"]},
    "seconds": of_summary("total_seconds", SECONDS),
    "percent_above_bound": above(lambda outcome: outcome.yardstick.bound),
    "percent_above_reference": above(lambda outcome: outcome.run.stamp.get("reference")),
    "cost_percent_against": against(lambda run, rival: 100 * (run.cost / max(rival.cost, 0.01) - 1), PERCENT),
    "seconds_ratio_against": against(lambda run, rival: seconds_of(run) / seconds_of(rival), RATIO),
    "times_sooner_against": against(times_sooner, SECONDS),
}


def require_column(name: Text, layout: Layout) -> None:
    if not name.value.startswith(OF_SUMMARY):
        require_known(name, [*COLUMNS, TO_TARGET], "column")
    if name.value.endswith("_against") and layout.against is None:
        raise name.error(f"the column '{name.value}' needs 'against = VARIANT'")


def to_target(percent: float) -> Column:
    return Column(lambda outcome: outcome.yardstick.seconds_to(outcome.run, percent), RATIO)


def columns_of(layout: Layout) -> dict[str, Column]:
    columns: dict[str, Column] = {}
    for name in layout.columns or USUAL + (USUAL_AGAINST if layout.against else []):
        if name == TO_TARGET:
            columns |= {f"seconds_to_{percent:g}%": to_target(percent) for percent in layout.targets}
        else:
            path = name.removeprefix(OF_SUMMARY)
            columns[path] = COLUMNS.get(name) or of_summary(path, PERCENT)
    return columns
