import csv
import os
import signal
from collections import Counter

from harness import CREWPAIR, EXAMPLE, CommandTest, command, crewpair, run


class Ranks(CommandTest):
    def assert_same_plan(self, instance, options, sizes):
        """Each size is the ranks and the threads of each. Returns the last summary."""
        plans = set()
        for ranks, threads in sizes:
            name = f"ranks-{ranks}-threads-{threads}"
            summary = self.solve(instance, *options, "--threads", threads, ranks=ranks, name=name)
            self.assertEqual([rank["threads"] for rank in summary["by_rank"]], [threads] * (ranks or 1))
            self.assertTrue(summary["reproducible"])
            plans.add(((self.scratch / name / "pairings.csv").read_text(), summary["lower_bound"]))
        self.assertEqual(len(plans), 1)
        return summary

    def test_a_run_to_its_gap_gives_one_plan_on_any_rank_count(self):
        # Large enough that ranks share the first-order iterations too.
        sizes = [(1, 1), (None, 3), (2, 1), (2, 2), (5, 1)]
        summary = self.assert_same_plan(self.generate(2400, 16), ["--gap", 0.1, "--seed", 7], sizes)
        self.assertEqual(summary["stop_reason"], "gap")
        self.assertIn("improve", summary["seconds_by_phase"])

    def test_a_wide_search_gives_another_plan_and_that_too_on_any_rank_count(self):
        instance = self.generate(2400, 16)
        summary = self.assert_same_plan(instance, ["--gap", 0.12, "--width", 48], [(None, 1), (3, 1), (2, 3)])
        self.assertEqual((summary["stop_reason"], summary["width"]), ("gap", 48))
        self.succeed("verify", instance, self.scratch / "ranks-2-threads-3")
        self.assertNotEqual(self.solve(instance, "--gap", 0.12)["cost"], summary["cost"])

    def test_the_width_is_fixed_unless_it_is_to_follow_the_cores(self):
        options = [EXAMPLE, "--gap", 5, "--threads", 13]
        self.assertEqual(self.solve(*options, ranks=2)["width"], 8)
        self.assertEqual(self.solve(*options, "--width", "auto", ranks=2)["width"], 26)
        self.assertNotIn("width", self.solve(*options, "--width", "auto", "--method", "rolling"))
        for words, cause in [(["0"], "from 1 to"), (["4x"], "from 1 to"), (["4", "--method", "rolling"], "no effect")]:
            result = crewpair("solve", *options, "--out", self.scratch / "refused", "--width", *words)
            self.assertEqual(result.returncode, 2)
            self.assertIn(cause, result.stderr)

    def test_the_timeline_has_every_core_for_the_whole_run(self):
        summary = self.solve(self.generate(1200, 10), "--gap", 1, "--threads", 2, ranks=2)
        seconds, pricing = Counter(), Counter()
        with (self.scratch / "run" / "timeline.csv").open() as file:
            for row in csv.DictReader(file):
                seconds[row["rank"], row["core"]] += sum(map(float, list(row.values())[4:]))
                pricing[row["rank"], row["core"]] += float(row["pricing"])
        self.assertEqual(set(seconds), {("0", "desk"), ("0", "0"), ("0", "1"), ("1", "0"), ("1", "1")})
        self.assertGreater(min(seconds.values()), 0.9 * summary["seconds"])
        self.assertAlmostEqual(pricing["1", "0"], summary["by_rank"][1]["seconds"]["pricing"], delta=0.011)

    def test_a_run_to_the_optimum_gives_one_plan_on_any_rank_count(self):
        summary = self.assert_same_plan(self.generate(100, 4), ["--gap", 0], [(None, 1), (None, 4), (2, 3), (5, 1)])
        self.assertEqual(summary["gap_percent"], 0)
        self.assertIn("search", summary["seconds_by_phase"])

    def test_dca_gives_one_plan_on_any_rank_count(self):
        for order in ["rolling", "side-by-side"]:
            options = ["--method", "dca", "--window-order", order, "--window", 4, "--task-days", 1]
            self.assert_same_plan(EXAMPLE, options, [(1, 1), (4, 2)])

    def test_a_team_shares_a_large_window_that_is_beside_another(self):
        options = ["--method", "dca", "--window", 8]
        summary = self.assert_same_plan(self.generate(2400, 14), options, [(None, 1), (2, 1), (5, 1)])
        self.assertEqual(summary["uncovered"], 0)
        self.assertGreater(sum(rank["seconds"]["lp"] > 0 for rank in summary["by_rank"]), 1)

    def test_dca_shares_the_partial_problems_of_a_large_window(self):
        options = ["--method", "dca", "--window-order", "rolling", "--window", 30]
        summary = self.assert_same_plan(self.generate(2600, 26), options, [(None, 2), (2, 1)])
        self.assertGreater(summary["seconds_by_work"]["complementary"], 0)
        self.assertEqual(summary["uncovered"], 0)

    def test_a_process_takes_the_cores_that_it_has_and_ranks_share_them(self):
        cores = len(os.sched_getaffinity(0))
        alone = self.solve(EXAMPLE, "--gap", 50, name="alone")["threads"]
        self.assertIn(alone, range(1, cores + 1))
        crowded = self.solve(EXAMPLE, "--gap", 50, ranks=3, name="crowded")
        self.assertLessEqual(sum(rank["threads"] for rank in crowded["by_rank"]), max(3, alone))
        allotted = {"SLURM_JOB_ID": "1", "SLURM_CPUS_PER_TASK": "1"}
        result = crewpair("solve", EXAMPLE, "--gap", 50, "--out", self.scratch / "allotted", environment=allotted)
        self.assertIn("1 rank\n", result.stdout)

    def test_a_script_under_a_launcher_may_call_the_program_again(self):
        launcher = command(ranks=1)[:-1]
        solve = f"{CREWPAIR} solve {EXAMPLE} --gap 50 --overwrite --out {self.scratch / 'run'}"
        result = run([*launcher, "sh", "-c", f"{CREWPAIR} --version && {solve} && {solve}"])
        self.assertEqual(result.returncode, 0, result.stderr)
        self.assertEqual(self.succeed("--version", ranks=2).count("crewpair"), 1)

    def codes_of_script(self, *lines):
        """For each of two ranks, the exit code of each line. Also what they printed."""
        script = "".join(f"{line}; echo $? >>codes-$OMPI_COMM_WORLD_RANK\n" for line in lines)
        result = run([*command(ranks=2)[:-1], "sh", "-c", script], cwd=self.scratch)
        codes = [list(map(int, (self.scratch / f"codes-{rank}").read_text().split())) for rank in range(2)]
        return codes, result.stdout + result.stderr

    def write_illegal_plan(self):
        self.solve(EXAMPLE, "--gap", 50)
        header, _, *rest = (self.scratch / "run" / "pairings.csv").read_text().splitlines(keepends=True)
        (self.scratch / "illegal.csv").write_text("".join([header, *rest]))

    def test_every_rank_of_a_script_gets_the_code_of_rank_0(self):
        self.write_illegal_plan()
        generate = f"{CREWPAIR} generate --legs 30 --days 2 --out made"
        codes_by_line = [
            (f"{CREWPAIR} check {EXAMPLE} illegal.csv", 1),
            (f"{CREWPAIR} check {EXAMPLE} run", 0),
            (f"{CREWPAIR} slove", 2),
            (generate, 0),
            (generate, 2),
            (f"{CREWPAIR} --version >/dev/full", 3),
            (f'[ "$OMPI_COMM_WORLD_RANK" = 1 ] || {CREWPAIR} report run', 0),
            (f"{CREWPAIR} solve made --gap 50 --out made-run", 0),
            (f"{CREWPAIR} check made made-run", 0),
        ]
        lines, expected = zip(*codes_by_line, strict=True)
        codes, printed = self.codes_of_script(*lines)
        self.assertEqual(codes, [list(expected)] * 2, printed)
        self.assertEqual(printed.count("unknown command"), 1)
        self.assertEqual(crewpair("check", EXAMPLE, self.scratch / "illegal.csv", ranks=2).returncode, 1)

    def test_the_ranks_of_a_script_fail_if_rank_0_is_killed(self):
        os.mkfifo(self.scratch / "plan")
        # Opening the FIFO returns once the program has begun to read it.
        kill = '[ "$OMPI_COMM_WORLD_RANK" = 1 ] || { exec 3>plan; kill -KILL $!; }'
        codes, printed = self.codes_of_script(f"{CREWPAIR} check {EXAMPLE} plan & {kill}; wait $!")
        self.assertEqual(codes, [[128 + signal.SIGKILL], [3]])
        self.assertIn("rank 0 did not finish", printed)

    def test_a_rank_that_cannot_hear_rank_0_repeats_its_work_without_output(self):
        self.write_illegal_plan()
        for words, code in [
            (["check", EXAMPLE, self.scratch / "illegal.csv"], 1),
            (["check", EXAMPLE, self.scratch / "none.csv"], 2),
            (["export", self.scratch / "run", "--out", self.scratch / "exported"], 0),
        ]:
            result = crewpair(*words, environment={"PMI_RANK": "1", "PMI_SIZE": "2"})
            self.assertEqual((result.returncode, result.stdout), (code, ""))
        self.assertFalse((self.scratch / "exported").exists())

    def test_ranks_that_mpi_has_not_joined_are_refused(self):
        for launcher in [{"PMI_RANK": "0", "PMI_SIZE": "2"}, {"PMI_RANK": "1"}]:
            # As in `command`: Open MPI never frees what its plug-ins allocate.
            environment = {**launcher, "LSAN_OPTIONS": "detect_leaks=0"}
            result = crewpair("solve", EXAMPLE, "--gap", 50, "--out", self.scratch / "run", environment=environment)
            self.assertEqual(result.returncode, 2, result.stderr)
            self.assertIn("started at least 2 ranks, but MPI joined only 1", result.stderr)
            self.assertFalse((self.scratch / "run").exists())

    def test_tasks_that_srun_has_not_joined_are_told_so(self):
        tasks = {"SLURM_STEP_NUM_TASKS": "2", "SLURM_PROCID": "1"}
        result = crewpair("solve", EXAMPLE, "--gap", 50, "--out", self.scratch / "run", environment=tasks)
        self.assertIn("--mpi=pmix", result.stderr)
