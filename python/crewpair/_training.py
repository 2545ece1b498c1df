"""Teaches the connection predictor."""

from collections.abc import Iterable
from contextlib import ExitStack
from typing import Any, NamedTuple

from . import _core
from ._arguments import FilePath, as_path, wrong_type
from ._background import Call
from ._options import refuse_keywords, split_keywords
from ._problem import AnyPlan, Problem
from ._runs import on_disk
from ._values import is_collection


class Training(NamedTuple):
    legs: int
    loss: float
    """Of the last batches."""
    device: str


def train(months: Iterable[tuple[Problem | FilePath, AnyPlan]], out: FilePath, **options: Any) -> Training:
    """Learns from pairs of a problem and its plan, the oldest first, and writes the model to `out`.

    The keywords are the options of `crewpair train`. Any others are those of Problem, for the months that are paths.
    """
    own, others = split_keywords("train", options)
    pairs = list(months) if is_collection(months) else None
    if pairs is None or not all(isinstance(pair, tuple | list) and len(pair) == 2 for pair in pairs):
        raise wrong_type("months", "a list of pairs of a problem and its plan", months)
    if all(isinstance(month, Problem) for month, _ in pairs):
        refuse_keywords("train", others)
    model = as_path("out", out)
    call = Call(own)
    with ExitStack() as files:
        planned = []
        for month, plan in pairs:
            problem = month if isinstance(month, Problem) else Problem(month, **others)
            planned.append((problem._native, files.enter_context(on_disk("plan", plan, problem.write_plan))))
        return Training(*call.run(lambda: _core.train(call.job, planned, model)))
