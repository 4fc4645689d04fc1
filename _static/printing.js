// A page prints in dark ink and with its folds open, and then returns to how it was.

/** @type {(() => void)[]} */
const undoAfterPrinting = [];

addEventListener("beforeprint", () => {
  const { dataset } = document.documentElement;
  const { theme } = dataset;
  dataset.theme = "light";
  undoAfterPrinting.push(() => Object.assign(dataset, { theme }));
  // Set-up code stays folded, as the PDF leaves it out too.
  for (const fold of document.querySelectorAll("article details:not([open], .tag_hide-input > *)")) {
    fold.toggleAttribute("open", true);
    undoAfterPrinting.push(() => fold.removeAttribute("open"));
  }
});

addEventListener("afterprint", () => {
  for (const undo of undoAfterPrinting.splice(0).reverse()) undo();
});
