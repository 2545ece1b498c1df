"""The pieces of work of a study, each with a folder of its own."""

from __future__ import annotations

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from studies.progress import is_finished
from studies.schedules import Recipe


@dataclass(frozen=True, eq=False)
class Step:
    folder: Path
    program: str
    words: list[str]
    """Those after the program's command, without --out."""
    home: Path
    """The program runs here."""
    sources: dict[str, Step] = field(default_factory=dict)
    """The steps whose results it reads, by the reference that names each."""
    ranks: int = 1
    threads: int = 1

    @property
    def result(self) -> Path:
        """What a reference to it stands for."""
        return self.folder

    def is_finished(self) -> bool:
        raise NotImplementedError

    def settings(self) -> dict[str, Any]:
        """What decides its result, besides the program, the words and the files that they name."""
        return {}

    def labels(self) -> dict[str, Any]:
        """What the tables need to know of it. A change of these outdates nothing."""
        return {}


@dataclass(frozen=True, eq=False)
class Schedule(Step):
    """Its words are the options of `generate`, or the folders that it is made from."""

    recipe: Recipe = field(default_factory=Recipe)

    def is_finished(self) -> bool:
        # It is written last.
        return (self.folder / "flights.csv").exists()

    def settings(self) -> dict[str, Any]:
        return {"disrupt": self.recipe.disrupt}


@dataclass(frozen=True, eq=False)
class Training(Step):
    test: list[str] = field(default_factory=list)

    @property
    def result(self) -> Path:
        return self.folder / "model.h5"

    def is_finished(self) -> bool:
        return self.result.exists()


@dataclass(frozen=True, eq=False)
class Solve(Step):
    instance: str = ""
    variant: str = ""
    terms: list[str] = field(default_factory=list)
    reference: float | None = None
    weak: str | None = None
    """What each core gets, if the schedule grows with them."""
    network: dict[str, float] | None = None
    """Of the cluster, if the run is simulated."""

    def is_finished(self) -> bool:
        return is_finished(self.folder)

    def settings(self) -> dict[str, Any]:
        return {"network": self.network}

    def labels(self) -> dict[str, Any]:
        return {"instance": self.instance, "variant": self.variant, "reference": self.reference, "weak": self.weak}
