// Two additions to Sphinx's search: the papers' numbers, and summaries without TeX or code.

/**
 * The values that a typed number may have. The papers mix their marks, so the last one may be either kind.
 * @param {string} query
 * @returns {number[]}
 */
function valuesOf(query) {
  const typed = query.trim().match(/^[-−]?\s*(?:Rp\.?\s*)?[-−]?(\d[\d.,]*?)[.,]?-?$/i)?.[1];
  if (!typed) return [];
  const groups = typed.split(/[.,]/);
  const last = groups.pop() ?? "";
  const whole = Number(groups.join("") + last);
  if (!groups.length) return [whole];
  const decimal = Number(`${groups.join("")}.${last}`);
  return last.length === 3 && Number(groups[0]) ? [decimal, whole] : [decimal];
}

// This listener comes before Sphinx's own, which starts the search.
document.addEventListener("DOMContentLoaded", () => {
  const numbers = window.ledgerNumbers;
  if (!numbers) return;

  const searchWords = Search._performSearch;
  Search._performSearch = (query, ...terms) => {
    const values = valuesOf(query);
    const rows = new Map();
    for (const { value, page, anchor, title, where } of numbers) {
      if (values.includes(value) && !rows.has(anchor)) rows.set(anchor, [page, title, `#${anchor}`, where, 100, page]);
    }
    // Sphinx shows the list from its end.
    return [...searchWords(query, ...terms), ...[...rows.values()].reverse()];
  };

  const toText = Search.htmlToText;
  Search.htmlToText = (html, anchor) => {
    const page = new DOMParser().parseFromString(html, "text/html");
    for (const formula of page.querySelectorAll(".math")) {
      const letters = (formula.textContent ?? "").match(/^\\\(([\w\s=]{1,8})\\\)$/)?.[1];
      formula.textContent = letters && !letters.includes("_") ? letters : "…";
    }
    for (const extra of page.querySelectorAll(".cell_input, summary, #jb-print-docs-body")) extra.remove();
    return toText(page.documentElement.outerHTML, anchor);
  };
});
