"""Arrays of policies between anniversaries, against plain sums."""

import numpy as np
import pytest

import actulib as al
from tests import plain_sums
from tests.support import MEN, close


@pytest.mark.parametrize("per_year", [1, 12])
@pytest.mark.parametrize("t", [0.3, 4.5, 4 + 11 / 12, 9.999])
def test_a_portfolio_between_anniversaries(per_year, t):
    ages = np.arange(30, 92)
    terms = {"term": 10, "premium_term": 5, "premiums_per_year": per_year}
    policy = al.Policy(al.Life(MEN, ages), 0.05, death_benefit=2, maturity_benefit=3, **terms)

    def reserve(age):
        alive = plain_sums.joint(MEN.q(range(age, 101)).tolist())

        def values(now):
            def worth(time):
                return 1.05 ** (now - time) / alive(now)

            claims = sum((alive(max(k, now)) - alive(k + 1)) * worth(k + 1) for k in range(int(now), 10))
            dates = [k / per_year for k in range(5 * per_year) if k / per_year >= now - 1e-9]
            return 2 * claims + 3 * alive(10) * worth(10), sum(alive(date) * worth(date) for date in dates) / per_year

        (benefits, premiums), (later_benefits, later_premiums) = values(0), values(t)
        return later_benefits - benefits / premiums * later_premiums

    assert policy.reserve(t).tolist() == close([reserve(age) for age in ages])


def test_changing_the_returned_premiums_changes_no_later_answer():
    policy = al.Policy(al.Life(MEN, [30, 40]), 0.05, term=10, death_benefit=1)
    policy.net_premium()[:] = 0
    assert policy.reserve([[0], [0]]).ravel().tolist() == close([0] * 4)
