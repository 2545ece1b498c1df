"""Builds the cheapest legal crew pairings, and proves how near the optimum they are."""

import os
from importlib import resources

from ._core import InputError
from ._core import version as __version__
from ._master import Column, Row
from ._options import options
from ._plan import Leg, Pairing, Verdict, read_plan
from ._problem import Problem
from ._result import Prediction, Progress, Result, Verification
from ._runs import compare
from ._training import Training, train

__all__ = [
    "Column",
    "InputError",
    "Leg",
    "Pairing",
    "Prediction",
    "Problem",
    "Progress",
    "Result",
    "Row",
    "Training",
    "Verdict",
    "Verification",
    "__version__",
    "compare",
    "options",
    "read_plan",
    "train",
]

# Slim containers have no time zones of their own.
if "TZDIR" not in os.environ and not os.path.isdir("/usr/share/zoneinfo"):
    os.environ["TZDIR"] = str(resources.files("tzdata") / "zoneinfo")
