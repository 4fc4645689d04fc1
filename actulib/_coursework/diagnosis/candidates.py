"""The changes that are worth trying on one reader's numbers."""

from __future__ import annotations

import functools
import itertools
from collections.abc import Iterable, Sequence

import numpy as np

from actulib._coursework.diagnosis.change import Change, Slip
from actulib._coursework.diagnosis.conventions import CONVENTIONS, ROUNDINGS, WHOLE_SURVIVORS
from actulib._coursework.diagnosis.evidence import Comparison, Trial, Tried
from actulib._coursework.diagnosis.slips import SLIPS

# How many near misses are tried again with something more.
FOLLOWED = 3


class Candidates:
    def __init__(self, comparison: Comparison) -> None:
        self.comparison = comparison

    def _changes(self, slips: Sequence[Slip]) -> list[Change]:
        """Those that make a difference here, and not the same difference as another variant of the same slip."""
        comparison, kept = self.comparison, list[Change]()
        for slip in slips:
            if any(change.slip is slip for change in comparison.base):
                continue
            seen = {comparison.plain.values.tobytes()}
            for change in comparison.sheets.changes_of(slip):
                values = comparison.values((change,))
                is_idle = np.allclose(
                    values, comparison.plain.values, rtol=0, atol=1e-3 * comparison.numbers.tolerance.min()
                )
                # A floor may bite only once a slip has made a reserve negative.
                if (values.tobytes() not in seen and not is_idle) or slip.name == "floored-at-zero":
                    kept.append(change)
                seen.add(values.tobytes())
        return kept

    @functools.cached_property
    def conventions(self) -> list[Change]:
        return self._changes(CONVENTIONS)

    @property
    def plain_conventions(self) -> list[Change]:
        """Those that have no options."""
        return [change for change in self.conventions if not change.is_many]

    @functools.cached_property
    def roundings(self) -> list[Change]:
        return self._changes(ROUNDINGS)

    @functools.cached_property
    def finishes(self) -> list[Change]:
        """What may lie on top of any slips. It may make a difference only then."""
        years = self.comparison.sheets.years
        return [change for slip in (WHOLE_SURVIVORS, *ROUNDINGS) for change in slip.changes(years)]

    @functools.cached_property
    def slips(self) -> list[Change]:
        return self._changes(SLIPS)

    def added(self, trials: Iterable[Trial], changes: Iterable[Change]) -> Tried:
        """Each trial with each of the changes on top."""
        pairs = itertools.product(trials, changes)
        return self.comparison.tried(
            (*trial.changes, change) for trial, change in pairs if all(c.slip is not change.slip for c in trial.changes)
        )

    def paired(self, firsts: Iterable[Change], seconds: Iterable[Change]) -> Tried:
        return self.comparison.tried((a, b) for a, b in itertools.product(firsts, seconds) if a.slip is not b.slip)

    @functools.cached_property
    def innocent_singles(self) -> tuple[Tried, Tried]:
        conventions, roundings = self.conventions, self.roundings
        return self.added([self.comparison.plain], conventions), self.added([self.comparison.plain], roundings)

    @functools.cached_property
    def backgrounds(self) -> list[Trial]:
        """What is innocent and fits most of the numbers, or else the right sheet."""
        comparison, singles = self.comparison, [trial for tried in self.innocent_singles for trial in tried.trials]
        count = sum(tried.candidates for tried in self.innocent_singles)
        fewest = min((trial.misses for trial in singles), default=comparison.plain.misses)
        if fewest >= comparison.plain.misses or 2 * fewest >= len(comparison.plain.values):
            return [comparison.plain]
        return [t for t in singles if t.misses == fewest and comparison.is_established(t, count)][:FOLLOWED] or [
            comparison.plain
        ]
