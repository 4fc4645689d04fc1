import numpy as np
import pytest

import actulib as al
from tests.support import MEN, SULT, WOMEN


@pytest.mark.parametrize(
    "law",
    [al.Gompertz(3e-5, 1.1), SULT, al.Weibull(6, 80), *map(al.papers.heligman_pollard.law, ("male", "female"))],
    ids=repr,
)
def test_a_table_made_by_a_law_gives_its_parameters_back(law):
    ages = np.arange(90)
    fitted = al.fit(type(law), al.LifeTable.from_q(law.q(ages)), ages=ages)
    assert fitted.law._parameters() == pytest.approx(law._parameters(), rel=1e-6)
    assert fitted.rmse < 1e-8


@pytest.mark.parametrize("table", [MEN, WOMEN], ids=["male", "female"])
@pytest.mark.parametrize(
    ("law", "ages"),
    [
        (al.Gompertz, range(30, 91)),
        (al.Makeham, range(20, 91)),
        (al.Weibull, range(40, 91)),
        (al.HeligmanPollard, range(100)),
    ],
)
def test_the_fit_to_tmi_1999_is_a_minimum_of_its_stated_objective(table, law, ages):
    def residuals(candidate):
        return np.log(-np.log(table.survival(ages, 1))) - np.log(-np.log(candidate.survival(ages, 1)))

    fitted = al.fit(law, table, ages=ages)
    assert fitted.residuals == pytest.approx(residuals(fitted.law), abs=1e-9)
    assert fitted.rmse == pytest.approx(np.sqrt(np.mean(residuals(fitted.law) ** 2)))
    assert fitted.rmse < 0.2
    for name, value in fitted.law._parameters().items():
        for factor in (0.999, 1.001):
            nudged = law(**fitted.law._parameters() | {name: value * factor})
            assert np.sqrt(np.mean(residuals(nudged) ** 2)) > fitted.rmse


def test_a_fit_that_runs_out_of_steps_raises(monkeypatch):
    monkeypatch.setattr("actulib.mortality._fitting._MAX_EVALUATIONS", 2)
    with pytest.raises(ValueError, match="did not converge"):
        al.fit(al.HeligmanPollard, MEN, ages=range(100))


@pytest.mark.parametrize(
    ("law", "ages", "message"),
    [
        (al.Gompertz, range(8), "did not converge"),
        (al.Makeham, [40, 41], "3 or more ages"),
        (al.Makeham, range(90, 101), "q is 1 at age 100"),
        (al.DeMoivre, range(30, 80), "takes the class"),
    ],
)
def test_what_cannot_be_fitted_is_refused(law, ages, message):
    with pytest.raises(ValueError, match=message):
        al.fit(law, MEN, ages=ages)


def test_least_squares_on_q_itself():
    ages = np.arange(30, 91)
    fitted = al.fit(al.Gompertz, MEN, ages=ages, objective="q")
    assert (f"{fitted.law.B:.5e}", f"{fitted.law.c:.6f}") == ("4.67858e-05", "1.100249")
    assert fitted.residuals == pytest.approx(MEN.q(ages) - fitted.law.q(ages))
    with pytest.raises(ValueError, match="objective"):
        al.fit(al.Gompertz, MEN, ages=ages, objective="p")
