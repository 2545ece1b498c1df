"""Runs the library's long calls, so that Ctrl-C, progress and warnings reach the caller's thread."""

import queue
import threading
import warnings
from collections.abc import Callable
from typing import TypeVar

from . import _core
from ._options import Options, to_bytes
from ._result import Progress

_Outcome = TypeVar("_Outcome")

_CALLER_OF_THE_PACKAGE = 4
"""As warnings.warn counts the frames from Call._relay."""


class Call:
    """One call, with its options."""

    def __init__(self, options: Options, on_progress: Callable[[Progress], object] | None = None) -> None:
        self._events: queue.SimpleQueue[Progress | str | None] = queue.SimpleQueue()
        self._on_progress = on_progress
        self.job = _core.Job(to_bytes(options), self._events.put)

    def note_progress(self, seconds: float, cost: float, lower_bound: float | None) -> None:
        self._events.put(Progress(seconds, cost, lower_bound))

    def run(self, work: Callable[[], _Outcome], *, outlasts_interrupt: bool = False) -> _Outcome:
        """Python handles signals only while its own code runs on the main thread, so the work gets another."""
        outcome: list[_Outcome | Exception] = []

        def do_work() -> None:
            try:
                outcome.append(work())
            except Exception as error:
                outcome.append(error)
            self._events.put(None)

        thread = threading.Thread(target=do_work, name="crewpair")
        thread.start()
        try:
            self._relay()
        except KeyboardInterrupt:
            if not outlasts_interrupt:
                raise
        finally:
            self.job.stop()
            thread.join()
        if isinstance(outcome[0], Exception):
            raise outcome[0]
        return outcome[0]

    def _relay(self) -> None:
        while True:
            try:
                # In short spells, as a signal that reaches another thread does not wake this one.
                event = self._events.get(timeout=0.1)
            except queue.Empty:
                continue
            if event is None:
                return
            if isinstance(event, str):
                warnings.warn(event, stacklevel=_CALLER_OF_THE_PACKAGE)
            elif callable(self._on_progress):
                self._on_progress(event)
