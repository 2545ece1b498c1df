"""What a solve, a verification and a prediction give."""

import csv
import io
import json
import re
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

from . import _core
from ._arguments import FilePath, as_path
from ._plan import Pairing, to_plan, to_verdict

if TYPE_CHECKING:
    import pandas

_PLAIN_NUMBER = r"[1-9][0-9]{0,17}"


class Progress(NamedTuple):
    seconds: float
    cost: float
    lower_bound: float | None
    """Proven, or None."""


@dataclass(frozen=True)
class Verification:
    """It is true if all holds."""

    flaw: str | None
    """A sentence on the first thing that is untrue."""
    lower_bound: float | None
    """What the proof proves, if all holds. Under a price on changes, it includes that."""
    bred_pairings: int
    has_plan: bool
    has_summary: bool

    def __bool__(self) -> bool:
        return self.flaw is None


class Prediction(NamedTuple):
    """A row of what `crewpair predict` prints. An id is empty for no leg."""

    leg: str
    next_leg: str
    probability: float
    confidence: float
    abstains: bool
    layover: float
    start: float
    assigned_leg: str
    price: float | None


class Result:
    """A legal plan, with the proof of how near the optimum it is. It is plain data, so it can be pickled."""

    def __init__(self, native: _core.Result) -> None:
        self._files = native.files
        verdict = to_verdict(native.verdict)
        self.cost: float = verdict.cost
        self.avoidable_cost: float = verdict.avoidable_cost
        self.uncovered: list[str] = verdict.uncovered
        self.deadheads_on_uncovered_legs: list[str] = verdict.deadheads_on_uncovered_legs
        self.lower_bound: float | None = native.lower_bound
        """Proven, or None."""
        self.gap: float | None = native.gap_percent
        """In percent."""
        self.stop_reason: str = native.stop_reason
        """It is gap, time_limit or converged; or signal after Ctrl-C."""
        self.plan: list[Pairing] = to_plan(native.plan())
        self.leg_prices: dict[str, float] = {leg.leg: leg.price for leg in native.leg_prices}
        """By leg: what covering it adds to the bound. It is empty without a proof."""

    def __repr__(self) -> str:
        bound = "None" if self.lower_bound is None else f"{self.lower_bound:.2f}"
        return f"Result(cost={self.cost:.2f}, lower_bound={bound}, stop_reason={self.stop_reason!r})"

    @cached_property
    def summary(self) -> dict[str, Any]:
        """The content of summary.json."""
        return dict(json.loads(self._files["summary.json"]))

    def to_frame(self) -> "pandas.DataFrame":
        """The columns of pairings.csv, with a row for each leg of each pairing. It needs pandas."""
        import pandas

        header, *rows = csv.reader(io.StringIO(self._files["pairings.csv"]))
        frame = pandas.DataFrame([[_unguarded(cell) for cell in row] for row in rows], columns=header)
        for column in ["departure", "arrival"]:
            frame[column] = pandas.to_datetime(frame[column], utc=True)
        are_numbered = all(re.fullmatch(_PLAIN_NUMBER, row[0]) for row in rows)
        return frame.astype({"pairing": int if are_numbered else str, "duty": int})

    def write(self, folder: FilePath) -> None:
        """Writes pairings.csv, summary.json, the proof and the other files that the commands read."""
        _core.write_run(self._files, as_path("folder", folder))

    def report(self, file: FilePath | None = None) -> str:
        """Returns one HTML page, and writes it if a file is given."""
        return saved(_core.report_run(self._files), file)


def saved(page: str, file: FilePath | None) -> str:
    if file is not None:
        as_path("file", file).write_text(page, encoding="utf-8")
    return page


def _unguarded(cell: str) -> str:
    """The file has an apostrophe before what a spreadsheet would take for a formula."""
    return cell[1:] if cell.startswith("'") and cell.lstrip("'")[:1] in ("=", "+", "-", "@") else cell
