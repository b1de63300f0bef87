// Starts Chromium, and reads the dashboard as its user sees it.

import { existsSync, mkdirSync } from "node:fs";
import { delimiter, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { chromium } from "playwright-core";

/** Generous, for a machine that is busy. Nothing waits this long unless it fails. */
export const PATIENCE_MS = 90_000;

export function launch() {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const candidates = ["chromium", "chromium-browser", "google-chrome"].flatMap((name) =>
    folders.map((folder) => join(folder, name)),
  );
  const executablePath = process.env.CHROMIUM ?? candidates.find(existsSync);
  if (!executablePath) throw new Error("no chromium is on PATH; install it, or set CHROMIUM to a browser");
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
}

/**
 * A page, and a list that collects what must never happen on it: an exception, a pop-up, a request to another server.
 * @param {import("playwright-core").Browser} browser
 * @param {string} url
 * @param {import("playwright-core").BrowserContextOptions} options
 */
export async function openPage(browser, url, options = {}) {
  const page = await browser.newPage({ viewport: { width: 1440, height: 860 }, reducedMotion: "reduce", ...options });
  page.setDefaultTimeout(PATIENCE_MS);
  /** @type {string[]} */
  const problems = [];
  page.on("pageerror", (error) => problems.push(String(error.stack)));
  page.on("console", (message) => message.text().includes("Content Security Policy") && problems.push(message.text()));
  page.on("dialog", (dialog) => {
    problems.push(`a pop-up: ${dialog.message()}`);
    void dialog.dismiss();
  });
  page.on("request", (request) => {
    const { origin, protocol } = new URL(request.url());
    if (protocol !== "data:" && origin !== new URL(url).origin) problems.push(`a request to ${request.url()}`);
  });
  return { page, problems };
}

/**
 * Tries until the assertions hold, and fails with their last error if they never do.
 * @template T
 * @param {() => Promise<T>} assertions
 */
export async function eventually(assertions) {
  for (const end = Date.now() + PATIENCE_MS; ; await sleep(150)) {
    try {
      return await assertions();
    } catch (error) {
      if (Date.now() > end) throw error;
    }
  }
}

/** The keys of the links that the map draws like that. @param {import("playwright-core").Page} page @param {string} selector */
export async function drawn(page, selector) {
  return (
    await page
      .locator(`#map ${selector}`)
      .evaluateAll((shapes) => shapes.map((shape) => shape.getAttribute("data-key") ?? ""))
  ).sort();
}

/** Clicks on the line itself; the middle of its box may be elsewhere. @param {import("playwright-core").Page} page @param {string} key */
export async function clickLink(page, key) {
  const { x, y } = await page.locator(`#map .link[data-key="${key}"] .wire`).evaluate((element) => {
    const path = /** @type {SVGPathElement} */ (element);
    const spots = [0.5, 0.4, 0.6, 0.3, 0.7].map((share) =>
      path.getPointAtLength(path.getTotalLength() * share).matrixTransform(path.getScreenCTM() ?? undefined),
    );
    const spot =
      spots.find((one) => document.elementFromPoint(one.x, one.y)?.parentNode === path.parentNode) ?? spots[0];
    return { x: spot.x, y: spot.y };
  });
  await page.mouse.click(x, y);
}

/** Saves a picture if SCREENSHOTS names a folder. @param {import("playwright-core").Page} page @param {string} name */
export async function screenshot(page, name) {
  const folder = process.env.SCREENSHOTS;
  if (!folder) return;
  mkdirSync(folder, { recursive: true });
  await page.screenshot({ path: join(folder, `${name}.png`) });
}
