"""`actulib reserves`"""

from __future__ import annotations

import csv
import io
import re
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

import actulib as al
from actulib._commands.options import amount, locale_option, open_table, rate, reading_options
from actulib._commands.printing import as_rows, print_facts, print_rows
from actulib._engine.methods import Method, Modified
from actulib.display._numbers import fixed, localised
from actulib._saving import save

if TYPE_CHECKING:
    import pandas as pd

# Whether each product pays the sum insured on death, and at maturity.
_PRODUCTS = {"endowment": (1, 1), "term": (1, 0), "whole-life": (1, 0), "pure-endowment": (0, 1)}
_METHODS: dict[str, type[Method]] = {
    "net": al.NetLevel,
    "retrospective": al.Retrospective,
    "fackler": al.Fackler,
    "zillmer": al.Zillmer,
    "full-preliminary-term": al.FullPreliminaryTerm,
    "commissioners": al.Commissioners,
    "illinois": al.Illinois,
    "canadian": al.Canadian,
    "new-jersey": al.NewJersey,
    "premium-sufficiency": al.PremiumSufficiency,
    "gross-premium-valuation": al.GrossPremiumValuation,
}
_READING = ("sex", "sheet", "column", "kind", "scale", "first_age", "close")
_EXAMPLES = """\b
Examples:
  actulib reserves --table tmi1999 --sex male --age 40 --product endowment
      --term 20 --premium-term 15 --sum-insured 150000000 --interest 2.5%
      --method net --method zillmer --zillmer-rate 2.5%
  actulib reserves --table tmi2019.csv --sex male --age 35 --second-sex female
      --second-age 30 --product whole-life --sum-insured 100.000.000
      --interest 5,5% --method illinois --locale id --output tugas.xlsx
"""


@click.command(epilog=_EXAMPLES)
@click.option("--table", required=True, metavar="FILE", help="A CSV, TSV or xlsx file, or tmi1999 or sult.")
@click.option("--age", required=True, type=int, help="The age at issue.")
@click.option("--product", required=True, type=click.Choice(list(_PRODUCTS)))
@click.option("--term", type=int, help="Years of cover; none for whole-life.")
@click.option("--premium-term", type=int, help="Years of premiums.  [default: the term]")
@click.option("--sum-insured", required=True, type=amount, metavar="AMOUNT", help="As 150000000 or 150.000.000.")
@click.option("--interest", required=True, type=rate, metavar="RATE", help="As 2.5%, 2,5% or 0.025.")
@click.option(
    "--method",
    multiple=True,
    type=click.Choice(list(_METHODS)),
    metavar="NAME",
    default=["net"],
    help=f"Repeat it for several columns: {', '.join(_METHODS)}.  [default: net]",
)
@click.option("--zillmer-rate", type=rate, metavar="RATE", help="Of the sum insured.")
@click.option("--zillmer-years", type=int, help="[default: the premium term]")
@click.option("--valuation-interest", type=rate, metavar="RATE", help="For gross-premium-valuation.")
@click.option("--initial-expense", type=rate, default="0", metavar="RATE", help="Of the sum insured, at issue.")
@click.option("--collection-expense", type=rate, default="0", metavar="RATE", help="Of each gross premium.")
@click.option(
    "--maintenance-expense",
    type=rate,
    default="0",
    metavar="RATE",
    help="Of the sum insured, in premium years.",
)
@click.option("--paid-up-expense", type=rate, default="0", metavar="RATE", help="Of the sum insured, in later years.")
@click.option("--second-age", type=int, help="Makes it a joint-life policy, which ends at the first death.")
@click.option("--second-sex", metavar="male|female", help="The second life's sex.")
@click.option("--second-table", metavar="FILE", help="[default: the first life's]")
@click.option("--second-sheet", help="As --sheet, for the second life.")
@click.option("--second-column", help="As --column, for the second life.")
@reading_options
@click.option("--until", type=int, help="The last year of the table of reserves.")
@click.option("--output", metavar="FILE", help="Write an .xlsx with live formulas, or a .csv of the reserves.")
@click.option("--plot", metavar="FILE", help="Draw the reserves to a .png or .svg.")
@locale_option
def reserves(output: str | None, plot: str | None, locale: str, **options: Any) -> None:
    """Print a yearly policy's premiums and its reserves by year."""
    sources = [options["table"], options["second_table"]]
    _check_target("--output", output, (".xlsx", ".csv"), sources)
    _check_target("--plot", plot, (".png", ".svg"), sources)
    status, facts = _status(options)
    policy, methods = _policy(status, options), _methods(options)
    table = policy.reserve_table(*methods, until=options["until"])
    table.columns = [re.sub(r"[\d.]+%", lambda rate: localised(rate[0], locale), name) for name in table.columns]
    # A sum insured of 1 asks for rates per unit, which need more digits than money does.
    decimals = 2 if options["sum_insured"] >= 10_000 else 6
    rows = [decimals] * len(methods)
    if output and output.lower().endswith(".xlsx"):
        al.write_workbook(output, policy, *methods)
    elif output:
        _write_csv(output, as_rows(table, rows, locale, grouped=False), locale)
    if plot:
        _write_plot(plot, table, locale)
    print_facts(facts | _terms(options, locale) | _premiums(policy, methods, decimals, locale))
    print_rows(as_rows(table, rows, locale))
    for path in filter(None, (output, plot)):
        click.echo(f"Wrote {path}", err=True)


