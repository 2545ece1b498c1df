"""The finished runs under a folder, sorted into series that may be compared."""

import json
import math
import zlib
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

from studies.progress import is_finished, read_summary
from studies.stamps import OUTDATED, Stamp, read_stamp

# These change neither the plan nor the work, or the tables go by them anyway.
INCIDENTAL = {"instance", "out", "seed", "threads", "resume", "overwrite", "quiet", "snapshot-every", "worker-timeout"}
# Nor do these change the problem.
OF_SEARCH = {"method", "gap", "time-limit", "clusters", "window", "overlap", "window-order", "width", "tuning"}
SHOWN_DIGITS = 8

Item = TypeVar("Item")
Key = TypeVar("Key", bound=Hashable)
Size = tuple[int, int]


def grouped(items: Iterable[Item], key: Callable[[Item], Key]) -> dict[Key, list[Item]]:
    groups = defaultdict(list)
    for item in items:
        groups[key(item)].append(item)
    return dict(groups)


@dataclass(frozen=True, eq=False)
class Record:
    folder: Path
    summary: dict[str, Any]
    stamp: Stamp
    """Empty unless a study has made the run."""

    @property
    def is_weak(self) -> bool:
        return bool(self.stamp.get("weak")) if self.stamp else self.folder.parent.name == "weak"

    @property
    def instance(self) -> str:
        own = "weak" if self.is_weak else Path(self.summary["options"]["instance"]).name
        return str(self.stamp.get("instance", own))

    @property
    def inputs(self) -> str:
        """A checksum of all that may have a part in its problem."""
        options = sorted(item for item in self.summary["options"].items() if item[0] not in INCIDENTAL | OF_SEARCH)
        checksums = sorted(self.summary.get("input_checksums", {}).values())
        return f"{zlib.crc32(repr([options, checksums]).encode()):08x}"

    @property
    def problem(self) -> str:
        """Costs and bounds compare only within one."""
        return str(self.summary.get("problem") or self.inputs)

    @property
    def variant(self) -> str:
        return str(self.stamp.get("variant") or self.summary["method"])

    @property
    def seed(self) -> int:
        return int(self.summary["seed"])

    @property
    def size(self) -> Size:
        """Its ranks, and the threads of each."""
        return self.summary["ranks"], self.summary.get("threads", 1)

    @property
    def cost(self) -> float:
        return float(self.summary["cost"])

    @property
    def is_simulated(self) -> bool:
        return bool(self.summary.get("simulated"))

    @property
    def setting(self) -> dict[str, str]:
        """All that decides its work but the problem, the seed and the size."""
        summary, references = self.summary, self.stamp.get("references", {})
        options = summary["options"].items()
        setting = {f"--{key}": references.get(value, value) for key, value in options if key not in INCIDENTAL}
        setting |= {key: json.dumps(value) for key, value in summary.get("tuning", {}).items()}
        elsewhere = [summary["options"]["instance"], *references]
        for file, checksum in summary.get("input_checksums", {}).items():
            if not any(Path(file).is_relative_to(folder) for folder in elsewhere):
                setting[Path(file).name] = checksum
        identity = self.stamp.get("identity", {})
        setting |= {key: str(value) for key, value in (identity.get("settings", {}).get("network") or {}).items()}
        setting["commit"] = f"{summary['version']} {summary.get('commit')}"
        if summary.get("commit", "unknown").endswith(("-dirty", "unknown")):
            setting["build"] = identity.get("program", "")[-SHOWN_DIGITS:]
        return setting

    @property
    def flaw(self) -> str | None:
        """Why its seconds are not those of the work that was asked for."""
        summary = self.summary
        is_short_of_gap = summary["stop_reason"] != "gap" and summary["method"] == "auto"
        if summary["stop_reason"] == "time_limit" or (self.is_weak and is_short_of_gap):
            return "missed its gap" if is_short_of_gap else "ran out of time"
        if summary["resumes"] > 0:
            return "resumed"
        return None if summary.get("reproducible", True) else "hurried by its time limit"

    def percent_above(self, bound: float, cost: float | None = None) -> float:
        """As the gap is defined: a share of the cost without the penalty for uncovered legs."""
        cost = self.cost if cost is None else cost
        return 100 * (cost - bound) / max(cost - float(self.summary["cost_breakdown"]["uncovered"]), 0.01)


@dataclass(frozen=True, eq=False)
class Series:
    """Runs that differ in nothing but the seed and the size. Its two names tell it from all others."""

    instance: str
    variant: str
    runs: list[Record]

    @property
    def first(self) -> Record:
        return self.runs[0]

    @property
    def by_size(self) -> dict[Size, list[Record]]:
        return grouped(sorted(self.runs, key=lambda run: (math.prod(run.size), run.size[1])), lambda run: run.size)


def find_runs(study: Path) -> list[Path]:
    folders = (path.parent for path in study.rglob("summary.json"))
    return sorted(folder for folder in folders if OUTDATED not in folder.relative_to(study).parts)


def read_records(folders: list[Path]) -> list[Record]:
    """A run of release 0.2 does not name its problem. It has that of a later run with the same inputs."""
    runs = [Record(folder, read_summary(folder), read_stamp(folder)) for folder in folders if is_finished(folder)]
    named = {run.inputs: run.problem for run in runs if "problem" in run.summary}
    for run in runs:
        run.summary.setdefault("problem", named.get(run.inputs))
    return runs


def by_instance(records: list[Record]) -> dict[str, list[Record]]:
    """A name that stands for several problems gets the mark of each."""

    def mark(run: Record) -> str:
        if run.is_weak:
            return str(run.stamp.get("weak", "growing denser"))
        return f"problem {run.problem.rpartition(':')[2][:SHOWN_DIGITS]}"

    named: dict[str, list[Record]] = {}
    for name, runs in grouped(records, lambda run: run.instance).items():
        problems = grouped(runs, mark)
        named |= {name if len(problems) == 1 else f"{name} ({key})": alike for key, alike in problems.items()}
    return named


def by_variant(records: list[Record]) -> list[tuple[str, list[Record]]]:
    """A name that stands for several settings gets what differs between them."""
    named = []
    for (name, _), runs in grouped(records, lambda run: (run.variant, run.is_simulated)).items():
        settings = grouped(runs, lambda run: tuple(sorted(run.setting.items())))
        shared = set.intersection(*map(set, settings))
        for setting, alike in settings.items():
            words = [f"{key} {value}".strip() for key, value in setting if (key, value) not in shared]
            named.append((" ".join([name, *words]), alike))
    return named


def sort_into_series(records: list[Record], order: tuple[str, ...]) -> list[Series]:
    def place(name: str) -> int:
        return order.index(name) if name in order else len(order)

    ordered = sorted(records, key=lambda run: (place(run.instance), run.instance, place(run.variant), run.variant))
    return [
        Series(instance, variant, alike)
        for instance, runs in by_instance(ordered).items()
        for variant, alike in by_variant(runs)
    ]
