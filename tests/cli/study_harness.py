"""Runs the study tools as a user does."""

import csv
import importlib.util
import json
import os
import shutil
import sys

from harness import CREWPAIR, EXAMPLE, ROOT, CommandTest, run

HAS_MATPLOTLIB = importlib.util.find_spec("matplotlib") is not None
# As in `command`: Open MPI never frees what its plug-ins allocate.
NO_LEAK_CHECK = {"LSAN_OPTIONS": "detect_leaks=0"}


def tool_command(name, *arguments):
    return [sys.executable, "-B", str(ROOT / "tools" / f"{name}.py"), *map(str, arguments)]


def tool(name, *arguments):
    return run(tool_command(name, *arguments), NO_LEAK_CHECK)


def read_table(file):
    return list(csv.DictReader(file.read_text().splitlines()))


def read_summary(folder):
    return json.loads((folder / "summary.json").read_text())


class StudyTest(CommandTest):
    def setUp(self):
        super().setUp()
        self.out = self.scratch / "out"
        self.month = shutil.copytree(EXAMPLE, self.scratch / "small")

    def study_arguments(self, *arguments):
        launcher = f"{os.environ['MPIEXEC']} --oversubscribe"
        return ["--out", self.out, "--program", CREWPAIR, "--launcher", launcher, *arguments]

    def try_study(self, *arguments):
        return tool("study", *self.study_arguments(*arguments))

    def study(self, *arguments):
        result = self.try_study(*arguments)
        self.assertEqual(result.returncode, 0, result.stdout + result.stderr)
        return result.stdout

    def write(self, text, name="trial.study"):
        (self.scratch / name).write_text(text)
        return self.scratch / name

    def summarise(self, table, *options):
        result = tool("summarise", self.out, *options)
        self.assertEqual(result.returncode, 0, result.stderr)
        return read_table(self.out / f"{table}.csv")
