"""Speed-up and efficiency, between runs of equal work alone."""

import math
import statistics

from studies.columns import PERCENT, RATIO, SECONDS, seconds_of
from studies.records import Record, Series, grouped
from studies.results import notes_on
from studies.tables import Row, Sample


def cores_of(run: Record) -> int:
    return math.prod(run.size)


def timed(runs: list[Record]) -> list[Record]:
    return [run for run in runs if run.flaw is None]


def baseline_of(series: Series, everything: list[Series]) -> tuple[int, dict[int, float]]:
    """The fewest cores that were timed, and by seed the seconds of the quickest width on them."""

    def task(other: Series) -> object:
        return other.instance, other.first.is_simulated, other.first.setting | {"--width": ""}

    family = [timed(other.runs) for other in everything if task(other) == task(series)]
    fewest = min((cores_of(run) for runs in family for run in runs), default=0)
    seconds: dict[int, float] = {}
    for runs in family:
        smallest = [run for run in runs if cores_of(run) == fewest]
        for (seed, _), repeats in grouped(smallest, lambda run: (run.seed, run.size)).items():
            seconds[seed] = min(seconds.get(seed, math.inf), statistics.mean(map(seconds_of, repeats)))
    return fewest, seconds


def has_one_plan(series: Series) -> str | None:
    """For each seed, on all sizes."""
    by_seed = [runs for runs in grouped(timed(series.runs), lambda run: run.seed).values() if len(runs) > 1]
    if series.first.is_weak or not by_seed:
        return None
    return (
        "yes"
        if all(len({(run.folder / "pairings.csv").read_bytes() for run in runs}) == 1 for runs in by_seed)
        else "no"
    )


def rows_of(series: Series, everything: list[Series]) -> list[Row]:
    first, rows = series.first, []
    fewest, baseline = baseline_of(series, everything)
    # Release 0.2 and those before it put all legs into one month.
    grows_denser = first.is_weak and not first.stamp
    for (ranks, threads), runs in series.by_size.items():
        growth = ranks * threads / max(fewest, 1)
        gains = [
            baseline[run.seed] / seconds_of(run) * (growth if first.is_weak else 1)
            for run in timed(runs)
            if run.seed in baseline and not grows_denser
        ]
        own: Row = {
            "seconds": Sample([seconds_of(run) for run in timed(runs)], len(runs), SECONDS),
            "speed_up": Sample(gains, len(runs), RATIO),
            "efficiency": Sample([gain / growth for gain in gains], len(runs), RATIO),
        }
        empty: Row = {key: Sample([], 0, 0) for key in own}
        measured, simulated = (empty, own) if first.is_simulated else (own, empty)
        notes = notes_on(runs) + (["its schedules grow denser"] if grows_denser else [])
        row: Row = {"instance": series.instance, "method": first.summary["method"], "ranks": ranks, **measured}
        # Programs that were written for release 0.1 may look for these two.
        row |= {"projected_speed_up": None, "projection_error_percent": None, "threads": threads}
        row |= {f"simulated_{key}": cell for key, cell in simulated.items()}
        row |= {"variant": series.variant, "runs": len(runs), "against_cores": fewest or None}
        row["gap_percent"] = Sample.of((run.summary["gap_percent"] for run in runs), PERCENT)
        serial = (run.summary["seconds_by_work"].get("serial", 0) / seconds_of(run) for run in timed(runs))
        row["serial_percent"] = Sample.of([100 * share for share in serial if ranks * threads == 1], SECONDS)
        rows.append(row | {"same_plan": has_one_plan(series), "note": "; ".join(notes) or None})
    return rows


def scaling_rows(everything: list[Series]) -> list[Row]:
    return [row for series in everything for row in rows_of(series, everything)]
