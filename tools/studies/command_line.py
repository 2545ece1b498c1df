"""What the command lines of the study tools share."""

import shlex
from pathlib import Path

from studies.errors import StudyError, Text


def split_options(words: list[str]) -> tuple[list[str], list[str]]:
    """A tool's own words, and those after -- that are for the solver."""
    own = words[: words.index("--")] if "--" in words else words
    return own, words[len(own) + 1 :]


def as_variable(value: str | Path) -> Text:
    """The runs start in the study's folder, so a path from here is made absolute."""
    is_path = str(value) != "" and Path(value).exists()
    return Text(shlex.quote(str(Path(value).resolve())) if is_path else str(value))


def read_variables(assignments: list[str]) -> dict[str, Text]:
    variables = {}
    for assignment in assignments:
        name, equals, value = assignment.partition("=")
        if not equals:
            raise StudyError(f"--set takes NAME=VALUE, not '{assignment}'")
        variables[name] = as_variable(value)
    return variables
