"""Studies: what runs, what is skipped, and what is repeated."""

import codecs
import signal
import subprocess
import time
from pathlib import Path

from harness import CREWPAIR, ENVIRONMENT, PATIENCE, ROOT
from study_harness import HAS_MATPLOTLIB, NO_LEAK_CHECK, StudyTest, read_summary, read_table, tool, tool_command

CHAIN = """
[study]
seeds = 1 2
options = --gap 5
$days = 3

[instance week]
path = small
terms = --rules "dear hotels.ini"

[instance made]
generate = --legs 60
    --days ${days}

[variant first]
seeds = 1
options = --method rolling

[variant second]  # it goes on from the first
instances = week
options = --initial ${run first} --gap 4
"""


def processes_naming(folder):
    def names_it(process):
        try:
            return str(folder).encode() in (process / "cmdline").read_bytes()
        except OSError:
            return False

    return [process.name for process in Path("/proc").glob("[0-9]*") if names_it(process)]


class Flags(StudyTest):
    def test_a_study_runs_once_and_is_summarised(self):
        arguments = ["--instances", self.month, "--ranks", 1, 2, "--", "--gap", 5]
        self.assertIn("0 of 2 runs are finished", self.study(*arguments))
        self.assertIn("2 of 2 runs are finished", self.study(*arguments))
        one, two = (read_summary(self.out / "small" / f"auto-seed1-ranks{ranks}") for ranks in (1, 2))
        self.assertEqual([len(one["by_rank"]), len(two["by_rank"])], [1, 2])

        rows = {row["ranks"]: row for row in self.summarise("scaling")}
        self.assertAlmostEqual(float(rows["2"]["speed_up"]), one["seconds"] / two["seconds"], delta=0.01)
        self.assertEqual(rows["2"]["same_plan"], "yes")
        released = ["instance", "method", "ranks", "seconds", "speed_up", "efficiency", "projected_speed_up"]
        self.assertEqual(list(rows["2"])[: len(released)], released)
        pictures = {path.name for path in self.out.glob("*.p[nd][gf]")}
        names = ["speed-up", "efficiency", "convergence", "profile"] if HAS_MATPLOTLIB else []
        self.assertEqual(pictures, {f"{name}.{kind}" for name in names for kind in ["png", "pdf"]})
        timelines = [path.parent.name for path in self.out.rglob("timeline.png")]
        self.assertEqual(timelines, ["auto-seed1-ranks2"] if pictures else [])
        runs = {row["ranks"]: row for row in read_table(self.out / "runs.csv")}
        self.assertEqual(int(runs["2"]["messages"]), sum(rank["messages"] for rank in two["by_rank"]))
        self.assertGreater(int(runs["2"]["messages"]), int(runs["1"]["messages"]))

    def test_a_run_is_repeated_when_its_inputs_options_or_program_change(self):
        rules = self.write("[costs]\nhotel = 150\n", "rules.ini")
        other_program = self.write(
            f'#!/bin/sh\n[ "$1" != --version ] || exec echo other\nexec {CREWPAIR} "$@"\n', "other"
        )
        other_program.chmod(0o755)
        own, options = ["--instances", self.month], ["--", "--rules", rules, "--gap", 5]
        self.study(*own, *options)
        folder = self.out / "small" / "auto-seed1-ranks1"
        first = read_summary(folder)

        (self.month / "notes.md").write_text("No run reads this.")
        self.assertIn("1 of 1 runs are finished", self.study(*own, *options))
        rules.write_text("[costs]\nhotel = 250\n")
        self.assertIn(f"outdated, as {rules} has changed", self.study(*own, "--status", *options))
        self.study(*own, *options)
        self.assertGreater(read_summary(folder)["cost"], first["cost"])
        self.assertEqual(read_summary(self.out / "outdated" / "small" / "auto-seed1-ranks1.1"), first)
        self.assertEqual(len(self.summarise("runs")), 1)

        self.assertIn("its options have changed", self.study(*own, "--status", *options[:-1], 4))
        self.assertIn("the program was crewpair", self.study(*own, "--program", other_program, "--status", *options))
        with (self.month / "bases.csv").open("a") as bases:
            bases.write("\n")
        self.assertIn("bases.csv has changed", self.study(*own, "--status", *options))

    def test_weak_scaling_adds_days_and_no_density(self):
        self.study("--weak", 300, "--ranks", 1, 2, "--", "--gap", 20)
        months = [read_table(self.out / "schedules" / f"weak-{legs}-legs" / "flights.csv") for legs in (300, 600)]
        short, long = (len(legs) / len({leg["departure"][:10] for leg in legs}) for legs in months)
        self.assertAlmostEqual(long / short, 1, delta=0.1)
        self.assertEqual([bool(row["efficiency"]) for row in self.summarise("scaling")], [True, True])

    def test_ctrl_c_stops_the_solver_and_the_study_goes_on_later(self):
        arguments = ["--instances", self.generate(3000, 20), "--ranks", 2, "--", "--gap", 0]
        command = tool_command("study", *self.study_arguments(*arguments))
        folder = self.out / "generated-3000" / "auto-seed1-ranks2"
        for resumes in [0, 1]:
            pipes = {"stdout": subprocess.DEVNULL, "stderr": subprocess.PIPE, "text": True}
            # As in a terminal, whatever the test's own launcher ignores.
            pipes["preexec_fn"] = lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
            with subprocess.Popen(command, env=ENVIRONMENT | NO_LEAK_CHECK, **pipes) as process:
                log = folder / "log.txt"
                while process.poll() is None and not (log.exists() and log.read_text().count(" phase ") > resumes):
                    time.sleep(0.01)
                process.send_signal(signal.SIGINT)
                self.assertEqual(process.communicate(timeout=PATIENCE)[1], "stopped; the same command goes on\n")
            self.assertEqual(process.returncode, 130)
            self.assertEqual(processes_naming(folder), [])
            self.assertEqual([read_summary(folder)[key] for key in ["stop_reason", "resumes"]], ["signal", resumes])

    def test_a_simulated_cluster_gives_the_same_plan_and_is_labelled(self):
        program = Path(CREWPAIR).with_name("crewpair_simulated.so")
        if not program.exists():
            self.skipTest("the program for SimGrid is not built")
        self.study("--instances", self.month, "--", "--gap", 5)
        result = tool(
            "simulate", self.month, "--out", self.out, "--ranks", 1, 5, "--program", program, "--", "--gap", 5
        )
        self.assertEqual(result.returncode, 0, result.stderr)
        plans = [path.read_text() for path in self.out.rglob("pairings.csv")]
        self.assertEqual((len(plans), len(set(plans))), (3, 1))
        rows = read_table(self.out / "scaling.csv")
        self.assertEqual([(row["ranks"], row["speed_up"]) for row in rows], [("1", "1.0"), ("1", ""), ("5", "")])
        one, five = (read_summary(self.out / "small" / f"simulated-ranks{ranks}")["seconds"] for ranks in (1, 5))
        self.assertAlmostEqual(float(rows[2]["simulated_speed_up"]), one / five, delta=0.01)


