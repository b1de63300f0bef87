// The browser's half of the lab's suite `gui`: node onos-watcher.js URL USER PASSWORD.
// It keeps the dashboard and the overlay open. Each line of its input says what both must come to show, with no reload;
// it answers with one line of JSON: null, or what went wrong.

import assert from "node:assert/strict";
import { createInterface } from "node:readline";
import { clickLink, drawn, eventually, launch, openPage, screenshot } from "./browser.js";

/**
 * @typedef {object} Expected
 * @property {string} name of the step
 * @property {string} stream
 * @property {string[]} route link keys, sorted
 * @property {string[]} down
 * @property {string[]} lossy
 * @property {string} [whatIf] a link on the route to ask about
 */

const [url, username, password] = process.argv.slice(2);
const browser = await launch();
const dashboard = await openPage(browser, url, { httpCredentials: { username, password } });
const gui = await openPage(browser, url);

async function open() {
  await dashboard.page.goto(`${url}/onos/backstop`);
  const { page } = gui;
  await page.goto(`${url}/onos/ui/index.html`);
  await page.fill("#username", username);
  await page.fill("#password", password);
  await page.press("#password", "Enter");
  await page.locator("#topo-nodes .device").first().waitFor();
  // The view restores its last overlay a moment after loading, which may undo the click.
  await eventually(async () => {
    await page
      .locator(".radioButton", { has: page.locator('xpath=.//*[@*="#backstop-shield"]') })
      .dispatchEvent("click", {}, { timeout: 3000 });
    await page.locator("#backstop-panel option").first().waitFor({ state: "attached", timeout: 3000 });
  });
  // Names for the switches, and no list of nodes over them.
  await page.keyboard.press("l");
  await page.keyboard.press("i");
}

/** @param {Expected} expected */
async function checkDashboard({ stream, route, down, lossy, whatIf }) {
  const { page } = dashboard;
  await page.locator("#streams").getByText(stream, { exact: true }).click();
  await eventually(async () => {
    assert.deepEqual(await drawn(page, ".route"), route, "the dashboard's route");
    assert.deepEqual(await drawn(page, ".link.down"), down, "the dashboard's failed links");
    assert.deepEqual(await drawn(page, ".link.lossy"), lossy, "the dashboard's lossy links");
  });
  await page.getByRole("tab", { name: lossy.length ? "Loss" : "Timeline" }).click();
  if (down.length) await page.locator("#timeline td").getByText("Link down").first().waitFor();
  if (lossy.length) await page.locator("#loss circle").first().waitFor();
  if (whatIf) {
    await clickLink(page, whatIf);
    await page.locator(".what-if li", { hasText: stream }).getByText("Switches recover it").waitFor();
  } else {
    await page.keyboard.press("Escape");
  }
  assert.equal(
    await page.getByText(/Simulated|Fail link|Repair (link|everything)/).count(),
    0,
    "controls that break the network",
  );
}

/** @param {Expected} expected */
async function checkOverlay({ stream, route, down, lossy }) {
  const { page } = gui;
  await page.locator("#backstop-panel select").selectOption(stream);
  const looking = async (/** @type {string} */ look) => {
    const keys = await page
      .locator(`#topo-links .backstop-${look}`)
      .evaluateAll((links) => links.map((link) => Reflect.get(link, "__data__").key));
    return keys.map((key) => key.split("-").sort().join("-")).sort();
  };
  await eventually(async () => {
    assert.deepEqual(await looking("route"), route, "the overlay's route");
    assert.deepEqual(await looking("lossy"), lossy, "the overlay's lossy links");
    assert.notDeepEqual(await looking("backups"), [], "the overlay's backups");
    assert.equal(await page.locator("#backstop-panel li b", { hasText: "DOWN" }).count(), down.length);
    assert.equal(
      (await page.locator("#backstop-gaps").getAttribute("d")) !== "",
      down.length > 0,
      "the overlay's failed links",
    );
    assert.equal(
      await page.locator("#topo-linkLabels text", { hasText: "% loss" }).count(),
      lossy.length,
      "the overlay's loss labels",
    );
  });
}

let opened = false;
for await (const line of createInterface({ input: process.stdin })) {
  /** @type {Expected} */
  const expected = JSON.parse(line);
  /** @type {string | null} */
  let verdict = null;
  try {
    if (!opened) await open();
    opened = true;
    await Promise.all([checkDashboard(expected), checkOverlay(expected)]);
    // ONOS's GUI has faults of its own; only ours count there.
    assert.deepEqual(
      [...dashboard.problems, ...gui.problems.filter((problem) => /backstop|pop-up/i.test(problem))],
      [],
    );
  } catch (error) {
    verdict = String(error);
  }
  await screenshot(dashboard.page, `dashboard-${expected.name}`);
  await screenshot(gui.page, `overlay-${expected.name}`);
  console.log(JSON.stringify(verdict));
}
await browser.close();
