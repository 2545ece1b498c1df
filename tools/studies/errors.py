"""How the tools end on bad input and on signals: with a message, and without a traceback."""

import sys
from collections.abc import Callable
from dataclasses import dataclass

BAD_INPUT = 2
INTERRUPTED = 130


class StudyError(Exception):
    """Its text is all that the user sees."""


@dataclass(frozen=True)
class Text:
    """A value that knows where it was written."""

    value: str
    place: str = ""
    """A file and a line, or nothing for the command line."""

    def error(self, cause: str) -> StudyError:
        return StudyError(f"{self.place}: {cause}" if self.place else cause)


def run_tool(main: Callable[[], None]) -> None:
    try:
        main()
    except (StudyError, OSError) as error:
        print(error, file=sys.stderr)
        sys.exit(BAD_INPUT)
    except KeyboardInterrupt:
        print("stopped; the same command goes on", file=sys.stderr)
        sys.exit(INTERRUPTED)