class Files(StudyTest):
    def setUp(self):
        super().setUp()
        self.rules = self.write("[costs]\nhotel = 200\n", "dear hotels.ini")

    def test_a_run_starts_from_another_and_is_repeated_with_it(self):
        file = self.write(CHAIN)
        commands = [line for line in self.study(file, "--dry-run").splitlines() if CREWPAIR in line]
        self.assertEqual([" solve " in line for line in commands], [True, True, True, False, True])
        self.assertFalse(self.out.exists())

        self.study(file, "--set", "days=4")
        first = self.out / "week" / "first-seed1-ranks1"
        for seed in [1, 2]:
            summary = self.confirm(self.month, self.out / "week" / f"second-seed{seed}-ranks1", "--rules", self.rules)
            self.assertEqual([summary["options"][key] for key in ["initial", "gap"]], [str(first), "4"])
        rows = self.summarise("results", "--against", "first")
        self.assertEqual(
            [(row["instance"], row["runs"]) for row in rows], [("week", "1"), ("week", "2"), ("made", "1")]
        )
        self.assertLessEqual(float(rows[1]["cost_percent_against"]), 0)
        self.assertEqual({row["variant"] for row in read_table(self.out / "by-window.csv")}, {"first"})

        self.assertIn("4 of 4 runs are finished", self.study(file, "--set", "days=4", "--status"))
        self.assertIn("3 of 4 runs are finished", self.study(file, "--status"))
        file.write_text(CHAIN.replace("--method rolling", "--method rolling --window 3"))
        self.assertIn("0 of 4 runs are finished", self.study(file, "--set", "days=4", "--status"))

    def test_months_are_joined_and_disrupted_and_a_model_is_trained_on_one(self):
        self.generate(60, 3)
        text = """
            [study]
            options = --gap 20
            [instance before]
            path = generated-60
            [instance after]
            path = generated-60
            disrupt = 0.1
            [model habits]
            options = --month ${instance before} ${run auto of before} --epochs 1
            [variant auto]
            instances = before
            [variant advised]
            instances = after
            options = --method dca --model ${model habits}
        """
        self.study(self.write(text))
        summary = read_summary(self.out / "after" / "advised-seed1-ranks1")
        self.assertEqual(summary["legs"], read_summary(self.out / "before" / "auto-seed1-ranks1")["legs"] - 3)
        self.assertEqual(summary["options"]["model"], str(self.out / "models" / "habits" / "model.h5"))

    def test_a_failure_names_its_cause_and_spares_the_runs_that_do_not_need_it(self):
        result = self.try_study(self.write(CHAIN.replace("--method rolling", "--methd rolling\n[variant third]")))
        self.assertEqual(result.returncode, 1)
        self.assertIn("did you mean '--method'?", result.stderr)
        self.assertIn("second-seed1-ranks1 is left out", result.stderr)
        self.assertEqual({row["variant"] for row in self.summarise("runs")}, {"third"})

    def test_a_fault_gets_its_line_and_cause(self):
        faults = [
            ("seeds = 1 2", "seed = 1 2", "3: unknown key of [study] 'seed'; did you mean 'seeds'?"),
            ("seeds = 1 2", "seeds = 1 two", "3: 'two' is no whole number"),
            ("seeds = 1 2", "ranks = 0", "3: '0' must be 1 or more"),
            ("seeds = 1 2", "seeds 1 2", "3: expected 'key = value'"),
            ("$days = 3", "options = --gap 3", "5: 'options' is already set at"),
            ("$days = 3", "$day = 3", "12: ${days} has no value"),
            ("$days = 3", "$days = ${days}", "5: 'days' refers back to itself"),
            ("[instance made]", "[instanc made]", "11: unknown section 'instanc'; did you mean 'instance'?"),
            ("[instance made]", "[instance week]", "11: this section is already at"),
            ("[instance made]", "[instance ../made]", "11: [instance NAME] needs a name"),
            ("path = small", "path = large", f"8: {self.scratch.resolve() / 'large'} does not exist"),
            ('hotels.ini"', "hotels.ini", '9: a " is not closed'),
            ("instances = week", "instances = weeks", "20: unknown instance 'weeks'; did you mean 'week'?"),
            ("${run first}", "${run frist}", "21: unknown variant 'frist'; did you mean 'first'?"),
            ("--method rolling", "--initial ${run second}", "17: 'first' refers back to itself"),
            ("--gap 4", "--seed 4", "21: the study itself gives each run its --seed"),
            ("--gap 4", "\n[table]\ncolumns = costs", "23: unknown column 'costs'; did you mean 'cost'?"),
        ]
        for right, wrong, cause in faults:
            with self.subTest(wrong):
                file = self.write(CHAIN.replace(right, wrong))
                result = self.try_study(file)
                self.assertEqual(result.returncode, 2)
                self.assertIn(f"{file}:{cause}", result.stderr)
                self.assertFalse(self.out.exists())

    def test_a_file_may_be_saved_as_windows_does(self):
        file = self.write(CHAIN)
        plain = self.study(file, "--dry-run")
        for content in [codecs.BOM_UTF8 + CHAIN.replace("\n", "\r\n").encode(), CHAIN.encode("utf-16")]:
            file.write_bytes(content)
            self.assertEqual(self.study(file, "--dry-run"), plain)

    def test_every_benchmark_is_a_sound_study(self):
        data = self.scratch / "data"
        for line in (ROOT / "benchmarks" / "checksums.sha256").read_text().splitlines():
            (data / line.split()[1]).parent.mkdir(parents=True, exist_ok=True)
        variables = [f"--set={name}" for name in [f"DATA={data}", f"INPUTS={data}", f"RELEASE={CREWPAIR}"]]
        for file in (ROOT / "benchmarks" / "studies").glob("*.study"):
            with self.subTest(file.name):
                self.assertIn(" solve ", self.study(file, *variables, "--dry-run"))
