"""Figures for users. `actulib.display.book` has the tables and figures of the book's chapters."""

from actulib.display._figures import plot_reserves

__all__ = ["plot_reserves"]
