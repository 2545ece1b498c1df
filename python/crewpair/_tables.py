"""Turns records and pandas frames into the text that the library reads."""

import csv
import datetime
import io
from collections.abc import Iterable, Mapping
from typing import Any, Protocol, TypeAlias, runtime_checkable


@runtime_checkable
class Frame(Protocol):
    """A pandas DataFrame, without the need to import pandas."""

    def to_dict(self, *arguments: Any, **keywords: Any) -> Any: ...


Table: TypeAlias = Frame | Iterable[Mapping[str, object]]


def spell(value: object) -> str:
    """A value as a file would hold it."""
    if value is None or type(value).__name__ in ("NAType", "NaTType") or value != value:
        return ""
    if isinstance(value, datetime.datetime | datetime.time):
        return value.isoformat(timespec="minutes")
    if isinstance(value, datetime.timedelta):
        return spell(value / datetime.timedelta(minutes=1))
    # A column of whole numbers turns into floats once it has a gap.
    if isinstance(value, bool) or (isinstance(value, float) and value.is_integer()):
        return str(int(value))
    if isinstance(value, list | tuple):
        return ", ".join(map(spell, value))
    return str(value)


def as_csv(table: Table) -> str:
    """The header is line 1, so a message's line number is a record's position from zero, plus two."""
    records: list[Mapping[str, object]] = table.to_dict("records") if isinstance(table, Frame) else list(table)
    if not all(isinstance(record, Mapping) for record in records):
        raise TypeError("a table must be a pandas frame, or records that map column names to values")
    header = list(dict.fromkeys(name for record in records for name in record))
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(header)
    writer.writerows([spell(record.get(name)) for name in header] for record in records)
    return text.getvalue()
