"""The `actulib` command."""

from __future__ import annotations

import io
import os
import re
import sys
from collections.abc import Sequence
from typing import NoReturn

import click

import actulib
from actulib._commands.check import check
from actulib._commands.reserves import reserves
from actulib._commands.table import table

__all__ = ["main"]

_EXAMPLES = """\b
Examples:
  actulib table my-table.xlsx --sex male --interest 5%
  actulib reserves --table tmi1999 --sex male --age 40 --product endowment
      --term 20 --sum-insured 150.000.000 --interest 2,5% --output tugas.xlsx
  actulib check
"""


@click.group(
    commands=[table, reserves, check],
    epilog=_EXAMPLES,
    context_settings={"help_option_names": ["-h", "--help"]},
)
@click.version_option(actulib.__version__, prog_name="actulib")
def _actulib() -> None:
    """Premiums and reserves from a mortality table, with no Python to write."""


def main(arguments: Sequence[str] | None = None) -> NoReturn:
    """Run the command line and exit: with 0 on success, 2 for a wrong option, and 1 for any other error."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Windows consoles and pipes may have no α or ₂₀.
            stream.reconfigure(errors="replace")
    try:
        sys.exit(_actulib.main(arguments, "actulib", standalone_mode=False) or 0)
    except click.exceptions.NoArgsIsHelpError as error:
        click.echo(error.format_message())
        sys.exit(0)
    except click.ClickException as error:
        _fail(error.format_message(), error.exit_code)
    except click.Abort:
        _fail("interrupted", 130)
    except OSError as error:
        _fail(f"{os.fspath(error.filename)}: {error.strerror}" if error.filename else str(error), 1)
    except ValueError as error:
        _fail(_in_options(str(error)), 1)


def _in_options(message: str) -> str:
    """The library's advice in the command line's words: sex="male" becomes --sex male."""
    message = message.replace("close=True", "--close").replace("premium_term", "--premium-term")
    names = "sex|sheet|column|kind|scale|first_age|until"
    return re.sub(
        rf'\b({names})=(?:"(\w+)"|(\d+))?',
        lambda found: f"--{found[1].replace('_', '-')} {found[2] or found[3] or ''}".strip(),
        message,
    )


def _fail(message: str, status: int) -> NoReturn:
    click.echo(f"actulib: {' '.join(message.split())}", err=True)
    sys.exit(status)
