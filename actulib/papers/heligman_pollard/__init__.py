"""Putri, Subhan and Murni: a joint-life endowment under the Heligman-Pollard law. It prints no results."""

from actulib.papers.heligman_pollard._law import australian_table, law, one_term_table, terms

__all__ = ["australian_table", "law", "one_term_table", "terms"]
