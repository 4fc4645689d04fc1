"""A workbook with live formulas for one policy."""

from __future__ import annotations

import io
import os
from pathlib import Path
from typing import TYPE_CHECKING

from actulib._saving import save
from actulib.reserves import NetLevel

if TYPE_CHECKING:
    from actulib._engine.methods import Method
    from actulib.policy import Policy


def write_workbook(path: str | os.PathLike[str], policy: Policy, *methods: Method) -> None:
    """Write an xlsx whose formulas go from the mortality table to a reserve column for each method.

    Changing the interest rate, an amount, an expense, an age or a term in the sheet recalculates the rest.
    It covers one yearly policy with level benefits, at whole ages, on one life or two joint lives; and
    `NetLevel` (the default), the six modified methods and `PremiumSufficiency`. Anything else is refused.
    An existing file is replaced only once the new one is complete.
    """
    from actulib._workbook.scope import check_covered
    from actulib._workbook.sheets import build

    if Path(path).suffix.lower() != ".xlsx":
        raise ValueError(f"a workbook's name must end in .xlsx, but is {Path(path).name!r}")
    methods = methods or (NetLevel(),)
    check_covered(policy, methods)
    content = io.BytesIO()
    build(policy, methods).save(content)
    save(path, content.getvalue())
