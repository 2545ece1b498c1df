"""Turns keywords into the values of a rules file."""

import datetime
from collections.abc import Iterable, Mapping
from typing import TypeAlias

from ._arguments import as_names, naming
from ._core import InputError
from ._values import HOUR, MINUTE, is_collection, plain, sound_text, spell

RuleValue: TypeAlias = float | str | datetime.timedelta | datetime.time | Iterable[str]

_KEYS_IN_MINUTES = (
    "block_margin",
    "briefing",
    "day_starts",
    "debriefing",
    "fdp_margin",
    "max_connection",
    "max_duty_credit",
    "max_duty_span",
    "max_pairing_span",
    "max_rest",
    "min_change_connection",
    "min_connection",
    "min_day_credit",
    "min_duty_credit",
    "min_rest",
    "short_connection",
)
_UNITS = dict.fromkeys(_KEYS_IN_MINUTES, MINUTE) | {"base_step_hours": HOUR}
"""The keys that take a duration. The others are prices, counts and shares."""
_KEY_OF_A_FLAG = "one_fleet"
_KEY_OF_A_LIST = "no_layovers"


def spell_rule_values(keywords: Mapping[str, RuleValue]) -> dict[str, str]:
    values = {}
    for keyword, value in keywords.items():
        # As the rules file does, so that a later value replaces an earlier one however each is spelt.
        key = sound_text(keyword).strip().lower().replace(" ", "_").replace("-", "_")
        if key == _KEY_OF_A_LIST and is_collection(value):
            values[key] = ", ".join(as_names(key, value))
        else:
            with naming(key):
                values[key] = _spell_value(key, plain(value))
    return values


def _spell_value(key: str, value: object) -> str:
    unit = _UNITS.get(key)
    if isinstance(value, bool) and key != _KEY_OF_A_FLAG:
        raise InputError(f"{value} has no meaning for it")
    if isinstance(value, datetime.time) and unit != MINUTE:
        raise InputError(f"a time of day, here {value}, has no meaning for it")
    return spell(value, unit)
