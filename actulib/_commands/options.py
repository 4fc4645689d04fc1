"""Options that the commands share, and numbers as they are typed."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeVar

import click

from actulib.display._numbers import LOCALES
from actulib._reading.numbers import parse, tidy
from actulib._reading.reader import Request, read
from actulib._reading.shipped import SHIPPED, load_table
from actulib.mortality import LifeTable

F = TypeVar("F", bound=Callable[..., Any])


def rate(text: str) -> float:
    """2.5%, 2,5% or 0.025. A rate has no thousands, so its one mark is the decimal one."""
    number = parse(tidy(text), "," if "," in text else ".")
    if number is None or text.count(",") + text.count(".") > 1:
        raise ValueError(f"{text!r} is not a rate: write 2.5%, 2,5% or 0.025")
    if not number.per and number.digits >= 1:
        raise ValueError(f"{text} would be {100 * number.digits:f}%: for {text} percent write {text}%")
    return float(number.digits / (number.per or 1))


def amount(text: str) -> float:
    """150.000.000, 150,000,000 or Rp150.000.000,00. Money has no three decimals, so 150.000 is thousands."""
    digits = tidy(text).removesuffix(",-").removeprefix("Rp").lstrip(". ") if text.startswith("Rp") else tidy(text)
    number = parse(digits, "." if "," in digits else ",")
    if number is None or number.per or number.digits <= 0:
        raise ValueError(f"{text!r} is not an amount above 0: write 150000000 or 150.000.000")
    return float(number.digits)


locale_option = click.option(
    "--locale", type=click.Choice(LOCALES), default="en", help="How to print numbers: id gives 1.234,56."
)

_READING = [
    click.option("--sex", metavar="male|female", help="Where the table has both."),
    click.option("--sheet", help="The sheet's name, in a workbook with several tables."),
    click.option("--column", help="The column's heading or letter."),
    click.option("--kind", type=click.Choice(["q", "p", "l"]), help="What the column holds."),
    click.option("--scale", type=amount, metavar="NUMBER", help="What the rates are per: 1000 for per mille."),
    click.option("--first-age", type=int, help="The first row's age, in a file with no ages."),
    click.option("--close", is_flag=True, help="Make death certain in the table's last year."),
]


def reading_options(command: F) -> F:
    for option in reversed(_READING):
        command = option(command)
    return command


def open_table(source: str, reading: dict[str, Any]) -> tuple[LifeTable, dict[str, str]]:
    """A shipped table or a file, and what was read."""
    if source in SHIPPED:
        if given := [name for name, value in reading.items() if name not in ("sex", "close") and value is not None]:
            raise ValueError(f"--{given[0].replace('_', '-')} is for files, not for the table {source}")
        table = load_table(source, sex=reading["sex"])
        facts = {"Table": str(table._name)}
    else:
        table, series = read(source, Request(**reading))
        column = series.column
        facts = {"File": source} | ({"Sheet": column.sheet.name} if column.sheet.name else {})
        heading = f" ({column.heading})" if column.heading else ""
        facts["Column"] = f"{column.letter}{heading}, read as {series.kind}"
        facts["Sex"] = column.sex or "not stated in the file"
        if series.kind != "l":
            facts["Scale"] = "fractions" if series.scale == 1 else f"per {series.scale:g}"
    ending = "open (--close makes death certain in the last year)" if table._gap else "closed"
    return table, facts | {"Ages": f"{table.first_age} to {table.last_age}, {ending}"}
