import copy
import multiprocessing
import pickle
import shutil
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import crewpair
import pandas
import pytest

EXAMPLE = Path(__file__).resolve().parents[2] / "examples" / "small"
GAP = 3


def pickled(thing):
    return pickle.loads(pickle.dumps(thing))


def solve(problem):
    return problem.solve(gap=GAP, threads=1)


@pytest.fixture(scope="module")
def problem():
    return crewpair.Problem(EXAMPLE, flights=pandas.read_csv(EXAMPLE / "flights.csv"), hotel=160)


@pytest.fixture(scope="module")
def result(problem):
    return solve(problem)


@pytest.mark.parametrize("duplicate", [pickled, copy.copy, copy.deepcopy])
def test_a_duplicate_does_all_that_its_original_does(problem, result, duplicate, tmp_path):
    twin = duplicate(result)
    for name in ["cost", "lower_bound", "gap", "stop_reason", "uncovered", "plan", "leg_prices", "summary"]:
        assert getattr(twin, name) == getattr(result, name)
    assert twin.report() == result.report()
    assert twin.to_frame().equals(result.to_frame())
    twin.write(tmp_path)
    assert crewpair.read_plan(tmp_path) == duplicate(result.plan)
    assert duplicate(problem).check(twin) == duplicate(problem.check(result))
    cheaper = duplicate(problem).with_rules(hotel=150).check(twin)
    assert cheaper.cost == pytest.approx(result.cost - 10 * result.summary["hotel_nights"])


def test_other_processes_solve_and_hand_back_their_errors(problem, result):
    with ProcessPoolExecutor(1, mp_context=multiprocessing.get_context("spawn")) as pool:
        assert pool.submit(solve, problem).result().plan == result.plan
        with pytest.raises(crewpair.InputError, match="nowhere"):
            pool.submit(crewpair.Problem, "nowhere").result()


def test_a_problem_finds_its_files_from_another_working_folder(result, tmp_path, monkeypatch):
    monkeypatch.chdir(EXAMPLE.parent)
    problem = crewpair.Problem(EXAMPLE.name, hotel=160)
    monkeypatch.chdir(tmp_path)
    assert pickled(problem).check(result).cost == problem.with_rules(hotel=160).check(result).cost == result.cost


def test_a_pickled_problem_refuses_changed_files_and_a_copy_needs_none(result, tmp_path):
    folder = shutil.copytree(EXAMPLE, tmp_path / "month")
    problem = crewpair.Problem(folder, hotel=160)
    (folder / "rules.ini").write_text("deadhead = 1\n")
    assert copy.deepcopy(problem).check(result).cost == result.cost
    twin = pickled(problem)
    with pytest.raises(crewpair.InputError, match="have changed"):
        twin.check(result)
