"""Keyword arguments, checked and put as the binding takes them."""

from __future__ import annotations

import os
from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Literal, TypedDict, Union

from ._errors import SpecError

if TYPE_CHECKING:
    from ._core import Progress

Path = Union[str, "os.PathLike[str]"]


class Options(TypedDict, total=False):
    """The options of the command line, and `progress`. None is the default of each."""

    kind: Literal["admissible", "k-stabilizing", "permissive"] | None
    max_k: int | None
    split: bool | None
    engine: Literal["auto", "explicit", "symbolic"] | None
    verify: bool | None
    define: Mapping[str, object] | None
    overlap: Literal["refuse", "first", "last"] | None
    predicates: bool | None
    outputs: Sequence[str] | None
    module: str | None
    clock: str | None
    suffix: str | None
    reset: Literal["sync", "async", "sync-low", "async-low", "none"] | None
    enable: bool | None
    status: bool | None
    rule_flags: bool | None
    init: bool | None
    jobs: int | None
    timeout: float | None
    max_memory: int | None
    progress: Callable[[Progress], object] | None


# In the order of the library's enumerations.
_CHOICES = {
    "kind": ("admissible", "k-stabilizing", "permissive"),
    "engine": ("auto", "explicit", "symbolic"),
    "overlap": ("refuse", "first", "last"),
    "reset": ("sync", "async", "sync-low", "async-low", "none"),
}
_POSITIVE = ("max_k", "jobs", "timeout", "max_memory")


def watcher(progress: Callable[[Progress], object] | None) -> Callable[[Progress], bool]:
    """The library always calls back, since Python sees Ctrl-C only while it runs Python code."""
    def watch(now: Progress) -> bool:
        return progress is None or progress(now) is not False

    return watch


def encoded_path(path: Path) -> bytes:
    encoded = os.fsencode(path)
    if b"\n" in encoded and not os.path.exists(encoded):
        raise SpecError("this is no file's name; give a specification itself as text=")
    if b"\0" in encoded:
        raise SpecError(f"{path!r} is no file's name")
    return encoded


def request_of(files: Sequence[Path], text: str | None, options: Options) -> dict[str, Any]:
    for key in options:
        if key not in Options.__annotations__:
            raise TypeError(f"no option is called {key!r}; there are {[*Options.__annotations__]}")
    if not isinstance(text, (str, type(None))):
        raise TypeError(f"text must be a str, not {type(text).__name__}")
    request: dict[str, Any] = {key: value for key, value in options.items() if value is not None}
    for key, choices in _CHOICES.items():
        if key in request:
            if request[key] not in choices:
                raise SpecError(f"{key} must be one of {choices}, not {request[key]!r}")
            request[key] = choices.index(request[key])
    for key in _POSITIVE:
        if key in request and (isinstance(request[key], str) or not request[key] > 0):
            raise SpecError(f"{key} must be a positive number, not {request[key]!r}")
    request["define"] = {name: written(value) for name, value in request.get("define", {}).items()}
    request["files"] = [encoded_path(file) for file in files]
    request["texts"] = [] if text is None else [("<text>", text.encode())]
    request["progress"] = watcher(options.get("progress"))
    return request


def written(value: object) -> str:
    """A value as a specification or a trace has it."""
    plain = value.item() if hasattr(value, "item") else value  # NumPy's scalars have it.
    return str(plain).lower() if isinstance(plain, bool) else str(plain)
