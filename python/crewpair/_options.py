"""Turns keywords into options of the command. The library declares them, so none is listed here."""

import difflib
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any, Literal, TypeAlias

from . import _core
from ._arguments import as_date, as_flag, as_names, as_number, as_path, naming, wrong_type
from ._values import DAY, SECOND, plain, sound_text, spell

Function: TypeAlias = Literal["Problem", "solve", "verify", "train", "predict"]
Options: TypeAlias = dict[str, str | Path]
"""By the names of their flags."""

# By the placeholders of the command's help.
_PATHS = ("FILE", "DIR", "PLAN", "RUN")
_NUMBERS = {"N": None, "P": None, "COST": None, "PERCENT": None, "SECONDS": SECOND, "DAYS": DAY}
"""Each with the unit of a duration, if it takes one."""


def options(function: Function) -> dict[str, str]:
    """The keywords that `function` shares with the command, each with its help."""
    if function not in ("Problem", "solve", "verify", "train", "predict"):
        raise _core.InputError(f"only Problem, solve, verify, train and predict take options, not {function!r}")
    return {name.replace("-", "_"): text for name, (_, text) in _core.options_of(function).items()}


def split_keywords(function: Function, keywords: Mapping[str, Any]) -> tuple[Options, dict[str, Any]]:
    """The function's options, and the other keywords. None stands for an option's default."""
    declared = {name.replace("-", "_"): (name, kind) for name, (kind, _) in _core.options_of(function).items()}
    own = {
        declared[keyword][0]: _spell_option(keyword, declared[keyword][1], value)
        for keyword, value in keywords.items()
        if keyword in declared and value is not None
    }
    return own, {keyword: value for keyword, value in keywords.items() if keyword not in declared}


def as_options(function: Function, keywords: Mapping[str, Any]) -> Options:
    own, others = split_keywords(function, keywords)
    refuse_keywords(function, others)
    return own


def refuse_keywords(function: Function, unknown: Mapping[str, Any]) -> None:
    for keyword in unknown:
        hint = "".join(f"; did you mean {near!r}?" for near in difflib.get_close_matches(keyword, options(function), 1))
        raise TypeError(f"{function}() got an unexpected keyword argument {keyword!r}{hint}")


def to_bytes(given: Options) -> dict[str, bytes]:
    return {name: os.fsencode(value) if isinstance(value, Path) else value.encode() for name, value in given.items()}


def _spell_option(keyword: str, placeholder: str, value: Any) -> str | Path:
    if not placeholder:
        return "true" if as_flag(keyword, value) else "false"
    if placeholder in _PATHS or (placeholder == "NAME|FILE" and isinstance(value, os.PathLike)):
        return as_path(keyword, value)
    if placeholder == "DATE":
        return as_date(keyword, value)
    if "," in placeholder:
        return ",".join(as_names(keyword, value))
    with naming(keyword):
        found = plain(value)
        if isinstance(found, str):
            return sound_text(found)
    # A float would lose the digits of a large seed.
    if isinstance(found, int) and not isinstance(found, bool):
        return str(found)
    if placeholder in _NUMBERS:
        return spell(as_number(keyword, value, _NUMBERS[placeholder]))
    raise wrong_type(keyword, "a text", value)
