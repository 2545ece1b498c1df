"""The whole program with its CUDA back end on a double of a GPU. No real one runs these."""

import csv
import os
import unittest

from harness import DATA, EXAMPLE, CommandTest, command, run

ON_DOUBLE = os.environ.get("CREWPAIR_ON_DOUBLE")
SMALL_NETWORK = ["--neurons", 20, "--filters", 6, "--epochs", 2]


@unittest.skipUnless(ON_DOUBLE, "this build has no CUDA back end")
class GpuDouble(CommandTest):
    def on_double(self, *words):
        result = run(words, {"CUDA_VISIBLE_DEVICES": "0"})
        self.assertEqual(result.returncode, 0, result.stdout + result.stderr)
        return result.stdout

    def predictions(self, table):
        return list(csv.DictReader(table.splitlines()))

    def assert_alike(self, table, expected):
        for found, wanted in zip(self.predictions(table), self.predictions(expected), strict=True):
            for column in ["probability", "layover", "start"]:
                self.assertAlmostEqual(float(found[column]), float(wanted[column]), delta=5e-3)

    def test_the_selftest_names_its_device_and_passes(self):
        lines = self.on_double(ON_DOUBLE, "selftest", "--brief").splitlines()
        self.assertEqual((lines[0], lines[-1]), ("testing GPU 0, a test double on the CPU", "all tests passed"))
        self.assertEqual([line.split()[0] for line in lines[1:-1]], ["ok"] * 5)

    def test_a_faulty_device_fails_the_selftest_and_is_not_chosen(self):
        faulty = {"CUDA_VISIBLE_DEVICES": "0", "CREWPAIR_SHORT_GRIDS": "1"}
        result = run([ON_DOUBLE, "selftest", "--brief"], faulty)
        self.assertEqual(result.returncode, 1)
        self.assertRegex(result.stdout, r"FAILED .* training and prediction agree(.*\n)+do not use this GPU")
        solve = ["solve", EXAMPLE, "--model", DATA / "model-v2.h5", "--gap", 50, "--out", self.scratch / "run"]
        self.assertIn("on the CPU, because a forward pass gave", run([ON_DOUBLE, *solve], faulty).stdout)

    def test_training_and_prediction_agree_with_the_cpu(self):
        month = self.generate(200, 5)
        self.solve(month, "--gap", 5)
        train = ["train", "--month", month, self.scratch / "run", *SMALL_NETWORK, "--threads", 1]
        self.succeed(*train, "--device", "cpu", "--out", self.scratch / "cpu.h5")
        self.on_double(ON_DOUBLE, *train, "--device", "cuda", "--out", self.scratch / "cuda.h5")
        self.assert_alike(
            self.on_double(ON_DOUBLE, "predict", month, "--model", self.scratch / "cuda.h5", "--device", "cuda"),
            self.succeed("predict", month, "--model", self.scratch / "cpu.h5", "--device", "cpu"),
        )

    def test_the_one_rank_with_a_gpu_serves_a_solve(self):
        solve = [ON_DOUBLE, "solve", EXAMPLE, "--method", "dca", "--model", DATA / "model-v2.h5", "--device", "cuda"]
        solve += ["--out", self.scratch / "run"]
        launcher = command(ranks=1)[:-1]
        without = ["-x", "CUDA_VISIBLE_DEVICES=-1", *solve]
        said = self.on_double(*launcher, *without, ":", *launcher[2:], *solve, ":", *launcher[2:], *without)
        self.assertIn("runs the network on a GPU", said)
        summary = self.confirm(EXAMPLE, self.scratch / "run")
        self.assertEqual([rank["seconds"]["prediction"] > 0 for rank in summary["by_rank"]], [False, True, False])
        self.assertEqual(summary["uncovered"], 0)
