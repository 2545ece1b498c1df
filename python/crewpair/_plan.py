"""Plans, and the checker's verdict on them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeAlias

from . import _core
from ._arguments import FilePath, as_flag, as_name, as_path, wrong_type
from ._values import is_collection, is_sequence


class Leg(NamedTuple):
    id: str
    operated: bool = True
    """False for a deadhead."""


class _BaseAndLegs(NamedTuple):
    base: str
    legs: tuple[Leg, ...]


class Pairing(_BaseAndLegs):
    name: str = ""
    """As in its file or its result. It is no part of the tuple, so it plays no part in comparisons."""


NativePlan: TypeAlias = Sequence[tuple[str, Sequence[tuple[str, bool]], str]]
"""The base, the legs and the name of each pairing."""
Pairings: TypeAlias = Iterable[tuple[str, Iterable[tuple[str, bool] | str]]]


@dataclass(frozen=True)
class Verdict:
    cost: float
    avoidable_cost: float
    """The cost, less the pay for the time of the operated legs and the penalty for uncovered ones."""
    violations: list[str]
    """One sentence each. It is empty for a legal plan."""
    uncovered: list[str]
    deadheads_on_uncovered_legs: list[str] = field(default_factory=list)
    """One sentence for each crew that is to ride a leg which nobody operates."""


def to_verdict(found: _core.Verdict) -> Verdict:
    return Verdict(
        found.cost, found.avoidable_cost, found.violations, found.uncovered, found.deadheads_on_uncovered_legs
    )


def to_plan(pairings: NativePlan) -> list[Pairing]:
    """Of what the library gives."""
    plan = []
    for base, legs, name in pairings:
        plan.append(Pairing(base, tuple(Leg(*leg) for leg in legs)))
        plan[-1].name = name
    return plan


def as_plan(name: str, pairings: Any) -> NativePlan:
    """Of what a caller gives."""
    if not is_collection(pairings):
        raise wrong_type(name, "a result, a path, a DataFrame or a list of pairings", pairings)
    return [_as_pairing(f"pairing {number} of {name}", pairing) for number, pairing in enumerate(pairings, 1)]


def _as_pairing(name: str, pairing: Any) -> tuple[str, list[Leg], str]:
    parts = tuple(pairing) if is_sequence(pairing) else ()
    if len(parts) != len(Pairing._fields):
        raise wrong_type(name, "a pair of a base and its legs", pairing)
    base, legs = parts
    if not is_sequence(legs):
        raise wrong_type(f"the legs of {name}", "a list", legs)
    own_name = as_name(f"the name of {name}", pairing.name) if isinstance(pairing, Pairing) and pairing.name else ""
    return as_name(f"the base of {name}", base), [_as_leg(f"a leg of {name}", leg) for leg in legs], own_name


def _as_leg(name: str, leg: Any) -> Leg:
    parts = (leg,) if isinstance(leg, str) else tuple(leg) if is_sequence(leg) else ()
    if not 0 < len(parts) <= len(Leg._fields):
        raise wrong_type(name, "an id, or a pair of an id and whether it is operated", leg)
    given = Leg(*parts)
    return Leg(as_name(f"the id of {name}", given.id), as_flag(f"'operated' of {name}", given.operated))


def read_plan(path: FilePath) -> list[Pairing]:
    """Reads a pairings.csv, a GERAD solution, or the plan in a run's folder."""
    return to_plan(_core.read_plan(as_path("path", path)))
