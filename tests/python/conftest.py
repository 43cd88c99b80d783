"""What the tests share. To run some by hand:

PYTHONPATH=build/python /usr/bin/python3 -m pytest tests/python
"""

import os
import pathlib
import random
import subprocess

import pytest

import skyglean

BUILD = pathlib.Path(skyglean.__file__).parent.resolve().parents[3]

# Unlike the C library's allocator, that of GCC 12's AddressSanitizer does not prepare for a fork. A
# worker process then waits for ever if another worker's thread was allocating as it began. On one
# core, a study has one worker unless it asks for more.
SANITIZED = "libasan" in os.environ.get("LD_PRELOAD", "")
several_workers = pytest.mark.skipif(SANITIZED, reason="AddressSanitizer can hang in a fork")
if SANITIZED:
    os.sched_setaffinity(0, [random.choice(sorted(os.sched_getaffinity(0)))])


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(BUILD / "python"))
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def program():
    """Runs the program that was built with the package, and checks its exit status."""

    def run(*arguments, status=0):
        command = [BUILD / "bin" / "skyglean", *map(str, arguments)]
        finished = subprocess.run(command, capture_output=True, text=True)
        assert finished.returncode == status, finished.stderr
        return finished

    return run
