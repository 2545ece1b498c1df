"""Runs the program as a user does."""

import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

CREWPAIR = os.environ["CREWPAIR"]
EXAMPLE = Path(__file__).resolve().parents[2] / "examples" / "small"
ENVIRONMENT = {**os.environ, "OMPI_ALLOW_RUN_AS_ROOT": "1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1"}


def command(*arguments, ranks=None):
    launcher = [os.environ["MPIEXEC"], "--oversubscribe", "-n", str(ranks)] if ranks else []
    return [*launcher, CREWPAIR, *map(str, arguments)]


def crewpair(*arguments, ranks=None):
    """The timeout only turns a hang into a failure."""
    return subprocess.run(
        command(*arguments, ranks=ranks), capture_output=True, text=True, env=ENVIRONMENT, timeout=600, check=False
    )


class CommandTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.scratch = Path(folder.name)

    def succeed(self, *arguments, ranks=None):
        result = crewpair(*arguments, ranks=ranks)
        self.assertEqual(result.returncode, 0, result.stdout + result.stderr)
        return result.stdout

    def generate(self, legs, days):
        folder = self.scratch / f"generated-{legs}"
        self.succeed("generate", "--legs", legs, "--days", days, "--out", folder)
        return folder

    def solve(self, instance, *options, ranks=None, name="run"):
        """Returns the summary, once `check` has agreed with it."""
        out = self.scratch / name
        self.succeed("solve", instance, "--out", out, *options, ranks=ranks)
        summary = json.loads((out / "summary.json").read_text())
        verdict = json.loads(self.succeed("check", instance, out / "pairings.csv", "--json"))
        self.assertEqual(verdict["cost"], summary["cost"])
        self.assertEqual(verdict["violations"], [])
        return summary
