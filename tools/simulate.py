#!/usr/bin/env python3
"""Simulates a solve on clusters of several sizes with SimGrid's SMPI, and writes the table and plots of the speed-up.

The real program runs, with its real messages. Its ranks take turns on one core, and each is charged its own CPU time.
Run it again and it skips what is finished. Options after -- go to every solve.
"""

import argparse
import shutil
import sys
from pathlib import Path

from studies import conduct
from studies.command_line import split_options
from studies.design import Instance, Study, Variant, WeakScaling
from studies.errors import run_tool
from studies.expansion import Setting, as_text, list_steps
from studies.report import summarise

NETWORK = ["node_cores", "latency", "bandwidth", "node_latency", "node_bandwidth"]


def parse_arguments() -> argparse.Namespace:
    own, options = split_options(sys.argv[1:])
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("instance", type=Path, nargs="?")
    parser.add_argument("--out", type=Path, required=True, help="the study's folder")
    parser.add_argument(
        "--weak", type=int, nargs=2, metavar=("LEGS", "DAYS"), help="generate so many legs and days for each rank"
    )
    parser.add_argument("--ranks", type=int, nargs="+", default=[1, 2, 4, 8, 16, 32, 64])
    parser.add_argument("--node-cores", type=int, default=16, help="the ranks that share a node (default: 16)")
    parser.add_argument("--latency", type=float, default=2, help="between two nodes, in microseconds (default: 2)")
    parser.add_argument("--bandwidth", type=float, default=100, help="of each node, in Gbit/s (default: 100)")
    parser.add_argument("--node-latency", type=float, default=0.5, help="within a node (default: 0.5)")
    parser.add_argument("--node-bandwidth", type=float, default=100, help="of each pair within a node (default: 100)")
    built = Path(__file__).resolve().parents[1] / "build" / "crewpair_simulated.so"
    parser.add_argument("--program", type=Path, default=built)
    arguments = parser.parse_args(own)
    arguments.options = options
    if (arguments.instance is None) == (arguments.weak is None):
        parser.error("give an instance, or --weak")
    sizes = [*arguments.ranks, arguments.node_cores, arguments.bandwidth, arguments.node_bandwidth]
    if min(sizes) <= 0 or min(arguments.latency, arguments.node_latency) < 0:
        parser.error("the ranks, the cores and the bandwidths must be above zero, and the latencies not below it")
    if not shutil.which("smpirun") or not arguments.program.is_file():
        parser.error("install SimGrid, and build the target crewpair_simulated or give it as --program")
    return arguments


def take_seed(options: list[str]) -> tuple[int, list[str]]:
    parser = argparse.ArgumentParser(allow_abbrev=False, add_help=False)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--threads", choices=["1"])
    known, others = parser.parse_known_args(options)
    return known.seed, others


def main() -> None:
    arguments = parse_arguments()
    if arguments.weak:
        instance = Instance("weak", weak=WeakScaling(*arguments.weak))
    else:
        instance = Instance(arguments.instance.resolve().name, as_text([str(arguments.instance.resolve())]))
    seed, options = take_seed(arguments.options)
    simulated, out = arguments.program.resolve(), arguments.out.resolve()
    study = Study(Path.cwd(), [instance], [Variant("", seeds=(seed,), ranks=tuple(arguments.ranks))])
    network = {key: getattr(arguments, key) for key in NETWORK}
    setting = Setting(out, str(simulated.with_name("crewpair")), simulator=(str(simulated), network), options=options)
    conduct.conduct_here(list_steps(study, setting), out, study.layout, launcher=[])
    summarise(out)


if __name__ == "__main__":
    run_tool(main)
