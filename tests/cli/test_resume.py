import shutil
import signal
import zlib

from harness import DATA, EXAMPLE, CommandTest, Job, crewpair


class Resume(CommandTest):
    def setUp(self):
        super().setUp()
        self.out = self.scratch / "run"

    def again(self, *options, instance=EXAMPLE):
        return crewpair("solve", instance, "--out", self.out, *options)

    def assert_refused(self, result, message):
        self.assertEqual(result.returncode, 2, result.stdout)
        self.assertIn(message, result.stderr)

    def test_a_run_is_never_overwritten_by_accident(self):
        self.solve(EXAMPLE, "--gap", 3)
        before = {path.name: path.read_bytes() for path in self.out.iterdir()}
        rules = self.scratch / "rules.ini"
        rules.write_text("hotel = 99\n")
        self.assert_refused(self.again(), "holds a run already")
        self.assert_refused(self.again("--resume", "--rules", rules), "other inputs: 'rules/hotel' differs")
        self.assert_refused(self.again("--resume", instance=self.generate(40, 2)), "other inputs")
        self.assert_refused(self.again("--resume", "--method", "dca"), "is of a run with --method auto")
        self.assertEqual(before, {path.name: path.read_bytes() for path in self.out.iterdir()})
        for snapshot in self.out.glob("*.h5"):
            snapshot.unlink()
        self.assert_refused(self.again("--resume", "--rules", rules), "holds a plan for other inputs")

    def test_one_line_starts_a_run_and_resumes_it(self):
        first = self.solve(EXAMPLE, "--gap", 3, "--resume")
        second = self.solve(EXAMPLE, "--gap", 3, "--resume", ranks=2)
        self.assertEqual((first["resumes"], second["resumes"]), (0, 1))
        self.assertEqual((first["cost"], first["lower_bound"]), (second["cost"], second["lower_bound"]))
        self.assertGreater(second["total_seconds"], second["seconds"])

    def test_a_damaged_snapshot_falls_back_to_the_previous_one(self):
        cost = self.solve(EXAMPLE, "--gap", 3)["cost"]
        (self.out / "snapshot.h5").write_bytes((self.out / "snapshot.h5").read_bytes()[:5000])
        result = self.again("--resume", "--gap", 3)
        self.assertEqual(result.returncode, 0)
        self.assertRegex(result.stderr, r"snapshot\.h5: is damaged: .*falling back to the previous snapshot")
        self.assertLessEqual(self.confirm(EXAMPLE, self.out)["cost"], cost)
        for snapshot in self.out.glob("*.h5"):
            snapshot.write_text("junk")
        self.assert_refused(self.again("--resume"), "no whole snapshot is left")

    def test_snapshots_of_format_version_1_resume(self):
        for method in ["auto", "dca"]:
            shutil.rmtree(self.out, ignore_errors=True)
            self.out.mkdir()
            shutil.copy(DATA / f"snapshot-v1-{method}.h5", self.out / "snapshot.h5")
            summary = self.solve(DATA / "schedule", "--method", method, "--resume", "--gap", 5)
            self.assertEqual((summary["resumes"], summary["uncovered"]), (1, 0))

    def resume_from(self, snapshot, instance, *options, model=()):
        self.out.mkdir()
        shutil.copy(DATA / snapshot, self.out / "snapshot.h5")
        return self.solve(instance, "--resume", *options, model=model)

    def test_a_false_proof_in_a_snapshot_of_format_version_1_is_withdrawn(self):
        # It has both legs as uncoverable, as 1.1 times the 700 minutes of the first duty came out above 770.
        summary = self.resume_from("snapshot-v1-false-bound.h5", DATA / "exact-rest", "--gap", 0)
        cost = 3 * (700 + 240) + 3 * (700 + 770 + 90) / 60 + 150
        self.assertEqual((summary["resumes"], summary["cost"], summary["lower_bound"]), (1, cost, cost))

    def test_a_snapshot_of_format_version_1_that_counted_a_carried_duty_twice_is_put_right(self):
        folder = DATA / "carried-duty"
        model = ["--crew-availability", "--from", "2027-06-11", "--carry-in", folder / "earlier.csv"]
        summary = self.resume_from("snapshot-v1-carry-in.h5", folder, model=model)
        cost = 3 * 240 + 3 * 3
        self.assertEqual((summary["resumes"], summary["cost"], summary["lower_bound"]), (1, cost, cost))

    def test_a_snapshot_of_format_version_2_resumes_under_its_own_terms_only(self):
        rules = DATA / "airline.ini"
        model = ["--rules", rules, "--airports", DATA / "schedule-airports.csv"]
        summary = self.resume_from("snapshot-v2-airline.h5", DATA / "schedule", "--gap", 5, model=model)
        self.assertEqual(summary["resumes"], 1)
        other = self.scratch / "other.ini"
        other.write_text(rules.read_text().replace("1 = 3", "1 = 4"))
        result = self.again("--resume", "--rules", other, *model[2:], instance=DATA / "schedule")
        self.assert_refused(result, "'rules/max_pairings_by_days/1' differs")

    def test_two_runs_cannot_share_a_folder(self):
        instance = self.generate(3000, 20)
        with Job("solve", instance, "--out", self.out, "--gap", 0) as job:
            job.wait_for(self.out / "snapshot.h5")
            for flag in ["--resume", "--overwrite"]:
                self.assert_refused(self.again(flag, instance=instance), "is in use by another run")

    def test_a_signal_to_any_rank_stops_every_method_with_a_snapshot(self):
        instance = self.generate(3000, 20)
        cases = [
            ("auto", None, 0, signal.SIGINT),
            ("auto", 3, 2, signal.SIGTERM),
            ("dca", 2, 0, signal.SIGTERM),
            ("baseline", 2, None, signal.SIGUSR1),
        ]
        for method, ranks, target, number in cases:
            with self.subTest(method=method, ranks=ranks, target=target):
                shutil.rmtree(self.out, ignore_errors=True)
                options = ["--method", method, "--gap", 0, "--resume"]
                with Job("solve", instance, "--out", self.out, *options, ranks=ranks) as job:
                    job.wait_for(self.out / "summary.json")
                    job.signal(number, rank=target)
                    self.assertEqual(job.wait(), 75, job.output())
                stopped = self.confirm(instance, self.out)
                self.assertEqual(stopped["stop_reason"], "signal")
                resumed = self.solve(instance, *options, "--time-limit", 0.5)
                self.assertEqual(resumed["resumes"], 1)
                self.assertLessEqual(resumed["cost"], stopped["cost"])

    def test_dca_does_not_solve_finished_windows_again(self):
        instance, options = self.generate(3000, 20), ["--method", "dca", "--window", 3, "--resume"]
        with Job("solve", instance, "--out", self.out, *options, "--threads", 1) as job:
            job.wait_until(lambda: 3 in self.windows_solved())
            job.signal(signal.SIGUSR1)
            self.assertEqual(job.wait(), 75, job.output())
        stopped = self.confirm(instance, self.out)
        self.assertLessEqual(self.solve(instance, *options, ranks=2)["cost"], stopped["cost"])
        self.assertEqual(self.windows_solved(), [1, *range(1, 14)])

    def windows_solved(self):
        """After the first plan, which has a row too."""
        table = self.out / "windows.csv"
        return [int(line.split(",")[0]) for line in table.read_text().splitlines()[1:]] if table.exists() else []

    def test_the_summary_records_how_the_run_was_made(self):
        summary = self.solve(EXAMPLE, "--gap", 3, ranks=2)
        self.assertEqual(f"crewpair {summary['version']} (commit {summary['commit']})\n", self.succeed("--version"))
        self.assertEqual((summary["options"]["gap"], summary["options"]["seed"]), ("3", "1"))
        files = [EXAMPLE / "flights.csv", EXAMPLE / "bases.csv", EXAMPLE / "airports.csv"]
        self.assertEqual(summary["input_checksums"], {str(f): f"crc32:{zlib.crc32(f.read_bytes()):08x}" for f in files})
        self.assertEqual(len(summary["by_rank"]), 2)
        for rank in summary["by_rank"]:
            self.assertEqual([rank["host"]], summary["hosts"])
            self.assertGreater(rank["peak_memory_mb"], 1)
            self.assertGreater(min(rank["seconds"][part] for part in ["pricing", "waiting", "messages"]), 0)
