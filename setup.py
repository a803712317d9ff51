"""Has CMake build the package's extension. `$CMAKE_ARGS` holds further options for it."""

import importlib
import importlib.util
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

setuptools: Any = importlib.import_module("setuptools")
BuildExtension: Any = importlib.import_module("setuptools.command.build_ext").build_ext
ROOT = Path(__file__).resolve().parent
TARGET = "shieldsynth_python"


def cmake_options() -> list[str]:
    options = [
        "-DSHIELDSYNTH_PYTHON=ON",
        "-DBUILD_TESTING=OFF",
        "-DCMAKE_UNITY_BUILD=ON",
        "-DCMAKE_UNITY_BUILD_BATCH_SIZE=0",
        f"-DPython_EXECUTABLE={sys.executable}",
    ]
    if importlib.util.find_spec("pybind11"):  # Else CMake looks for the system's.
        options.append(f"-Dpybind11_DIR={importlib.import_module('pybind11').get_cmake_dir()}")
    return options + shlex.split(os.environ.get("CMAKE_ARGS", ""))


class BuildByCMake(BuildExtension):  # type: ignore[misc]
    def build_extension(self, extension: Any) -> None:
        target = Path(self.get_ext_fullpath(extension.name))
        target.parent.mkdir(parents=True, exist_ok=True)
        jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or str(min(os.cpu_count() or 1, 8))
        with tempfile.TemporaryDirectory() as build:
            subprocess.check_call(["cmake", "-S", ROOT, "-B", build, *cmake_options()])
            subprocess.check_call(["cmake", "--build", build, f"-j{jobs}", "-t", TARGET])
            shutil.copy(next(Path(build, "python/shieldsynth").glob("_core.*")), target)


setuptools.setup(
    version=re.findall(r"^ +VERSION (\S+)$", (ROOT / "CMakeLists.txt").read_text(), re.M)[0],
    ext_modules=[setuptools.Extension("shieldsynth._core", sources=[])],
    cmdclass={"build_ext": BuildByCMake},
)
