"""Builds run-time shields from safety rules, in the calling process."""

from . import _core
from ._commands import check, simulate, synthesize
from ._core import Progress
from ._errors import Error, LimitError, NoBound, SpecError, Unrealizable
from ._results import Outcome, Result, Simulation
from ._transitions import from_transitions

__version__ = _core.version()
__all__ = [
    "Error",
    "LimitError",
    "NoBound",
    "Outcome",
    "Progress",
    "Result",
    "Simulation",
    "SpecError",
    "Unrealizable",
    "check",
    "from_transitions",
    "simulate",
    "synthesize",
]
