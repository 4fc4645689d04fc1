"""The answers of a released version do not move."""

import json
from pathlib import Path

import pytest

from tests.released.cases import questions

ANSWERS = json.loads((Path(__file__).parent / "3a605b2" / "answers.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("case", ANSWERS)
def test_an_answer_is_the_one_released(case):
    ask = questions(case)
    assert ANSWERS[case]
    for name, released in ANSWERS[case].items():
        assert ask[name]() == pytest.approx(released, rel=1e-10, abs=1e-12), name
