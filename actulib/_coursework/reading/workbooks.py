"""A workbook's sheets as text."""

from __future__ import annotations

import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterable, Iterator
from decimal import Decimal
from typing import Any

from actulib._base.messages import InputError, Message
from actulib._coursework.reading.numbers import tidy
from actulib._coursework.reading.sheets import MAX_CELLS, MAX_ROWS, UNSAVED_FORMULA, Sheet, TooLargeError

MAX_UNPACKED_BYTES = 200_000_000
ZIP, OLD_EXCEL = b"PK", b"\xd0\xcf\x11\xe0"

# From all the sheets' names, those to read.
Choice = Callable[[list[str]], list[str]]


def workbook_sheets(content: bytes, choose: Choice) -> list[Sheet]:
    members = []
    if content.startswith(ZIP):
        try:
            members = zipfile.ZipFile(io.BytesIO(content)).infolist()
        except zipfile.BadZipFile:
            raise InputError("is a damaged workbook: open it and save it again as .xlsx") from None
    if sum(member.file_size for member in members) > MAX_UNPACKED_BYTES:
        raise TooLargeError(Message("{size} MB unpacked", size=MAX_UNPACKED_BYTES // 10**6))
    # Only openpyxl tells a percentage from a plain number, and an unsaved formula from a blank.
    opened = _Xlsx if any(member.filename == "xl/workbook.xml" for member in members) else _Other
    book = _guarded(lambda: opened(content))
    chosen = choose(book.names)
    return _guarded(lambda: [book.sheet(name) for name in chosen])  # type: ignore[no-any-return]


def _guarded(step: Callable[[], Any]) -> Any:
    try:
        with warnings.catch_warnings():
            # openpyxl warns of features, such as data validation, that it does not load.
            warnings.simplefilter("ignore")
            return step()
    except ImportError:
        raise
    except Exception as error:  # The libraries raise many kinds, from their zip and XML layers.
        raise InputError(
            "is not a readable workbook ({error}), or has a password: save it as .xlsx or .csv",
            error=type(error).__name__,
        ) from None


class _Xlsx:
    def __init__(self, content: bytes) -> None:
        import openpyxl

        self.saved, self.written = (
            openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=data_only, keep_links=False)
            for data_only in (True, False)
        )
        self.names = [worksheet.title for worksheet in self.saved.worksheets]

    def sheet(self, name: str) -> Sheet:
        saved, written = (_within_limits(name, self._rows(book[name])) for book in (self.saved, self.written))
        # A formula that may give "" is saved as blank, too.
        rows = [
            [saved.cell(r, c) or (UNSAVED_FORMULA if cell and '""' not in cell else "") for c, cell in enumerate(row)]
            for r, row in enumerate(written.rows)
        ]
        return written._replace(rows=rows)

    @staticmethod
    def _rows(worksheet: Any) -> Iterator[list[str]]:
        worksheet.reset_dimensions()
        for row in worksheet.iter_rows():
            yield ["" if cell.value is None else cell_text(cell.value, cell.number_format) for cell in row]


class _Other:
    """An .xls or an .ods."""

    def __init__(self, content: bytes) -> None:
        from python_calamine import CalamineWorkbook

        self.book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        self.names = self.book.sheet_names

    def sheet(self, name: str) -> Sheet:
        sheet = self.book.get_sheet_by_name(name)
        rows = sheet.to_python(skip_empty_area=False, nrows=MAX_ROWS + 1)
        found = _within_limits(name, ([cell_text(value) for value in row] for row in rows))
        return found._replace(is_cut=found.is_cut or sheet.total_height > MAX_ROWS)


def _within_limits(name: str, rows: Iterable[list[str]]) -> Sheet:
    """Cells that are formatted but empty do not count."""
    kept, cells = list[list[str]](), 0
    for index, row in enumerate(rows):
        while row and not row[-1]:
            row.pop()
        cells += len(row)
        if row and (index >= MAX_ROWS or cells > MAX_CELLS):
            return Sheet(name, kept, is_cut=True)
        if index < MAX_ROWS:
            kept.append(row)
    while kept and not kept[-1]:
        kept.pop()
    return Sheet(name, kept)


def cell_text(value: object, number_format: str = "") -> str:
    if isinstance(value, bool) or not isinstance(value, int | float):
        return tidy(str(value))
    digits, sign = Decimal(str(value)), ""
    if "%" in re.sub(r'"[^"]*"|\\.', "", number_format):
        digits, sign = digits.scaleb(2), "%"
    text = f"{digits.normalize():f}" if abs(digits.adjusted()) < 20 else str(digits)
    # The exponent marks 99.679 as a stored number, whose point cannot be a thousands mark.
    return (f"{text}e0" if re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", text) else text) + sign
