import pandas as pd
from IPython.core.formatters import DisplayFormatter

import actulib as al
from actulib.display.book import table
from tests.support import MEN, endowment


def test_reserve_lines_differ_without_colour_and_say_their_unit():
    reserves = endowment(al.Life(MEN, 40), term=20).reserve_table(al.NetLevel(), al.Zillmer(0.025))
    (axes,) = al.display.plot_reserves(reserves, locale="id").axes
    assert [line.get_linestyle() for line in axes.lines] == ["-", "--"]
    assert (axes.get_ylabel(), axes.lines[1].get_ydata()[0], axes.lines[1].get_ydata()[-1]) == (
        "Reserve (million)",
        -2.5,
        100,
    )
    assert axes.yaxis.get_major_formatter()(1234.5) == "1.234,5"


def test_a_table_aligns_numbers_right_with_fixed_decimals_and_keeps_text_as_text():
    shown = table(pd.DataFrame({"name": ["<b>a|b", "c"], "value": [-1234.5, -0.001]}), "anchor", "Caption")
    assert "|:--|--:|\n| <b>a\\|b | −1,234.50 |\n| c | 0.00 |" in shown._repr_markdown_()
    assert "&lt;b&gt;a|b" in shown._repr_html_()


def test_a_chart_shows_in_a_notebook_that_has_not_used_pyplot():
    reserves = al.Policy(al.Life(al.load_table("sult"), 40), 0.05, term=5, death_benefit=1).reserve_table()
    shown, _ = DisplayFormatter().format(al.display.plot_reserves(reserves))
    assert "image/png" in shown
