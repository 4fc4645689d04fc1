"""The workbook's formulas, in the names that its cells define."""

from __future__ import annotations

from typing import NamedTuple

from actulib._workbook.page import FACTOR, MONEY, WHOLE
from actulib.reserves import Canadian, Commissioners, FullPreliminaryTerm, Illinois, NewJersey, Zillmer


def at(column: str, t: str | int) -> str:
    """A commutation column's entry t years after issue."""
    return f"INDEX({column}_t,{t + 1 if isinstance(t, int) else f'{t}+1'})"


def annuity(t: str | int, until: str | int) -> str:
    return f"({at('N', t)}-{at('N', until)})/{at('D', t)}"


def benefits(t: str | int) -> str:
    claims = f"death_benefit*({at('M', t)}-{at('M', 'n_years')})"
    return f"({claims}+maturity_benefit*{at('D', 'n_years')})/{at('D', t)}"


class Line(NamedTuple):
    label: str
    name: str
    formula: str
    style: str


PREMIUMS = [
    Line("Years of cover, n", "n_years", 'IF(term="",years_left,MIN(term,years_left))', WHOLE),
    Line("Years of premiums, m", "m_years", 'IF(premium_term="",n_years,MIN(premium_term,n_years))', WHOLE),
    Line(
        "Sum insured, S",
        "insured",
        'IF(sum_insured="",MAX(death_benefit,maturity_benefit),sum_insured)',
        MONEY,
    ),
    Line("Annuity-due for n years, ä(n)", "annuity_n", annuity(0, "n_years"), FACTOR),
    Line("Annuity-due for m years, ä(m)", "annuity_m", annuity(0, "m_years"), FACTOR),
    Line("Net single premium", "single_premium", benefits(0), MONEY),
    Line("Net annual premium, P", "net_premium", "single_premium/annuity_m", MONEY),
    Line(
        "Gross annual premium, G",
        "gross_premium",
        "(single_premium+insured*(initial+maintenance*annuity_m+paid_up*(annuity_n-annuity_m)))"
        "/((1-collection)*annuity_m)",
        MONEY,
    ),
    Line("Cost of the first year's cover, c", "first_cost", f"death_benefit*{at('C', 0)}/{at('D', 0)}", MONEY),
]

BENCHMARKS = [
    Line("Whole life premium, Px", "whole_life", f"insured*{at('M', 0)}/{at('N', 0)}", MONEY),
    Line(
        "20-payment whole life premium, 20Px",
        "twenty_pay",
        f"insured*{at('M', 0)}/({at('N', 0)}-{at('N', 20)})",
        MONEY,
    ),
    Line(
        "19-payment premium a year older, 19Px+1",
        "nineteen_pay",
        f"IF(years_left>1,insured*{at('M', 1)}/({at('N', 1)}-{at('N', 20)}),0)",
        MONEY,
    ),
]


class Rule(NamedTuple):
    """A modified method's three formulas. {full} is the allowance that makes α = c, and {annuity} is ä(k)."""

    years: str
    allowance: str
    text: str


_CAP = "nineteen_pay-first_cost"
_FULL = '"full preliminary term applies"'
RULES: dict[type, Rule] = {
    Zillmer: Rule('IF({years}="",m_years,MIN({years},m_years))', "{rate}*insured", '"β − α = Zillmer rate × S"'),
    FullPreliminaryTerm: Rule("m_years", "{full}", '"α = c"'),
    Commissioners: Rule("m_years", f"MIN({{full}},{_CAP})", f'IF({{full}}>{_CAP},"β − α = 19Px+1 − c",{_FULL})'),
    Illinois: Rule(
        "IF(net_premium>twenty_pay,MIN(m_years,20),m_years)",
        f"IF(net_premium>twenty_pay,{_CAP},{{full}})",
        f'IF(net_premium>twenty_pay,"β − α = 19Px+1 − c",{_FULL})',
    ),
    Canadian: Rule(
        "m_years",
        "IF(net_premium>whole_life,(whole_life-first_cost)*{annuity}/({annuity}-1),{full})",
        f'IF(net_premium>whole_life,"α = P − (Px − c)",{_FULL})',
    ),
    NewJersey: Rule("MIN(m_years,20)", "{full}", '"α = c, for 20 years at most"'),
}
