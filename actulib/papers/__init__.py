"""The papers: what they print, how that arises, and what is correct.

A paper's departures from its own method live here and nowhere else in the library.
"""

from actulib.papers import heligman_pollard, makeham
from actulib.papers._formulas import equations, errata
from actulib.papers._ledger import ledger, reproduce, walk

__all__ = ["equations", "errata", "heligman_pollard", "ledger", "makeham", "reproduce", "walk"]
