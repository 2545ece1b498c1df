"""Reads a study file. docs/studies.md describes the format."""

import math
import re
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import TypeVar

from studies.columns import require_column
from studies.design import NOTHING, Instance, Layout, Model, Study, Variant, WeakScaling
from studies.errors import StudyError, Text
from studies.sections import Section, read_sections, require_known

COUNTS = {"seeds": 0, "ranks": 1, "threads": 1}
"""Each with its least value."""
KEYS = {
    "study": ["options", *COUNTS],
    "instance": ["path", "generate", "weak", "disrupt", "terms", "options", "reference"],
    "variant": ["options", *COUNTS, "instances", "program"],
    "model": ["options", "threads", "test"],
    "table": ["columns", "targets", "against"],
}
UNNAMED = ["study", "table"]
WITH_VARIABLES = ["study", "instance", "model"]
# A name becomes a folder.
OWN_FOLDERS = ["models", "schedules", "outdated"]
NAME = re.compile(r"\w[\w.+-]*")

Number = TypeVar("Number", int, float)


def items(text: Text) -> list[Text]:
    if not (words := text.value.replace(",", " ").split()):
        raise text.error("the value is missing")
    return [Text(word, text.place) for word in words]


def numbers(text: Text, kind: Callable[[str], Number], least: int = 0, most_count: float = math.inf) -> list[Number]:
    found = []
    for item in items(text):
        try:
            found.append(kind(item.value))
        except ValueError:
            raise item.error(f"'{item.value}' is no {'whole ' if kind is int else ''}number") from None
        if not least <= found[-1] < math.inf:
            raise item.error(f"'{item.value}' must be {least} or more")
    if len(found) > most_count:
        raise text.error(f"'{text.value}' has {len(found)} numbers, and may have {most_count}")
    return found


def check_form(sections: list[Section]) -> None:
    seen: dict[tuple[str, str], str] = {}
    for section in sections:
        kind = section.kind
        require_known(kind, KEYS, "section")
        if kind.value in UNNAMED and section.name:
            raise kind.error(f"[{kind.value}] takes no name")
        if kind.value not in UNNAMED and not NAME.fullmatch(section.name):
            raise kind.error(f"[{kind.value} NAME] needs a name of letters, digits and . + - _")
        if (first := seen.setdefault((kind.value, section.name), kind.place)) != kind.place:
            raise kind.error(f"this section is already at {first}")
        for key, text in section.values.items():
            if not (key.startswith("$") and kind.value in WITH_VARIABLES):
                require_known(Text(key, text.place), KEYS[kind.value], f"key of [{kind.value}]")


def variables_of(section: Section) -> dict[str, Text]:
    return {key[1:]: text for key, text in section.values.items() if key.startswith("$")}


def read_instance(section: Section) -> Instance:
    values = section.values
    if sum(key in values for key in ["path", "generate", "weak"]) != 1:
        raise section.kind.error("an instance needs just one of 'path', 'generate' and 'weak'")
    disrupt = numbers(values["disrupt"], float, most_count=1)[0] if "disrupt" in values else 0
    if disrupt >= 1 or (disrupt and "path" not in values):
        raise values["disrupt"].error("'disrupt' is a share below 1 of the legs of a 'path'")
    return Instance(
        section.name,
        values.get("path"),
        values.get("generate"),
        WeakScaling(*numbers(values["weak"], int, least=1, most_count=2)) if "weak" in values else None,
        disrupt,
        values.get("terms", NOTHING),
        values.get("options", NOTHING),
        numbers(values["reference"], float, most_count=1)[0] if "reference" in values else None,
        variables_of(section),
    )


def read_variant(section: Section, common: Section, instances: list[Instance]) -> Variant:
    values = common.values | section.values
    seeds, ranks, threads = (
        tuple(dict.fromkeys(numbers(values.get(key, Text("1")), int, least))) for key, least in COUNTS.items()
    )
    chosen = items(values["instances"]) if "instances" in values else []
    for name in chosen:
        require_known(name, [instance.name for instance in instances], "instance")
    names = tuple(name.value for name in chosen)
    options = section.values.get("options", NOTHING)
    return Variant(section.name, options, seeds, ranks, threads, names, values.get("program"))


def read_model(section: Section) -> Model:
    if "options" not in section.values:
        raise section.kind.error("a model needs the 'options' of its training")
    threads = numbers(section.values.get("threads", Text("1")), int, least=1, most_count=1)[0]
    return Model(
        section.name, section.values["options"], threads, section.values.get("test", NOTHING), variables_of(section)
    )


def read_layout(section: Section, instances: list[Instance], variants: list[Variant]) -> Layout:
    values = section.values
    layout = Layout(order=(*(instance.name for instance in instances), *(variant.name for variant in variants)))
    if "against" in values:
        require_known(values["against"], [variant.name for variant in variants], "variant")
        layout = replace(layout, against=values["against"].value)
    if "targets" in values:
        layout = replace(layout, targets=tuple(numbers(values["targets"], float)))
    columns = items(values["columns"]) if "columns" in values else []
    for column in columns:
        require_column(column, layout)
    return replace(layout, columns=tuple(column.value for column in columns))


def read_study(file: Path) -> Study:
    sections = read_sections(file)
    check_form(sections)
    of_kind = {kind: [section for section in sections if section.kind.value == kind] for kind in KEYS}
    blank = [Section(NOTHING, "auto")]
    common, table = ((of_kind[kind] or blank)[0] for kind in ["study", "table"])
    instances = [read_instance(section) for section in of_kind["instance"]]
    if not instances:
        raise StudyError(f"{file}: a study needs an [instance NAME]")
    for section in of_kind["instance"]:
        if section.name in OWN_FOLDERS:
            raise section.kind.error(f"the study has a folder '{section.name}' of its own; give another name")
    variants = [read_variant(section, common, instances) for section in of_kind["variant"] or blank]
    models = [read_model(section) for section in of_kind["model"]]
    options = common.values.get("options", NOTHING)
    layout = read_layout(table, instances, variants)
    return Study(file.resolve().parent, instances, variants, models, options, variables_of(common), layout)
