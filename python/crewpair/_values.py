"""Single values of Python, numpy and pandas, and how a file would spell them."""

import datetime
import decimal
import enum
import numbers
import sys
from collections.abc import Iterable, Mapping, Set
from typing import Any

from ._core import InputError

SECOND = datetime.timedelta(seconds=1)
MINUTE = datetime.timedelta(minutes=1)
HOUR = datetime.timedelta(hours=1)
DAY = datetime.timedelta(days=1)

_MISSING_TYPES = ("NAType", "NaTType", "MaskedConstant")
_UNITS_UNDER_A_MICROSECOND = ("ns]", "ps]", "fs]", "as]")
"""As the name of a numpy type ends."""


def is_a(value: object, module: str, *classes: str) -> bool:
    """It does not import the module, as nothing can be of its classes until someone has."""
    loaded = sys.modules.get(module)
    return loaded is not None and isinstance(value, tuple(getattr(loaded, name) for name in classes))


def plain(value: Any) -> Any:
    """As one of Python's own types, if there is one for it. Every mark of a missing value becomes None."""
    if value is None or type(value) in (str, int, bool):
        return value
    if isinstance(value, enum.Enum):
        return plain(value.value) if isinstance(value, int) or isinstance(value.value, str) else value.name
    if is_a(value, "numpy", "generic"):
        return _from_numpy(value)
    if type(value).__name__ in _MISSING_TYPES or (isinstance(value, float) and value != value):
        return None
    if is_a(value, "numpy", "ndarray") and value.ndim == 0:
        return plain(value[()])
    return None if isinstance(value, decimal.Decimal) and value.is_nan() else value


def _from_numpy(value: Any) -> Any:
    if value.dtype.kind == "f":
        # The shortest digits of a float32 are what its user wrote.
        return plain(float(str(value)))
    if value.dtype.name.endswith(_UNITS_UNDER_A_MICROSECOND):
        value = value.astype(f"{value.dtype.kind}8[us]")
    item = value.item()
    # Of a time that Python's types cannot hold, numpy gives the mere count.
    if value.dtype.kind in "mM" and isinstance(item, int):
        raise InputError(f"{value!r} is out of range, or has no unit of a fixed length")
    return item


def sound_text(text: str) -> str:
    """The library takes UTF-8, and a NUL would cut its messages short."""
    if "\0" in text:
        raise InputError("a text holds a NUL character")
    try:
        return text.encode().decode()
    except UnicodeEncodeError as error:
        raise InputError(f"a text is not valid Unicode: {error.reason}") from None


def spell(value: object, unit: datetime.timedelta | None = None) -> str:
    """A value as a file would hold it. A duration becomes a number of `unit`s, and is refused without one."""
    value = plain(value)
    if value is None:
        return ""
    if isinstance(value, str):
        return sound_text(value)
    if isinstance(value, bytes | bytearray):
        return value.replace(b"\0", rb"\x00").decode(errors="backslashreplace")
    if isinstance(value, datetime.datetime | datetime.time):
        return value.isoformat(timespec="minutes")
    if isinstance(value, datetime.timedelta):
        if unit is None:
            raise InputError(f"a duration, here {value}, has no meaning for it")
        return spell(value / unit)
    if isinstance(value, numbers.Real | decimal.Decimal):
        return _spell_number(value)
    if isinstance(value, list | tuple | Set | range) or is_a(value, "numpy", "ndarray") or is_column(value):
        return _spell_items(value, unit)
    return sound_text(str(value))


def is_column(value: object) -> bool:
    return is_a(value, "pandas", "Series", "Index")


def is_collection(value: object) -> bool:
    """A text gives letters and a frame gives headers, which are never the items that were meant."""
    is_whole = isinstance(value, str | bytes | bytearray) or is_a(value, "pandas", "DataFrame")
    return isinstance(value, Iterable) and not is_whole and getattr(value, "ndim", None) != 0


def is_sequence(value: object) -> bool:
    return is_collection(value) and not isinstance(value, Mapping | Set)


def _spell_number(value: Any) -> str:
    try:
        number = float(value)
    except OverflowError:
        raise InputError("a number is out of range") from None
    # A column of whole numbers turns into floats once it has a gap.
    return str(int(value)) if number.is_integer() else str(number)


def _spell_items(items: Any, unit: datetime.timedelta | None) -> str:
    spelt = [spell(item, unit) for item in items]
    return ", ".join(sorted(spelt) if isinstance(items, Set) else spelt)
