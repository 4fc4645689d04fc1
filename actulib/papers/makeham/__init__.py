"""Harun, Hasriati and Aziskhan: reserves for a contingent insurance under Makeham's law."""

from actulib.papers.makeham._example import law

__all__ = ["law"]
