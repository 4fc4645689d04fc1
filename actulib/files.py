"""Mortality tables from files, and workbooks that show their working."""

from actulib._reading.reader import read_table
from actulib._reading.shipped import load_table
from actulib._reading.soa import soa_table
from actulib._workbook import write_workbook

__all__ = ["load_table", "read_table", "soa_table", "write_workbook"]
