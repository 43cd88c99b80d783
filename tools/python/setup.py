"""Lets pip build Skyglean with CMake, and install all of it inside the package.

There is no pyproject.toml, since with one pip downloads setuptools even where it is installed.
"""

import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

ROOT = Path(__file__).resolve().parents[2]
VERSION_HEADER = ROOT / "framework/include/skyglean/version.h"
BUILD = ROOT / f"build-pip-{sys.implementation.cache_tag}"
ADVICE = "On Debian, `tools/packages build python` in a checkout installs what the build needs."


class BuildWithCMake(build_ext):
    def run(self):
        if self.inplace or getattr(self, "editable_mode", False):
            sys.exit("To edit the package, run tools/quickstart and use PYTHONPATH=build/python.")
        prefix = BUILD / "installed"
        package = Path(self.build_lib, "skyglean")
        for old in (prefix, package):
            shutil.rmtree(old, ignore_errors=True)
        options = [
            "-DSKYGLEAN_TESTS=OFF",
            f"-DPython3_EXECUTABLE={sys.executable}",
            *shlex.split(os.environ.get("CMAKE_ARGS", "")),
        ]
        try:
            subprocess.run([ROOT / "tools/build", BUILD, "all", *options], check=True)
            subprocess.run(["cmake", "--install", BUILD, "--prefix", prefix, "--strip"], check=True)
        except subprocess.CalledProcessError:
            sys.exit(f"Skyglean could not be built. {ADVICE}")
        installed = prefix / "lib/python3/dist-packages/skyglean"
        if not installed.exists():
            sys.exit(f"The headers of {sys.executable} or of pybind11 are missing. {ADVICE}")

        # The library finds its data from its own place: see PythonFolder in core/installation.h.
        package.parent.mkdir(parents=True, exist_ok=True)
        shutil.move(installed, package)
        shutil.rmtree(prefix / "lib/python3")
        (prefix / "lib/libskyglean.so").unlink()  # a link, which a wheel would hold as a copy
        shutil.move(prefix, package / "_prefix")

    def get_outputs(self):
        return [str(file) for file in Path(self.build_lib).rglob("*") if file.is_file()]


if not VERSION_HEADER.exists():
    sys.exit("This folder is built from within Skyglean's source tree, and cannot be copied alone.")
BUILD.mkdir(exist_ok=True)
setup(
    name="skyglean",
    version=re.search(r'kVersion\b.*"(.*)"', VERSION_HEADER.read_text())[1],
    description="Co-simulation of UAVs that collect data from LoRa sensor clusters",
    python_requires=">=3.9",
    install_requires=["matplotlib>=3.6", "numpy", "pandas>=1.5"],
    packages=[],  # CMake installs the modules too
    ext_modules=[Extension("skyglean._core", [])],
    entry_points={"console_scripts": ["skyglean = skyglean._program:main"]},
    cmdclass={"build_ext": BuildWithCMake},
    options={"build": {"build_base": str(BUILD / "setup")}, "egg_info": {"egg_base": str(BUILD)}},
    zip_safe=False,
)
