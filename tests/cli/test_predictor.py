import csv
import itertools
import json
import subprocess
import time

from harness import DATA, ENVIRONMENT, EXAMPLE, CommandTest, command, crewpair

MODEL = DATA / "model-v1.h5"
QUICK = ["--threads", 1, "--epochs", 1]


class Predictor(CommandTest):
    def month(self, legs, days):
        instance = self.generate(legs, days)
        self.solve(instance, "--gap", 20, name=f"plan-{legs}")
        return ["--month", instance, self.scratch / f"plan-{legs}" / "pairings.csv"]

    def test_train_evaluate_and_predict_agree(self):
        month, model = self.month(600, 14), self.scratch / "model.h5"
        self.succeed("train", *month, "--out", model, "--threads", 1, "--epochs", 8)
        figures = json.loads(self.succeed("evaluate", "--model", model, *month, "--json", "--threads", 1))
        self.assertGreater(figures["next_leg_accuracy"], figures["first_departure_accuracy"])
        rules = [figures[f"{rule}_accuracy"] for rule in ["first_departure", "same_aircraft", "last_month"]]
        self.assertEqual(figures["baseline_accuracy"], max(rules))

        table = self.succeed("predict", month[1], "--model", model, "--threads", 1)
        predicted = {row["leg"]: row["next_leg"] for row in csv.DictReader(table.splitlines())}
        rows = list(csv.DictReader(month[2].read_text().splitlines()))
        hits = [
            predicted[row["leg"]] == after["leg"]
            for row, after in itertools.pairwise(rows)
            if row["pairing"] == after["pairing"] and row["role"] == "operate"
        ]
        self.assertAlmostEqual(sum(hits) / len(hits), figures["next_leg_accuracy"], places=5)

    def test_models_of_every_format_version_predict_as_they_did(self):
        for name in ["model-v1", "model-v2"]:
            self.assert_same_predictions(name)

    def test_predictions_hold_when_openmp_grants_fewer_threads(self):
        for environment in [{"OMP_THREAD_LIMIT": "1"}, {"OMP_DYNAMIC": "true"}, {"OMP_MAX_ACTIVE_LEVELS": "0"}]:
            with self.subTest(environment):
                self.assert_same_predictions("model-v2", threads=4, environment=environment)

    def assert_same_predictions(self, name, threads=1, environment=None):
        options = ["--model", DATA / f"{name}.h5", "--device", "cpu", "--threads", threads]
        table = crewpair("predict", DATA / "schedule", *options, environment=environment).stdout
        expected = list(csv.DictReader((DATA / f"{name}-predictions.csv").read_text().splitlines()))
        for now, then in zip(csv.DictReader(table.splitlines()), expected, strict=True):
            self.assertEqual(now["next_leg"], then["next_leg"])
            for column in ["probability", "confidence", "layover", "start"]:
                self.assertAlmostEqual(float(now[column]), float(then[column]), delta=2e-3)

    def test_the_last_rank_serves_the_model_and_the_plan_is_the_same(self):
        for method in [["auto", "--gap", 2], ["dca", "--window", 4], ["dca", "--clusters", "h1"]]:
            plans = set()
            for ranks in [None, 3]:
                summary = self.solve(EXAMPLE, "--model", MODEL, "--device", "cpu", "--method", *method, ranks=ranks)
                predicting = [rank["seconds"]["prediction"] > 0 for rank in summary["by_rank"]]
                self.assertEqual(predicting, [False, False, True] if ranks else [True])
                self.assertEqual(summary["uncovered"], 0)
                plans.add((self.scratch / "run" / "pairings.csv").read_text())
            self.assertEqual(len(plans), 1)

    def test_without_a_gpu_auto_falls_back_and_cuda_fails(self):
        hidden = {"CUDA_VISIBLE_DEVICES": "-1"}
        solve = ["solve", EXAMPLE, "--out", self.scratch / "run", "--model", MODEL, "--gap", 50]
        for ranks in [None, 2]:
            result = crewpair(*solve, "--device", "cuda", ranks=ranks, environment=hidden)
            self.assertEqual(result.returncode, 2)
            self.assertIn("--device cuda cannot be used: ", result.stderr)
        self.assertIn("runs the network on the CPU, because ", crewpair(*solve, environment=hidden).stdout)
        tested = crewpair("selftest", environment=hidden)
        self.assertEqual((tested.returncode, tested.stdout), (2, ""))
        self.assertRegex(tested.stderr, "nothing was tested, because (no GPU was found|this build has no CUDA)")

    def test_a_damaged_model_is_refused(self):
        whole, damaged = MODEL.read_bytes(), self.scratch / "damaged.h5"
        middle = len(whole) // 2
        for content in [b"", b"text", whole[:middle], whole[:middle] + b"\xff" * 3000 + whole[middle + 3000 :]]:
            damaged.write_bytes(content)
            result = crewpair("predict", EXAMPLE, "--model", damaged)
            self.assertEqual(result.returncode, 2)
            self.assertRegex(result.stderr, r"^crewpair: .*damaged\.h5: is damaged: .*\n$")

    def test_a_killed_tuning_run_resumes_on_other_ranks(self):
        out = self.scratch / "study"
        tune = [
            "tune",
            *self.month(24, 2),
            *self.month(30, 2),
            "--out",
            out,
            *QUICK,
            "--random-trials",
            3,
            "--folds",
            1,
        ]
        with subprocess.Popen(command(*tune), stdout=subprocess.DEVNULL, env=ENVIRONMENT) as process:
            while process.poll() is None and not (out / "trials.csv").exists():
                time.sleep(0.01)
            process.kill()
        before = (out / "trials.csv").read_text()
        self.assertIn("give --resume", crewpair(*tune).stderr)
        self.assertIn("other months or options", crewpair(*tune, "--resume", "--no-aircraft").stderr)
        self.succeed(*tune, "--resume", "--trials", 6, ranks=3)
        after = (out / "trials.csv").read_text()
        self.assertTrue(after.startswith(before))
        self.assertEqual(len({row.split(",", 2)[2] for row in after.splitlines()[1:]}), 6)
        self.succeed("train", *tune[1:4], "--out", out / "m.h5", *QUICK, *(out / "best.txt").read_text().split())
