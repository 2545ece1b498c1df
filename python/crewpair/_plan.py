"""Plans, and the checker's verdict on them."""

import os
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple, TypeAlias

from . import _core

FilePath: TypeAlias = str | os.PathLike[str]


class Leg(NamedTuple):
    id: str
    operated: bool = True
    """False for a deadhead."""


class Pairing(NamedTuple):
    base: str
    legs: tuple[Leg, ...]


Pairings: TypeAlias = Iterable[tuple[str, Iterable[tuple[str, bool]]]]


@dataclass(frozen=True)
class Verdict:
    cost: float
    avoidable_cost: float
    """The cost, less the pay for the time of the operated legs and the penalty for uncovered ones."""
    violations: list[str]
    """One sentence each. It is empty for a legal plan."""
    uncovered: list[str]


def to_verdict(found: _core.Verdict) -> Verdict:
    return Verdict(found.cost, found.avoidable_cost, found.violations, found.uncovered)


def to_plan(pairings: Pairings) -> list[Pairing]:
    return [Pairing(base, tuple(Leg(*leg) for leg in legs)) for base, legs in pairings]


def read_plan(path: FilePath) -> list[Pairing]:
    """Reads a pairings.csv, a GERAD solution, or the plan in a run's folder."""
    return to_plan(_core.read_plan(Path(path)))
