import csv
import datetime
import json
import os
import pickle
import signal
import subprocess
import sys
import threading
from pathlib import Path

import crewpair
import pandas
import pytest

ROOT = Path(__file__).resolve().parents[2]
EXAMPLE = ROOT / "examples" / "small"
needs_program = pytest.mark.skipif("CREWPAIR" not in os.environ, reason="the program is not given")


def program(*words):
    return subprocess.run([os.environ["CREWPAIR"], *map(str, words)], capture_output=True, text=True, check=False)


def flights():
    return list(csv.DictReader((EXAMPLE / "flights.csv").read_text().splitlines()))


@pytest.fixture(scope="module")
def problem():
    return crewpair.Problem(EXAMPLE)


@pytest.fixture(scope="module")
def result(problem):
    return problem.solve(gap=0.5)


def test_a_result_is_legal_proven_and_written(problem, result, tmp_path):
    assert result.lower_bound <= result.cost <= result.lower_bound / 0.995
    assert (result.stop_reason, result.uncovered) == ("gap", [])
    assert result.leg_prices.keys() == {row["id"] for row in flights()}
    result.write(tmp_path)
    assert json.loads((tmp_path / "summary.json").read_text())["cost"] == round(result.cost, 2)
    assert crewpair.read_plan(tmp_path) == result.plan
    assert problem.check(tmp_path) == crewpair.Verdict(result.cost, result.avoidable_cost, [], [])


@needs_program
def test_the_program_gives_the_same_plan_and_verifies_the_proof(result, tmp_path):
    program("solve", EXAMPLE, "--gap", 0.5, "--out", tmp_path / "command")
    assert crewpair.read_plan(tmp_path / "command") == result.plan
    result.write(tmp_path / "package")
    assert program("verify", EXAMPLE, tmp_path / "package").returncode == 0
    with pytest.raises(crewpair.InputError, match="snapshot"):
        result.write(tmp_path / "command")


@needs_program
def test_bad_input_has_the_programs_message(tmp_path):
    (tmp_path / "rules.ini").write_text("min_rst = 600\n")
    with pytest.raises(crewpair.InputError) as raised:
        crewpair.Problem(EXAMPLE, rules=tmp_path / "rules.ini")
    assert program("check", EXAMPLE, "plan", "--rules", tmp_path / "rules.ini").stderr == f"crewpair: {raised.value}\n"


def test_records_and_frames_are_the_same_schedule(result):
    frame = pandas.read_csv(EXAMPLE / "flights.csv", parse_dates=["departure", "arrival"])
    limits = {"HUB1": 366, "HUB2": 172}
    for table, bases in [(flights(), limits), (frame, pandas.read_csv(EXAMPLE / "bases.csv"))]:
        assert crewpair.Problem(flights=table, bases=bases).solve(gap=0.5, threads=1).plan == result.plan


def test_local_times_fleets_and_odd_names():
    def flight(name, origin, destination, hour, lands, fleet=320):
        times = {"departure": datetime.datetime(2027, 3, 1, hour), "arrival": datetime.datetime(2027, 3, 1, lands)}
        return {"id": name, "origin": origin, "destination": destination, "fleet": fleet, **times}

    table = [
        flight("=A1", "JFK", "ORD", 8, 9),
        flight("007", "ORD", "JFK", 10, 13),
        flight("X", "JFK", "ORD", 9, 10, 737),
    ]
    zones = [{"airport": "JFK", "time_zone": "America/New_York"}, {"airport": "ORD", "time_zone": "America/Chicago"}]
    problem = crewpair.Problem(flights=table, bases=["JFK"], airports=zones, times="local", fleet="320")
    frame = problem.solve().to_frame()
    assert list(frame.leg) == ["=A1", "007"]
    assert list(frame.departure.dt.hour) == [13, 16]
    # Four hours of pay and five of per diem.
    assert problem.solve().cost == 4 * 180 + 5 * 3


def test_rules_as_text_and_keywords(problem, result):
    nights = result.summary["hotel_nights"]
    dearer = [
        crewpair.Problem(EXAMPLE, rules="hotel = 160"),
        crewpair.Problem(EXAMPLE, rules="[costs]\nhotel = 1", hotel=160),
        problem.with_rules(hotel=5).with_rules(hotel=160),
    ]
    assert [other.check(result).cost for other in dearer] == pytest.approx([result.cost + 10 * nights] * 3)
    assert problem.check(result).cost == result.cost
    assert "max_duty_span" in problem.with_rules(max_duty_span=datetime.timedelta(hours=5)).check(result).violations[0]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"path": "nowhere"}, "nowhere: cannot be read"),
        ({}, "flights.csv"),
        ({"flights": flights()}, "bases.csv"),
        ({"flights": [*flights()[:2], {**flights()[2], "arrival": "soon"}], "bases": "HUB1"}, "<flights>:4: .*soon"),
        ({"path": EXAMPLE, "hotl": 1}, "did you mean 'hotel'"),
        ({"path": EXAMPLE, "rules": "\nhotel = -1"}, "<rules>:2: "),
        ({"path": EXAMPLE, "first_day": "March"}, "first_day must be a date"),
    ],
)
def test_bad_input_is_named(arguments, message):
    with pytest.raises(crewpair.InputError, match=message):
        crewpair.Problem(**arguments)


