import os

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
        summary = self.assert_same_plan(self.generate(2400, 16), ["--gap", 0.15, "--seed", 7], sizes)
        self.assertEqual(summary["stop_reason"], "gap")
        self.assertIn("improve", summary["seconds_by_phase"])

    def test_a_run_to_the_optimum_gives_one_plan_on_any_rank_count(self):
        summary = self.assert_same_plan(self.generate(100, 4), ["--gap", 0], [(None, 1), (None, 4), (2, 3), (5, 1)])
        self.assertEqual(summary["gap_percent"], 0)
        self.assertIn("search", summary["seconds_by_phase"])

    def test_dca_gives_one_plan_on_any_rank_count(self):
        self.assert_same_plan(EXAMPLE, ["--method", "dca", "--window", 4, "--task-days", 1], [(1, 1), (4, 2)])

    def test_dca_shares_the_partial_problems_of_a_large_window(self):
        options = ["--method", "dca", "--window", 30]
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

    def test_tasks_that_srun_has_not_joined_are_told_so(self):
        tasks = {"SLURM_STEP_NUM_TASKS": "2", "SLURM_PROCID": "1"}
        result = crewpair("solve", EXAMPLE, "--gap", 50, "--out", self.scratch / "run", environment=tasks)
        self.assertIn("--mpi=pmix", result.stderr)
