"""Text for the terminal."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

import click

from actulib.display._numbers import fixed

if TYPE_CHECKING:
    import pandas as pd


def print_facts(facts: Mapping[str, str]) -> None:
    width = max(map(len, facts)) + 1
    for name, text in facts.items():
        # A file's own text must not steer the terminal.
        click.echo(f"{name + ':':<{width}} {''.join(c if c.isprintable() else ' ' for c in text)}")
    click.echo()


def as_rows(frame: pd.DataFrame, decimals: Sequence[int], locale: str, *, grouped: bool = True) -> list[list[str]]:
    body = (
        [
            str(index),
            *(fixed(value, d, locale, grouped=grouped) for value, d in zip(values, decimals, strict=True)),
        ]
        for index, *values in frame.itertuples()
    )
    return [[str(frame.index.name), *frame.columns], *body]


def print_rows(rows: list[list[str]]) -> None:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        click.echo("  ".join(cell.rjust(width) for cell, width in zip(row, widths, strict=True)))
