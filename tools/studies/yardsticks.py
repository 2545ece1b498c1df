"""What all runs of one problem are measured against."""

from dataclasses import dataclass

from studies.errors import StudyError
from studies.progress import read_progress
from studies.records import Record, grouped

CENT = 0.01


@dataclass(frozen=True)
class Yardstick:
    bound: float | None
    """The best that any run has proven."""
    value: float
    name: str

    def seconds_to(self, run: Record, percent: float) -> float | None:
        """Until it had a plan within that."""
        near = (point for point in read_progress(run.folder) if run.percent_above(self.value, point.cost) <= percent)
        return next((point.seconds for point in near), None)


def yardstick_of(runs: list[Record]) -> Yardstick:
    cheapest = min(runs, key=lambda run: run.cost)
    if proven := [run for run in runs if run.summary["lower_bound"] is not None]:
        best = max(proven, key=lambda run: run.summary["lower_bound"])
        bound = best.summary["lower_bound"]
        if bound > cheapest.cost + CENT:
            raise StudyError(
                f"the bound of {best.folder} is above the cost of {cheapest.folder}; verify and check them"
            )
        return Yardstick(bound, bound, "the best bound")
    if references := [run.stamp["reference"] for run in runs if run.stamp.get("reference") is not None]:
        return Yardstick(None, max(references), "the reference")
    return Yardstick(None, cheapest.cost, "the cheapest plan")


def find_yardsticks(records: list[Record]) -> dict[str, Yardstick]:
    """By problem."""
    return {problem: yardstick_of(runs) for problem, runs in grouped(records, lambda run: run.problem).items()}
