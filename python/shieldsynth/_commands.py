"""The commands of the program, as functions."""

from __future__ import annotations

import csv
import io
import os
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING

from . import _core
from ._errors import SpecError
from ._options import Options, Path, encoded_path, request_of, written
from ._results import Outcome, Result, Simulation

if TYPE_CHECKING:
    from typing_extensions import Unpack


def synthesize(*files: Path, text: str | None = None, **options: Unpack[Options]) -> Result:
    """Builds the shield of the specification that the files and the text form together."""
    return Result(_core.synthesize(request_of(files, text, options)))


def check(*files: Path, text: str | None = None, **options: Unpack[Options]) -> Outcome:
    """Raises unless the rules can be kept. Its warnings say what in them has no effect."""
    return Outcome(_core.check(request_of(files, text, options)))


def simulate(
    *files: Path,
    text: str | None = None,
    trace: Path | Iterable[Mapping[str, object]] | None = None,
    scope: str | None = None,
    random: int | None = None,
    error_rate: float | None = None,
    seed: int | None = None,
    formats: Sequence[str] = ("csv", "html"),
    **options: Unpack[Options],
) -> Simulation:
    """Builds the shield, and runs it over a trace or for `random` steps of a random design.

    A trace is a CSV or VCD file, or a dict of the signals for each step. The run is held in memory
    in each of the `formats`, which may be `csv`, `html`, `vcd` and `txt`.
    """
    request = request_of(files, text, options)
    request.update(scope=scope, random=random, error_rate=error_rate, seed=seed, formats=formats)
    if isinstance(trace, (str, os.PathLike)):
        request["trace"] = encoded_path(trace)
    elif trace is not None:
        request["rows"] = ("<trace>", _csv_of(trace).encode())
    return Simulation(_core.simulate(request))


def _csv_of(rows: Iterable[Mapping[str, object]]) -> str:
    text = io.StringIO()
    writer = csv.writer(text, quoting=csv.QUOTE_ALL, lineterminator="\n")
    names: list[str] = []
    for step, row in enumerate(rows, 1):
        if not isinstance(row, Mapping):
            raise TypeError(f"step {step} of the trace must be a dict, not {row!r}")
        if step == 1:
            names = list(row)
            writer.writerow(names)
        if set(row) != set(names):
            raise SpecError(f"step {step} of the trace has {list(row)}, and the first has {names}")
        writer.writerow([written(row[name]) for name in names])
    return text.getvalue()
