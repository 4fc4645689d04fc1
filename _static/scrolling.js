// A table that scrolls in its own box says where the rest of it is. The style sheet shows the note.

/** @param {HTMLElement} box */
function noteWhatIsHidden(box) {
  /** @type {(name: string, before: number, hidden: number, arrows: string) => string} */
  const more = (name, before, hidden, [back, on]) => {
    // A few pixels hide no more than a border.
    if (hidden <= 4) return "";
    return `more ${name} ${before > 2 ? back : ""}${hidden - before > 2 ? on : ""}`;
  };
  const parts = [
    more("rows", box.scrollTop, box.scrollHeight - box.clientHeight, "↑↓"),
    more("columns", box.scrollLeft, box.scrollWidth - box.clientWidth, "←→"),
  ].filter(Boolean);
  if (parts.length) box.dataset.more = `This table has ${parts.join(" and ")}`;
  else delete box.dataset.more;
}

addEventListener("DOMContentLoaded", () => {
  for (const table of document.querySelectorAll(".pst-scrollable-table-container > table")) {
    const box = /** @type {HTMLElement} */ (table.parentElement);
    // The note changes the box's size, which an observer may not do at once.
    const update = () => requestAnimationFrame(() => noteWhatIsHidden(box));
    const sizes = new ResizeObserver(update);
    sizes.observe(box);
    sizes.observe(table);
    box.addEventListener("scroll", update, { passive: true });
  }
});
