// The REST API, which lives beside the page.

const PATIENCE_MS = 20_000;

/**
 * @param {string} method
 * @param {string} path
 * @param {object} [body]
 * @returns {Promise<unknown>} rejected with a message that is fit to show
 */
export async function request(method, path, body) {
  // From the origin, since fetch refuses a relative address on a page that was opened as user:password@host.
  const url = new URL(`v1/${path}`, location.origin + location.pathname);
  const response = await fetch(url, {
    method,
    headers: body && { "Content-Type": "application/json" },
    body: body && JSON.stringify(body),
    signal: AbortSignal.timeout(PATIENCE_MS),
  }).catch((cause) => {
    throw new Error("the server does not answer", { cause });
  });
  if (response.ok) return response.status === 204 ? null : response.json();
  const answer = await response.json().catch(() => ({}));
  throw new Error(answer.message ?? explain(response.status));
}

/** For answers that come from ONOS's web server and not from Backstop. @param {number} status */
function explain(status) {
  if (status === 401) return "ONOS refused the login; reload the page to log in again";
  if (status === 404) return "the app org.backstop.gui is not active";
  return `the server answered with status ${status}`;
}

/**
 * @template T
 * @param {string} path
 * @param {Record<string, string | string[] | number | null | undefined>} query
 * @returns {Promise<T>}
 */
export function get(path, query = {}) {
  const pairs = Object.entries(query).flatMap(([name, value]) =>
    [value ?? []].flat().map((one) => [name, String(one)]),
  );
  return /** @type {Promise<T>} */ (request("GET", pairs.length ? `${path}?${new URLSearchParams(pairs)}` : path));
}
