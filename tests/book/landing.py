"""What a reader sees after following a link."""

from playwright.sync_api import expect

# What is on top at an element's corners: not the page's bar, a sticky cell, or the note under a table.
UNCOVERED = """() => {
    const cell = document.querySelector("td.landed");
    const heading = cell.closest("table").rows[0].cells[cell.cellIndex];
    return [cell, heading, cell.parentElement.cells[0]].every(element => {
        const { left, right, top, bottom } = element.getBoundingClientRect();
        const corners = [[left + 4, top + 4], [right - 4, Math.min(bottom, top + 100) - 4]];
        return corners.every(([x, y]) => element.contains(document.elementFromPoint(x, y)));
    });
}"""


def settle(page):
    """Waits until the formulas are typeset and the page has stopped moving."""
    page.wait_for_load_state()
    page.evaluate("""async () => {
        await window.MathJax?.startup?.promise;
        await document.fonts.ready;
        for (let still = 0, last = -1; still < 5; last = scrollY) {
            await new Promise(requestAnimationFrame);
            still = scrollY === last ? still + 1 : 0;
        }
    }""")


def expect_landed(page, text):
    """The marked cell has this text, and is in plain view with its heading and its row's name. Gives the heading."""
    cell = page.locator("td.landed")
    expect(cell).to_contain_text(text, timeout=30_000)
    settle(page)
    assert page.evaluate(UNCOVERED)
    return cell.evaluate("cell => cell.closest('table').rows[0].cells[cell.cellIndex].innerText.trim()")
