"""The files of public git repositories, each at a pinned commit."""

import fnmatch
import shutil
import subprocess
from dataclasses import dataclass
from pathlib import Path

from studies.errors import StudyError


@dataclass(frozen=True)
class Source:
    repository: str
    """Its owner and its name."""
    commit: str

    @property
    def name(self) -> str:
        return self.repository.partition("/")[2]


def output_of(*command: str | Path) -> bytes:
    if not shutil.which(command[0]):
        raise StudyError(f"{command[0]} is not installed; `scripts/install-packages.sh data` has it")
    answer = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, check=False)
    if answer.returncode != 0:
        raise StudyError(f"{' '.join(map(str, command))}: {answer.stderr.decode(errors='replace').strip()}")
    return answer.stdout


def text_of(file: Path) -> str:
    if file.suffix == ".pdf":
        output_of("pdftotext", "-layout", file, file := file.with_suffix(".txt"))
    return file.read_text(encoding="utf-8", errors="replace")


@dataclass(frozen=True)
class Shelf:
    """Where the clones are. It reads their history, so it does not matter what they have checked out."""

    clones: Path
    origin: str | None
    """What goes before a repository to make its address. Without it, nothing is fetched."""
    scratch: Path

    def clone_of(self, source: Source) -> Path:
        names = [source.name, f"{source.name}.git", source.repository]
        clone = next((self.clones / name for name in names if (self.clones / name).is_dir()), None)
        if clone and self.has_commit(clone, source):
            return clone
        if self.origin is None:
            lack = f"{clone} lacks the commit" if clone else f"{self.clones / source.name} must be a clone with"
            raise StudyError(f"{lack} {source.commit} of {source.repository}")
        print(f"fetching {source.repository}", flush=True)
        if clone is None:
            output_of("git", "init", "--quiet", "--bare", clone := self.clones / source.name)
        # The tag keeps it from being pruned.
        wanted = f"{source.commit}:refs/tags/pinned-{source.commit}"
        output_of("git", "-C", clone, "fetch", "--quiet", "--depth=1", self.origin + source.repository, wanted)
        return clone

    @staticmethod
    def has_commit(clone: Path, source: Source) -> bool:
        return bool(output_of("git", "-C", clone, "rev-list", "--ignore-missing", "--max-count=1", source.commit))

    def files(self, source: Source, pattern: str) -> list[Path]:
        """Copies of those whose paths match, by their names."""
        clone, folder = self.clone_of(source), self.scratch / source.name
        listed = output_of("git", "-C", clone, "ls-tree", "-r", "-z", "--name-only", source.commit).decode().split("\0")
        folder.mkdir(exist_ok=True)
        copies = {folder / Path(path).name: path for path in fnmatch.filter(listed, pattern)}
        for copy, path in copies.items():
            if not copy.exists():
                copy.write_bytes(output_of("git", "-C", clone, "cat-file", "blob", f"{source.commit}:{path}"))
        return sorted(copies)
