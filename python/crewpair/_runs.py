"""Runs as the library takes them: in folders."""

import json
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from . import _core
from ._arguments import FilePath, as_path, is_path, wrong_type
from ._result import Result

WritePlan = Callable[[Any, Path], None]


@contextmanager
def on_disk(name: str, run: Any, write_plan: WritePlan | None = None) -> Iterator[Path]:
    """A path stays what it is. A result is written aside for a while, and so is any plan if `write_plan` is given."""
    if is_path(run):
        yield as_path(name, run)
        return
    with tempfile.TemporaryDirectory(prefix="crewpair-") as folder:
        path = Path(folder, name)
        if isinstance(run, Result):
            run.write(path)
        elif write_plan is not None:
            write_plan(run, path)
        else:
            raise wrong_type(name, "a result or a run's folder", run)
        yield path


def compare_by(
    judge: Callable[[Path, Path], str], first: Any, second: Any, write_plan: WritePlan | None = None
) -> dict[str, Any]:
    with on_disk("first", first, write_plan) as one, on_disk("second", second, write_plan) as other:
        comparison: dict[str, Any] = json.loads(judge(one, other))
    return comparison | {name: f"<{name}>" for name, run in [("first", first), ("second", second)] if not is_path(run)}


def compare(first: Result | FilePath, second: Result | FilePath) -> dict[str, Any]:
    """Sets two runs side by side, as `crewpair compare --json` does."""
    return compare_by(_core.compare, first, second)
