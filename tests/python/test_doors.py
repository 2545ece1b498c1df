"""The package does what the command does."""

import csv
import datetime
import inspect
import json
import os
import re
import shutil
import signal
import threading

import crewpair
import pytest
from test_package import EXAMPLE, ROOT, needs_program, program


@pytest.fixture(scope="module")
def problem():
    return crewpair.Problem(EXAMPLE)


@pytest.fixture(scope="module")
def result(problem):
    return problem.solve(gap=1)


@pytest.fixture(scope="module")
def model(problem, result, tmp_path_factory):
    file = tmp_path_factory.mktemp("training") / "model.h5"
    crewpair.train([(problem, result)], file, epochs=2, threads=1)
    return file


def flags_of(command):
    found = re.findall(r"^  --([\w-]+)", program(command, "--help").stdout, re.MULTILINE)
    # The months are the first argument of `train`.
    return {name.replace("-", "_") for name in found} - {"month"}


@needs_program
@pytest.mark.parametrize("command", ["solve", "verify", "train", "predict"])
def test_every_option_reaches_every_door(command):
    offered = {*crewpair.options(command), *crewpair.options("Problem")}
    flags = flags_of(command)
    # Training needs no limits on the plan, though a Problem may have them.
    assert offered - flags == ({"carry_in", "crew_availability"} if command == "train" else set())
    assert flags - offered == set()


@pytest.mark.parametrize("function", ["Problem", "solve", "verify", "train", "predict"])
def test_every_keyword_reaches_the_library(problem, function, tmp_path):
    """It is refused for its value, and so it is known."""
    calls = {
        "Problem": lambda **keywords: crewpair.Problem(EXAMPLE, **keywords),
        "solve": problem.solve,
        "verify": lambda **keywords: problem.verify(tmp_path, **keywords),
        "train": lambda out="model", **keywords: crewpair.train([(problem, tmp_path)], out, **keywords),
        "predict": lambda model="model", **keywords: problem.predict(model, **keywords),
    }
    for keyword in crewpair.options(function):
        with pytest.raises((crewpair.InputError, TypeError), match=f"NUL|^{keyword}(:| must be)|<rules>"):
            calls[function](**{keyword: "\0"})


def test_the_signature_has_the_commands_defaults():
    for name in ["gap", "seed", "change_price"]:
        default = inspect.signature(crewpair.Problem.solve).parameters[name].default
        assert crewpair.options("solve")[name].endswith(f"(default {default})")


@needs_program
@pytest.mark.parametrize(
    ("keywords", "words"),
    [
        ({"gap": 1, "seed": 2**63 + 1}, ["--gap", 1, "--seed", 2**63 + 1]),
        ({"method": "dca", "no_surrogates": True, "fixed_phases": False}, ["--method", "dca", "--no-surrogates"]),
        ({"method": "rolling", "window": datetime.timedelta(hours=36)}, ["--method", "rolling", "--window", 1.5]),
        ({"method": "baseline"}, ["--method", "baseline"]),
    ],
)
def test_a_run_has_the_commands_files(keywords, words, tmp_path):
    problem = crewpair.Problem(EXAMPLE, first_day="2027-03-02", decimal="point")
    result = problem.solve(out=tmp_path / "package", **keywords)
    program("solve", EXAMPLE, "--from", "2027-03-02", "--decimal", "point", "--out", tmp_path / "command", *words)
    ours, theirs = ({path.name: path for path in (tmp_path / door).iterdir()} for door in ["package", "command"])
    assert ours.keys() - {"snapshot.previous.h5"} == theirs.keys() - {"snapshot.previous.h5"}
    for name in {"pairings.csv", "proof.json", "details.json"} & theirs.keys():
        assert ours[name].read_bytes() == theirs[name].read_bytes()
    summary = json.loads(theirs["summary.json"].read_text())
    assert result.summary == json.loads(ours["summary.json"].read_text())
    assert result.summary["options"] | {"out": ""} == summary["options"] | {"out": ""}
    assert (result.summary["problem"], result.summary["input_checksums"]) == (
        summary["problem"],
        summary["input_checksums"],
    )


def test_a_run_is_stopped_resumed_and_protected(problem, tmp_path):
    def stop(progress):
        os.kill(os.getpid(), signal.SIGINT)

    first = problem.solve(gap=0, out=tmp_path, on_progress=stop)
    assert first.stop_reason == "signal"
    with pytest.raises(crewpair.InputError, match="holds a run already"):
        problem.solve(out=tmp_path)
    (tmp_path / "snapshot.h5").write_bytes((tmp_path / "snapshot.h5").read_bytes()[:1000])
    with pytest.warns(UserWarning, match="falling back to the previous snapshot") as caught:
        second = problem.solve(gap=1, out=tmp_path, resume=True)
    assert caught[0].filename == __file__
    assert second.cost <= first.cost
    assert (second.stop_reason, second.summary["resumes"]) == ("gap", 1)
    assert problem.verify(tmp_path)


