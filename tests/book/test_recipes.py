"""Each recipe's own cells, copied alone, against sums that use neither the library nor SciPy."""

import math
from statistics import NormalDist

import jupytext
import pytest

from scripts.snapshots import CHAPTERS
from tests.support import close, printed, run_cells


def visible_code():
    """The unfolded cells under each recipe's label. Those above the first recipe are under ""."""
    sections, label = {"": []}, ""
    for cell in jupytext.read(CHAPTERS["recipes"]).cells:
        if cell.cell_type == "markdown" and "\n(recipe-" in f"\n{cell.source}":
            label = f"\n{cell.source}".rpartition("\n(recipe-")[2].partition(")=")[0]
        elif cell.cell_type == "code" and not cell.metadata.get("tags"):
            sections.setdefault(label, []).append(cell.source)
    return sections


CODE = visible_code()


def recipe(label, old="", new=""):
    """The names that a recipe leaves, after a reader has replaced `old` in it with `new`."""
    assert old in "".join(CODE[label])
    return run_cells([*CODE[""], *(cell.replace(old, new) for cell in CODE[label])])


def alive(x, t):
    return math.exp(-0.00022 * t - 2.7e-6 * 1.124**x * (1.124**t - 1) / math.log(1.124))


def endowment_values(x, n, i=0.05, first_q=None):
    """The endowment insurance and the annuity-due."""
    p = [alive(x, t) if first_q is None or t == 0 else (1 - first_q) * alive(x + 1, t - 1) for t in range(n + 1)]
    deaths = sum((p[t] - p[t + 1]) / (1 + i) ** (t + 1) for t in range(n))
    return deaths + p[n] / (1 + i) ** n, sum(p[t] / (1 + i) ** t for t in range(n))


@pytest.mark.parametrize(
    ("label", "name", "answer"),
    [
        ("pension", "V", "707,075,440.13"),
        ("profit-test", "npv", "2,851,902.63"),
        ("surrender", "paid_up", "59,219,943.23"),
        ("expectation", "reversionary", "2.530262"),
        ("percentile", "P", "752.77"),
    ],
)
def test_a_recipe_needs_no_other_recipe(label, name, answer):
    assert recipe(label)[name] == printed(answer)


@pytest.mark.parametrize(("x", "n"), [(35, 10), (58, 25)])
def test_asset_shares_are_a_groups_accumulated_cash_divided_among_those_who_remain(x, n):
    names = recipe("asset-shares", "= 35, 10,", f"= {x}, {n},")
    benefits, premiums = endowment_values(x, n)
    remaining = [alive(x, t) * 0.95 ** min(t, n - 1) for t in range(n + 1)]
    value_at_issue = -2e6
    for t in range(1, n + 1):
        cover, paying = endowment_values(x + t, n - t)
        cash = 100e6 * max(cover - (benefits + 0.025) / premiums * paying, 0)
        deaths = remaining[t - 1] * (1 - alive(x + t - 1, 1))
        withdrawals = remaining[t - 1] - deaths - remaining[t]
        value_at_issue += (remaining[t - 1] * 0.97 * 8.2e6 * 1.06 - deaths * 100e6 - withdrawals * cash) / 1.06**t
        assert names["F"][t] == close(value_at_issue * 1.06**t / remaining[t])


@pytest.mark.parametrize(("x", "n"), [(35, 10), (50, 20)])
def test_the_tabarru_pays_for_the_deaths_and_the_rest_is_saved(x, n):
    names = recipe("sharia", "= 35, 10,", f"= {x}, {n},")
    donations = [100e6 * (alive(x, t) - alive(x, t + 1)) / 1.05 / alive(x, t) for t in range(n)]
    assert list(names["T"]) == close(donations)
    assert names["F"][n] == close(sum((4e6 - donations[t]) * 1.05 ** (n - t) for t in range(n)))


