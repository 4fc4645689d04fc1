"""The order in which explanations are tried: the innocent before any slip, and the simple before the rest."""

from __future__ import annotations

import enum
import functools
import itertools
import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from actulib._base.arrays import Array
from actulib._coursework.diagnosis import typos
from actulib._coursework.diagnosis.change import Change, Changes, Kind, Slip
from actulib._coursework.diagnosis.conventions import CONVENTIONS, ROUNDED_PREMIUM, ROUNDINGS, WHOLE_SURVIVORS
from actulib._coursework.diagnosis.evidence import MARGIN, Comparison, Trial, Tried, innocent_part, nearest
from actulib._coursework.diagnosis.numbers import COLUMNS, Numbers
from actulib._coursework.diagnosis.slips import SLIPS

# How many near misses are tried again with something more.
_FOLLOWED = 3
# Up to this many wrong numbers cannot confirm a rounding by their pattern.
_FEW = 3
# A cell of the reader's own columns is wrong from this many units of its last digit, since sums carry rounding.
_UNITS = 4


class Outcome(enum.IntEnum):
    CORRECT = 0
    ROUNDING = 1
    CONVENTION = 2
    EXPLAINED = 3
    UNEXPLAINED = 4


class Finding(NamedTuple):
    numbers: Numbers
    outcome: Outcome
    # All that fit equally.
    explanations: list[Changes]
    wrong: Array
    # The largest that is left over, where rounding has no name.
    gap: float = 0.0
    # A slip fits, but so few digits could by chance.
    lacks_digits: bool = False
    # Coarser rounding than passes unnamed could leave such gaps.
    is_near: bool = False


