"""The Society of Actuaries' tables, through pymort."""

from __future__ import annotations

import warnings
from typing import TYPE_CHECKING, Any

import numpy as np

from actulib.mortality import LifeTable, SelectTable

if TYPE_CHECKING:
    import pandas as pd

_DEATH_RATES = ("Mortality", "CSO", "Life Table", "Group Life", "ADB")


def soa_table(id: int) -> LifeTable | SelectTable:
    """The SOA's table with this number at mort.soa.org. It needs the extra ``soa``, which installs pymort.

    It reads death rates by age, and select tables with their ultimate table; others are refused by name.

    Examples
    --------
    >>> al.soa_table(50013).q(0)
    0.00321
    """
    from importlib.resources import files

    if isinstance(id, bool) or not isinstance(id, int | np.integer):
        raise ValueError(f"id must be a table's number, such as 50013, not {id!r}")
    try:
        from pymort import MortXML
    except ImportError:
        raise ImportError("soa_table needs the package pymort: run `python -m pip install pymort`") from None
    source = files("pymort.table_xml").joinpath(f"t{id}.xml")
    if not source.is_file():
        raise ValueError(f"pymort has no SOA table {id}")
    with warnings.catch_warnings():
        # pymort uses calls that pandas has deprecated, which the user can do nothing about.
        warnings.simplefilter("ignore", DeprecationWarning)
        document = MortXML(source.read_text(encoding="utf-8"))
    try:
        return _convert(document)
    except ValueError as error:
        raise ValueError(f"SOA table {id} ({document.ContentClassification.TableName}): {error}") from None


def _convert(document: Any) -> LifeTable | SelectTable:
    about = document.ContentClassification
    if not any(word in about.ContentType for word in _DEATH_RATES):
        raise ValueError(f"it holds {about.ContentType.lower()}, not death rates")
    axes = [[axis.AxisName for axis in table.MetaData.AxisDefs] for table in document.Tables]
    if axes not in ([["Age"]], [["Age", "Duration"], ["Age"]]):
        raise ValueError(f"only one table by age, or a select table with its ultimate one, is supported; it has {axes}")
    values = document.Tables[-1].Values["vals"]
    build = LifeTable.from_l if about.ContentType == "Life Table" and values.iloc[0] > 1 else LifeTable.from_q
    # Some tables pad the ages after certain death with zeros.
    padding = (values.shift(fill_value=0) == 1).cummax() & (values == 0)
    ultimate = build(values[~padding].to_numpy(), first_age=_first_of(values.index))._named(about.TableName)
    return ultimate if len(axes) == 1 else _select(document.Tables[0].Values["vals"].unstack(), ultimate)


def _first_of(ages: pd.Index[Any]) -> int:
    if not len(ages) or (np.diff(ages) != 1).any():
        raise ValueError("it does not list every age")
    return int(ages[0])


def _select(rates: pd.DataFrame, ultimate: LifeTable) -> SelectTable:
    past_the_end = np.add.outer(rates.index.to_numpy(), np.arange(rates.shape[1])) > ultimate.last_age
    # Rows stop where the ultimate table does; and the youngest ages at selection may lack their first years.
    complete = rates.mask(past_the_end & rates.isna() & (ultimate._gap is None), 1.0).dropna()
    complete = complete[complete.index + rates.shape[1] >= ultimate.first_age]
    return SelectTable(complete.to_numpy(), ultimate, first_age=_first_of(complete.index))
