"""The charts of the reserves, drawn from a hidden sheet of points."""

from __future__ import annotations

from actulib._coursework.workbook.formula import IF, MIN, Cells
from actulib._coursework.workbook.page import FIRST, HEAD, WHOLE, Book, Page
from actulib._coursework.workbook.reserves import Reserves
from actulib.display._figures import COLOURS

_DASHES = ("solid", "dash", "round_dot", "dash_dot", "long_dash", "square_dot", "long_dash_dot")


def write_charts(book: Book, reserves: Reserves, labels: list[str], columns: list[Cells], *, they_differ: bool) -> None:
    say, count = book.say, len(labels)
    page = Page(book, say("Chart"), say("The reserves"))
    points = Page(book, say("Points"), say("The charts' points"))
    note = say("The last year repeats, so the charts follow a change of term.")
    points.headings([("t", 6), (say("Net level"), 18), *((label, 18) for label in labels * 2)], note)
    points.sheet.hide()
    t = points.column(0, (MIN(year, reserves.last) for year in range(len(reserves.t.cells))), WHOLE).cells
    net = points.column(1, map(reserves.net_at, t), book.money).cells
    for k, column in enumerate(columns):
        # A column that looks back may end early, and equals the net one.
        shown = (IF(column.at(year).is_blank(), level, column.at(year)) for year, level in zip(t, net, strict=True))
        own = points.column(2 + k, shown, book.money).cells
        points.column(2 + count + k, (value - level for value, level in zip(own, net, strict=True)), book.money)

    titles = [say("Reserve")]
    # The reserves nearly coincide, so their differences say more.
    if they_differ:
        titles.append(say("Less the net level reserve"))
    last = FIRST + len(t) - 1
    for place, title in enumerate(titles):
        chart = book.file.add_chart({"type": "scatter", "subtype": "straight"})
        for k in range(count):
            source = 2 + place * count + k
            chart.add_series(
                {
                    "name": [points.name, HEAD, source],
                    "categories": [points.name, FIRST, 0, last, 0],
                    "values": [points.name, FIRST, source, last, source],
                    "line": {"color": COLOURS[k % len(COLOURS)], "dash_type": _DASHES[k % len(_DASHES)], "width": 1.5},
                }
            )
        chart.set_title({"name": title, "name_font": {"size": 12}})
        chart.set_x_axis({"name": say("Policy year t"), "label_position": "low", "min": 0})
        chart.set_y_axis(
            {
                "num_format": "#,##0" if book.money.decimals == 2 else "General",
                "major_gridlines": {"visible": True, "line": {"color": "#DDDDDD"}},
            }
        )
        chart.set_legend({"position": "bottom"})
        chart.set_size({"width": 700, "height": 460})
        page.sheet.insert_chart(2 + 24 * place, 0, chart)
    page.sheet.hide_gridlines(2)
    page.sheet.print_area(0, 0, 1 + 24 * len(titles), 10)
    page.sheet.fit_to_pages(1, 1)
