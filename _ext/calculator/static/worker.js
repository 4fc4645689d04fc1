// Loads Pyodide and actulib, and passes the page's requests to Python.

// The rest of the progress bar is for starting Python.
const DOWNLOADING = 0.85;
let hasFailed = false;

/** @param {FromWorker} message */
function tell(message) {
  if (!hasFailed) self.postMessage(message);
  hasFailed ||= "failure" in message;
}

/**
 * Pyodide reports no progress, and waits for ever if its WebAssembly is missing, so its downloads are watched here.
 * @param {number} total
 */
function watchDownloads(total) {
  const plainFetch = self.fetch.bind(self);
  let loaded = 0;
  /** @param {Response} response */
  async function count(response) {
    if (!response.ok) throw new Error(`${response.url}: ${response.status}`);
    const reader = response.clone().body?.getReader();
    for (let part = await reader?.read(); part?.value; part = await reader?.read()) {
      loaded += part.value.length;
      tell({ progress: DOWNLOADING * Math.min(loaded / total, 1) });
    }
  }
  self.fetch = (...request) => {
    const response = plainFetch(...request);
    response.then(count).catch((error) => tell({ failure: `${error}` }));
    return response;
  };
}

async function load() {
  /** @type {Runtime} */
  const runtime = await (await fetch("runtime.json", { cache: "no-cache" })).json();
  watchDownloads(runtime.bytes);
  const indexURL = new URL(runtime.pyodide, import.meta.url).href;
  /** @type {Promise<Pyodide>} */
  const starting = import(`${indexURL}pyodide.mjs`).then(({ loadPyodide }) =>
    loadPyodide({ indexURL, packageBaseUrl: runtime.packagesFrom }),
  );
  const archives = runtime.archives.map(async (name) => (await fetch(name)).arrayBuffer());
  const [pyodide, ...contents] = await Promise.all([starting, ...archives]);
  tell({ progress: 0.9 });
  if (runtime.packages.length) await pyodide.loadPackage(runtime.packages);
  for (const content of contents) pyodide.unpackArchive(content, "zip", { extractDir: pyodide.sitePackages });
  tell({ progress: 0.95 });
  const session = pyodide.pyimport("calculator.session").Session();
  tell({ progress: 1 });
  return session;
}

const loading = load();
loading.catch((error) => tell({ failure: `${error}` }));

self.onmessage = async (/** @type {MessageEvent<{id: number, request: string}>} */ { data: { id, request } }) => {
  try {
    tell({ id, reply: JSON.parse((await loading)(request)) });
  } catch (error) {
    tell({ id, error: `${error}`.trim().split("\n").pop() });
  }
};
