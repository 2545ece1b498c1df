"""The tables and plots of a study, from runs whose figures are set by hand."""

import json
import shutil
import statistics
import sys
import unittest
from unittest import mock

from harness import ROOT
from study_harness import HAS_MATPLOTLIB, StudyTest, read_summary, tool


class Tables(StudyTest):
    def setUp(self):
        super().setUp()
        self.solve(self.month, "--gap", 5, name="pattern")

    def add_run(self, name, seconds, options=None, course=None, **changes):
        """`course` has the seconds and the cost of each plan."""
        folder = shutil.copytree(self.scratch / "pattern", self.out / name)
        summary = read_summary(folder) | {
            "seconds": seconds,
            "total_seconds": seconds,
            "cost": 1010,
            "lower_bound": 1000,
        }
        summary["options"] |= options or {}
        summary |= changes
        (folder / "summary.json").write_text(json.dumps(summary))
        rows = [f"{time},dive,{cost},," for time, cost in course or [(seconds, summary["cost"])]]
        (folder / "progress.csv").write_text("\n".join(["seconds,phase,cost,lower_bound,gap_percent", *rows]))
        return folder

    def speed_ups(self):
        return [(row["variant"], row["ranks"], row["speed_up"]) for row in self.summarise("scaling")]

    def test_two_problems_are_not_two_seeds(self):
        self.add_run("a", 8, problem="crc64:1111")
        self.add_run("b", 4, problem="crc64:2222", seed=2)
        rows = [(row["instance"], row["runs"]) for row in self.summarise("results")]
        self.assertEqual(rows, [("small (problem 1111)", "1"), ("small (problem 2222)", "1")])

    def test_a_run_of_the_release_compares_only_with_the_same_inputs(self):
        self.add_run("now", 4)
        for name, options in [("old", {"method": "dca"}), ("other", {"fleet": "320"})]:
            file = self.add_run(name, 8, options, method="dca") / "summary.json"
            file.write_text(
                json.dumps({key: value for key, value in read_summary(file.parent).items() if key != "problem"})
            )
        rows = self.summarise("results", "--against", "dca")
        self.assertEqual(len({row["instance"] for row in rows}), 2)
        self.assertEqual([row["seconds_ratio_against"] for row in rows if row["variant"] == "auto"], ["0.5"])

    def test_runs_with_other_gaps_or_programs_give_no_speed_up(self):
        self.add_run("a", 8)
        self.add_run("b", 1, {"gap": "9"}, ranks=2)
        self.assertEqual(self.speed_ups(), [("auto --gap 5", "1", "1.0"), ("auto --gap 9", "2", "1.0")])
        shutil.rmtree(self.out / "b")
        self.add_run("b", 1, ranks=2, commit="0123abcd")
        self.assertEqual([speed_up for _, _, speed_up in self.speed_ups()], ["1.0", "1.0"])

    def test_variants_of_one_size_keep_their_own_rows(self):
        for name, seconds, ranks, window in [("a", 8, 1, "7"), ("b", 4, 2, "7"), ("c", 6, 1, "3"), ("d", 4, 2, "3")]:
            self.add_run(name, seconds, {"window": window}, ranks=ranks, method="dca")
        self.assertEqual(self.speed_ups()[1::2], [("dca --window 7", "2", "2.0"), ("dca --window 3", "2", "1.5")])

    def test_a_speed_up_is_against_the_quickest_width(self):
        self.add_run("a", 8)
        self.add_run("b", 12, {"width": "64"})
        self.add_run("c", 2, {"width": "64"}, ranks=8)
        self.assertEqual(self.speed_ups()[-1], ("auto --width 64", "8", "4.0"))

    def test_hurried_resumed_and_unfinished_work_is_shown_but_not_timed(self):
        self.add_run("a", 8)
        self.add_run("b", 1, ranks=2, reproducible=False)
        self.add_run("c", 1, ranks=4, resumes=1)
        self.add_run("d", 1, ranks=8, stop_reason="time_limit", gap_percent=7)
        rows = self.summarise("scaling")[1:]
        self.assertEqual([row["note"] for row in rows], ["hurried by its time limit", "resumed", "missed its gap"])
        self.assertEqual([row["speed_up"] for row in rows], ["", "", ""])
        self.assertEqual(rows[-1]["gap_percent"], "7.0")

    def test_a_weak_row_that_misses_its_gap_stays(self):
        for ranks, reason in [(1, "gap"), (2, "gap"), (4, "time_limit"), (8, "converged")]:
            folder = self.add_run(f"weak/{ranks}", 1 + ranks, ranks=ranks, stop_reason=reason, problem=str(ranks))
            (folder / "stamp.json").write_text(json.dumps({"weak": "800 legs in 12 days"}))
        rows = [(row["efficiency"], row["note"]) for row in self.summarise("scaling")]
        self.assertEqual(rows, [("1.0", ""), ("0.67", ""), ("", "missed its gap"), ("", "missed its gap")])
        for stamp in self.out.rglob("stamp.json"):
            stamp.unlink()
        self.assertEqual({row["efficiency"] for row in self.summarise("scaling")}, {""})

    def test_seeds_give_mean_spread_and_count_in_every_format(self):
        costs = [1004, 1008, 1030]
        for seed, cost in enumerate(costs):
            self.add_run(
                f"a{seed}", 9, course=[(1, 2000), (2 + seed, cost)], seed=seed, cost=cost, lower_bound=998 + seed
            )
        (row,) = self.summarise("results")
        figures = [float(row[key]) for key in ["cost", "cost_sd", "percent_above_bound", "seconds_to_1%"]]
        above = statistics.mean(100 * (cost - 1000) / cost for cost in costs)
        self.assertEqual(figures, [1014, 14, round(above, 3), 2.5])
        self.assertEqual([row["cost_count"], row["seconds_to_1%_count"]], ["3", "2"])
        self.assertIn("| 1,014.00 ± 14.00 |", (self.out / "results.md").read_text())
        self.assertIn(r"& 2.50 $\pm$ 0.71 (2 of 3) \\", (self.out / "results.tex").read_text())
        self.assertIn(r"seconds to 1\%", (self.out / "results.tex").read_text())

    def test_a_profile_counts_the_instances_within_each_factor(self):
        for month, quick, slow in [("a", 1, 4), ("b", 3, 2), ("c", 5, None)]:
            self.add_run(f"{month}1", quick, {"instance": month}, problem=month)
            self.add_run(
                f"{month}2", slow or 1, {"instance": month}, problem=month, method="dca", cost=1005 if slow else 1100
            )
        corners = [tuple(row.values()) for row in self.summarise("profile")]
        auto, dca = [("1.0", "0.667"), ("1.5", "1.0")], [("1.0", "0.333"), ("4.0", "0.667")]
        self.assertEqual(corners, [*(("auto", *corner) for corner in auto), *(("dca", *corner) for corner in dca)])

    def test_a_bound_above_a_plan_gives_no_table(self):
        self.add_run("a", 1)
        self.add_run("b", 1, cost=999, lower_bound=None)
        self.assertIn("is above the cost of", tool("summarise", self.out).stderr)
        self.assertFalse((self.out / "results.csv").exists())

    @unittest.skipUnless(HAS_MATPLOTLIB, "there is no Matplotlib")
    def test_convergence_has_one_scale_for_all_runs_of_a_problem(self):
        folders = [self.add_run("a", 1), self.add_run("b", 2, method="dca", cost=1022, lower_bound=None)]
        with mock.patch.object(sys, "path", [str(ROOT / "tools"), *sys.path]):
            from studies import design, plots, report
        tables, axes = report.Report(folders, design.Layout()), plots.new_axes()
        plots.draw_convergence(axes, tables.series, tables.yardsticks)
        ends = {line.get_label(): line.get_ydata()[-1] for line in axes.lines if len(line.get_ydata())}
        self.assertAlmostEqual(ends["auto"], 100 * 10 / 1010)
        self.assertAlmostEqual(ends["dca"], 100 * 22 / 1022)

    @unittest.skipUnless(HAS_MATPLOTLIB, "there is no Matplotlib")
    def test_the_gaps_of_runs_are_plotted_unless_one_has_no_bound(self):
        picture = self.scratch / "gaps.svg"
        plot = [picture, "--run", "mine", self.scratch / "pattern"]
        self.assertIn("has proven no bound", tool("plot_gaps", *plot, "--run", "other", self.add_run("a", 1)).stderr)
        self.assertFalse(picture.exists())
        self.assertEqual(tool("plot_gaps", *plot).returncode, 0)
        self.assertIn("mine", picture.read_text())
