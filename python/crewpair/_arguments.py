"""Takes the arguments of public functions. A wrong kind of thing is a TypeError, and a wrong value an InputError."""

import datetime
import numbers
import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TypeAlias

from ._core import InputError
from ._values import is_a, is_collection, plain, spell

FilePath: TypeAlias = str | os.PathLike[str]


def wrong_type(name: str, wanted: str, value: object) -> TypeError:
    return TypeError(f"{name} must be {wanted}, not {'None' if value is None else type(value).__name__}")


@contextmanager
def naming(place: str) -> Iterator[None]:
    """Puts the place before the message of an InputError."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def is_path(value: object) -> bool:
    return isinstance(value, str | bytes | os.PathLike)


def as_path(name: str, value: Any, wanted: str = "a path") -> Path:
    if not is_path(value):
        raise wrong_type(name, wanted, value)
    try:
        is_possible = b"\0" not in os.fsencode(value)
    except UnicodeError:
        is_possible = False
    if not is_possible:
        raise InputError(f"{name}: no file can be called {os.fspath(value)!r}")
    return Path(os.fsdecode(value))


def as_name(name: str, value: object) -> str:
    """Of a leg, an airport or a fleet, which a frame may well hold as a number."""
    with naming(name):
        found = plain(value)
        if isinstance(found, bool) or not isinstance(found, str | bytes | numbers.Real):
            raise wrong_type(name, "a name", value)
        return spell(found)


def as_names(name: str, value: Any) -> list[str]:
    """Several names, one, or a text that has commas between them."""
    if is_collection(value):
        return [as_name(f"each of {name}", item).strip() for item in value]
    return [item.strip() for item in as_name(name, value).split(",")]


def as_number(name: str, value: object, unit: datetime.timedelta | None = None) -> float:
    """With a `unit`, it may be a duration."""
    with naming(name):
        found = plain(value)
    if found is None and value is not None:
        raise InputError(f"{name} must be a number, not {value}")
    if unit is not None and isinstance(found, datetime.timedelta):
        return found / unit
    if isinstance(found, bool) or is_collection(found) or not hasattr(type(found), "__float__"):
        raise wrong_type(name, "a number" if unit is None else "a number or a timedelta", value)
    try:
        return float(found)
    except OverflowError:
        raise InputError(f"{name} is out of range") from None


def as_whole_number(name: str, value: Any, allowed: range) -> int:
    if not as_number(name, value).is_integer() or int(value) not in allowed:
        raise InputError(f"{name} must be a whole number from {allowed[0]} to {allowed[-1]}, not {value}")
    return int(value)


def as_flag(name: str, value: object) -> bool:
    found = plain(value)
    if not isinstance(found, int | float) or found not in (0, 1):
        raise wrong_type(name, "True or False", value)
    return bool(found)


def as_date(name: str, value: object) -> str:
    """Midnight stands for its day, as numpy and pandas have no other dates."""
    with naming(name):
        found = plain(value)
        is_midnight = isinstance(found, datetime.datetime) and found.time() == datetime.time()
        return spell(found.date() if is_midnight else found) or str(value)


def as_mapping(name: str, value: Any) -> dict[str, str]:
    """Of names to names. It may be given as pairs."""
    wanted = "a mapping of names to names"
    if not is_collection(value):
        raise wrong_type(name, wanted, value)
    pairs = list(value.items() if isinstance(value, Mapping) or is_a(value, "pandas", "Series") else value)
    if not all(isinstance(pair, tuple | list) and len(pair) == 2 for pair in pairs):
        raise wrong_type(name, wanted, value)
    return {as_name(f"each key of {name}", key): as_name(f"each value of {name}", item) for key, item in pairs}


def is_second(name: str, word: object, first: str, second: str) -> bool | None:
    if word is None:
        return None
    if not isinstance(word, str) or word not in (first, second):
        raise InputError(f"{name} must be {first} or {second}, not {word!r}")
    return word == second
