"""Reads a file of `[kind name]` sections and `key = value` lines. Unlike configparser, it keeps the line numbers."""

import codecs
import difflib
import re
from collections.abc import Collection
from dataclasses import dataclass, field
from pathlib import Path

from studies.errors import StudyError, Text

COMMENT = re.compile(r"(^|\s)[#;].*")
HEADER = re.compile(r"\[\s*(\S+)\s*(.*?)\s*\]")


@dataclass
class Section:
    kind: Text
    name: str
    values: dict[str, Text] = field(default_factory=dict)


def require_known(word: Text, known: Collection[str], what: str) -> None:
    if word.value in known:
        return
    if similar := difflib.get_close_matches(word.value, known, n=1):
        raise word.error(f"unknown {what} '{word.value}'; did you mean '{similar[0]}'?")
    raise word.error(f"unknown {what} '{word.value}'" + (f"; there are {', '.join(known)}" if known else ""))


def read_lines(file: Path) -> list[str]:
    content = file.read_bytes()
    is_wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        return content.decode("utf-16" if is_wide else "utf-8-sig").splitlines()
    except UnicodeDecodeError as error:
        line = content[: error.start].count(b"\n") + 1
        raise StudyError(f"{file}:{line}: this is not Unicode; save the file as UTF-8") from None


def read_sections(file: Path) -> list[Section]:
    """A line that is indented further than the last key goes on with its value."""
    sections: list[Section] = []
    key, key_indent = "", 0
    for number, written in enumerate(read_lines(file), 1):
        line = Text(COMMENT.sub("", written).strip(), f"{file}:{number}")
        indent = len(written) - len(written.lstrip())
        if not line.value:
            continue
        if header := HEADER.fullmatch(line.value):
            sections.append(Section(Text(header[1], line.place), header[2]))
            key = ""
            continue
        if not sections:
            raise line.error("a section such as [study] must come first")
        values = sections[-1].values
        if key and indent > key_indent:
            values[key] = Text(f"{values[key].value} {line.value}", values[key].place)
            continue
        key, equals, value = (part.strip() for part in line.value.partition("="))
        key_indent = indent
        if not equals or not key:
            raise line.error(f"expected 'key = value' or '[section]', not '{line.value}'")
        if key in values:
            raise line.error(f"'{key}' is already set at {values[key].place}")
        values[key] = Text(value, line.place)
    return sections
