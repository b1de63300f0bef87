// Runs `./backstop demo` and a browser for the tests of one file.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { after, before, test } from "node:test";
import { fileURLToPath } from "node:url";
import { eventually, launch, openPage } from "./browser.js";

export const ROOT = fileURLToPath(new URL("../../../../", import.meta.url));

export class Demo {
  /** Starts before the first test and stops after the last. @param {...string} options of the command */
  constructor(...options) {
    this.url = "";
    /** @type {import("playwright-core").Browser | undefined} */
    this.browser = undefined;
    /** @type {import("node:child_process").ChildProcess | undefined} */
    this.process = undefined;
    before(() => this.start(options));
    after(() => this.stop());
  }

  /** @param {string[]} options */
  async start(options) {
    const child = spawn(`${ROOT}backstop`, ["demo", ...options, "--port", "0"], {
      stdio: ["ignore", "pipe", "inherit"],
    });
    this.process = child;
    for await (const line of createInterface({ input: child.stdout })) {
      this.url = /http:\S+/.exec(line)?.[0] ?? "";
      if (this.url) break;
    }
    assert.ok(this.url, "the demo ended without printing its address");
    child.stdout.resume();
    this.browser = await launch();
  }

  async stop() {
    await this.browser?.close();
    if (this.process?.kill()) await once(this.process, "exit");
  }

  /** @param {string} method @param {string} path under /v1/ @param {object} [body] */
  async api(method, path, body) {
    const headers = { "Content-Type": "application/json" };
    const response = await fetch(new URL(`v1/${path}`, this.url), {
      method,
      headers,
      body: body && JSON.stringify(body),
    });
    const text = await response.text();
    assert.ok(response.ok, `${method} ${path}: ${text}`);
    return text && JSON.parse(text);
  }

  /** Waits until all is repaired and installed. @returns {Promise<Overview>} */
  whole() {
    return eventually(async () => {
      /** @type {Overview} */
      const overview = await this.api("GET", "overview");
      assert.deepEqual(overview.links, []);
      assert.deepEqual(
        overview.streams.filter((stream) => !["PROTECTED", "EXPOSED"].includes(stream.state)),
        [],
      );
      assert.ok(overview.settled, "the demo has not settled");
      return overview;
    });
  }

  /** The links that a stream uses now, by the API. @param {string} name */
  async route(name) {
    /** @type {StreamDetail} */
    const stream = await this.api("GET", `streams/${encodeURIComponent(name)}`);
    return stream.route.map((arc) => arc.link).sort();
  }

  /**
   * A test on a fresh page of a whole network. It also fails if the page throws or reaches for another server.
   * @param {string} title
   * @param {(page: import("playwright-core").Page) => Promise<void>} body
   * @param {import("playwright-core").BrowserContextOptions & { skip?: string | false }} options
   */
  test(title, body, { skip = false, ...options } = {}) {
    test(title, { skip }, async () => {
      assert.ok(this.browser, "the demo did not start");
      await this.api("DELETE", "simulation");
      await this.whole();
      const { page, problems } = await openPage(this.browser, this.url, options);
      try {
        await page.goto(this.url);
        await page.locator("#map .route").first().waitFor({ state: "attached" });
        await body(page);
      } finally {
        await page.close();
        assert.deepEqual(problems, []);
      }
    });
  }
}
