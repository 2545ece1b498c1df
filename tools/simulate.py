#!/usr/bin/env python3
"""Simulates a solve on clusters of several sizes with SimGrid's SMPI, and writes the table and plots of the speed-up.

The real program runs, with its real messages. Its ranks take turns on one core, and each is charged its own CPU time.
Run it again and it skips what is finished. Options after -- go to every solve.
"""

import argparse
import shutil
import subprocess
import sys
from pathlib import Path

from runs import claim_study, is_finished, split_options
from summarise import summarise

# Any speed will do, as long as the simulated hosts have that of this one.
HOST_SPEED = "1Gf"
SMPI_SETTINGS = {
    "smpi/host-speed": HOST_SPEED,
    # SMPI's own factors are fitted to Gigabit Ethernet.
    "smpi/bw-factor": "0:1",
    "smpi/lat-factor": "0:1",
    "smpi/coll-selector": "ompi",
    "smpi/iprobe": "2e-6",
    "smpi/grow-injected-times": "no",
    # What a message costs its sender and its receiver, beside the link's time. A sender does not wait for the receiver.
    "smpi/os": "0:3e-7:0",
    "smpi/or": "0:3e-7:0",
    "smpi/send-is-detached-thresh": str(2**31 - 1),
}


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


def write_cluster(folder: Path, ranks: int, arguments: argparse.Namespace) -> list[str]:
    """Nodes around one switch, with a core for each rank. Returns the options of smpirun that name it."""
    cores = min(ranks, arguments.node_cores)
    (folder / "cluster.xml").write_text(
        '<?xml version="1.0"?>\n<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">\n'
        '<platform version="4.1">\n'
        f'<cluster id="simulated" prefix="node" suffix="" radical="0-{(ranks - 1) // cores}" core="{cores}"'
        f' speed="{HOST_SPEED}" bw="{arguments.bandwidth}Gbps" lat="{arguments.latency / 2}us"'
        f' loopback_bw="{arguments.node_bandwidth}Gbps" loopback_lat="{arguments.node_latency}us"/>\n</platform>\n'
    )
    # The desk is a thread of rank 0 in a real run. Here it is the first process, and has no core of its own either.
    nodes = [0, *(rank // cores for rank in range(ranks))]
    (folder / "hosts.txt").write_text("".join(f"node{node}\n" for node in nodes))
    return ["-np", str(len(nodes)), "-platform", str(folder / "cluster.xml"), "-hostfile", str(folder / "hosts.txt")]


def instance_for(ranks: int, arguments: argparse.Namespace) -> Path:
    if arguments.instance:
        return Path(arguments.instance)
    legs, days = (ranks * count for count in arguments.weak)
    folder: Path = arguments.out / "schedules" / f"{legs}-legs"
    options = ["--legs", str(legs), "--days", str(days), "--out", str(folder), "--overwrite"]
    if subprocess.run([arguments.program.with_name("crewpair"), "generate", *options], check=False).returncode != 0:
        sys.exit("the schedule could not be generated")
    return folder


def main() -> None:
    arguments = parse_arguments()
    settled = ["options", "weak", "node_cores", "latency", "bandwidth", "node_latency", "node_bandwidth"]
    claim_study(arguments.out, {key: getattr(arguments, key) for key in settled})
    for ranks in arguments.ranks:
        name = "weak" if arguments.weak else arguments.instance.resolve().name
        folder = (arguments.out / name / f"simulated-ranks{ranks}").resolve()
        if is_finished(folder):
            continue
        print(f"simulating {ranks} ranks: {folder}", flush=True)
        folder.mkdir(parents=True, exist_ok=True)
        cluster = write_cluster(folder, ranks, arguments)
        settings = [f"--cfg={key}:{value}" for key, value in SMPI_SETTINGS.items()] + ["--log=smpi_colls.thres:error"]
        solve = ["solve", str(instance_for(ranks, arguments)), *arguments.options, "--out", str(folder), "--overwrite"]
        with (folder / "log.txt").open("w") as log:
            command = ["smpirun", *cluster, *settings, str(arguments.program.resolve()), *solve]
            subprocess.run(command, stdin=subprocess.DEVNULL, stdout=log, stderr=log, check=False)
        if not is_finished(folder):
            sys.exit(f"the simulation failed; see {folder / 'log.txt'}")
    summarise(arguments.out)


if __name__ == "__main__":
    main()
