"""What the tests share. To run some by hand:

PYTHONPATH=build/python /usr/bin/python3 -m pytest tests/python
"""

import pathlib
import subprocess

import pytest

import skyglean

BUILD = pathlib.Path(skyglean.__file__).parent.resolve().parents[3]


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
