"""Mortality tables from files, and workbooks that show their working."""

from actulib.files._reader import read_table
from actulib.files._shipped import load_table
from actulib.files._soa import soa_table
from actulib.files._workbook import write_workbook

__all__ = ["load_table", "read_table", "soa_table", "write_workbook"]
