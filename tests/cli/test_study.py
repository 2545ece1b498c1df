import csv
import importlib.util
import json
import os
import sys
from pathlib import Path

from harness import CREWPAIR, EXAMPLE, ROOT, CommandTest, run


class Study(CommandTest):
    def study(self, *options):
        launcher = f"{os.environ['MPIEXEC']} --oversubscribe"
        own = ["--out", self.scratch, "--instances", EXAMPLE, "--ranks", 1, 2, "--program", CREWPAIR]
        words = [sys.executable, "-B", ROOT / "tools" / "study.py", *own, "--launcher", launcher, "--", *options]
        # As in `command`: Open MPI never frees what its plug-ins allocate.
        return run(words, {"LSAN_OPTIONS": "detect_leaks=0"})

    def test_a_study_runs_once_and_is_summarised(self):
        self.assertIn("0 of 2 runs are finished", self.study("--gap", 5).stdout)
        self.assertIn("2 of 2 runs are finished", self.study("--gap", 5).stdout)
        self.assertIn("was begun with", self.study("--gap", 4).stderr)
        one, two = (json.loads(path.read_text()) for path in sorted(self.scratch.glob("small/*/summary.json")))
        self.assertEqual([len(one["by_rank"]), len(two["by_rank"])], [1, 2])

        result = run([sys.executable, "-B", ROOT / "tools" / "summarise.py", self.scratch])
        self.assertEqual(result.returncode, 0, result.stderr)
        rows = {row["ranks"]: row for row in csv.DictReader((self.scratch / "scaling.csv").read_text().splitlines())}
        self.assertAlmostEqual(float(rows["2"]["speed_up"]), one["seconds"] / two["seconds"], delta=0.01)
        pictures = {path.name for path in self.scratch.glob("*.png")}
        wanted = {"speed-up.png", "efficiency.png", "convergence.png"}
        self.assertEqual(pictures, wanted if importlib.util.find_spec("matplotlib") else set())
        timelines = [path.parent.name for path in self.scratch.rglob("timeline.png")]
        self.assertEqual(timelines, ["auto-seed1-ranks2"] if pictures else [])
        runs = {row["ranks"]: row for row in csv.DictReader((self.scratch / "runs.csv").read_text().splitlines())}
        self.assertEqual(int(runs["2"]["messages"]), sum(rank["messages"] for rank in two["by_rank"]))
        self.assertGreater(int(runs["2"]["messages"]), int(runs["1"]["messages"]))

    def test_the_gaps_of_runs_are_plotted_unless_one_has_no_bound(self):
        if not importlib.util.find_spec("matplotlib"):
            self.skipTest("there is no Matplotlib")
        self.solve(EXAMPLE, "--gap", 1, name="auto")
        self.solve(EXAMPLE, "--method", "rolling", name="rolling")
        picture = self.scratch / "gaps.svg"
        plot = [sys.executable, "-B", ROOT / "tools" / "plot_gaps.py", picture, "--run", "mine", self.scratch / "auto"]
        self.assertIn("has proven no bound", run([*plot, "--run", "other", self.scratch / "rolling"]).stderr)
        self.assertFalse(picture.exists())
        self.assertEqual(run(plot).returncode, 0)
        self.assertIn("mine", picture.read_text())

    def test_a_simulated_cluster_gives_the_same_plan_and_is_labelled(self):
        program = Path(CREWPAIR).with_name("crewpair_simulated.so")
        if not program.exists():
            self.skipTest("the program for SimGrid is not built")
        self.study("--gap", 5)
        own = [EXAMPLE, "--out", self.scratch / "simulated", "--ranks", 1, 5, "--program", program]
        result = run([sys.executable, "-B", ROOT / "tools" / "simulate.py", *own, "--", "--gap", 5])
        self.assertEqual(result.returncode, 0, result.stderr)
        plans = [path.read_text() for path in self.scratch.rglob("pairings.csv")]
        self.assertEqual((len(plans), len(set(plans))), (4, 1))
        rows = list(csv.DictReader((self.scratch / "simulated" / "scaling.csv").read_text().splitlines()))
        self.assertEqual([(row["ranks"], row["speed_up"]) for row in rows], [("1", ""), ("5", "")])
        summaries = [json.loads(path.read_text()) for path in (self.scratch / "simulated").rglob("summary.json")]
        seconds = {summary["ranks"]: summary["seconds"] for summary in summaries if summary["simulated"]}
        self.assertAlmostEqual(float(rows[1]["simulated_speed_up"]), seconds[1] / seconds[5], delta=0.01)
