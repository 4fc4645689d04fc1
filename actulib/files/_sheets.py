"""A CSV file or a workbook as sheets of text cells."""

from __future__ import annotations

import codecs
import csv
import io
import re
import warnings
import zipfile
from decimal import Decimal
from pathlib import Path
from typing import Any, NamedTuple

from actulib.files._numbers import is_number, parse_age, tidy

MAX_FILE_BYTES = 5_000_000
MAX_UNPACKED_BYTES = 20_000_000
MAX_ROWS = 10_000
MAX_CELLS = 300_000
UNSAVED_FORMULA = "a formula with no saved value"

_SEPARATORS = "\t;|, "


class Sheet(NamedTuple):
    # None for a text file.
    name: str | None
    rows: list[list[str]]

    def cell(self, row: int, column: int) -> str:
        cells = self.rows[row] if 0 <= row < len(self.rows) else []
        return cells[column] if column < len(cells) else ""

    @property
    def width(self) -> int:
        return max(map(len, self.rows), default=0)

    def place(self, row: int, column: int, heading: str = "") -> str:
        sheet = "" if self.name is None else f"sheet {self.name!r}, "
        return f"{sheet}row {row + 1}, column {letter(column)}" + (f" ({heading!r})" if heading else "")


def letter(column: int) -> str:
    """A column's name in a spreadsheet: 0 is A."""
    return (letter(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def read_sheets(path: Path) -> list[Sheet]:
    try:
        with path.open("rb") as file:
            content = file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise ValueError(f"cannot be opened: {error.strerror}") from None
    if len(content) > MAX_FILE_BYTES:
        raise _TooLargeError(f"{MAX_FILE_BYTES // 10**6} MB")
    if content.startswith(b"PK"):
        return _workbook(content)
    if content.startswith((b"\xd0\xcf\x11\xe0", b"%PDF")):
        raise ValueError("is a PDF, an old .xls or a password-protected workbook: save the table as .xlsx or .csv")
    return [Sheet(None, _text_rows(_decode(content)))]


class _TooLargeError(ValueError):
    def __init__(self, limit: str) -> None:
        super().__init__(f"is over the limit of {limit}: copy the mortality table to a file of its own")


def _check_size(rows: int, cells: int) -> None:
    if rows > MAX_ROWS or cells > MAX_CELLS:
        raise _TooLargeError(f"{MAX_ROWS:,} rows a sheet and {MAX_CELLS:,} cells")


def _decode(content: bytes) -> str:
    if content.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return content.decode("utf-32", "replace")
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return content.decode("utf-16", "replace")
    if content.count(0) > len(content) // 4:
        return content.decode("utf-16-le" if content[1::2].count(0) > content[::2].count(0) else "utf-16-be", "replace")
    try:
        return content.decode("utf-8-sig")
    except UnicodeDecodeError:
        return content.decode("cp1252", "replace")


def _text_rows(text: str) -> list[list[str]]:
    if not text.strip():
        raise ValueError("is empty")
    lines = io.StringIO(text, newline=None).readlines()
    _check_size(len(lines), max(map(text.count, _SEPARATORS[:-1])))
    if _is_one_column(lines):
        return [[tidy(line).strip('"')] for line in lines]
    separator = max(_SEPARATORS, key=lambda candidate: _rows_of_numbers(_split(lines[:300], candidate)))
    if not _rows_of_numbers(_split(lines[:300], separator)):
        separator = max(_SEPARATORS[:-1], key=text.count)
    rows = _split(lines, separator)
    _check_size(len(rows), sum(map(len, rows)))
    if separator in ", ":
        _check_not_split_inside_numbers(rows, separator)
    return rows


def _is_one_column(lines: list[str]) -> bool:
    """A lone column with decimal commas must not be split at them."""
    cells = [cell for line in lines[:300] if (cell := tidy(line).strip('"')) and "\t" not in line]
    numbers = [cell for cell in cells if is_number(cell)]
    if len(numbers) <= len(lines[:300]) / 2:
        return False
    above = cells[: cells.index(numbers[0])]
    if above:
        return "," not in above[-1]
    # With no heading, ages before the comma would all differ.
    return len({number.split(",")[0] for number in numbers}) < len(numbers) or "," not in "".join(numbers)


def _split(lines: list[str], separator: str) -> list[list[str]]:
    if separator == " ":
        return [tidy(line).split() for line in lines]
    try:
        return [[tidy(cell) for cell in row] for row in csv.reader(lines, delimiter=separator, skipinitialspace=True)]
    except csv.Error as error:
        raise ValueError(f"is not a readable CSV file: {error}") from None


def _is_numeric(cell: str) -> bool:
    return is_number(cell) or parse_age(cell) is not None


def _rows_of_numbers(rows: list[list[str]]) -> int:
    return sum(sum(map(_is_numeric, row)) >= 2 for row in rows)


def _check_not_split_inside_numbers(rows: list[list[str]], separator: str) -> None:
    """Refuse 40,0,00227 under two headings, which would read as q = 0; and spaces that shift the columns."""
    headings, first = 0, 0
    for index, row in enumerate(rows):
        if row and not any(map(_is_numeric, row)):
            headings, first = (len(row), 0) if len(row) > 1 else (headings, first)
        elif headings and sum(map(_is_numeric, row)) >= 2:
            first = first or len(row)
            if any(map(is_number, row[headings:])) or (separator == " " and not len(row) == first == headings):
                raise ValueError(
                    f"row {index + 1} has {len(row)} values under {headings} headings, so its columns cannot be "
                    "told apart: separate them with semicolons, or put quotes around numbers with commas"
                )


def _workbook(content: bytes) -> list[Sheet]:
    import openpyxl

    try:
        unpacked = sum(member.file_size for member in zipfile.ZipFile(io.BytesIO(content)).infolist())
    except zipfile.BadZipFile:
        raise ValueError("is a damaged workbook: open it and save it again as .xlsx") from None
    if unpacked > MAX_UNPACKED_BYTES:
        raise _TooLargeError(f"{MAX_UNPACKED_BYTES // 10**6} MB unpacked")

    def cells(data_only: bool) -> list[Sheet]:
        book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=data_only, keep_links=False)
        sheets, count = [], 0
        for worksheet in book.worksheets:
            worksheet.reset_dimensions()
            rows: list[list[str]] = []
            for index, row in enumerate(worksheet.iter_rows()):
                count += len(row) or 1
                texts = [_text(cell) for cell in row]
                _check_size(index + 1 if any(texts) else 0, count)
                rows.append(texts)
            sheets.append(Sheet(worksheet.title, rows[:MAX_ROWS]))
        return sheets

    try:
        with warnings.catch_warnings():
            # openpyxl warns of features, such as data validation, that it does not load.
            warnings.simplefilter("ignore")
            values, formulas = cells(True), cells(False)
    except _TooLargeError:
        raise
    except Exception as error:  # openpyxl raises many kinds, from its zip and XML layers.
        raise ValueError(
            f"is not a readable .xlsx workbook ({type(error).__name__}): save it as .xlsx or .csv"
        ) from None
    for saved, written in zip(values, formulas, strict=True):
        for row, formula_row in zip(saved.rows, written.rows, strict=True):
            # A formula that may give "" is saved as blank, too.
            row[:] = [
                v or (UNSAVED_FORMULA if f and '""' not in f else "") for v, f in zip(row, formula_row, strict=True)
            ]
    return values


def _text(cell: Any) -> str:
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, bool) or not isinstance(value, int | float):
        return tidy(str(value))
    digits, sign = Decimal(repr(value)), ""
    if "%" in re.sub(r'"[^"]*"|\\.', "", cell.number_format):
        digits, sign = digits.scaleb(2), "%"
    text = f"{digits.normalize():f}" if abs(digits.adjusted()) < 20 else str(digits)
    # The exponent marks 99.679 as a stored number, whose point cannot be a thousands mark.
    return (f"{text}e0" if re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", text) else text) + sign
