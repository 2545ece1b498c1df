"""The cluster on which SimGrid's SMPI simulates a run."""

from studies.steps import Solve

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


def simulator_for(run: Solve) -> list[str]:
    """Writes nodes around one switch, with a core for each rank. Returns the launcher that names them."""
    assert run.network
    network, platform, hosts = run.network, run.folder / "cluster.xml", run.folder / "hosts.txt"
    cores = min(run.ranks, int(network["node_cores"]))
    platform.write_text(
        '<?xml version="1.0"?>\n<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">\n'
        '<platform version="4.1">\n'
        f'<cluster id="simulated" prefix="node" suffix="" radical="0-{(run.ranks - 1) // cores}" core="{cores}"'
        f' speed="{HOST_SPEED}" bw="{network["bandwidth"]}Gbps" lat="{network["latency"] / 2}us"'
        f' loopback_bw="{network["node_bandwidth"]}Gbps" loopback_lat="{network["node_latency"]}us"/>\n</platform>\n'
    )
    # The desk is a thread of rank 0 in a real run. Here it is the first process, and has no core of its own either.
    nodes = [0, *(rank // cores for rank in range(run.ranks))]
    hosts.write_text("".join(f"node{node}\n" for node in nodes))
    settings = [f"--cfg={key}:{value}" for key, value in SMPI_SETTINGS.items()] + ["--log=smpi_colls.thres:error"]
    return ["smpirun", "-np", str(len(nodes)), "-platform", str(platform), "-hostfile", str(hosts), *settings]
