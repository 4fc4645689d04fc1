"""Values from other projects, beside the library's own."""

from actulib._validation import outside_values

__all__ = ["outside_values"]
