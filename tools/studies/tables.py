"""Writes a table as CSV, Markdown and LaTeX."""

import csv
import re
import statistics
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

FORMATS = [".csv", ".md", ".tex"]
LATEX_ESCAPES = {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}", "±": r"$\pm$"}
LATEX_ESCAPES |= {"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", "--": "-{}-"}


@dataclass(frozen=True)
class Sample:
    """A figure over seeds."""

    values: list[float]
    size: int
    """With the runs that have no such figure."""
    decimals: int

    @staticmethod
    def of(values: Iterable[float | None], decimals: int) -> "Sample":
        every = list(values)
        return Sample([value for value in every if value is not None], len(every), decimals)

    @property
    def mean(self) -> float | None:
        return round(statistics.fmean(self.values), self.decimals) if self.values else None

    @property
    def spread(self) -> float | None:
        """The standard deviation."""
        return round(statistics.stdev(self.values), self.decimals) if len(self.values) > 1 else None

    def __str__(self) -> str:
        shown = " ± ".join(f"{value:,.{self.decimals}f}" for value in [self.mean, self.spread] if value is not None)
        return shown + (f" ({len(self.values)} of {self.size})" if 0 < len(self.values) < self.size else "")


Cell = str | int | float | Sample | None
Row = dict[str, Cell]


def plain_cells(row: Row) -> dict[str, object]:
    """The spreads and counts come last, so that the other columns keep their places."""
    cells: dict[str, object] = {key: cell.mean if isinstance(cell, Sample) else cell for key, cell in row.items()}
    for key, cell in row.items():
        if isinstance(cell, Sample):
            cells |= {f"{key}_sd": cell.spread, f"{key}_count": len(cell.values)}
    # A spreadsheet would run a name that begins like a formula.
    return cells | {key: f"'{cell}" for key, cell in cells.items() if isinstance(cell, str) and cell[:1] in [*"=+-@"]}


def shown_columns(rows: list[Row]) -> dict[str, list[str]]:
    """Those that are not empty."""
    columns = {key: ["" if row[key] is None else str(row[key]) for row in rows] for key in rows[0]}
    return {key: cells for key, cells in columns.items() if any(cells)}


def holds_text(rows: list[Row], key: str) -> bool:
    return any(isinstance(row[key], str) for row in rows)


def as_markdown(rows: list[Row]) -> str:
    columns = shown_columns(rows)
    rules = ["---" if holds_text(rows, key) else "---:" for key in columns]
    lines = [list(columns), rules, *zip(*columns.values(), strict=True)]
    return "".join("| " + " | ".join(cell.replace("|", "\\|") for cell in line) + " |\n" for line in lines)


def as_latex(rows: list[Row]) -> str:
    def line(cells: Iterable[str]) -> str:
        special = r"--|[\\~^±<>|&%$#_{}]"
        escaped = (re.sub(special, lambda found: LATEX_ESCAPES.get(found[0], "\\" + found[0]), cell) for cell in cells)
        return " & ".join(escaped) + r" \\"

    columns = shown_columns(rows)
    alignment = "".join("l" if holds_text(rows, key) else "r" for key in columns)
    head = [rf"\begin{{tabular}}{{{alignment}}}", r"\toprule", line(key.replace("_", " ") for key in columns)]
    body = map(line, zip(*columns.values(), strict=True))
    return "\n".join([*head, r"\midrule", *body, r"\bottomrule", r"\end{tabular}", ""])


def write_table(stem: Path, rows: list[Row]) -> None:
    """Without rows, it removes what an earlier call wrote."""
    table, markdown, latex = (stem.with_suffix(suffix) for suffix in FORMATS)
    if not rows:
        for file in [table, markdown, latex]:
            file.unlink(missing_ok=True)
        return
    cells = [plain_cells(row) for row in rows]
    with table.open("w", newline="", encoding="utf-8") as output:
        csv.writer(output).writerows([cells[0], *(row.values() for row in cells)])
    markdown.write_text(as_markdown(rows), encoding="utf-8")
    latex.write_text(as_latex(rows), encoding="utf-8")
