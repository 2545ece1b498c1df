from harness import EXAMPLE, CommandTest


class Ranks(CommandTest):
    def assert_same_plan(self, instance, options, rank_counts):
        """Returns the last summary."""
        plans = set()
        for ranks in rank_counts:
            summary = self.solve(instance, *options, ranks=ranks, name=f"ranks-{ranks}")
            self.assertEqual(summary["ranks"], ranks or 1)
            self.assertTrue(summary["reproducible"])
            plans.add(((self.scratch / f"ranks-{ranks}" / "pairings.csv").read_text(), summary["lower_bound"]))
        self.assertEqual(len(plans), 1)
        return summary

    def test_a_run_to_its_gap_gives_one_plan_on_any_rank_count(self):
        # Large enough that ranks share the first-order iterations too.
        summary = self.assert_same_plan(self.generate(2400, 16), ["--gap", 0.15, "--seed", 7], [1, 2, 4, 5])
        self.assertEqual(summary["stop_reason"], "gap")
        self.assertIn("improve", summary["seconds_by_phase"])

    def test_a_run_to_the_optimum_gives_one_plan_on_any_rank_count(self):
        summary = self.assert_same_plan(self.generate(100, 4), ["--gap", 0], [None, 2, 5])
        self.assertEqual(summary["gap_percent"], 0)
        self.assertIn("search", summary["seconds_by_phase"])

    def test_dca_gives_one_plan_on_any_rank_count(self):
        self.assert_same_plan(EXAMPLE, ["--method", "dca", "--window", 4, "--task-days", 1], [1, 4])