@pytest.mark.parametrize(
    "settings", [{"gap": -1}, {"time_limit": -1}, {"change_price": 5}, {"locked": [("HUB1", [("?", True)])]}]
)
def test_bad_settings_are_refused(problem, settings):
    with pytest.raises(crewpair.InputError):
        problem.solve(**settings)


def test_a_repair_keeps_what_is_locked_and_most_of_the_rest(result):
    cancelled = {leg.id for leg in result.plan[-1].legs if leg.operated}
    changed = crewpair.Problem(EXAMPLE, flights=[row for row in flights() if row["id"] not in cancelled])
    repair = changed.solve(gap=1, initial=result, change_price=5000, locked=result.plan[:3])
    assert repair.plan[:3] == result.plan[:3]
    assert len(set(repair.plan) & set(result.plan)) >= len(result.plan) - 4
    assert repair.lower_bound is None
    assert repair.summary["repair"]["lower_bound"] > 0


def test_progress_comes_on_the_calling_thread_and_its_errors_pass(problem):
    seen = []
    final = problem.solve(gap=1, on_progress=lambda now: seen.append((threading.current_thread(), now)))
    assert {thread for thread, _ in seen} == {threading.current_thread()}
    assert (seen[-1][1].cost, seen[-1][1].lower_bound) == pytest.approx((final.cost, final.lower_bound))
    with pytest.raises(ZeroDivisionError):
        problem.solve(gap=0, on_progress=lambda _: 1 / 0)


def test_ctrl_c_keeps_the_best_plan_and_the_next_solve_runs(problem, result):
    seen = []

    def interrupt(now):
        seen.append(now.cost)
        if now.lower_bound:
            os.kill(os.getpid(), signal.SIGINT)

    stopped = problem.solve(gap=0, on_progress=interrupt)
    assert stopped.stop_reason == "signal"
    assert stopped.cost <= seen[-1] + 1e-6
    assert problem.check(stopped).violations == []
    assert problem.solve(gap=0.5).plan == result.plan


def test_reports_hold_the_plan(problem, result, tmp_path):
    assert result.report(tmp_path / "page.html") == (tmp_path / "page.html").read_text()
    assert f'"cost":{result.summary["cost"]}' in result.report()
    assert f'"pairings":{len(result.plan) - 1},' in problem.report(result.plan[1:])


def test_the_example_study_plots(tmp_path):
    script = ROOT / "examples" / "python" / "what_if.py"
    subprocess.run([sys.executable, script, EXAMPLE, "--gap", "3", "--out", tmp_path / "plot.png"], check=True)
    assert (tmp_path / "plot.png").read_bytes().startswith(b"\x89PNG")


def test_a_repair_keeps_the_names_of_its_pairings(tmp_path):
    problem = crewpair.Problem(EXAMPLE)
    published = problem.solve(gap=5).plan
    for number, pairing in enumerate(published):
        pairing.name = f"T{number}"
    problem.write_plan(published[1:], tmp_path / "published.csv")
    repaired = problem.solve(gap=5, initial=tmp_path / "published.csv", change_price=1e4)
    names = {pairing: pairing.name for pairing in pickle.loads(pickle.dumps(repaired.plan))}
    kept = [pairing for pairing in published[1:] if pairing in names]
    assert len(kept) > len(published) / 2
    assert all(names[pairing] == pairing.name for pairing in kept)
    assert set(repaired.to_frame()["pairing"]) == set(names.values())
    with pytest.raises(crewpair.InputError, match="price of a change"):
        problem.solve(initial=published, change_price=1e30)


def test_a_deadhead_on_an_uncovered_leg_is_named():
    problem = crewpair.Problem(EXAMPLE)
    base, (first, *others) = next(
        pairing for pairing in problem.solve(gap=5).plan if all(leg.operated for leg in pairing.legs)
    )
    verdict = problem.check([(base, [(first.id, False), *others])])
    assert verdict.deadheads_on_uncovered_legs == [f"pairing 1 deadheads on {first.id}, which nobody operates"]