def _check_target(option: str, path: str | None, endings: tuple[str, ...], sources: list[str | None]) -> None:
    if path is None:
        return
    target = Path(path).expanduser()
    if target.suffix.lower() not in endings:
        raise click.UsageError(f"{option} must end in {' or '.join(endings)}, but is {path!r}")
    tables = [Path(source).expanduser() for source in sources if source]
    if target.exists() and any(table.exists() and target.samefile(table) for table in tables):
        raise click.UsageError(f"{option} would overwrite the mortality table {path!r}: choose another name")


def _status(options: dict[str, Any]) -> tuple[al.Life | al.Joint, dict[str, str]]:
    reading = {name: options[name] for name in _READING}
    first, description = _life(options["table"], reading, options["age"])
    second = {name: options[f"second_{name}"] for name in ("sex", "sheet", "column")}
    if options["second_age"] is None:
        if options["second_table"] or any(second.values()):
            raise click.UsageError("a second life needs --second-age")
        return first, {"Life": description}
    for name in ("sex", "column"):
        if reading[name] and not second[name] and not options["second_table"]:
            raise click.UsageError(f"the second life needs its own --second-{name}")
    if options["second_table"]:
        reading = dict.fromkeys(_READING) | {"close": options["close"]}
    reading |= {name: value for name, value in second.items() if value}
    try:
        other, other_description = _life(options["second_table"] or options["table"], reading, options["second_age"])
    except ValueError as error:
        message = str(error)
        for name in second:
            message = message.replace(f"{name}=", f"--second-{name} ")
        raise ValueError(f"the second life: {message}") from None
    return al.Joint(first, other), {"First life": description, "Second life": other_description}


def _life(source: str, reading: dict[str, Any], age: int) -> tuple[al.Life, str]:
    table, facts = open_table(source, reading)
    return al.Life(table, age), f"age {age}, on {table._name}" + (
        f", column {facts['Column']}" if "Column" in facts else ""
    )


def _policy(status: al.Life | al.Joint, options: dict[str, Any]) -> al.Policy:
    product, insured = options["product"], options["sum_insured"]
    if (product == "whole-life") != (options["term"] is None):
        raise click.UsageError(f"--product {product} {'needs' if options['term'] is None else 'takes no'} --term")
    on_death, at_maturity = _PRODUCTS[product]
    return al.Policy(
        status,
        options["interest"],
        term=options["term"],
        premium_term=options["premium_term"],
        death_benefit=on_death * insured,
        maturity_benefit=at_maturity * insured,
        expenses=al.Expenses(**{name: options[f"{name}_expense"] for name in vars(al.Expenses())}),
    )


def _methods(options: dict[str, Any]) -> list[Method]:
    chosen = options["method"]
    for option, method in (
        ("zillmer_rate", "zillmer"),
        ("zillmer_years", "zillmer"),
        ("valuation_interest", "gross-premium-valuation"),
    ):
        if options[option] is not None and method not in chosen:
            raise click.UsageError(f"--{option.replace('_', '-')} needs --method {method}")
    if "zillmer" in chosen and options["zillmer_rate"] is None:
        raise click.UsageError("--method zillmer needs --zillmer-rate, such as 2.5%")
    arguments: dict[str, dict[str, Any]] = {
        "zillmer": {"rate": options["zillmer_rate"], "years": options["zillmer_years"]},
        "gross-premium-valuation": {"i": options["valuation_interest"]},
    }
    return [_METHODS[name](**arguments.get(name, {})) for name in chosen]


def _terms(options: dict[str, Any], locale: str) -> dict[str, str]:
    cover, paying = (
        f"{years} years" if years else "life" for years in (options["term"], options["premium_term"] or options["term"])
    )
    return {
        "Product": f"{options['product']}, cover for {cover}, premiums for {paying}",
        "Sum insured": fixed(options["sum_insured"], 2, locale),
        "Interest": localised(f"{100 * options['interest']:g}%", locale),
    }


def _premiums(policy: al.Policy, methods: list[Method], decimals: int, locale: str) -> dict[str, str]:
    def money(value: float) -> str:
        return fixed(value, decimals, locale)

    facts = {
        "Net single premium": money(policy.single_premium()),
        "Net annual premium": money(policy.net_premium()),
    }
    if any(policy._contract.charges):
        facts["Gross annual premium"] = money(policy.gross_premium())
    for method in methods:
        if isinstance(method, Modified):
            stream = policy.modified_premiums(method)
            until = "for life" if stream.years == float("inf") else f"to year {stream.years}"
            rule = stream.rule.partition(": ")[2]
            facts[method._name] = f"{money(stream.first_year)} in year 1, then {money(stream.renewal)} {until}; {rule}"
    return facts


def _write_csv(path: str, rows: list[list[str]], locale: str) -> None:
    text = io.StringIO()
    csv.writer(text, delimiter=";" if locale == "id" else ",").writerows(rows)
    save(path, text.getvalue().encode())


def _write_plot(path: str, table: pd.DataFrame, locale: str) -> None:
    from actulib.display import plot_reserves

    picture = io.BytesIO()
    plot_reserves(table, locale=locale).savefig(picture, format=Path(path).suffix[1:].lower())
    save(path, picture.getvalue())
