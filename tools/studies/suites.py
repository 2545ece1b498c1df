"""What some benchmarks need besides their study files."""

import csv
import json
import re
import subprocess
import sys
from pathlib import Path
from typing import Any

from studies.design import Study
from studies.errors import StudyError
from studies.progress import read_summary
from studies.stamps import read_stamp
from studies.steps import Solve, Training
from studies.tables import Row

# High or among mountains, for the recipe that keeps marked airports to the crews of some bases.
SPECIAL_AIRPORTS = {"BOG", "EGE", "GUA", "MDE", "MEX", "SJO", "UIO"}
# In place of the recipe's 300 hotel nights, which the month would not reach.
ROOMS = 75
ACCURACIES = ["candidate_recall", "next_leg_accuracy", "first_departure_accuracy", "same_aircraft_accuracy"]
ACCURACIES += ["last_month_accuracy", "error_reduction"]


def verdict_of(command: list[str], home: Path) -> dict[str, Any]:
    """A plan may break a rule, so the exit code says nothing."""
    answer = subprocess.run(command, cwd=home, capture_output=True, text=True, check=False)
    if not answer.stdout:
        raise StudyError(f"{' '.join(command)} gives no verdict: {answer.stderr}")
    verdict: dict[str, Any] = json.loads(answer.stdout)
    return verdict


def confirm(run: Solve, study: Study, referees: dict[str, Path | None]) -> None:
    """An instance's `$referee` says which second checker knows its rules."""
    variables = next(instance.variables for instance in study.instances if instance.name == run.instance)
    kind = (study.variables | variables).get("referee")
    if referee := referees.get(kind.value if kind else "standard"):
        plan, cost = run.folder / "pairings.csv", read_summary(run.folder)["cost"]
        verdict = verdict_of([sys.executable, str(referee.resolve()), run.words[0], str(plan), *run.terms], run.home)
        if verdict["violations"] or verdict["cost"] != cost:
            sys.exit(f"{run.folder}: the cost is {cost}, but the referee says {verdict}")


def write_further_rules(folder: Path, book: Path, cookbook: Path) -> None:
    """The inputs of rules.study."""
    folder.mkdir(parents=True, exist_ok=True)
    recipes = "\n".join(re.findall(r"```ini\n(.*?)```", cookbook.read_text(), re.DOTALL))
    for fleet in ["737", "787"]:
        rules = (book / f"{fleet}.ini").read_text()
        (folder / f"{fleet}-easa.ini").write_text(rules.replace("far117", "easa"))
        (folder / f"{fleet}-cookbook.ini").write_text(f"{rules}\n{recipes.replace('<= 300', f'<= {ROOMS}')}")
    with (book / "airports.csv").open() as plain, (folder / "marked-airports.csv").open("w") as marked:
        header, *rows = csv.reader(plain)
        marked_rows = ([*row, "yes" if row[0] in SPECIAL_AIRPORTS else "no"] for row in rows)
        csv.writer(marked).writerows([[*header, "special"], *marked_rows])


def plan_figures(verdict: dict[str, Any]) -> Row:
    by_days = verdict["pairings_by_days"]
    lengths = (str(by_days.get(str(days), 0)) for days in range(1, max(map(int, by_days)) + 1))
    return {
        "avoidable_cost": f"{verdict['avoidable_cost']:,.2f}",
        "percent_pay_above_block": round(100 * (verdict["paid_minutes"] / verdict["block_minutes"] - 1), 2),
        **{key: verdict[key] for key in ["hotel_nights", "deadheads", "aircraft_changes"]},
        "trips_by_days": " / ".join(lengths),
        "illegal_pairings": len({violation["pairing"] for violation in verdict["violations"]}),
        "uncovered": verdict["uncovered"],
    }


def beside_published_plan(run: Solve) -> list[Row]:
    summary = read_summary(run.folder)
    published = Path(run.words[0]) / f"airline-plan-{summary['options']['fleet']}.csv"
    verdict = verdict_of([run.program, "check", run.words[0], str(published), *run.terms, "--json"], run.home)
    plans = {"airline": verdict, "crewpair": summary}
    return [{"instance": run.instance, "plan": name, **plan_figures(figures)} for name, figures in plans.items()]


def accuracy_row(training: Training) -> Row:
    command = [training.program, "evaluate", "--model", str(training.result), "--json", *training.test]
    figures = verdict_of(command, training.home)
    row: Row = {"model": training.folder.name, **{key: f"{100 * figures[key]:.2f}%" for key in ACCURACIES}}
    return row | {"seconds_to_train": read_stamp(training.folder).get("wall_seconds")}
