"""Mortality: laws, life tables, select tables, multiple decrements, and fitting a law to a table."""

from actulib.mortality._base import Mortality
from actulib.mortality._decrements import Decrements
from actulib.mortality._fitting import fit
from actulib.mortality._laws import ConstantForce, DeMoivre, Gompertz, HeligmanPollard, Makeham, Weibull
from actulib.mortality._own import Law
from actulib.mortality._select import SelectTable
from actulib.mortality._table import LifeTable

__all__ = [
    "ConstantForce",
    "DeMoivre",
    "Decrements",
    "Gompertz",
    "HeligmanPollard",
    "Law",
    "LifeTable",
    "Makeham",
    "Mortality",
    "SelectTable",
    "Weibull",
    "fit",
]
