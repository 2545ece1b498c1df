"""Turns records and pandas frames into the text that the library reads."""

import csv
import datetime
import io
import numbers
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple, Protocol, TypeAlias, runtime_checkable

from . import _core
from ._arguments import naming, wrong_type
from ._values import DAY, HOUR, MINUTE, SECOND, is_a, is_collection, is_column, plain, spell


@runtime_checkable
class Frame(Protocol):
    """A pandas DataFrame, without the need to import pandas."""

    def to_dict(self, *arguments: Any, **keywords: Any) -> Any: ...


Table: TypeAlias = Frame | Iterable[Mapping[str, object]]

_FIRST_RECORD_LINE = 2
_KEY_FIELDS = {"flights": "id", "bases": "base", "airports": "airport"}
_CLOCK_FIELDS = ("departure", "arrival", "departure_time", "arrival_time")
_HOUR_FIELDS = ("credit_limit_hours", "credit_minimum_hours")
_UNITS_IN_HEADERS = {"seconds": SECOND, "hours": HOUR, "hrs": HOUR, "days": DAY}


class _Column(NamedTuple):
    header: str
    cells: list[Any]


def is_frame(value: object) -> bool:
    return isinstance(value, Frame) and not is_column(value)


def as_csv(name: str, table: Any, headers: dict[str, str]) -> str:
    """`name` says which table it is, and `headers` is the problem's `columns`."""
    with naming(f"<{name}>:1"):
        is_pandas = is_a(table, "pandas", "DataFrame")
        columns = _frame_columns(name, table, headers) if is_pandas else _record_columns(name, table)
    if name == "crews":
        fields = {index: "crews" if index else "date" for index in range(len(columns))}
    else:
        fields = {index: field for field, index in _find_fields(name, columns, headers).items()}
    cells = [_spell_column(name, column, fields.get(index)) for index, column in enumerate(columns)]
    return _join_rows([[column.header for column in columns], *zip(*cells, strict=True)])


def _join_rows(rows: Iterable[Iterable[str]]) -> str:
    text = io.StringIO()
    # Otherwise a carriage return is left bare, and ends its row.
    csv.writer(text, lineterminator="\n", quoting=csv.QUOTE_ALL).writerows(rows)
    return text.getvalue()


def _find_fields(name: str, columns: list[_Column], headers: dict[str, str]) -> dict[str, int]:
    return _core.find_fields(name, _join_rows([[column.header for column in columns]]), headers)


def _header_of(label: object) -> str:
    """The levels of a MultiIndex are its words."""
    return " ".join(map(spell, label)).strip() if isinstance(label, tuple) else spell(label)


def _letters_of(header: str) -> str:
    return "".join(filter(str.isalnum, header.lower()))


def _record_columns(name: str, table: Any) -> list[_Column]:
    wanted = "a pandas DataFrame, or records that map column names to values"
    if is_frame(table):
        try:
            table = table.to_dict("records")
        except TypeError:
            raise wrong_type(name, wanted, table) from None
    if not is_collection(table):
        raise wrong_type(name, wanted, table)
    records = list(table)
    for record in records:
        if not isinstance(record, Mapping):
            raise TypeError(f"{name} must be {wanted}, not {type(table).__name__} of {type(record).__name__}")
    labels = dict.fromkeys(label for record in records for label in record)
    return [_Column(_header_of(label), [record.get(label) for record in records]) for label in labels]


def _frame_columns(name: str, frame: Any, headers: dict[str, str]) -> list[_Column]:
    columns: list[_Column] = []
    for label, series in frame.items():
        column = _Column(_header_of(label), series.tolist())
        twin = next((other for other in columns if other.header == column.header), None)
        if twin is not None and list(map(repr, twin.cells)) == list(map(repr, column.cells)):
            continue
        # The other tables' readers refuse it if they need it.
        if twin is not None and name == "crews":
            raise _core.InputError(f"the header has the column '{column.header}' twice")
        columns.append(column)
    levels = [
        _Column(_header_of(label), frame.index.get_level_values(level).tolist())
        for level, label in enumerate(frame.index.names)
    ]
    return _with_dates(columns, levels) if name == "crews" else _with_levels(name, columns, levels, headers)


def _with_levels(name: str, columns: list[_Column], levels: list[_Column], headers: dict[str, str]) -> list[_Column]:
    """A level with a name is a column. An index without one is the key, if it holds names and no column is."""
    present = {"", *(_letters_of(column.header) for column in columns)}
    columns = columns + [level for level in levels if _letters_of(level.header) not in present]
    key, index = _KEY_FIELDS.get(name), levels[0]
    holds_names = len(levels) == 1 and not index.header and all(isinstance(cell, str) for cell in index.cells)
    if key is None or not holds_names or key in _find_fields(name, columns, headers):
        return columns
    # Labels that repeat are no ids, but an airport may have several rows.
    is_key = name != "flights" or len(set(index.cells)) == len(index.cells)
    return [*columns, _Column(key, index.cells)] if is_key else columns


def _with_dates(columns: list[_Column], levels: list[_Column]) -> list[_Column]:
    """The dates of crews are the first column, whatever its header. If that holds counts, they are in the index."""
    index = levels[0]
    counts_rows = not index.header and all(map(_is_count, index.cells))
    if not columns or counts_rows or not all(map(_is_count, columns[0].cells)) or index.header == columns[0].header:
        return columns
    return [_Column(index.header or "date", index.cells), *levels[1:], *columns]


def _is_count(cell: object) -> bool:
    """Or blank."""
    cell = plain(cell)
    if isinstance(cell, str):
        return not cell or cell.replace(".", "", 1).isdigit()
    return cell is None or isinstance(cell, numbers.Number)


def _spell_column(name: str, column: _Column, field: str | None) -> list[str]:
    unit = _unit_of(column.header, field)
    cells: list[str] = []
    try:
        for cell in column.cells:
            cells.append(_spell_cell(plain(cell), field, unit))
    except _core.InputError as error:
        raise _core.InputError(f"<{name}>:{_FIRST_RECORD_LINE + len(cells)}: '{column.header}': {error}") from None
    return cells


def _unit_of(header: str, field: str | None) -> datetime.timedelta | None:
    """In which a duration is counted. Columns that are no field are there for house rules."""
    if field is not None:
        return HOUR if field in _HOUR_FIELDS else None
    return next((unit for word, unit in _UNITS_IN_HEADERS.items() if _letters_of(header).endswith(word)), MINUTE)


def _spell_cell(value: object, field: str | None, unit: datetime.timedelta | None) -> str:
    if isinstance(value, datetime.timedelta) and (field == "duration" or field in _CLOCK_FIELDS):
        if value < datetime.timedelta():
            raise _core.InputError("a duration is negative")
        # A time of day is counted from midnight, and may lie on a later day.
        days, rest = divmod(value, DAY) if field in _CLOCK_FIELDS else (0, value)
        return f"{rest // HOUR:02}:{rest % HOUR // MINUTE:02}" + (f"+{days}" if days else "")
    if isinstance(value, datetime.datetime) and field == "date":
        # With its offset it would be taken for its day in UTC.
        return spell(value.date())
    if isinstance(value, bool) and field in _HOUR_FIELDS:
        raise _core.InputError(f"{value} is no number of hours")
    return spell(value, unit)
