#!/usr/bin/env python3
"""Solves every combination of instances, methods, seeds, ranks and threads, here or through SLURM.

Run it again and it skips what is finished and resumes what is not. Options after -- go to every solve.
"""

import argparse
import itertools
import os
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

from runs import claim_study, is_finished, split_options

ROOT = Path(__file__).resolve().parents[1]


@dataclass(frozen=True)
class Case:
    folder: Path
    ranks: int
    threads: int
    arguments: list[str]
    """Of `crewpair solve`, without --out."""


def default_program() -> str:
    built = ROOT / "build" / "crewpair"
    return os.environ.get("CREWPAIR") or (str(built) if built.exists() else "crewpair")


def parse_arguments() -> argparse.Namespace:
    own, options = split_options(sys.argv[1:])
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("--out", type=Path, required=True, help="the study's folder")
    parser.add_argument("--instances", type=Path, nargs="+", default=[])
    parser.add_argument("--weak", type=int, metavar="LEGS", help="add a generated month with so many legs per core")
    parser.add_argument("--methods", nargs="+", default=["auto"], choices=["auto", "dca", "baseline", "rolling"])
    parser.add_argument("--seeds", type=int, nargs="+", default=[1])
    parser.add_argument("--ranks", type=int, nargs="+", default=[1])
    parser.add_argument("--threads", type=int, nargs="+", default=[1], help="of each rank")
    parser.add_argument("--program", default=default_program())
    parser.add_argument("--launcher", default="mpirun", help="it is given -n RANKS (default: mpirun)")
    parser.add_argument("--slurm", nargs="?", const="", metavar="OPTIONS", help="submit job arrays: --slurm=--time=30")
    arguments = parser.parse_args(own)
    arguments.options = options
    arguments.out = arguments.out.resolve()
    arguments.instances = [instance.resolve() for instance in arguments.instances]
    names = [instance.name for instance in arguments.instances] + (["weak"] if arguments.weak else [])
    if not names or len(set(names)) < len(names):
        parser.error("give --instances, whose names must differ, or --weak")
    if missing := [str(instance) for instance in arguments.instances if not instance.exists()]:
        parser.error(f"{', '.join(missing)} does not exist")
    if min(*arguments.ranks, *arguments.threads) < 1:
        parser.error("a count of ranks or threads must be 1 or more")
    if not (program := shutil.which(arguments.program)):
        parser.error(f"{arguments.program} was not found; build it, or give --program")
    arguments.program = os.path.abspath(program)
    return arguments


def weak_instance(arguments: argparse.Namespace, cores: int) -> Path:
    folder: Path = arguments.out / "schedules" / f"{arguments.weak * cores}-legs"
    if not (folder / "bases.csv").exists():
        options = ["--legs", str(arguments.weak * cores), "--out", str(folder), "--overwrite"]
        subprocess.run([arguments.program, "generate", *options], check=True)
    return folder


def list_cases(arguments: argparse.Namespace) -> list[Case]:
    cases = []
    sizes = [sorted(set(counts)) for counts in (arguments.ranks, arguments.threads)]
    for ranks, threads, method, seed in itertools.product(*sizes, arguments.methods, arguments.seeds):
        instances = {instance.name: instance for instance in arguments.instances}
        if arguments.weak:
            instances["weak"] = weak_instance(arguments, ranks * threads)
        for name, instance in instances.items():
            words = [
                str(instance),
                "--method",
                method,
                "--seed",
                str(seed),
                "--threads",
                str(threads),
                *arguments.options,
            ]
            # A scaling study compares equal work, and a wider search does other work.
            is_one_size = all(len(counts) == 1 for counts in sizes)
            has_width = any(option.split("=")[0] == "--width" for option in arguments.options)
            if not has_width and (name == "weak" or (is_one_size and arguments.slurm is not None)):
                words += ["--width", "auto"]
            size = f"ranks{ranks}" if threads == 1 else f"ranks{ranks}-threads{threads}"
            cases.append(Case(arguments.out / name / f"{method}-seed{seed}-{size}", ranks, threads, words))
    return cases


def run_here(arguments: argparse.Namespace, cases: list[Case]) -> int:
    """Returns how many failed."""
    failures = 0
    for number, case in enumerate(cases, 1):
        print(f"{number} of {len(cases)}: {case.folder}", flush=True)
        case.folder.mkdir(parents=True, exist_ok=True)
        launcher = [*arguments.launcher.split(), "-n", str(case.ranks)]
        if case.threads > 1:
            is_slurm = Path(launcher[0]).name == "srun"
            launcher += [f"--cpus-per-task={case.threads}"] if is_slurm else ["--map-by", f"slot:PE={case.threads}"]
        command = [*launcher, arguments.program, "solve", *case.arguments, "--out", str(case.folder), "--resume"]
        with (case.folder / "log.txt").open("a") as log:
            code = subprocess.run(command, stdin=subprocess.DEVNULL, stdout=log, stderr=log, check=False).returncode
        if code != 0:
            print(f"it ended with {code}; see {case.folder / 'log.txt'}", file=sys.stderr)
            failures += 1
    return failures


def submit(arguments: argparse.Namespace, cases: list[Case]) -> None:
    """One array for each count of ranks and threads, as all tasks of an array have one size."""
    for (ranks, threads), group in itertools.groupby(cases, lambda case: (case.ranks, case.threads)):
        lines = ["\t".join([str(case.folder), *case.arguments]) + "\n" for case in group]
        # An array that is still queued keeps reading its own list.
        names = (arguments.out / f"ranks{ranks}-list{number}.txt" for number in itertools.count(1))
        listing = next(name for name in names if not name.exists())
        listing.write_text("".join(lines))
        options = [f"--array=1-{len(lines)}", f"--ntasks={ranks}", f"--cpus-per-task={threads}"]
        options.append(f"--output={arguments.out}/slurm-%A_%a.out")
        command = [str(ROOT / "jobs" / "submit"), *options, *arguments.slurm.split(), "benchmark", str(listing)]
        subprocess.run(command, env={**os.environ, "CREWPAIR": arguments.program}, check=True)


def main() -> None:
    arguments = parse_arguments()
    claim_study(arguments.out, {"options": arguments.options, "weak": arguments.weak})
    try:
        cases = list_cases(arguments)
        waiting = [case for case in cases if not is_finished(case.folder)]
        print(f"{len(cases) - len(waiting)} of {len(cases)} runs are finished", flush=True)
        if arguments.slurm is not None:
            submit(arguments, waiting)
        elif failures := run_here(arguments, waiting):
            sys.exit(f"{failures} runs failed")
    except (subprocess.CalledProcessError, FileNotFoundError) as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main()
