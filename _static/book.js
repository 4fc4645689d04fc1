// What the theme leaves undone: links into folds, the Contents drawer, and printing in dark mode.

function revealTarget() {
  // The book's anchors are ASCII, and decoding would fail on a damaged link to the calculator.
  const target = document.getElementById(location.hash.slice(1));
  if (!target) return;
  for (let fold = target.closest("details"); fold; fold = fold.parentElement?.closest("details") ?? null) {
    fold.open = true;
  }
  // A row would otherwise land under its table's heading.
  target.scrollIntoView({ block: target.closest("td") ? "center" : "start", behavior: "instant" });
}

addEventListener("hashchange", revealTarget);
// Typesetting moves everything below it, so look again once it is done.
addEventListener("load", () => Promise.resolve(window.MathJax?.startup?.promise).then(revealTarget));

addEventListener("click", ({ target }) => {
  const link = target instanceof Element ? target.closest("a") : null;
  if (!link?.hash) return;
  link.closest("dialog")?.close();
  // A second click on the same link changes no hash.
  if (link.href === location.href) setTimeout(revealTarget);
});

let themeOnScreen = "";
addEventListener("beforeprint", () => {
  themeOnScreen ||= document.documentElement.dataset.theme ?? "";
  document.documentElement.dataset.theme = "light";
});
addEventListener("afterprint", () => {
  if (themeOnScreen) document.documentElement.dataset.theme = themeOnScreen;
  themeOnScreen = "";
});
