"""CREWPAIR_KILLS and CREWPAIR_KILL_INSTANCE turn the test of random kills into its long form."""

import json
import os
import random
import resource
import signal
import time
from pathlib import Path

from harness import EXAMPLE, CommandTest, Job, command, run


class Faults(CommandTest):
    def setUp(self):
        super().setUp()
        self.out = self.scratch / "run"
        self.instance = Path(os.environ.get("CREWPAIR_KILL_INSTANCE") or self.generate(3000, 20))

    def start(self, *options, ranks=2):
        always = ["--gap", 0, "--resume", "--snapshot-every", 0]
        return Job("solve", self.instance, "--out", self.out, *always, *options, ranks=ranks)

    def saved_cost(self):
        plan = self.out / "pairings.csv"
        if not plan.exists():
            return float("inf")
        return json.loads(self.succeed("check", self.instance, plan, "--json"))["cost"]

    def assert_resumes(self, *options, ranks=None):
        saved = self.saved_cost()
        summary = self.solve(self.instance, "--resume", "--time-limit", 0.3, *options, ranks=ranks)
        self.assertLessEqual(summary["cost"], saved)
        self.assertEqual(list(self.out.glob(".*.draft")), [])
        return summary

    def test_random_kills_lose_nothing(self):
        chance = random.Random(1)
        drafts_hit = 0
        for kill in range(int(os.environ.get("CREWPAIR_KILLS", "6"))):
            victim = ["snapshot", "master", "worker"][kill % 3]
            # Every tenth kill begins a new run, of the next method.
            self.out = self.scratch / f"run-{kill // 10}"
            method = ["--method", ["auto", "dca", "auto", "baseline", "rolling"][kill // 10 % 5]]
            with self.subTest(kill=kill, victim=victim, method=method):
                with self.start(*method, ranks=None if victim == "snapshot" else 2) as job:
                    if victim == "snapshot":
                        drafts_hit += job.kill_while_writing(self.out, ".snapshot.h5.*.draft", skip=chance.randrange(2))
                    else:
                        job.wait_for_line("crewpair 0")
                        time.sleep(chance.uniform(0, 1.2))
                        job.signal(signal.SIGKILL, rank=int(victim == "worker"))
                    job.wait()
                saved = self.saved_cost()
                summary = self.solve(self.instance, "--resume", "--time-limit", 0.3, *method, name=self.out.name)
                self.assertLessEqual(summary["cost"], saved)
                self.assertEqual(list(self.out.glob(".*.draft")), [])
        self.assertGreater(drafts_hit, 0)

    def test_a_frozen_worker_ends_the_job(self):
        with self.start("--worker-timeout", 3) as job:
            job.wait_for(self.out / "summary.json")
            job.signal(signal.SIGSTOP, rank=1)
            self.assertEqual(job.wait(), 3)
            self.assertIn("a worker has not answered for 3 seconds", job.output())
        self.assertEqual(self.assert_resumes()["resumes"], 1)

    def test_a_frozen_master_ends_the_job(self):
        with self.start("--worker-timeout", 3) as job:
            job.wait_for(self.out / "summary.json")
            job.signal(signal.SIGSTOP, rank=0)
            self.assertEqual(job.wait(), 3)
            self.assertIn("rank 0 has not answered for 3 seconds", job.output())
        self.assertEqual(self.assert_resumes()["resumes"], 1)

    def test_a_master_that_is_held_up_is_not_taken_for_frozen(self):
        patience = 2
        self.out.mkdir()
        # Rank 0 calls nothing of MPI while it waits for a reader of this.
        os.mkfifo(self.out / "batches.csv")
        options = ["--resume", "--gap", 50, "--worker-timeout", patience]
        with Job("solve", EXAMPLE, "--out", self.out, *options, ranks=3) as job:
            job.wait_for(self.out / "summary.json")
            time.sleep(2 * patience)
            self.assertIsNone(job.process.poll(), job.output())
            (self.out / "batches.csv").read_text()
            self.assertEqual(job.wait(), 0, job.output())

    def skip_under_sanitizers(self):
        if {"ASAN_OPTIONS", "TSAN_OPTIONS"} & os.environ.keys():
            self.skipTest("a sanitizer does not let an allocation fail")

    def test_a_rank_without_memory_ends_the_job_with_advice(self):
        self.skip_under_sanitizers()
        for ranks, rank, threads in [(2, 1, 1), (2, 1, 3), (2, 0, 3), (None, 0, 1)]:
            self.out = self.scratch / f"run-{ranks}-{rank}-{threads}"
            options = ["--threads", threads, "--worker-timeout", 10]
            with self.subTest(self.out.name), self.start(*options, ranks=ranks) as job:
                job.wait_for(self.out / "snapshot.h5")
                resource.prlimit(job.pid_of(rank), resource.RLIMIT_DATA, (1, 1))
                self.assertEqual(job.wait(), 3, job.output())
                self.assertRegex(job.output(), rf"rank {rank} failed: it ran out of memory.*--threads")
                self.assertNotIn("bad_alloc", job.output())
            summary = self.solve(self.instance, "--resume", "--time-limit", 0.3, name=self.out.name)
            self.assertEqual(summary["resumes"], 1)

    def test_a_thread_that_cannot_start_gets_the_same_advice(self):
        self.skip_under_sanitizers()

        def make_stacks_larger_than_memory():
            gigabyte = 1 << 30
            resource.setrlimit(resource.RLIMIT_STACK, (2 * gigabyte, 2 * gigabyte))
            resource.setrlimit(resource.RLIMIT_DATA, (gigabyte, gigabyte))

        for threads in [1, 2]:
            words = command("solve", EXAMPLE, "--out", self.out, "--overwrite", "--threads", threads)
            result = run(words, preexec_fn=make_stacks_larger_than_memory)
            self.assertEqual(result.returncode, 3, result.stderr)
            self.assertIn("ran out of memory or of threads", result.stderr)

    def test_openmp_without_memory_does_not_exit_as_for_violations(self):
        self.skip_under_sanitizers()
        self.solve(EXAMPLE, "--gap", 50)
        options = ["--epochs", 1, "--device", "cpu", "--threads", 2, "--out", self.scratch / "model.h5"]
        result = run(command("train", "--month", EXAMPLE, self.out, *options), {"OMP_STACKSIZE": "1000000G"})
        self.assertEqual(result.returncode, 3, result.stderr)
        self.assertIn("lack of memory", result.stderr)

    def test_a_full_disk_ends_the_job_and_spoils_no_file(self):
        with self.start() as job:
            job.wait_for(self.out / "summary.json")
            resource.prlimit(job.pid_of(0), resource.RLIMIT_FSIZE, (20_000, 20_000))
            self.assertEqual(job.wait(), 3, job.output())
            self.assertRegex(job.output(), r"run/\S+: cannot be written")
        self.assertEqual(self.assert_resumes(ranks=2)["resumes"], 1)