@pytest.mark.parametrize(("x", "y", "n"), [(35, 5, 13), (60, 0, 22)])
def test_education_cover(x, y, n):
    names = recipe("education", "= 35, 5, 13,", f"= {x}, {y}, {n},")
    benefit = {t: 100e6 * alive(y + t, n - t) / 1.05 ** (n - t) for t in (0, 5)}
    paying = {t: sum(alive(x + t, j) * alive(y + t, j) / 1.05**j for j in range(n - t)) for t in (0, 5)}
    premium = benefit[0] / paying[0]
    assert [names["P"], names["V"], names["V_waived"]] == close([premium, benefit[5] - premium * paying[5], benefit[5]])


@pytest.mark.parametrize(("x", "guaranteed", "sigma"), [(35, 100e6, 0.2), (70, 140e6, 0.35)])
def test_the_unit_linked_premium_is_the_payment_averaged_over_a_lognormal_fund(x, guaranteed, sigma):
    names = recipe("unit-linked", "35, 10, 100e6, 100e6, 0.20", f"{x}, 10, 100e6, {guaranteed}, {sigma}")
    shocks = [(j / 500, NormalDist().pdf(j / 500) / 500) for j in range(-5000, 5001)]

    def price(t):
        median = 100e6 * 1.05**t * math.exp(-(sigma**2) * t / 2)
        payments = (weight * max(median * math.exp(sigma * t**0.5 * shock), guaranteed) for shock, weight in shocks)
        return sum(payments) / 1.05**t

    deaths = sum((alive(x, t - 1) - alive(x, t)) * price(t) for t in range(1, 11))
    # Steps of 1/500 across the payment's corner are good to seven digits.
    assert names["P"] == close(deaths + alive(x, 10) * price(10), 7)


def disability_in_small_steps(steps):
    """The probabilities of being healthy and ill at 70, and the premium."""
    healthy, ill, paying, claiming, dying, step = 1, 0, 0, 0, 0, 10 / steps
    for j in range(steps):
        age, discounted = 60 + j * step, step / 1.05 ** (j * step)
        falls_ill = 0.0004 + 3.4674e-6 * math.exp(0.138155 * age)
        dies = 0.0005 + 7.5858e-5 * math.exp(0.087498 * age)
        paying += discounted * healthy
        claiming += discounted * ill
        dying += discounted * (healthy + ill) * dies
        moved = step * falls_ill * (healthy - ill / 10)
        healthy, ill = healthy * (1 - step * dies) - moved, ill * (1 - step * dies) + moved
    return healthy, ill, (20_000 * claiming + 50_000 * dying) / paying


def test_disability_with_recovery():
    names = recipe("disability")
    answers = [names["healthy"], names["ill"], names["P"]]
    assert answers == [printed("0.586873"), printed("0.202844"), printed("3,260.22")]
    # The error of such steps is in proportion to their size, so two sizes remove it.
    coarse, fine = disability_in_small_steps(10_000), disability_in_small_steps(20_000)
    assert answers == close([2 * b - a for a, b in zip(coarse, fine, strict=True)], 8)


def test_each_unknown_gives_the_premium_back():
    names = recipe("unknown")
    for insured, basis in [
        (names["found_S"], {}),
        (100e6, {"i": names["found_i"]}),
        (100e6, {"first_q": names["found_q"]}),
    ]:
        benefits, premiums = endowment_values(35, 20, **basis)
        assert insured * benefits / premiums == close(3e6, 9)


def test_no_nearby_gompertz_law_is_more_likely():
    names = recipe("gompertz")
    data = list(zip(names["x"], names["deaths"], names["exposure"], strict=True))

    def likelihood(level, slope):
        """With the force at age 70 and its growth, which the data determine almost separately."""
        forces = [(deaths, years, level * slope ** (x + 0.5 - 70)) for x, deaths, years in data]
        return sum(deaths * math.log(force) - years * force for deaths, years, force in forces)

    law, changes = names["fitted"], (1 - 1e-6, 1, 1 + 1e-6)
    nearby = {(a, b): likelihood(law.B * law.c**70 * a, law.c * b) for a in changes for b in changes}
    assert max(nearby, key=nearby.get) == (1, 1)
