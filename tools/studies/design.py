"""What a study asks for, whether a file or flags have said it."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from pathlib import Path

from studies.errors import Text

NOTHING = Text("")


@dataclass(frozen=True)
class WeakScaling:
    """A generated schedule that grows longer with the cores, and no denser."""

    legs_per_core: int
    days_per_core: int | None = None
    """Without it, a month, or as much as the longest horizon leaves each core."""


@dataclass(frozen=True)
class Instance:
    """It has one of `path`, `generate` and `weak`."""

    name: str
    path: Text | None = None
    """Several native folders are joined."""
    generate: Text | None = None
    weak: WeakScaling | None = None
    disrupt: float = 0
    """The share of the legs that are cancelled or moved."""
    terms: Text = NOTHING
    """The options that say what the problem is, which `check` and `train` need too."""
    options: Text = NOTHING
    reference: float | None = None
    """A lower bound from elsewhere."""
    variables: dict[str, Text] = field(default_factory=dict)


@dataclass(frozen=True)
class Variant:
    name: str
    options: Text = NOTHING
    seeds: tuple[int, ...] = (1,)
    ranks: tuple[int, ...] = (1,)
    threads: tuple[int, ...] = (1,)
    instances: tuple[str, ...] = ()
    """Without any, all."""
    program: Text | None = None

    @property
    def sizes(self) -> list[tuple[int, int]]:
        """Ranks, and the threads of each."""
        return [(ranks, threads) for ranks in sorted(set(self.ranks)) for threads in sorted(set(self.threads))]


@dataclass(frozen=True)
class Model:
    """A predictor to train."""

    name: str
    options: Text
    threads: int = 1
    test: Text = NOTHING
    """The options with which the benchmark of accuracy evaluates it."""
    variables: dict[str, Text] = field(default_factory=dict)


@dataclass(frozen=True)
class Layout:
    """What the table of results shows."""

    columns: tuple[str, ...] = ()
    """Without any, the usual ones."""
    targets: tuple[float, ...] = (1.0,)
    """In percent above the best bound."""
    against: str | None = None
    """The variant with which the others are compared."""
    order: tuple[str, ...] = ()
    """The names of the instances and the variants, as the study lists them."""


@dataclass(frozen=True)
class Study:
    home: Path
    """Relative paths start here."""
    instances: list[Instance]
    variants: list[Variant]
    models: list[Model] = field(default_factory=list)
    options: Text = NOTHING
    variables: dict[str, Text] = field(default_factory=dict)
    layout: Layout = field(default_factory=Layout)

    def with_counts(self, seeds: list[int] | None, ranks: list[int] | None, threads: list[int] | None) -> Study:
        """Those that are given hold for every variant."""

        def changed(old: Variant) -> Variant:
            sized = replace(old, ranks=tuple(ranks or old.ranks), threads=tuple(threads or old.threads))
            return replace(sized, seeds=tuple(seeds or old.seeds))

        return replace(self, variants=[changed(variant) for variant in self.variants])
