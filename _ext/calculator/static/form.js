// The form's texts, which of its fields apply, and the messages beside them.

import { all, byId } from "./dom.js";

/** @typedef {HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement} Control */

const controls = () => /** @type {Control[]} */ (all("[data-field] [name]", HTMLElement));

/**
 * @param {Element} control
 * @returns {control is HTMLInputElement}
 */
const isTicked = (control) => control.matches("[type=checkbox], [type=radio]");

export function readForm() {
  /** @type {Texts} */
  const form = {};
  for (const control of controls()) {
    if (!isTicked(control)) form[control.name] = control.value;
    else form[control.name] = `${form[control.name] ?? ""} ${control.checked ? control.value : ""}`.trim();
  }
  return form;
}

/** @param {Texts} form */
export function fillForm(form) {
  for (const control of controls()) {
    const text = form[control.name];
    if (text === undefined) continue;
    if (isTicked(control)) control.checked = text.split(" ").includes(control.value);
    else control.value = text;
  }
  showWhatApplies();
}

export function showWhatApplies() {
  const form = readForm();
  for (const part of all("[data-when]", HTMLElement)) {
    /** @type {Record<string, string[]>} */
    const when = JSON.parse(part.dataset.when ?? "{}");
    const applies = Object.entries(when).every(([name, options]) =>
      form[name].split(" ").some((option) => options.includes(option)),
    );
    part.hidden = !applies;
    if (part instanceof HTMLOptionElement) part.disabled = !applies;
  }
  for (const list of all("select", HTMLSelectElement)) {
    const first = [...list.options].find((option) => !option.disabled);
    if (first && list.selectedOptions[0]?.disabled) first.selected = true;
  }
}

/** @param {Texts} errors */
export function showErrors(errors) {
  for (const field of all("[data-field]", HTMLElement)) {
    const name = field.dataset.field ?? "";
    byId(`error-${name}`).textContent = errors[name] ?? "";
    for (const control of field.querySelectorAll("[name]")) control.setAttribute("aria-invalid", `${name in errors}`);
    if (name in errors) field.closest("details")?.setAttribute("open", "");
  }
}
