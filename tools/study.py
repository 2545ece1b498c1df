#!/usr/bin/env python3
"""Runs a study, here or through SLURM: a study file, or every combination of the instances, methods and counts given.

Run it again and it skips what is finished, resumes what is not, and repeats what is outdated. Options after -- go to
every solve. summarise.py makes the tables and plots.
"""

import argparse
import shlex
import sys
from dataclasses import replace
from pathlib import Path

from studies import conduct, slurm
from studies.command_line import read_variables, split_options
from studies.design import Instance, Study, Variant, WeakScaling
from studies.errors import Text, run_tool
from studies.expansion import Setting, as_text, has_option, list_steps
from studies.study_file import read_study


def parse_arguments() -> argparse.Namespace:
    own, options = split_options(sys.argv[1:])
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("file", type=Path, nargs="?", metavar="STUDY", help="a study file")
    parser.add_argument("--out", type=Path, required=True, help="the study's folder")
    parser.add_argument("--set", action="append", default=[], metavar="NAME=VALUE", help="a variable of the file")
    parser.add_argument("--only", nargs="+", metavar="INSTANCE", help="of the file's instances")
    parser.add_argument("--instances", type=Path, nargs="+", default=[], help="in place of a file")
    parser.add_argument("--weak", type=int, metavar="LEGS", help="add a generated schedule with so many legs a core")
    parser.add_argument("--methods", nargs="+", choices=["auto", "dca", "baseline", "rolling"])
    parser.add_argument("--seeds", type=int, nargs="+", help="these three go before those of the file (default: 1)")
    parser.add_argument("--ranks", type=int, nargs="+")
    parser.add_argument("--threads", type=int, nargs="+", help="of each rank")
    parser.add_argument("--program", default=conduct.default_program())
    parser.add_argument("--launcher", default="mpirun", help="it is given -n RANKS (default: mpirun)")
    parser.add_argument("--slurm", nargs="?", const="", metavar="OPTIONS", help="submit job arrays: --slurm=--time=30")
    parser.add_argument("--dry-run", action="store_true", help="print the commands that are left, and write nothing")
    parser.add_argument("--status", action="store_true", help="print how far each run is, and write nothing")
    arguments = parser.parse_args(own)
    arguments.options = options
    names = [instance.resolve().name for instance in arguments.instances] + (["weak"] if arguments.weak else [])
    if arguments.file and (names or arguments.methods):
        parser.error("a study file names its own instances and methods")
    if not arguments.file and (not names or len(set(names)) < len(names)):
        parser.error("give a study file, or --instances, whose names must differ, or --weak")
    if min([*(arguments.ranks or []), *(arguments.threads or []), 1 if arguments.weak is None else arguments.weak]) < 1:
        parser.error("a count of ranks, threads or legs must be 1 or more")
    if has_option(options, "--method"):
        parser.error("give the method with --methods, or in a variant of the file")
    return arguments


def study_of_flags(arguments: argparse.Namespace) -> Study:
    paths = [path.resolve() for path in arguments.instances]
    instances = [Instance(path.name, as_text([str(path)])) for path in paths]
    if arguments.weak:
        instances.append(Instance("weak", weak=WeakScaling(arguments.weak)))
    variants = [Variant(method, Text(f"--method {method}")) for method in arguments.methods or ["auto"]]
    return Study(Path.cwd(), instances, variants)


def main() -> None:
    arguments = parse_arguments()
    study = read_study(arguments.file) if arguments.file else study_of_flags(arguments)
    study = study.with_counts(arguments.seeds, arguments.ranks, arguments.threads)
    out, launcher = arguments.out.resolve(), shlex.split(arguments.launcher)
    program = conduct.find_program(arguments.program)
    submits = arguments.slurm is not None
    setting = Setting(out, program, read_variables(arguments.set), is_slurm=conduct.began_under_slurm(out, submits))
    steps = list_steps(study, replace(setting, options=arguments.options, only=arguments.only))
    if arguments.status:
        conduct.print_status(steps, out)
    elif arguments.dry_run:
        conduct.print_commands(steps, ["srun"] if submits else launcher)
    elif submits:
        slurm.submit(conduct.begin(steps, out, study.layout, is_slurm=True), out, shlex.split(arguments.slurm))
    else:
        conduct.conduct_here(steps, out, study.layout, launcher)


if __name__ == "__main__":
    run_tool(main)
