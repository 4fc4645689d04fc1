// A book that was built without its address learns it from where it is served. The placeholder is book_facts.py's.

addEventListener("DOMContentLoaded", () => {
  const article = document.querySelector("article");
  const placeholder = "ADDRESS-OF-THE-BOOK/";
  if (!location.protocol.startsWith("http") || !article?.textContent?.includes(placeholder)) return;
  const { origin, pathname } = new URL(document.documentElement.dataset.content_root ?? "", location.href);
  const texts = document.createTreeWalker(article, NodeFilter.SHOW_TEXT);
  for (let text = texts.nextNode(); text; text = texts.nextNode()) {
    text.nodeValue = text.nodeValue?.split(placeholder).join(origin + pathname) ?? "";
  }
});
