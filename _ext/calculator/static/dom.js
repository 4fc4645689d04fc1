// Finding and filling parts of the page. Nothing here parses text as markup.

/**
 * @template {Element} T
 * @param {string} selector
 * @param {new () => T} type
 * @returns {T[]}
 */
export function all(selector, type) {
  const found = document.querySelectorAll(`#calc :is(${selector})`);
  return /** @type {T[]} */ ([...found].filter((element) => element instanceof type));
}

/** @param {string} id */
export function byId(id) {
  const found = document.getElementById(id);
  if (!found) throw new Error(`The page has no #${id}.`);
  return found;
}

/**
 * @param {TreeNode} node
 * @returns {Node}
 */
function made(node, isPicture = false) {
  if (typeof node === "string") return document.createTextNode(node);
  const [tag, attributes, children] = node;
  const isSvg = isPicture || tag === "svg";
  const element = isSvg ? document.createElementNS("http://www.w3.org/2000/svg", tag) : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children.map((child) => made(child, isSvg)));
  return element;
}

/** @param {Record<string, TreeNode[]>} slots */
export function fillSlots(slots) {
  for (const [name, nodes] of Object.entries(slots)) {
    const slot = byId(`slot-${name}`);
    const wasOpen = Boolean(slot.querySelector("details[open]"));
    slot.replaceChildren(...nodes.map((node) => made(node)));
    slot.querySelector("details")?.toggleAttribute("open", wasOpen);
  }
}

/** @param {Locale} locale */
export function translate(locale) {
  const root = byId("calc");
  root.lang = locale;
  const title = [...(root.closest("section")?.querySelector("h1")?.childNodes ?? [])].find(
    (node) => node instanceof Text,
  );
  if (title) title.data = root.getAttribute(`data-title-${locale}`) ?? "";
  for (const element of all("[data-en]", HTMLElement)) {
    const text = element.dataset[locale] ?? "";
    if (element.hasAttribute("placeholder")) element.setAttribute("placeholder", text);
    else element.textContent = text;
  }
}
