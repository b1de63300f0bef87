// The map on networks that are harder to draw.

import assert from "node:assert/strict";
import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, describe } from "node:test";
import { drawn, eventually, screenshot } from "./browser.js";
import { Demo, ROOT } from "./demo.js";

const COGENTCO = join(process.env.BACKSTOP_DATA ?? `${ROOT}../shared/data`, "topology-zoo/Cogentco.gml");

/** @param {import("playwright-core").Page} page @param {string} selector @returns {Promise<number>} pairs that overlap */
function overlaps(page, selector) {
  return page.locator(selector).evaluateAll((shapes) => {
    const boxes = shapes.map((shape) => shape.getBoundingClientRect());
    // Fonts differ, and a text's box is a little larger than its letters.
    const slack = 6;
    return boxes.flatMap((a, i) =>
      boxes
        .slice(i + 1)
        .filter(
          (b) =>
            a.left + slack < b.right &&
            b.left + slack < a.right &&
            a.top + slack < b.bottom &&
            b.top + slack < a.bottom,
        ),
    ).length;
  });
}

describe("a network without coordinates", () => {
  const folder = mkdtempSync(join(tmpdir(), "backstop-browser-"));
  const file = join(folder, "ladder.edges");
  writeFileSync(file, "a b,b c,c d,e f,f g,g h,a e,b f,c g,d h,h <b>x</b>".replaceAll(",", "\n"));
  const traffic = join(folder, "traffic.json");
  writeFileSync(
    traffic,
    JSON.stringify({
      demands: [{ name: "d", from: "a", to: "b", mbps: 8, scheme: "detour-planning" }],
      risks: [{ name: "<i>duct</i>", links: ["a - b", "b - f"] }],
    }),
  );
  const demo = new Demo(file, "--traffic", traffic);
  after(() => rmSync(folder, { recursive: true }));

  demo.test("is laid out, with every name as text and no disaster on offer", async (page) => {
    await screenshot(page, "no-coordinates");
    assert.equal(await page.locator("#map .labels text").count(), 9);
    assert.equal(await page.locator("#map .labels").getByText("<b>x</b>").count(), 1);
    assert.equal(await overlaps(page, "#map .switch rect"), 0);
    assert.ok(await page.getByRole("button", { name: "Disaster", exact: true }).isDisabled());
  });

  demo.test("has a shared risk that fails as one, and a load on each link", async (page) => {
    await page.getByRole("tab", { name: "Load" }).click();
    await page.locator("#loads tr", { hasText: "a → b" }).getByText("8", { exact: true }).waitFor();
    await page.getByRole("button", { name: "<i>duct</i>" }).click();
    await page.locator(".what-if").getByText("Switches recover it").waitFor();
    await screenshot(page, "risk");
    await page.getByRole("button", { name: "Fail risk" }).click();
    await eventually(async () => assert.equal((await drawn(page, ".link.down")).length, 2));
    await page.getByRole("button", { name: "Repair risk" }).click();
    await demo.whole();
  });
});

describe("Cogentco", { skip: !existsSync(COGENTCO) && `${COGENTCO} is absent` }, () => {
  const demo = new Demo(COGENTCO);

  demo.test("has names that stay apart, and more of them when spread out", async (page) => {
    assert.equal(await page.locator("#map .switch").count(), 197);
    await screenshot(page, "cogentco");
    assert.equal(await overlaps(page, "#map .labels text"), 0);
    const named = await page.locator("#map .labels text").count();
    await page.getByRole("button", { name: "Spread out" }).click();
    await eventually(async () => assert.ok((await page.locator("#map .labels text").count()) > named));
    await screenshot(page, "cogentco-spread");
    assert.equal(await overlaps(page, "#map .labels text"), 0);
  });

  demo.test("is zoomed, and its map is not redrawn while nothing changes", async (page) => {
    const times = await page.locator("#map").evaluate(async (map) => {
      const spent = [];
      for (let step = 0; step < 40; step++) {
        await new Promise(requestAnimationFrame);
        const start = performance.now();
        map.dispatchEvent(new WheelEvent("wheel", { deltaY: -20, clientX: 1000, clientY: 290, view: window }));
        map.getBoundingClientRect();
        spent.push(performance.now() - start);
      }
      return spent.sort((a, b) => a - b);
    });
    console.log(`Script, style and layout for one step of zooming: median ${times[20].toFixed(1)} ms`);
    assert.match((await page.locator("#map .scaled").getAttribute("transform")) ?? "", /scale\(3\./);
    await screenshot(page, "cogentco-zoomed");
    const observer = await page.locator("#map").evaluateHandle((map) => {
      const seen = { changes: 0 };
      new MutationObserver((records) => (seen.changes += records.length)).observe(map, {
        subtree: true,
        attributes: true,
        childList: true,
      });
      return seen;
    });
    for (let poll = 0; poll < 3; poll++) await page.waitForResponse("**/v1/overview*");
    assert.equal(await observer.evaluate((seen) => seen.changes), 0);
  });
});
