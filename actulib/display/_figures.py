"""One style for every figure: its lines differ by dash as well as by colour."""

from __future__ import annotations

from typing import TYPE_CHECKING, cast

from actulib._base.checks import choice
from actulib._base.messages import LOCALES
from actulib.display._numbers import localised

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

# Okabe and Ito's colours, which stay distinct for colour-blind readers.
COLOURS = ["#000000", "#0072B2", "#D55E00", "#009E73", "#CC79A7", "#B8860B", "#56B4E9", "#777777"]
_DASHES = [
    "-",
    (0, (5, 2)),
    (0, (1, 1.2)),
    (0, (6, 1.5, 1, 1.5)),
    (0, (2.5, 2.5)),
    (0, (10, 2)),
    (0, (4, 1, 1, 1, 1, 1)),
    (0, (1, 3)),
]
_UNITS = ((1e9, "billion"), (1e6, "million"), (1e3, "thousand"))


def styled_axes(xlabel: str, ylabel: str) -> Axes:
    from actulib.display._picture import Picture

    # A Figure made without pyplot needs no screen, and leaves the user's Matplotlib settings alone.
    axes = Picture(figsize=(6.2, 3.9), dpi=160, layout="constrained", facecolor="white").subplots()
    axes.set_prop_cycle(color=COLOURS, linestyle=_DASHES, linewidth=[1.8] * len(COLOURS))
    axes.set_xlabel(xlabel, fontsize=11.5)
    axes.set_ylabel(ylabel, fontsize=11.5)
    axes.tick_params(labelsize=11)
    axes.spines[["top", "right"]].set_visible(False)
    axes.grid(color="#dddddd", linewidth=0.6)
    axes.set_axisbelow(True)
    return axes


def add_legend(axes: Axes, labels: list[str], *, math: bool) -> None:
    """Above the plot, where it hides no line."""
    columns = 3 if len(labels) != 4 and max(map(len, labels)) <= 16 else 2 if max(map(len, labels)) <= 30 else 1
    legend = axes.figure.legend(
        axes.lines[: len(labels)],
        labels,
        loc="outside upper center",
        ncols=columns,
        frameon=False,
        fontsize=10.5,
        handlelength=3,
    )
    for text in legend.get_texts():
        text.set_parse_math(math)


def plot_reserves(reserves: pd.DataFrame, *, locale: str = "en") -> Figure:
    """A chart of `Policy.reserve_table`, a line for each method. Save it with its ``savefig``.

    Parameters
    ----------
    reserves
        A column for each method, by year.
    locale
        "en", or "id" for decimal commas.

    Examples
    --------
    >>> policy = al.Policy(al.Life(al.load_table("sult"), 40), 0.05, term=20, death_benefit=1e8)
    >>> al.display.plot_reserves(policy.reserve_table()).axes[0].get_ylabel()
    'Reserve (thousand)'
    """
    choice("locale", locale, LOCALES)
    largest = reserves.abs().to_numpy().max()
    size, unit = next(((size, unit) for size, unit in _UNITS if largest >= 2 * size), (1.0, ""))
    axes = styled_axes("Time since issue, t (years)", f"Reserve ({unit})" if unit else "Reserve")
    axes.plot(reserves.index, reserves.to_numpy() / size)
    axes.locator_params("x", integer=True, steps=[1, 2, 5, 10])
    axes.yaxis.set_major_formatter(lambda value, _: localised(f"{value:z,.10g}", locale))
    add_legend(axes, [str(name) for name in reserves.columns], math=False)
    return cast("Figure", axes.figure)
