"""Random sequences of commands, under random features and all four methods.

CREWPAIR_SEQUENCES=FIRST:COUNT chooses the seeds.
"""

import csv
import json
import os
import random
from dataclasses import dataclass, replace
from pathlib import Path

from harness import CommandTest, crewpair
from random_airline import Airline, random_rules
from run_agreement import assert_files_agree, identity, read_pairings, stated_bound

STEPS = 5
METHODS = ["auto", "auto", "auto", "dca", "baseline", "rolling"]
CENT = 0.011


@dataclass(frozen=True)
class Run:
    airline: Airline
    instance: Path
    folder: Path
    method: tuple
    period: tuple = ()
    """The flags that `check` needs too."""
    commitments: tuple = ()
    """Those that only `verify` does."""
    change_price: float = 0
    published: frozenset = frozenset()
    locked: frozenset = frozenset()


class Sequence:
    def __init__(self, test, seed):
        self.test = test
        self.dice = random.Random(seed)
        self.scratch = test.scratch / str(seed)
        self.scratch.mkdir()
        self.paths = 0
        self.plans = []
        self.bounds = []
        airline = Airline.draw(self.dice)
        self.last = self.solve(
            Run(airline, airline.write(self.fresh("instance")), self.fresh("run"), self.any_method())
        )

    def fresh(self, kind):
        self.paths += 1
        return self.scratch / f"{kind}{self.paths}"

    def any_method(self):
        method = self.dice.choice(METHODS)
        windows = ("--window", 2, "--overlap", 1) if method != "auto" and self.dice.random() < 0.5 else ()
        if method == "dca" and not windows:
            windows = ("--window", self.dice.choice([2, 7]))
        return ("--method", method, *windows)

    def successor(self, airline=None, in_place=None):
        """A plain run, which may take the folder of the last."""
        last = self.last
        in_place = self.dice.random() < 0.3 if in_place is None else in_place
        instance = airline.write(self.fresh("instance")) if airline else last.instance
        return Run(airline or last.airline, instance, last.folder if in_place else self.fresh("run"), self.any_method())

    def attempt(self, run, flag="--overwrite"):
        effort = self.dice.choice([("--gap", 0), ("--gap", 0), ("--gap", 5), ("--time-limit", 0.02)])
        flags = [*run.method, *run.period, *run.commitments, *effort, "--seed", self.dice.randrange(100), flag]
        return crewpair("solve", run.instance, "--out", run.folder, "--threads", 1, *flags)

    def solve(self, run, flag="--overwrite", refusal=None):
        """Returns the run; or None, if it is refused with these words and the last one is left as it was."""
        result = self.attempt(run, flag)
        if refusal and refusal in result.stderr and result.returncode == 2:
            self.examine(self.last)
            return None
        self.test.assertEqual(result.returncode, 0, result.stderr)
        self.examine(run)
        return run

    def verdict_on(self, plan, run):
        return json.loads(crewpair("check", run.instance, plan, "--json", *run.period).stdout)

    def examine(self, run):
        verdict = self.verdict_on(run.folder, run)
        self.test.assertEqual(verdict["violations"], [])
        summary = assert_files_agree(self.test, run.folder, verdict)
        plan = self.fresh("plan")
        plan.write_bytes((run.folder / "pairings.csv").read_bytes())
        own = {identity(rows) for rows in read_pairings(plan).values()}
        self.test.assertLessEqual(run.locked, own)
        if run.change_price:
            self.test.assertEqual(summary["repair"]["kept_pairings"], len(own & run.published))
        self.plans.append(plan)
        for earlier, bound in self.bounds:
            self.assert_bound_holds(earlier, bound, plan)
        if stated_bound(summary) is None:
            return
        self.test.succeed("verify", run.instance, run.folder, "--threads", 1, *run.period, *run.commitments)
        self.bounds.append((run, stated_bound(summary)))
        for earlier in self.plans:
            self.assert_bound_holds(*self.bounds[-1], earlier)

    def assert_bound_holds(self, run, bound, plan):
        own = {identity(rows) for rows in read_pairings(plan).values()}
        verdict = self.verdict_on(plan, run)
        if not verdict["violations"] and run.locked <= own:
            self.test.assertLessEqual(
                bound, verdict["cost"] + run.change_price * len(own - run.published - run.locked) + CENT
            )

    def repair(self):
        published = read_pairings(self.last.folder / "pairings.csv")
        names = {identity(rows): name for name, rows in published.items()}
        price = self.dice.choice([50, 500, 50_000])
        run = self.successor(self.last.airline.disrupted(self.dice))
        initial = self.last.folder if run.folder == self.last.folder else self.plans[-1]
        flags = ("--initial", initial, "--change-price", price)
        run = self.solve(replace(run, commitments=flags, change_price=price, published=frozenset(names)))
        for name, rows in read_pairings(run.folder / "pairings.csv").items():
            self.test.assertEqual(name if name in published else None, names.get(identity(rows)))
        return run

    def lock(self):
        """Under the last run's price on changes, if it had one."""
        last, file = self.last, self.fresh("lock")
        chosen = [rows for rows in read_pairings(self.plans[-1]).values() if self.dice.random() < 0.4]
        with file.open("w", newline="") as opened:
            table = csv.DictWriter(opened, ["pairing", "base", "leg", "role"], extrasaction="ignore")
            table.writeheader()
            table.writerows(row for rows in chosen for row in rows)
        run = replace(self.successor(in_place=False), period=last.period, locked=frozenset(map(identity, chosen)))
        if not last.change_price:
            return self.solve(replace(run, commitments=("--lock", file)))
        published = frozenset(map(identity, read_pairings(self.plans[-1]).values()))
        flags = ("--lock", file, "--initial", self.plans[-1], "--change-price", last.change_price)
        return self.solve(replace(run, commitments=flags, change_price=last.change_price, published=published))

    def carry_in(self):
        self.last = self.solve(replace(self.successor(), period=("--to", "2027-03-12", "--carry-out")))
        earlier = self.plans[-1]
        airline = self.last.airline.disrupted(self.dice) if self.dice.random() < 0.3 else None
        run = self.successor(airline, in_place=False)
        run = self.solve(replace(run, period=("--from", "2027-03-13", "--carry-in", earlier)), refusal="has no crew")
        if run:
            rows = [row for plan in [earlier, self.plans[-1]] for rows in read_pairings(plan).values() for row in rows]
            operated = [row["leg"] for row in rows if row["role"] == "operate"]
            self.test.assertEqual(len(operated), len(set(operated)))
        return run

    def resume(self):
        """As after a kill, the snapshot may be older than the other files, or be missing."""
        last = self.last
        before = json.loads((last.folder / "summary.json").read_text())
        for name in ["snapshot.h5", "snapshot.previous.h5"][: self.dice.randint(0, 2)]:
            (last.folder / name).unlink(missing_ok=True)
        self.solve(last, "--resume")
        after = json.loads((last.folder / "summary.json").read_text())
        self.test.assertGreaterEqual(stated_bound(after) or 0, stated_bound(before) or 0)
        totals = [summary["cost"] + summary.get("repair", {}).get("change_cost", 0) for summary in [after, before]]
        self.test.assertLessEqual(totals[0], totals[1] + CENT)
        return last

    def change_rules(self):
        run = self.successor(replace(self.last.airline, rules=random_rules(self.dice)))
        if run.folder != self.last.folder:
            return self.solve(run)
        for snapshot in run.folder.glob("*.h5"):
            snapshot.unlink()
        return self.solve(run, "--resume", refusal="holds a plan for other inputs")

    def compare(self):
        """Under the rules of the last run, no run may show a bound above a legal plan."""
        last = self.last
        verdicts = [self.verdict_on(plan, last) for plan in self.plans]
        cheapest = min(verdict["cost"] for verdict in verdicts if not verdict["violations"])
        for folder in sorted(self.scratch.glob("run*")):
            if not (folder / "summary.json").exists():
                continue
            flags = ["--instance", last.instance, *last.period]
            figures = json.loads(self.test.succeed("compare", folder, last.folder, "--json", *flags))["figures"]
            self.test.assertEqual(figures["cost"]["first"], self.verdict_on(folder, last)["cost"])
            self.test.assertLessEqual(figures.get("lower_bound", {}).get("first") or 0, cheapest + CENT)
        self.test.succeed("report", last.folder)
        return last

    def go_on(self):
        step = self.dice.choice([self.repair, self.lock, self.carry_in, self.resume, self.change_rules, self.compare])
        self.last = step() or self.last


class Sequences(CommandTest):
    def test_every_run_stays_true(self):
        first, count = map(int, os.environ.get("CREWPAIR_SEQUENCES", "0:12").split(":"))
        for seed in range(first, first + count):
            with self.subTest(seed=seed):
                sequence = Sequence(self, seed)
                for _ in range(STEPS):
                    sequence.go_on()
