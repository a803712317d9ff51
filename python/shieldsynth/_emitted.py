"""Runs an emitted module that is in no file.

No other process could import such a module, so its objects are pickled with its text.
"""

from __future__ import annotations

import collections
import functools
import hashlib
import sys
import threading
import weakref
from types import CodeType, ModuleType
from typing import Any

# The rest is compiled once for all shields, and run only for those that wrap an environment, since
# it takes longer than building a small shield does.
_WRAPPERS_START = b"\n# The rest is for Gymnasium"
_RECENT_MODULES = 32

_lock = threading.RLock()
_living: weakref.WeakValueDictionary[str, ModuleType] = weakref.WeakValueDictionary()
_recent: collections.OrderedDict[str, None] = collections.OrderedDict()


@functools.lru_cache(maxsize=_RECENT_MODULES)
def _name_of(source: bytes) -> str:
    return "_shield_" + hashlib.blake2b(source, digest_size=16).hexdigest()


def module_of(source: bytes) -> Any:
    """The module of this text, less its wrappers. It is run once while anything uses it."""
    name = _name_of(source)
    with _lock:
        module = _living.get(name)
        if module is None:
            module = ModuleType(name)
            vars(module).update(_source=source, _module=module)  # Its classes keep it alive.
            _run(compile(source[:source.rindex(_WRAPPERS_START)], f"<{name}>", "exec"), module)
            _living[name] = module
        # Gymnasium remakes a wrapper by importing its module. A program may build millions.
        sys.modules[name] = module
        _recent[name] = None
        _recent.move_to_end(name)
        if len(_recent) > _RECENT_MODULES:
            sys.modules.pop(_recent.popitem(last=False)[0], None)
        return module


def with_wrappers(module: Any) -> Any:
    with _lock:
        if not hasattr(module, "ShieldWrapper"):
            _run(_compiled(module._source[module._source.rindex(_WRAPPERS_START):]), module)
    if not hasattr(module, "ShieldWrapper"):
        raise ModuleNotFoundError("wrapping an environment needs Gymnasium", name="gymnasium")
    return module


@functools.lru_cache(maxsize=1)
def _compiled(wrappers: bytes) -> CodeType:
    code: CodeType = compile(wrappers, "<shield wrappers>", "exec")
    return code


def _run(code: CodeType, module: Any) -> None:
    exec(code, vars(module))

    def reduce(thing: Any, protocol: int) -> tuple[Any, ...]:
        kind = type(thing)
        if kind.__module__ != module.__name__:  # A subclass, which can be imported.
            return tuple(object.__reduce_ex__(thing, protocol))
        if isinstance(thing, tuple):
            return _revive, (module._source, kind.__name__, tuple(thing))
        return _revive, (module._source, kind.__name__), vars(thing)

    for member in vars(module).values():
        if isinstance(member, type) and member.__module__ == module.__name__:
            setattr(member, "__reduce_ex__", reduce)


def _revive(source: bytes, name: str, fields: tuple[Any, ...] | None = None) -> Any:
    module = module_of(source)
    kind = getattr(module if hasattr(module, name) else with_wrappers(module), name)
    return object.__new__(kind) if fields is None else kind(*fields)
