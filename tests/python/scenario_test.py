"""Scenarios from files and dicts, and the errors in them."""

import pathlib
import pickle

import numpy
import pytest

import skyglean
from skyglean._scenario import load


def test_an_error_has_the_commands_file_line_and_cause(program):
    pathlib.Path("my study.yaml").write_text("policies: {baseline: {}}\nradio:\n  bands: many\n")
    with pytest.raises(skyglean.InputError) as caught:
        load("my study.yaml")
    error = pickle.loads(pickle.dumps(caught.value))
    assert program("run", "my study.yaml", status=2).stderr == f"skyglean: error: {error}\n"
    assert (error.file, error.line, error.column) == ("my study.yaml", 3, 10)
    assert error.cause.startswith("radio.bands: ")


def test_a_missing_file_is_named():
    with pytest.raises(skyglean.InputError) as caught:
        load("absent.yaml")
    assert (caught.value.file, caught.value.line) == ("absent.yaml", None)


def test_an_error_in_a_dict_names_the_key_and_no_line():
    with pytest.raises(skyglean.InputError, match="^radio.bands: ") as caught:
        load({"policies": {"baseline": {}}, "radio": {"bands": "many"}})
    assert (caught.value.file, caught.value.line) == (None, None)


def test_the_seed_comes_after_other_changes():
    study = {"policies": {"baseline": {}}, "replications": 2}
    assert skyglean.run(study, {"seed": 3}).attrs["seed"] == 3
    assert skyglean.run(study, {"seed": 3}, seed=2**64 - 1).attrs["seed"] == 2**64 - 1


def test_a_timedelta_without_a_unit_is_a_bare_number():
    study = {"policies": {"baseline": {}}, "sweep": {"radio.slot": [numpy.timedelta64(2)]}}
    assert set(skyglean.run(study, replications=2)["radio.slot"]) == {2}
