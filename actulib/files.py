"""Mortality tables from files, and workbooks that show their working."""

from actulib._coursework.reading.reader import read_table
from actulib._coursework.reading.soa import soa_table
from actulib._coursework.workbook import write_workbook
from actulib.mortality._shipped import load_table

__all__ = ["load_table", "read_table", "soa_table", "write_workbook"]
