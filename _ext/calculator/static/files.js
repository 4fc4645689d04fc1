// Files and the clipboard.

import { byId } from "./dom.js";

/**
 * @param {Blob} file
 * @returns {Promise<string>}
 */
export function inBase64(file) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(`${reader.result}`.replace(/^data:.*?(;base64,|$)/, ""));
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(file);
  });
}

/** @param {string} text */
export const fromBase64 = (text) => Uint8Array.from(atob(text), (byte) => byte.charCodeAt(0));

/**
 * @param {string} name
 * @param {BlobPart} content
 * @param {string} type
 */
export function download(name, content, type) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([content], { type }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/**
 * Where the browser refuses, as it does without https, the text is shown for the reader to copy.
 * @param {string} text
 */
export async function copy(text) {
  const area = /** @type {HTMLTextAreaElement} */ (byId("to-copy"));
  try {
    await navigator.clipboard.writeText(text);
    byId("copied").hidden = false;
  } catch {
    byId("not-copied").hidden = false;
    area.value = text;
    area.focus();
    area.select();
  }
}

export function forgetCopying() {
  byId("copied").hidden = byId("not-copied").hidden = true;
}
