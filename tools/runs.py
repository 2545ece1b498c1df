"""Runs the solver and reads what it wrote."""

import csv
import hashlib
import json
import os
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any


@dataclass(frozen=True)
class Point:
    """A row of progress.csv."""

    seconds: float
    cost: float
    bound: float | None
    gap_percent: float | None


def read_progress(folder: Path) -> list[Point]:
    def optional(text: str) -> float | None:
        return float(text) if text else None

    with (folder / "progress.csv").open() as file:
        return [
            Point(float(row["seconds"]), float(row["cost"]), optional(row["lower_bound"]), optional(row["gap_percent"]))
            for row in csv.DictReader(file)
        ]


def is_finished(folder: Path) -> bool:
    summary = folder / "summary.json"
    return summary.exists() and json.loads(summary.read_text())["stop_reason"] in ["gap", "converged", "time_limit"]


def split_options(words: list[str]) -> tuple[list[str], list[str]]:
    """A tool's own words, and those after -- that are for the solver."""
    own = words[: words.index("--")] if "--" in words else words
    return own, words[len(own) + 1 :]


def claim_study(folder: Path, asked: dict[str, Any]) -> None:
    """A finished run is skipped, which is right only if it was asked the same."""
    record = folder / "study.json"
    if record.exists() and (before := json.loads(record.read_text())) != asked:
        sys.exit(f"{record}: this study was begun with {before}; give another --out")
    folder.mkdir(parents=True, exist_ok=True)
    record.write_text(json.dumps(asked))


@dataclass(frozen=True)
class Run:
    folder: Path
    summary: dict[str, Any]
    wall_seconds: float
    peak_megabytes: float
    """Of the largest rank."""

    @property
    def cost(self) -> float:
        return float(self.summary["cost"])

    def percent_above(self, bound: float) -> float:
        """As the gap is defined: a share of the cost without the penalty for uncovered legs."""
        return 100 * (self.cost - bound) / (self.cost - float(self.summary["cost_breakdown"]["uncovered"]))

    def seconds_to_cost(self, cost: float) -> float | None:
        return next((point.seconds for point in read_progress(self.folder) if point.cost <= cost), None)

    def seconds_to_gap(self, percent: float) -> float | None:
        reached = (p for p in read_progress(self.folder) if p.gap_percent is not None and p.gap_percent <= percent)
        return next((point.seconds for point in reached), None)


@dataclass(frozen=True)
class Solver:
    program: Path
    work: Path
    """Run folders are kept here. A finished run of the same program and arguments is not repeated."""
    ranks: int
    referee: Path | None = None
    """A second checker, which must accept every plan at the same cost."""
    contract_referee: Path | None = None
    """The same for plans under an airline's terms."""
    release: Path | None = None
    """An earlier release of the program, to compare with."""

    def solve(
        self, instance: Path, *options: object, model: Sequence[str] = (), ranks: int | None = None, threads: int = 1
    ) -> Run:
        """`model` holds the options that the checker needs too."""
        launcher = ["mpirun", "-n", str(ranks or self.ranks)]
        if threads > 1:
            launcher += ["--map-by", f"slot:PE={threads}"]
            options = (*options, "--threads", threads)
        command = [*launcher, str(self.program), "solve", str(instance), *model, *map(str, options)]
        folder, measured = self.run_once(instance.name, command, lambda out: ["--out", str(out), "--overwrite"])
        summary = json.loads((folder / "summary.json").read_text())
        run = Run(folder, summary, measured["wall_seconds"], measured["peak_megabytes"])
        if self.referee:
            confirm(run, [sys.executable, str(self.referee), str(instance), str(folder / "pairings.csv"), *model])
        return run

    def train(self, *options: object) -> tuple[Path, float]:
        """The model, and the seconds that it took on as many threads as there are ranks."""
        command = [str(self.program), "train", *map(str, options), "--threads", str(self.ranks)]
        folder, measured = self.run_once("model", command, lambda out: ["--out", str(out / "model.h5")])
        return folder / "model.h5", measured["wall_seconds"]

    def run_once(
        self, name: str, command: list[str], writing_to: Callable[[Path], list[str]]
    ) -> tuple[Path, dict[str, float]]:
        key = hashlib.sha256(self.program.read_bytes() + repr(command).encode()).hexdigest()[:10]
        folder = self.work / f"{name}-{key}"
        record = folder / "measured.json"
        if not record.exists():
            folder.mkdir(parents=True, exist_ok=True)
            print(" ".join(command), file=sys.stderr)
            measured = measure([*command, *writing_to(folder)], folder / "log.txt")
            record.write_text(json.dumps({"command": command, **measured}))
        return folder, json.loads(record.read_text())

    def call(self, *arguments: object) -> str:
        return subprocess.run(
            [self.program, *map(str, arguments)], check=True, stdout=subprocess.PIPE, text=True
        ).stdout

    def generate(self, legs: int, days: int) -> Path:
        folder = self.work / f"generated-{legs}-legs-{days}-days"
        self.call("generate", "--legs", legs, "--days", days, "--out", folder, "--overwrite")
        return folder


def measure(command: list[str], log: Path) -> dict[str, float]:
    started = time.monotonic()
    with log.open("w") as output:
        process = subprocess.Popen(command, stdout=output, stderr=subprocess.STDOUT)
        _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode != 0:
        sys.exit(f"the run ended with {process.returncode}:\n{log.read_text()[-2000:]}")
    return {"wall_seconds": time.monotonic() - started, "peak_megabytes": usage.ru_maxrss / 1024}


def confirm(run: Run, referee_command: list[str]) -> None:
    answer = subprocess.run(referee_command, capture_output=True, check=False, text=True)
    if not answer.stdout:
        sys.exit(f"{run.folder}: the referee gives no verdict: {answer.stderr}")
    verdict = json.loads(answer.stdout)
    if verdict["violations"] or verdict["cost"] != run.cost:
        sys.exit(f"{run.folder}: the cost is {run.cost}, but the referee says {verdict}")
