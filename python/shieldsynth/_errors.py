"""An exception for each status that a run can fail with."""

from __future__ import annotations

from typing import Any


class Error(Exception):
    """A run has failed. `report` is its report, or empty if the library never ran."""

    def __init__(self, message: str, report: dict[str, Any] | None = None) -> None:
        super().__init__(message)
        self.report = report or {}


class SpecError(Error):
    """A specification, a trace, a table or an option is wrong, or a file cannot be read."""


class LimitError(Error):
    """Time or memory ran out, or the work is past a stated size."""


class NoBound(Error):
    """The shield has no bound on its recovery, or none within `max_k`."""


class Unrealizable(Error):
    """No shield can keep the rules.

    `conflict` names a minimal set of rules that cannot be kept together. From `from_transitions`,
    `outcomes[state][action]` is the next state by which chance forces its way to an unsafe one.
    """

    def __init__(self, message: str, report: dict[str, Any] | None = None) -> None:
        super().__init__(message, report)
        self.conflict: list[str] = self.report.get("conflict", [])
        self.outcomes: dict[Any, dict[Any, Any]] = {}


def error_for(report: dict[str, Any], message: str) -> Error:
    kinds = {
        "error": SpecError, "limit": LimitError, "no-bound": NoBound, "unrealizable": Unrealizable
    }
    return kinds.get(report["status"], Error)(message, report)
