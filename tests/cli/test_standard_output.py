"""Output that is lost is an error, and costs no file."""

import os
import subprocess
from pathlib import Path

from harness import DATA, EXAMPLE, PATIENCE, CommandTest, command

LOST = "crewpair: standard output cannot be written: "


class StandardOutput(CommandTest):
    def assert_lost(self, arguments, cause, **options):
        words = command(*arguments)
        result = subprocess.run(words, stderr=subprocess.PIPE, text=True, timeout=PATIENCE, check=False, **options)
        self.assertEqual(result.returncode, 3, result.stderr)
        self.assertEqual([line for line in result.stderr.splitlines() if "crewpair:" in line], [LOST + cause])

    def test_every_command_fails_on_a_full_device(self):
        run = self.scratch / "run"
        month = ["--month", EXAMPLE, run]
        model = ["--model", DATA / "model-v2.h5", "--device", "cpu"]
        learning = ["--epochs", 1, "--device", "cpu", "--out"]
        for arguments in [
            ["solve", EXAMPLE, "--gap", 50, "--out", run],
            ["--version"],
            ["solve", "--help"],
            ["check", EXAMPLE, run],
            ["verify", EXAMPLE, run],
            ["report", run],
            ["compare", run, run],
            ["export", run, "--format", "book"],
            ["convert", EXAMPLE, "--out", self.scratch / "converted"],
            ["generate", "--legs", 30, "--days", 2, "--out", self.scratch / "generated"],
            ["train", *month, *learning, self.scratch / "model.h5"],
            ["tune", *month, *month, "--trials", 1, "--folds", 1, *learning, self.scratch / "study"],
            ["evaluate", *month, *model],
            ["predict", EXAMPLE, *model],
        ]:
            with self.subTest(arguments[0]), Path("/dev/full").open("w") as full:
                self.assert_lost(arguments, "No space left on device", stdout=full)
        self.confirm(EXAMPLE, run)

    def test_a_solve_outlives_its_reader(self):
        reader, writer = os.pipe()
        os.close(reader)
        self.addCleanup(os.close, writer)
        self.assert_lost(["solve", EXAMPLE, "--gap", 50, "--out", self.scratch], "Broken pipe", stdout=writer)
        self.assertEqual(self.confirm(EXAMPLE, self.scratch)["stop_reason"], "gap")

    def test_closed_output_lands_in_no_file(self):
        solve = ["solve", EXAMPLE, "--gap", 50, "--out", self.scratch]
        self.assert_lost(solve, "Bad file descriptor", preexec_fn=lambda: os.close(1))
        self.confirm(EXAMPLE, self.scratch)
        self.assertEqual((self.scratch / ".lock").read_text(), "")
