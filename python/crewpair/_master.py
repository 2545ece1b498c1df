"""The rows and columns of the master problem, for a column generation of one's own."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from . import _core
from ._arguments import as_name, as_number, wrong_type
from ._plan import Pairing
from ._values import is_a, is_collection


class Row(NamedTuple):
    name: str
    """A leg's row has its id."""
    is_leg: bool
    """If so, the entries add up to the limit. Otherwise they add up to at most that."""
    limit: float
    price: float
    """Of a unit by which a leg's row is missed or another is passed. It is infinite if that is illegal."""


class Column(NamedTuple):
    pairing: Pairing
    cost: float
    reduced_cost: float
    entries: dict[str, float]
    """By the names of the rows."""


def as_duals(duals: Any, rows: Callable[[], list[Row]]) -> dict[str, float]:
    if isinstance(duals, Mapping) or (is_a(duals, "pandas", "Series") and duals.index.dtype.kind not in "iu"):
        named = [(as_name("a row of duals", name), dual) for name, dual in duals.items()]
    elif is_collection(duals):
        values, names = list(duals), [row.name for row in rows()]
        if len(values) != len(names):
            raise _core.InputError(f"there are {len(values)} duals for {len(names)} rows")
        named = list(zip(names, values, strict=True))
    else:
        raise wrong_type("duals", "a mapping of rows to numbers, or a number for each row", duals)
    return {name: as_number(f"the dual of '{name}'", dual) for name, dual in named}
