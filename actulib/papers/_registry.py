"""The papers, by the names that the ledger gives them."""

from collections.abc import Callable

from actulib.papers._paper import Audit, Formulas
from actulib.papers.decrements._formulas import formulas as decrements_formulas
from actulib.papers.heligman_pollard._formulas import formulas as heligman_pollard_formulas
from actulib.papers.makeham._formulas import formulas as makeham_formulas
from actulib.papers.makeham._route import AUDIT as MAKEHAM
from actulib.papers.reserves._formulas import formulas as reserves_formulas
from actulib.papers.reserves._route import AUDIT as RESERVES
from actulib.papers.woolhouse._formulas import formulas as woolhouse_formulas
from actulib.papers.woolhouse._route import AUDIT as WOOLHOUSE

AUDITS: dict[str, Audit] = {"woolhouse": WOOLHOUSE, "reserves": RESERVES, "makeham": MAKEHAM}

FORMULAS: dict[str, Callable[[], Formulas]] = {
    "woolhouse": woolhouse_formulas,
    "reserves": reserves_formulas,
    "makeham": makeham_formulas,
    "heligman-pollard": heligman_pollard_formulas,
    "decrements": decrements_formulas,
}
