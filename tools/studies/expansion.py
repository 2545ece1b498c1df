"""Turns a study into steps, with its variables and references filled in."""

import os
import re
import shlex
import shutil
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import TypeVar

from studies.design import Instance, Model, Study, Variant, WeakScaling
from studies.errors import StudyError, Text
from studies.schedules import Recipe
from studies.sections import require_known
from studies.steps import Schedule, Solve, Step, Training

# The solver's limit.
LONGEST_HORIZON_DAYS = 400
MONTH_DAYS = 30
# In a shorter schedule, the ends cut most pairings short.
LEAST_FAIR_DAYS = 7
OWN_OPTIONS = ["--out", "--seed", "--threads", "--resume", "--overwrite"]
REFERENCE = re.compile(r"\$\{([^{}]*)\}")
# As in a shell, but a reference may have blanks.
WORD = re.compile(r"""(?:\$\{[^{}]*\}|"[^"]*"|'[^']*'|[^\s"'])+|(["'])""")

Named = TypeVar("Named", Instance, Variant, Model)


@dataclass(frozen=True)
class Setting:
    """Where and how a study runs."""

    out: Path
    program: str
    variables: dict[str, Text] = field(default_factory=dict)
    """They go before those of the study."""
    is_slurm: bool = False
    simulator: tuple[str, dict[str, float]] | None = None
    """The program that SimGrid runs in its place, and the network."""
    options: list[str] = field(default_factory=list)
    """Of every solve. They go before those of the study."""
    only: list[str] | None = None
    """The instances that are wanted. Others are solved as far as these need them."""


@dataclass(frozen=True)
class Scope:
    """What a text can refer to. It collects the steps that the text has named."""

    variables: dict[str, Text]
    instance: Instance | None = None
    seed: int = 1
    cores: int = 1
    sources: dict[str, Step] = field(default_factory=dict)


def find(name: Text, candidates: list[Named], what: str) -> Named:
    require_known(name, [candidate.name for candidate in candidates], what)
    return next(candidate for candidate in candidates if candidate.name == name.value)


def has_option(words: list[str], option: str) -> bool:
    return any(word.split("=")[0] == option for word in words)


def merge_options(*layers: list[str]) -> list[str]:
    """An option of a later layer replaces that of an earlier one, as the program takes none twice."""
    merged: list[str] = []
    for layer in layers:
        kept, is_replaced = [], False
        for word in merged:
            if word.startswith("--"):
                is_replaced = has_option(layer, word.split("=")[0])
            if not is_replaced:
                kept.append(word)
        merged = kept + layer
    return merged


