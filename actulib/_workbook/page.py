"""Writing styled cells to one sheet."""

from __future__ import annotations

import functools
from collections.abc import Sequence
from typing import Any

from openpyxl import Workbook
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.workbook.defined_name import DefinedName

from actulib._reading.sheets import letter

MONEY = "#,##0.00"
RATE = "0.000%"
WHOLE = "0"
FACTOR = "0.000000"
# The row of the headings, under the title and a note.
HEAD = 4
FIRST = HEAD + 1

# A font with no name shows as a different one in each spreadsheet program.
font = functools.partial(Font, name="Calibri", size=11)


class Page:
    def __init__(self, book: Workbook, name: str, title: str, note: str, *, landscape: bool = False) -> None:
        self.book, self.name = book, name
        self.sheet = book.create_sheet(name)
        self.text(1, 1, title).font = font(bold=True, size=14)
        self.text(2, 1, note).font = font(italic=True, color="595959")
        self.sheet.freeze_panes = f"A{FIRST}"
        self.sheet.print_title_rows = f"{HEAD}:{HEAD}"
        self.sheet.page_setup.paperSize = self.sheet.PAPERSIZE_A4
        self.sheet.page_setup.orientation = "landscape" if landscape else "portrait"
        self.sheet.page_setup.fitToHeight = 0
        self.sheet.sheet_properties.pageSetUpPr.fitToPage = True

    def text(self, row: int, column: int, text: str) -> Any:
        """Text that stays text, even if it starts with = and even if the cell is edited."""
        printable = ILLEGAL_CHARACTERS_RE.sub(" ", text).encode("utf-8", "replace").decode()
        cell = self.sheet.cell(row, column, printable)
        cell.data_type = "s"
        cell.quotePrefix = text.startswith(("=", "+", "-", "@"))
        return cell

    def formula(self, row: int, column: int, formula: str, style: str, name: str | None = None) -> Any:
        return self._number(row, column, f"={formula}", style, name)

    def input(self, row: int, column: int, value: float | None, style: str, name: str | None = None) -> Any:
        cell = self._number(row, column, value, style, name)
        cell.font, cell.fill = font(color="0000FF"), PatternFill("solid", fgColor="FFF9DB")
        return cell

    def _number(self, row: int, column: int, value: float | str | None, style: str, name: str | None) -> Any:
        cell = self.sheet.cell(row, column, value)
        cell.number_format, cell.alignment = style, Alignment(horizontal="right", vertical="top", indent=1)
        if name:
            self.define(name, column, row)
        return cell

    def define(self, name: str, column: int, first: int, last: int | None = None) -> None:
        place = f"${letter(column - 1)}$"
        cells = f"{place}{first}" + (f":{place}{last}" if last else "")
        self.book.defined_names[name] = DefinedName(name, attr_text=f"{self.name}!{cells}")

    def headings(self, columns: Sequence[tuple[str, int]]) -> None:
        """Each column's heading and width."""
        for column, (heading, width) in enumerate(columns, 1):
            cell = self.text(HEAD, column, heading)
            cell.font, cell.fill = font(bold=True, color="FFFFFF"), PatternFill("solid", fgColor="1F4E79")
            cell.alignment = Alignment(horizontal="center", vertical="center", wrap_text=True)
            self.sheet.column_dimensions[letter(column - 1)].width = width
        self.sheet.row_dimensions[HEAD].height = 32
