"""The papers, by the names that the ledger gives them."""

from collections.abc import Callable

from actulib.papers import decrements, heligman_pollard, makeham, reserves, woolhouse
from actulib.papers._paper import Audit, Erratum

AUDITS: dict[str, Audit] = {
    "woolhouse": woolhouse._AUDIT,
    "reserves": reserves._AUDIT,
    "makeham": makeham._AUDIT,
}

ERRATA: dict[str, Callable[[], list[Erratum]]] = {
    "woolhouse": woolhouse._errata,
    "reserves": reserves._errata,
    "makeham": makeham._errata,
    "heligman-pollard": heligman_pollard._errata,
    "decrements": decrements._errata,
}
