"""Knows a step by its program, its words and the checksums of its inputs, which it keeps in the step's folder."""

import hashlib
import itertools
import json
import re
import subprocess
import uuid
from functools import cache
from pathlib import Path
from typing import Any

from studies.errors import StudyError
from studies.steps import Schedule, Step

STAMP = "stamp.json"
OUTDATED = "outdated"
# What people keep beside a schedule, and no run reads unless an option names it.
BYSTANDERS = {".study", ".ini", ".md", ".out", ".log", ".png", ".svg", ".pdf", ".html"}

Stamp = dict[str, Any]


def read_stamp(folder: Path) -> Stamp:
    try:
        stamp: Stamp = json.loads((folder / STAMP).read_text())
    except (FileNotFoundError, ValueError):
        return {}
    return stamp


def write_json(file: Path, content: dict[str, Any]) -> None:
    aside = file.with_suffix(".part")
    aside.write_text(json.dumps(content, indent=2) + "\n")
    aside.replace(file)


def note(step: Step, **facts: object) -> None:
    write_json(step.folder / STAMP, read_stamp(step.folder) | facts)


@cache
def checksum_of_version(file: Path, *_size_and_time: int) -> str:
    return hashlib.sha256(file.read_bytes()).hexdigest()[:16]


def checksum(file: Path) -> str:
    status = file.stat()
    return checksum_of_version(file, status.st_size, status.st_mtime_ns)


@cache
def build_of(program: str, *_checksum: str) -> str:
    """Its version and commit. Where those leave the source open, its checksum too."""
    said = ""
    if not program.endswith(".so"):
        answer = subprocess.run([program, "--version"], stdin=subprocess.DEVNULL, capture_output=True, check=False)
        if answer.returncode != 0:
            raise StudyError(f"{program} --version fails: {answer.stderr.decode(errors='replace').strip()}")
        said = answer.stdout.decode(errors="replace").strip()
    return said if re.search(r"\(commit [0-9a-f]+\)", said) else f"{said} {checksum(Path(program))}".strip()


def files_in(folder: Path) -> list[Path]:
    # The public download of the GERAD months nests each in a folder of the same name.
    candidates = [*folder.iterdir(), *(folder / folder.name).glob("*")]
    files = [file for file in candidates if file.is_file() and not file.name.startswith(".")]
    return sorted(file for file in files if file.suffix not in BYSTANDERS or file.name == "rules.ini")


def inputs_of(step: Step) -> dict[str, str]:
    """Every word that names a file or a folder counts, so no list of options has to be kept here."""
    made = {source.result for source in step.sources.values()}
    names = (word.partition("=")[2] if word.startswith("--") else word for word in step.words)
    checksums: dict[str, str] = {}
    for path in (step.home / name for name in names if name):
        try:
            files = [] if path in made else files_in(path) if path.is_dir() else [path] if path.is_file() else []
        except OSError:
            files = []  # The word is too long for a name, or the run itself will say what is wrong.
        checksums |= {str(file): checksum(file) for file in files}
    return checksums


def identity_of(step: Step) -> Stamp:
    is_copied = isinstance(step, Schedule) and not step.recipe.is_generated
    return {
        "program": "" if is_copied else build_of(step.program, checksum(Path(step.program))),
        "words": step.words,
        "settings": step.settings(),
        "inputs": inputs_of(step),
        "sources": {name: read_stamp(source.folder).get("attempt") for name, source in step.sources.items()},
    }


def why_outdated(step: Step) -> str | None:
    """Nothing if its folder is empty, or holds what is asked now."""
    if not step.folder.is_dir() or not any(step.folder.iterdir()):
        return None
    before, now = read_stamp(step.folder).get("identity"), identity_of(step)
    if before is None:
        return "nothing records what it was run on"
    for source in step.sources.values():
        if why_outdated(source) or not (source.folder / STAMP).exists():
            return f"it starts from {source.folder}, which is made again"
    if before["program"] != now["program"]:
        return f"the program was {before['program']}"
    if before["words"] != now["words"] or before["settings"] != now["settings"]:
        return "its options have changed"
    for part, change in [("inputs", "{} has changed"), ("sources", "${{{}}} has been made again")]:
        if changed := sorted({name for name, _ in before[part].items() ^ now[part].items()}):
            return change.format(changed[0])
    return None


def is_done(step: Step) -> bool:
    return step.is_finished() and why_outdated(step) is None


def set_aside(folder: Path, out: Path) -> Path:
    stem = out / OUTDATED / folder.relative_to(out)
    place = next(place for count in itertools.count(1) if not (place := Path(f"{stem}.{count}")).exists())
    place.parent.mkdir(parents=True, exist_ok=True)
    return folder.rename(place)


def claim(step: Step, out: Path) -> None:
    """Afterwards its folder holds nothing but work on what is asked now."""
    if cause := why_outdated(step):
        print(f"{step.folder} is outdated: {cause}. It moves to {set_aside(step.folder, out)}", flush=True)
    step.folder.mkdir(parents=True, exist_ok=True)
    if not read_stamp(step.folder):
        note(step, identity=identity_of(step), attempt=uuid.uuid4().hex)
    note(step, **step.labels(), references={str(source.result): name for name, source in step.sources.items()})