class Expansion:
    def __init__(self, study: Study, setting: Setting) -> None:
        self.study = study
        self.setting = setting
        self.steps: dict[Path, Step] = {}
        """Each comes after its sources."""
        self.under_way: list[object] = []
        for instance in [
            find(Text(name), study.instances, "instance") for name in setting.only or []
        ] or study.instances:
            for variant in study.variants:
                if instance.name in (variant.instances or [instance.name]):
                    for size in variant.sizes:
                        for seed in variant.seeds:
                            self.solve(instance, variant, seed, size)
        for model in [] if setting.only else study.models:
            self.training(model)

    @contextmanager
    def entering(self, what: object, text: Text) -> Iterator[None]:
        if what in self.under_way:
            raise text.error(f"'{text.value}' refers back to itself")
        self.under_way.append(what)
        yield
        self.under_way.pop()

    def step_in(self, folder: Path, text: Text, make: Callable[[], Step]) -> Step:
        if folder not in self.steps:
            with self.entering(folder, text):
                self.steps[folder] = make()
        return self.steps[folder]

    def scope_of(self, owner: Instance | Model, seed: int = 1, cores: int = 1) -> Scope:
        variables = self.study.variables | owner.variables | self.setting.variables
        return Scope(variables, owner if isinstance(owner, Instance) else None, seed, cores)

    def words(self, text: Text, scope: Scope) -> list[str]:
        found = []
        for word in WORD.finditer(text.value):
            if word[1]:
                raise text.error(f"a {word[1]} is not closed")
            if whole := REFERENCE.fullmatch(word[0]):
                found += self.resolve(Text(whole[1], text.place), scope)
                continue
            pieces = re.findall(r"\"[^\"]*\"|'[^']*'|[^\"']+", word[0])
            found.append("".join(self.fill_in(Text(piece, text.place), scope) for piece in pieces))
        return found

    def fill_in(self, piece: Text, scope: Scope) -> str:
        if piece.value.startswith("'"):
            return piece.value.strip("'")
        if "${" in REFERENCE.sub("", piece.value):
            raise piece.error("a ${ is not closed")
        return REFERENCE.sub(
            lambda match: " ".join(self.resolve(Text(match[1], piece.place), scope)), piece.value.strip('"')
        )

    def resolve(self, reference: Text, scope: Scope) -> list[str]:
        def named(name: str, candidates: list[Named], what: str) -> Named:
            return find(Text(name, reference.place), candidates, what)

        study = self.study
        match reference.value.split():
            case ["run", variant, "of", instance]:
                where = named(instance, study.instances, "instance")
                source = self.source_run(where, named(variant, study.variants, "variant"), scope)
            case ["run", variant] if scope.instance:
                source = self.source_run(scope.instance, named(variant, study.variants, "variant"), scope)
            case ["model", model]:
                source = self.training(named(model, study.models, "model"))
            case ["instance", instance]:
                return [self.path_of(named(instance, study.instances, "instance"), scope)]
            case ["terms", instance]:
                where = named(instance, study.instances, "instance")
                with self.entering(("terms", instance), reference):
                    return self.words(where.terms, Scope(self.scope_of(where).variables, where, sources=scope.sources))
            case [name]:
                if name not in scope.variables:
                    raise reference.error(f"${{{name}}} has no value; give it one with --set {name}=VALUE")
                with self.entering(scope.variables[name], reference):
                    return self.words(scope.variables[name], scope)
            case _:
                forms = "NAME, run VARIANT [of INSTANCE], model NAME, instance NAME or terms NAME"
                raise reference.error(f"${{{reference.value}}} is none of {forms}")
        scope.sources[" ".join(reference.value.split())] = source
        return [str(source.result)]

    def source_run(self, instance: Instance, variant: Variant, scope: Scope) -> Step:
        """Runs of all sizes start from the same one, or they would not do equal work."""
        seed = scope.seed if scope.seed in variant.seeds else variant.seeds[0]
        alike = [size for size in variant.sizes if instance.weak and size[0] * size[1] == scope.cores]
        return self.solve(instance, variant, seed, (alike or variant.sizes)[0])

    def training(self, model: Model) -> Step:
        def make() -> Step:
            scope = self.scope_of(model)
            words = [*self.words(model.options, scope), "--threads", str(model.threads)]
            test = self.words(model.test, self.scope_of(model))
            return Training(folder, self.setting.program, words, self.study.home, scope.sources, 1, model.threads, test)

        folder = self.setting.out / "models" / model.name
        return self.step_in(folder, model.options, make)

    def days_per_core(self, weak: WeakScaling) -> int:
        most = max(ranks * threads for variant in self.study.variants for ranks, threads in variant.sizes)
        days = weak.days_per_core or max(1, min(MONTH_DAYS, LONGEST_HORIZON_DAYS // most))
        if days * most > LONGEST_HORIZON_DAYS:
            raise StudyError(f"weak scaling: {most} cores of {days} days each exceed {LONGEST_HORIZON_DAYS} days")
        return days

    def path_of(self, instance: Instance, scope: Scope) -> str:
        own = self.scope_of(instance)
        folder = self.setting.out / "schedules" / instance.name
        if instance.weak:
            legs, days = instance.weak.legs_per_core * scope.cores, self.days_per_core(instance.weak) * scope.cores
            if days < LEAST_FAIR_DAYS and not self.steps:
                print(f"warning: a schedule of {days} days is easier than a longer one", file=sys.stderr)
            folder = folder.with_name(f"{instance.name}-{legs}-legs")
            words, recipe = ["--legs", str(legs), "--days", str(days)], Recipe()
        elif instance.path:
            with self.entering(("path", instance.name), instance.path):
                paths = [os.path.abspath(self.study.home / word) for word in self.words(instance.path, own)]
            made = {str(source.result) for source in own.sources.values()}
            if missing := [path for path in paths if path not in made and not os.path.exists(path)]:
                raise instance.path.error(f"{missing[0]} does not exist")
            if not paths:
                raise instance.path.error("the path is missing")
            if len(paths) == 1 and not instance.disrupt:
                scope.sources.update(own.sources)
                return paths[0]
            words, recipe = paths, Recipe(is_generated=False, disrupt=instance.disrupt)
        else:
            words, recipe = self.words(instance.generate or Text(""), own), Recipe()
        schedule = Schedule(folder, self.setting.program, words, self.study.home, own.sources, recipe=recipe)
        scope.sources[f"instance {instance.name}"] = self.steps.setdefault(folder, schedule)
        return str(folder)

    def program_of(self, variant: Variant, scope: Scope) -> str:
        if variant.program is None:
            return self.setting.simulator[0] if self.setting.simulator else self.setting.program
        name = " ".join(self.words(variant.program, scope))
        if not (program := shutil.which(self.study.home / name if os.sep in name else name)):
            raise variant.program.error(f"the program {name} was not found")
        return os.path.abspath(program)

    def options_of(self, texts: list[Text], scope: Scope) -> list[str]:
        layers = [self.words(text, scope) for text in texts]
        for text, layer in zip(texts, layers, strict=True):
            if own := [option for option in OWN_OPTIONS if has_option(layer, option)]:
                raise text.error(f"the study itself gives each run its {own[0]}")
        return merge_options(*layers)

    def solve(self, instance: Instance, variant: Variant, seed: int, size: tuple[int, int]) -> Step:
        def make() -> Step:
            scope = self.scope_of(instance, seed, ranks * threads)
            path = self.path_of(instance, scope)
            layers = [self.study.options, instance.terms, instance.options, variant.options]
            options = self.options_of([*layers, as_text(self.setting.options)], scope)
            # A study of strong scaling compares equal work, and a wider search does other work.
            is_one_size = len({size for other in self.study.variants for size in other.sizes}) == 1
            is_wide = instance.weak or (is_one_size and self.setting.is_slurm)
            # Another program may be a release that has no width.
            if is_wide and not has_option(options, "--width") and variant.program is None:
                options += ["--width", "auto"]
            words = [path, "--seed", str(seed), "--threads", str(threads), *options]
            terms = self.words(instance.terms, scope)
            weak = None
            if instance.weak:
                weak = f"{instance.weak.legs_per_core} legs in {self.days_per_core(instance.weak)} days"
            place = (folder, self.program_of(variant, scope), words, self.study.home, scope.sources, ranks, threads)
            return Solve(*place, instance.name, variant.name, terms, instance.reference, weak, network)

        ranks, threads = size
        network = self.setting.simulator[1] if self.setting.simulator else None
        stem = "simulated" if network else f"{variant.name}-seed{seed}"
        name = f"{stem}-ranks{ranks}" + (f"-threads{threads}" if threads > 1 else "")
        folder = self.setting.out / instance.name / name
        return self.step_in(folder, Text(variant.name, variant.options.place), make)


def list_steps(study: Study, setting: Setting) -> list[Step]:
    """Each comes after those that it needs."""
    return list(Expansion(study, setting).steps.values())


def as_text(words: list[str]) -> Text:
    """Words of the command line, so that they come out of the expansion as they went in."""
    return Text(shlex.join(words))
