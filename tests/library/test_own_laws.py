"""A law that the user writes, with jumps and corners."""

import math

import pytest

import actulib as al
from tests.support import close


def jumping(age):
    """The whole life value at 40, where the force goes from 0.01 to 0.2 at that age."""
    delta = math.log(1.05)
    reached = math.exp(-(delta + 0.01) * (age - 40))
    return 0.01 / (delta + 0.01) * (1 - reached) + reached * 0.2 / (delta + 0.2)


def whole_life(law):
    return al.insurance(al.Life(law, 40), 0.05, per_year=math.inf)


@pytest.mark.parametrize("age", [50.5, 50, 50.001, 47 + math.pi])
def test_a_force_may_jump_at_any_age(age):
    assert whole_life(al.Law(force=lambda x: 0.01 if x < age else 0.2)) == close(jumping(age))
    law = al.Law(survival=lambda x: math.exp(-0.01 * min(x, age) - 0.2 * max(x - age, 0)))
    assert whole_life(law) == close(jumping(age), 7)


def test_a_force_that_is_infinite_at_birth_or_rounded_keeps_its_survival():
    assert al.Law(force=lambda x: 0.05 / math.sqrt(x) + 0.5).survival(0, 4) == close(math.exp(-0.2 - 2))
    rounded = al.Law(force=lambda x: round(0.05 * 2**x, 6))
    assert rounded.survival(0, 3) == close(math.exp(-0.05 * 7 / math.log(2)), 7)


def test_a_law_that_cannot_be_integrated_is_refused():
    with pytest.raises(ValueError, match="too often, or is infinite, near age 0"):
        al.Law(force=lambda x: 1 / x)
    with pytest.raises(ValueError, match="too often"):
        al.Law(force=lambda x: 1 + math.sin(1e6 * x))
    dropping = al.Law(survival=lambda x: math.exp(-0.03 * x) * (1 if x < 50.5 else 0.5))
    assert dropping.q(50) == close(1 - 0.5 * math.exp(-0.03))
    with pytest.raises(ValueError, match=r"deaths crowd at age 50\.5"):
        whole_life(dropping)
