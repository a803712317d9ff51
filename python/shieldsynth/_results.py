"""What the commands give."""

from __future__ import annotations

import csv
import html
import io
import json
import os
import shutil
import tempfile
from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from ._emitted import module_of, with_wrappers
from ._errors import LimitError, SpecError, error_for
from ._options import Path, watcher

if TYPE_CHECKING:
    from ._core import Answer


class Outcome:
    """A run that has succeeded: its `report`, its `summary`, and its `warnings` as text."""

    def __init__(self, answer: Answer) -> None:
        self.report: dict[str, Any] = json.loads(answer["report"])
        self.summary = answer["summary"].decode(errors="replace")
        self.warnings = answer["diagnostics"].decode(errors="replace")
        if self.report["status"] != "ok":
            raise error_for(self.report, str(self))

    def __str__(self) -> str:
        return (self.warnings + self.summary).rstrip("\n")

    def __repr__(self) -> str:
        return f"<shieldsynth.{type(self).__name__}: {self}>"


class _WithFiles(Outcome):
    def __init__(self, answer: Answer) -> None:
        super().__init__(answer)
        self._outputs = answer["outputs"]
        self._inputs = [os.path.abspath(os.fsdecode(file)) for file in answer["files"]]

    def emit(self, format: str) -> bytes:
        """The file with this extension, such as `v`."""
        if format not in self._outputs:
            raise SpecError(f"this run was not kept as {format!r}; add that to formats=")
        return self._outputs[format]

    def write(self, path: Path, format: str | None = None) -> None:
        """Writes the file whole or not at all, by default in the format of its extension."""
        content = self.emit(format or os.path.splitext(path)[1][1:].lower())
        target = os.path.realpath(path)
        exists = os.path.exists(target)
        for file in self._inputs:
            if exists and os.path.exists(file) and os.path.samefile(file, target):
                raise SpecError(f"{os.fspath(path)} is an input of this run, so it is not replaced")
        if exists and not (os.path.isfile(target) and os.access(target, os.W_OK)):
            with open(path, "wb") as stream:  # A pipe or a device; or else this raises.
                stream.write(content)
            return
        with tempfile.TemporaryDirectory(".tmp", ".shieldsynth-", os.path.dirname(target)) as aside:
            staged = os.path.join(aside, "file")
            with open(staged, "wb") as stream:
                stream.write(content)
            if exists:
                shutil.copymode(target, staged)
            os.replace(staged, target)

    def _repr_html_(self) -> str | None:
        """The page, for a notebook. A frame keeps its styles and scripts to itself."""
        try:
            page = html.escape(self.emit("html").decode())
        except (SpecError, LimitError):
            return None
        return (
            '<iframe sandbox="allow-scripts allow-downloads" '
            f'style="width: 100%; height: 40em; border: 0" srcdoc="{page}"></iframe>'
        )


class Result(_WithFiles):
    """A shield, which can be run here or written in any format."""

    def __init__(self, answer: Answer, inputs: Callable[[Any], Any] | None = None) -> None:
        super().__init__(answer)
        assert answer["built"] is not None
        self._built = answer["built"]
        self._read_inputs = inputs

    def emit(self, format: str) -> bytes:
        if format not in self._outputs:
            answer = self._built.emit(format, watcher(None))
            self._outputs.update(_WithFiles(answer)._outputs)
        return self._outputs[format]

    @property
    def module(self) -> Any:
        """The emitted Python module, with its `INPUTS`, `OUTPUTS` and `Shield`."""
        return module_of(self.emit("py"))

    def shield(self) -> Any:
        """A new `Shield`, at the start of a run."""
        return self.module.Shield()

    def wrap(
        self,
        env: Any,
        inputs: Callable[[Any], Mapping[str, object]] | None = None,
        *,
        actions: Sequence[Mapping[str, object]] | None = None,
    ) -> Any:
        """A Gymnasium environment, or a vector of them, behind the module's `ShieldWrapper`."""
        wrapper = with_wrappers(self.module).ShieldWrapper
        return wrapper(env, inputs or self._read_inputs, actions=actions)


class Simulation(_WithFiles):
    """A run of a shield. `report["simulation"]` has its counts."""

    @property
    def rows(self) -> list[dict[str, str]]:
        """For each step, the cells of the CSV file by their columns."""
        return list(csv.DictReader(io.StringIO(self.emit("csv").decode())))