class Search:
    def __init__(self, comparison: Comparison, allows_cell: Callable[[Changes], bool] = lambda _: True) -> None:
        self._comparison, self._allows_cell = comparison, allows_cell
        self._are_columns = comparison.numbers.places[0].name in COLUMNS
        self._lacks_digits = False

    def finding(self) -> Finding:
        comparison = self._comparison
        if not comparison.plain.misses:
            return self._found(Outcome.CORRECT, [], comparison.plain)
        for fits, count in self._innocent():
            if fits:
                return self._excused(fits, count)
        for fits in self._accusations():
            if fits:
                innocent = comparison.trial(innocent_part(fits[0].changes))
                return self._found(Outcome.EXPLAINED, fits, innocent)._replace(wrong=self._wrong(fits[0], innocent))
        found = self._found(Outcome.UNEXPLAINED, [], self._backgrounds[0])
        if not found.wrong.any():
            return self._unnamed()
        is_small = np.abs(comparison.plain.values - comparison.numbers.values) <= 100 * comparison.numbers.slack
        is_widespread = 2 * self._backgrounds[0].misses > is_small.size or found.wrong.sum() > 2
        return found._replace(lacks_digits=self._lacks_digits, is_near=bool(is_small.all() and is_widespread))

    def _found(self, outcome: Outcome, fits: list[Trial], against: Trial) -> Finding:
        return Finding(
            self._comparison.numbers, outcome, [fit.changes for fit in fits], self._comparison.wrong(against.values)
        )

    def _wrong(self, fit: Trial, innocent: Trial) -> Array:
        return np.asarray((self._comparison.gaps(innocent.values) > 1) & (fit.values != innocent.values))

    def _unnamed(self) -> Finding:
        comparison, background = self._comparison, self._backgrounds[0]
        conventions = tuple(change for change in background.changes if change.slip.kind is Kind.CONVENTION)
        gap = float(np.abs(comparison.values(conventions) - comparison.numbers.values).max())
        outcome, nothing = (
            Outcome.CONVENTION if conventions else Outcome.ROUNDING,
            np.zeros(len(comparison.plain.values), bool),
        )
        return Finding(comparison.numbers, outcome, [conventions] if conventions else [], nothing, gap)

    def _excused(self, fits: list[Trial], count: int) -> Finding:
        def margin(fit: Trial) -> int:
            return MARGIN * all(c.slip.kind is Kind.ROUNDING or c.slip is WHOLE_SURVIVORS for c in fit.changes)

        named = [fit for fit in fits if self._comparison.is_established(fit, count, margin(fit))]
        if not named:
            return self._unnamed()
        is_convention = any(change.slip.kind is Kind.CONVENTION for change in named[0].changes)
        return self._found(Outcome.CONVENTION if is_convention else Outcome.ROUNDING, named, named[0])

    def _changes(self, slips: Sequence[Slip]) -> list[Change]:
        """Those that make a difference here, and not the same difference as another variant of the same slip."""
        comparison, kept = self._comparison, list[Change]()
        for slip in slips:
            if any(change.slip is slip for change in comparison.base):
                continue
            seen = {comparison.plain.values.tobytes()}
            for change in slip.changes(comparison.sheets.years):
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
    def _conventions(self) -> list[Change]:
        return self._changes(CONVENTIONS)

    @functools.cached_property
    def _roundings(self) -> list[Change]:
        return self._changes(ROUNDINGS)

    @functools.cached_property
    def _finishes(self) -> list[Change]:
        """What may lie on top of any slips. It may make a difference only then."""
        return [
            change for slip in (WHOLE_SURVIVORS, *ROUNDINGS) for change in slip.changes(self._comparison.sheets.years)
        ]

    @functools.cached_property
    def _slips(self) -> list[Change]:
        return self._changes(SLIPS)

    def _with(self, trials: Iterable[Trial], changes: Iterable[Change]) -> Tried:
        pairs = itertools.product(trials, changes)
        return self._comparison.tried(
            (*trial.changes, change) for trial, change in pairs if all(c.slip is not change.slip for c in trial.changes)
        )

    def _pairs(self, firsts: Iterable[Change], seconds: Iterable[Change]) -> Iterator[Changes]:
        for first, second in itertools.product(firsts, seconds):
            if first.slip is not second.slip:
                yield first, second

    @functools.cached_property
    def _innocent_singles(self) -> tuple[Tried, Tried]:
        conventions, roundings = self._conventions, self._roundings
        return self._with([self._comparison.plain], conventions), self._with([self._comparison.plain], roundings)

    def _innocent(self) -> Iterator[tuple[list[Trial], int]]:
        conventions, roundings = self._innocent_singles
        count = conventions.candidates
        if any(self._comparison.is_established(fit, count) for fit in conventions.fits):
            yield conventions.fits, count
        count += roundings.candidates
        yield roundings.fits, count
        yield conventions.fits, conventions.candidates
        near = nearest(conventions.trials + roundings.trials, _FOLLOWED)
        premiums = [c.one(k) for c in self._roundings if c.slip is ROUNDED_PREMIUM for k in range(len(c.option))]
        plain = [change for change in self._conventions if not change.is_many]
        for pairs in (
            self._comparison.tried(self._pairs([*plain, *premiums], self._conventions + self._roundings)),
            self._with(near, self._conventions + self._roundings),
        ):
            count += pairs.candidates
            yield pairs.fits, count

    @functools.cached_property
    def _backgrounds(self) -> list[Trial]:
        """What is innocent and fits most of the numbers, or else the right sheet."""
        comparison, singles = self._comparison, [trial for tried in self._innocent_singles for trial in tried.trials]
        count = sum(tried.candidates for tried in self._innocent_singles)
        fewest = min((trial.misses for trial in singles), default=comparison.plain.misses)
        if fewest >= comparison.plain.misses or 2 * fewest >= len(comparison.plain.values):
            return [comparison.plain]
        return [t for t in singles if t.misses == fewest and comparison.is_established(t, count)][:_FOLLOWED] or [
            comparison.plain
        ]

    def _accusations(self) -> Iterator[list[Trial]]:
        comparison, plain = self._comparison, [change for change in self._slips if not change.is_many]
        many = [change for change in self._slips if change.is_many]
        simple, optioned = (self._with([comparison.plain], changes) for changes in (plain, many))
        alternatives, count = max(simple.candidates, 1), max(simple.candidates + optioned.candidates, 1)
        singles = simple.trials + optioned.trials

        def accused(tried: Tried, candidates: int) -> list[Trial]:
            fits = [fit for fit in tried.fits if comparison.may_accuse(fit, candidates, alternatives)]
            self._lacks_digits |= bool(tried.fits) and candidates <= count and not fits
            return fits

        def finished(trials: list[Trial], candidates: int) -> list[Trial]:
            """With rounding on top. Only near misses need trying, but with few numbers any might have been near."""
            near = nearest(trials, _FOLLOWED)
            tried = self._with(near, self._finishes)
            if comparison.plain.misses > _FEW:
                return accused(tried, candidates + tried.candidates)
            fits = accused(tried, candidates * (1 + tried.candidates // max(len(near), 1)))
            least = math.log10(candidates) + MARGIN
            return [
                fit for fit in fits if comparison.beyond_blur(fit, lambda slip: slip.kind is Kind.ROUNDING) >= least
            ]

        yield accused(simple, alternatives) + accused(optioned, count)
        if self._lacks_digits:
            return
        with_conventions = comparison.tried(self._pairs(plain, self._conventions))
        yield accused(with_conventions, count + with_conventions.candidates)
        yield finished(simple.trials, alternatives) + finished(optioned.trials, count)
        is_local = 2 * self._backgrounds[0].misses < len(comparison.plain.values)
        if self._are_columns:
            yield self._shown(comparison.plain)
        if is_local or self._are_columns:
            yield self._typos(self._backgrounds, 1, alternatives)

        others = [change for change in self._conventions if not change.is_many]
        pairs = [(a, b) for a, b in itertools.combinations(plain, 2) if a.slip is not b.slip]
        paired = comparison.tried(pairs)
        count += with_conventions.candidates + paired.candidates
        # These fits have more digits to show, so their lack is no reason to stop.
        yield [fit for fit in paired.fits if comparison.may_accuse(fit, count, alternatives)]
        with_options = comparison.tried(self._pairs(plain + others, many))
        twice = self._with(nearest(optioned.trials, _FOLLOWED), many)
        count += with_options.candidates + twice.candidates
        yield [fit for fit in with_options.fits + twice.fits if comparison.may_accuse(fit, count, alternatives)]
        yield finished(with_conventions.trials + paired.trials + with_options.trials + twice.trials, count)

        if not (is_local or self._are_columns):
            yield self._typos(self._backgrounds, 1, alternatives)
        for trial in nearest([*singles, *self._innocent_singles[0].trials], _FOLLOWED - 1):
            is_known = 2 * trial.misses < len(trial.values) and comparison.is_established(trial, count)
            if is_known or trial.worst < 0.1 * comparison.plain.worst:
                yield self._typos([trial], 1 if is_known else alternatives, alternatives)

    def _typos(self, backgrounds: list[Trial], choices: int, alternatives: int) -> list[Trial]:
        """`choices` counts the backgrounds that were open, where the numbers do not establish one."""
        comparison, found = self._comparison, list[Trial]()
        for background in backgrounds:
            if self._are_columns:
                found += self._shown(background)
                continue
            found += typos.mistyped_results(comparison, background) if choices == 1 else []
            candidates, count = typos.inferred_cells(comparison, background)
            tried = comparison.tried(candidates)
            if not tried.fits and not innocent_part(background.changes) and comparison.plain.misses > _FEW:
                near = nearest(tried.trials, 1)
                tried = self._with(near, [change for change in self._finishes if not change.slip.is_coarse])
                count += tried.candidates
            found += [
                fit
                for fit in tried.fits
                if comparison.may_accuse(fit, count * choices, alternatives) and self._allows_cell(fit.changes)
            ]
        return found

    def _shown(self, background: Trial, more: int = 1) -> list[Trial]:
        """The reader's column shows the cell, so it is enough that the rest fits, or nearly beside its gap."""
        comparison = self._comparison
        worst = int(comparison.gaps(background.values).argmax())
        if background.worst <= (1 if comparison.numbers.places[worst].name == "q" else _UNITS):
            return []
        best = typos.shown_cells(comparison, background)
        found = [
            trial
            for trial in best
            if not trial.misses or (trial.worst < background.worst / 30 and not comparison.wrong(trial.values).any())
        ]
        if not found and more and best and best[0].misses < background.misses:
            return self._shown(best[0], more - 1)
        return found
