"""What a problem is read from."""

import dataclasses
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from . import _core
from ._options import Options, to_bytes


@dataclass(frozen=True)
class Source:
    """The library's, as plain data."""

    path: Path | None
    texts: dict[str, str]
    rules: Path | None
    rule_values: dict[str, str]
    airports: Path | None
    bases: list[str]
    fleets: list[str]
    seat: int
    first_day: str | None
    last_day: str | None
    carry_in: Path | None
    carry_out: bool
    crew_availability: bool
    columns: dict[str, str]
    local_times: bool | None
    month_first: bool | None
    options: Options

    def with_rule_values(self, values: Mapping[str, str]) -> "Source":
        return dataclasses.replace(self, rule_values={**self.rule_values, **values})

    def anchored(self) -> "Source":
        """Its paths lead to the same files from any working folder."""
        paths: dict[str, Any] = {name: path.absolute() for name, path in vars(self).items() if isinstance(path, Path)}
        options = {name: value.absolute() if isinstance(value, Path) else value for name, value in self.options.items()}
        return dataclasses.replace(self, options=options, **paths)

    def to_native(self) -> _core.Source:
        native = _core.Source()
        for name, value in vars(self).items():
            if name == "options":
                native.set_options(to_bytes(value))
            elif value is not None:
                setattr(native.crew if name in ("fleets", "seat") else native, name, value)
        return native


class Reading:
    """A source with the library's problem. A pickle holds only the first, and the second is read again."""

    def __init__(self, source: Source) -> None:
        problem, self._checksums = _core.Problem.read(source.to_native())
        self._problem: _core.Problem | None = problem
        self.source = source.anchored()

    @property
    def problem(self) -> _core.Problem:
        # It waits until it is needed, as a pool of processes hangs if a task fails to unpickle.
        if self._problem is None:
            problem, checksums = _core.Problem.read(self.source.to_native())
            if set(checksums) != set(self._checksums):
                raise _core.InputError("the files of this problem have changed since it was first read")
            self._problem = problem
        return self._problem

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_problem": None}

    def __deepcopy__(self, memo: object) -> "Reading":
        return self
