"""Runs the program in the present folder, and loads what it writes."""

import importlib
import itertools
import os
import subprocess
import sys
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[3]
_numbers = itertools.count()


def shieldsynth(*arguments: str) -> None:
    done = subprocess.run([os.environ["SHIELDSYNTH"], *arguments], capture_output=True, text=True)
    if done.returncode != 0:
        raise RuntimeError(done.stdout + done.stderr)


def new_file(extension: str, text: str = "") -> str:
    path = Path(f"file{next(_numbers)}.{extension}")
    path.write_text(text, encoding="utf-8")
    return str(path)


def imported(name: str) -> Any:
    """A module in the present folder."""
    if os.getcwd() not in sys.path:
        sys.path.append(os.getcwd())
    importlib.invalidate_caches()
    return importlib.import_module(name)


def module_of(spec: str, *options: str) -> Any:
    path = new_file("py")
    shieldsynth(new_file("txt", spec), "-o", path, *options)
    return imported(Path(path).stem)
