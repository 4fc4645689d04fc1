"""What the command line and the calculator call products, methods and states. Saved links hold these names."""

from actulib import reserves
from actulib._engine.methods import ReserveMethod

# Whether each product pays the sum insured on death, and at maturity.
PRODUCTS = {"endowment": (1, 1), "term": (1, 0), "whole-life": (1, 0), "pure-endowment": (0, 1)}
METHODS: dict[str, type[ReserveMethod]] = {
    "net": reserves.NetLevel,
    "retrospective": reserves.Retrospective,
    "fackler": reserves.Fackler,
    "zillmer": reserves.Zillmer,
    "full-preliminary-term": reserves.FullPreliminaryTerm,
    "commissioners": reserves.Commissioners,
    "illinois": reserves.Illinois,
    "canadian": reserves.Canadian,
    "new-jersey": reserves.NewJersey,
    "premium-sufficiency": reserves.PremiumSufficiency,
    "gross-premium-valuation": reserves.GrossPremiumValuation,
}
STATES: dict[str, tuple[bool, bool] | str] = {
    "both": (True, True),
    "first": (True, False),
    "second": (False, True),
    "average": "average",
}
