"""The answers of a released version do not move."""

import json
from pathlib import Path

import pytest

import actulib as al
from benchmarks.planted import Contract
from tests.released import cases_0_1, cases_0_2

CASES = {"3a605b2": cases_0_1, "24578da": cases_0_2}


def recorded(release, name):
    return json.loads((Path(__file__).parent / release / f"{name}.json").read_bytes())


ANSWERS = {(release, case): found for release in CASES for case, found in recorded(release, "answers").items()}


@pytest.mark.parametrize(("release", "case"), ANSWERS)
def test_an_answer_is_the_one_released(release, case):
    ask = CASES[release].questions(case)
    assert ANSWERS[release, case]
    for name, released in ANSWERS[release, case].items():
        assert ask[name]() == pytest.approx(released, rel=1e-10, abs=1e-12), name


def by_number(record):
    """JSON has made text of the years and the ages."""
    if not isinstance(record, dict):
        return record
    return {int(key) if key.isdigit() else key: by_number(value) for key, value in record.items()}


@pytest.mark.parametrize("released", recorded("24578da", "diagnoses"))
def test_a_diagnosis_is_the_one_released(released):
    found = al.diagnose(**Contract(**released["contract"]).arguments(), **by_number(released["given"]))
    assert (found.verdict, list(found.rows)) == (released["verdict"], released["rows"])
    assert set(map(tuple, released["causes"])) <= set(found.causes)
    assert bool(found.causes) == bool(released["causes"])