def test_a_repair_in_place_can_be_resumed_and_verified(problem, tmp_path):
    problem.solve(gap=5, out=tmp_path)
    repair = {"initial": tmp_path, "change_price": 50}
    stricter = problem.with_rules(min_connection=45)
    first = stricter.solve(gap=2, out=tmp_path, overwrite=True, **repair)
    second = stricter.solve(gap=2, out=tmp_path, resume=True, **repair)
    kept = first.summary["repair"]["kept_pairings"]
    assert kept == second.summary["repair"]["kept_pairings"] < second.summary["repair"]["published_pairings"]
    assert stricter.verify(tmp_path, **repair).lower_bound == pytest.approx(second.summary["repair"]["lower_bound"])


def test_only_a_run_that_is_asked_to_prints(problem, tmp_path, capfd):
    problem.solve(gap=2, out=tmp_path)
    assert capfd.readouterr() == ("", "")
    problem.solve(gap=2, warm_start=tmp_path, quiet=False)
    assert "the warm start has prices for 300 legs" in capfd.readouterr().out


def test_verify_refuses_what_is_untrue(problem, result, tmp_path):
    found = problem.verify(result, threads=1)
    assert (found.flaw, found.has_plan, found.has_summary) == (None, True, True)
    assert found.lower_bound == pytest.approx(result.lower_bound)
    cheaper = problem.with_rules(hotel=0).verify(result)
    assert not cheaper
    assert cheaper.lower_bound is None
    assert "the proof does not hold" in cheaper.flaw
    locked = problem.solve(gap=2, locked=result.plan[:5])
    assert problem.verify(locked, locked=result.plan[:5])


def test_compare_takes_results_folders_and_plans(problem, result, tmp_path):
    shorter = result.plan[1:]
    result.write(tmp_path)
    same = crewpair.compare(result, tmp_path)
    assert (same["first"], same["second"], same["common_pairings"]) == ("<first>", str(tmp_path), len(result.plan))
    judged = problem.compare(result, shorter)
    assert judged["common_pairings"] == len(shorter)
    assert judged["uncovered_only_in_second"] == problem.check(shorter).uncovered
    with pytest.raises(TypeError, match="second must be a result or a run's folder"):
        crewpair.compare(result, shorter)


@needs_program
def test_training_and_predicting_give_what_the_commands_give(problem, result, model, tmp_path):
    result.write(tmp_path / "run")
    own = ["--epochs", 2, "--threads", 1]
    program("train", "--month", EXAMPLE, tmp_path / "run", "--out", tmp_path / "model.h5", *own)
    printed = program("predict", EXAMPLE, "--model", tmp_path / "model.h5", "--threads", 1).stdout
    predictions = problem.predict(model, threads=1, out=tmp_path / "table.csv")
    assert (tmp_path / "table.csv").read_text() == printed
    rows = list(csv.DictReader(printed.splitlines()))
    assert list(rows[0]) == list(crewpair.Prediction._fields)
    for row, prediction in zip(rows, predictions, strict=True):
        for name, value in prediction._asdict().items():
            if isinstance(value, str):
                assert row[name] == value
            else:
                assert float(row[name]) == pytest.approx(float(value), abs=0.006)


def test_a_model_guides_a_solve_and_released_models_open(problem, model):
    guided = problem.solve(method="dca", model=model)
    assert (guided.summary["options"]["clusters"], guided.lower_bound) == ("adapt-h2", None)
    assert problem.check(guided).violations == []
    assert len(problem.predict(ROOT / "tests" / "data" / "model-v1.h5")) == problem.leg_count


def test_a_month_may_be_a_path_and_ctrl_c_leaves_no_model(result, tmp_path):
    month = shutil.copytree(EXAMPLE, tmp_path / "month")
    trained = crewpair.train([(month, result.plan)], tmp_path / "model.h5", epochs=1, last_day=3, hotel=1, device="cpu")
    assert 0 < trained.legs < 200
    timer = threading.Timer(0.5, os.kill, [os.getpid(), signal.SIGINT])
    with pytest.raises(KeyboardInterrupt):
        timer.start()
        crewpair.train([(month, result)], tmp_path / "endless.h5", epochs=100_000)
    assert not (tmp_path / "endless.h5").exists()


@pytest.mark.parametrize(
    ("keywords", "error", "message"),
    [
        ({"metod": "dca"}, TypeError, "did you mean 'method'"),
        ({"method": "dac"}, crewpair.InputError, "--method must be one of"),
        ({"window": 3}, crewpair.InputError, "--window has no effect with --method auto"),
        ({"resume": True}, crewpair.InputError, "--resume has no effect without --out"),
        ({"resume": "no"}, TypeError, "resume must be True or False"),
        ({"out": 3}, TypeError, "out must be a path"),
        ({"task_days": True}, TypeError, "task_days must be a number"),
        ({"task_days": 1.5}, crewpair.InputError, "--task-days must be a whole number"),
        ({"lock": "a", "locked": "b"}, crewpair.InputError, "given twice"),
        ({"device": "cuda"}, crewpair.InputError, "no effect without --model"),
    ],
)
def test_bad_options_are_named(problem, keywords, error, message):
    with pytest.raises(error, match=message):
        problem.solve(**keywords)
