// A classic script, since a page opened from a file may not load modules, and must still say what to do.
{
  /** @param {string} state */
  const fail = (state) => document.getElementById("calc")?.setAttribute("data-state", state);
  if (location.protocol === "file:") fail("file");
  else import("./page.js").catch(() => fail("failed"));
}
