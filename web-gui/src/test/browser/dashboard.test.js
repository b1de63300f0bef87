// The dashboard of the default demo, used as a newcomer would.

import assert from "node:assert/strict";
import { clickLink, drawn, eventually, screenshot } from "./browser.js";
import { Demo } from "./demo.js";

/** @typedef {import("playwright-core").Page} Page */

const demo = new Demo();
const MARKUP = "<img src=x onerror=alert(1)>";

/** @param {Page} page @param {string | RegExp} name */
const press = (page, name) => page.getByRole("button", { name, exact: true }).click();

/** @param {Page} page */
const chosen = (page) => page.locator("#stream h2").innerText();

/** Waits until the map shows the chosen stream on a route without that link. @param {Page} page @param {string} key */
function rerouted(page, key) {
  return eventually(async () => {
    const route = await drawn(page, ":is(.route, .second)");
    assert.ok(route.length > 0 && !route.includes(key), `the route is ${route}`);
    assert.deepEqual(route, await demo.route(await chosen(page)));
    assert.equal(await page.locator("#map .unserved").count(), 0);
  });
}

demo.test("a link is failed, the route changes, and it is repaired", async (page) => {
  await page.getByText("Simulated network").waitFor();
  await screenshot(page, "start");
  const [key] = await drawn(page, ".route");
  await clickLink(page, key);
  await press(page, "Fail link");
  await rerouted(page, key);
  await eventually(async () => assert.deepEqual(await drawn(page, ".link.down"), [key]));
  await page.locator("#timeline td").getByText("Replanned").first().waitFor();
  await page.locator(".delivery").getByText("100%").waitFor();
  await screenshot(page, "failed");
  await press(page, "Repair link");
  await eventually(async () => assert.deepEqual(await drawn(page, ".link:is(.down, .held)"), []));
});

demo.test("every scheme's stream recovers from the one-click failure", async (page) => {
  const { streams, schemes } = await demo.whole();
  for (const scheme of schemes) {
    const name = streams.find((stream) => stream.scheme === scheme.name)?.name;
    assert.ok(name, `the demo has no stream for ${scheme.name}`);
    await page.locator("#streams").getByText(name, { exact: true }).click();
    await page.locator("#stream h2", { hasText: name }).waitFor();
    await press(page, "Fail a link on this route");
    await page.locator("#map .link.down").waitFor({ state: "attached" });
    await rerouted(page, (await drawn(page, ".link.down"))[0]);
    await press(page, "Close");
    await press(page, "Repair everything");
    await demo.whole();
    // The page may be a poll behind, and must not show this failure in the next round.
    await page.locator("#map .link:is(.down, .held)").waitFor({ state: "detached" });
  }
});

demo.test("a what-if shows the way round and touches nothing", async (page) => {
  /** @type {string[]} */
  const changes = [];
  page.on("request", (request) => request.method() !== "GET" && changes.push(request.url()));
  const route = await drawn(page, ".route");
  await clickLink(page, route[0]);
  await page
    .locator(".what-if li", { hasText: await chosen(page) })
    .getByText("Switches recover it")
    .waitFor();
  const predicted = await drawn(page, ".predicted");
  assert.ok(predicted.length > 0 && !predicted.includes(route[0]));
  await screenshot(page, "what-if");
  await page.locator("#map .source").click();
  await page
    .locator(".what-if li", { hasText: await chosen(page) })
    .getByText("Cut off")
    .waitFor();
  assert.deepEqual(await drawn(page, ".route"), route);
  assert.deepEqual(changes, []);
});

demo.test(
  "a disaster is dragged onto a switch, strikes and is repaired",
  async (page) => {
    await press(page, "Disaster");
    const target = page.locator("#map .switch", { hasText: "Houston" });
    await page.locator("#map .disc").hover();
    await page.mouse.down();
    await target.hover({ force: true });
    await page.mouse.up();
    await eventually(async () =>
      assert.deepEqual(await page.locator("#map .switch.supposed title").allTextContents(), ["Houston"]),
    );
    await screenshot(page, "disaster");
    await press(page, "Fail region");
    await page.locator("#summary").getByText("1 switch, 4 links down").waitFor();
    await page.locator("#streams li", { hasText: "Houston →" }).getByText("Down").click();
    await page
      .locator("#stream")
      .getByText(/No path is left/)
      .first()
      .waitFor();
    await screenshot(page, "struck");
    await press(page, "Repair region");
    await demo.whole();
  },
  { colorScheme: "dark" },
);

demo.test("a stream named like markup is added, shown as text and removed", async (page) => {
  await press(page, "Add a stream");
  await page.getByLabel("Name", { exact: true }).fill(MARKUP);
  await page.getByLabel("Source", { exact: true }).fill("Boulder");
  await page.getByLabel("Receivers", { exact: true }).pressSequentially("Atlanta\nSeattle");
  await page.getByLabel("Group address").fill("10.0.0.1");
  await press(page, "Add stream");
  await page.locator("#add-error", { hasText: `'${MARKUP}': 10.0.0.1 is a unicast address` }).waitFor();
  await screenshot(page, "add");
  await page.getByLabel("Group address").fill("239.9.9.9");
  await press(page, "Add stream");
  await page.locator("#streams li", { hasText: MARKUP }).getByText("Protected").waitFor();
  await eventually(async () =>
    assert.deepEqual(
      await page
        .locator("#map .receiver title")
        .allTextContents()
        .then((names) => names.sort()),
      ["Atlanta", "Seattle"],
    ),
  );
  assert.equal(await chosen(page), MARKUP);
  await page.locator("#map .source").click();
  await page.locator(".what-if").getByText(MARKUP).waitFor();
  await press(page, "Remove stream");
  await page.getByRole("heading", { name: `Remove ${MARKUP}?` }).waitFor();
  assert.equal(await page.locator("img[src=x]").count(), 0);
  await press(page, "Remove");
  await page.locator("#streams").getByText(MARKUP).waitFor({ state: "detached" });
});

demo.test("a substation's group is declared by its Ethernet headers, and a wrong VLAN is named", async (page) => {
  await press(page, "Add a stream");
  await page.getByLabel("Name", { exact: true }).fill("trip");
  await page.getByLabel("Source", { exact: true }).fill("Boulder");
  await page.getByLabel("Receivers", { exact: true }).fill("Atlanta");
  await page.getByLabel("Group address").fill("01-0C-CD-01-00-01");
  await page.getByText("Which packets").click();
  await page.getByLabel("EtherType").fill("0x88b8");
  await page.getByLabel("VLAN").fill("5000");
  await press(page, "Add stream");
  await page.locator("#add-error", { hasText: "vlan must be a whole number from 0 to 4094, not '5000'" }).waitFor();
  await screenshot(page, "headers");
  await page.getByLabel("VLAN").fill("0");
  await press(page, "Add stream");
  await page.locator("#stream h2", { hasText: "trip" }).waitFor();
  assert.match(await page.locator("#stream dl").innerText(), /01:0c:cd:01:00:01\s+EtherType\s+goose\s+VLAN\s+0/);
  await demo.api("DELETE", "streams/trip");
});

demo.test("a demand that carries its replies is one stream", async (page) => {
  await press(page, "Add a stream");
  await page.getByLabel("Unicast demand").check();
  await page.getByLabel("Name", { exact: true }).fill("telecontrol");
  await page.getByLabel("Source", { exact: true }).fill("Lincoln");
  await page.getByLabel("Destination").fill("Atlanta");
  await page.getByLabel("Carry the replies too").check();
  await page.getByText("Which packets").click();
  await page.getByLabel("To prefix").fill("192.168.5.0/24");
  await page.getByLabel("TCP port").fill("2404");
  await press(page, "Add stream");
  await page.locator("#streams li", { hasText: "Lincoln ⇄ Atlanta" }).getByText("Protected").waitFor();
  assert.match(await page.locator("#stream dl").innerText(), /192\.168\.5\.0\/24\s+TCP port\s+2404/);
  await page.locator("#map .source").click();
  await page.locator(".what-if li", { hasText: "telecontrol" }).getByText("Cut off").waitFor();
  assert.equal(await page.getByText("(return)").count(), 0);
  await demo.api("DELETE", "streams/telecontrol");
});

demo.test("a stream is edited in place", async (page) => {
  const before = await demo.api("GET", "streams/pmu-7");
  await press(page, "Edit stream");
  await press(page, "Remove receiver Ithaca");
  await page.getByLabel("Receivers", { exact: true }).fill("Atlanta");
  await screenshot(page, "edit");
  await press(page, "Save");
  await page.locator("#stream dd").getByText("Boulder, Atlanta").waitFor();
  assert.equal((await demo.api("GET", "streams/pmu-7")).scheme, before.scheme);
  await demo.api("PUT", "streams/pmu-7", before);
});

demo.test("hosts join and leave, and their streams say where they came from", async (page) => {
  await page.getByRole("tab", { name: "Members" }).click();
  await press(page, "Let hosts join and leave");
  await page.locator("#members td", { hasText: "IGMPv3" }).first().waitFor();
  const learnt = page.locator("#streams li", { hasText: "Learnt from joins" });
  await learnt.first().click();
  await page.locator("#stream dd", { hasText: "Learnt from joins" }).waitFor();
  assert.equal(await page.getByRole("button", { name: "Remove stream" }).count(), 0);
  await screenshot(page, "members");
  await press(page, "Send the viewers home");
  await page.getByText("No host has joined a group").waitFor();
  await eventually(async () => assert.equal(await learnt.count(), 0));
});

demo.test("the keyboard alone adds a demand, fails a switch and moves a disaster", async (page) => {
  const { keyboard } = page;
  /** @param {import("playwright-core").Locator} control */
  const tabTo = async (control) => {
    await control.waitFor();
    for (let n = 0; !(await control.evaluate((element) => element === document.activeElement)); n++) {
      assert.ok(n < 80, "Tab never reaches it");
      await keyboard.press("Tab");
    }
  };
  const enter = async (/** @type {string} */ name) => {
    await tabTo(page.getByRole("button", { name, exact: true }));
    await keyboard.press("Enter");
  };
  await enter("Add a stream");
  await keyboard.type("typed");
  await keyboard.press("Shift+Tab");
  await keyboard.press("ArrowRight");
  await tabTo(page.getByLabel("Source", { exact: true }));
  await keyboard.type("Lincoln");
  await tabTo(page.getByLabel("Destination"));
  await keyboard.type("Princeton\n");
  await page.locator("#stream h2", { hasText: "typed" }).waitFor();

  await tabTo(page.getByLabel("Find a switch or link"));
  await keyboard.type("pittsb\n");
  await enter("Fail switch");
  await page.locator("#map .switch.down", { hasText: "Pittsburgh" }).waitFor();

  await enter("Disaster");
  const handle = page.locator("#map .disc-handle");
  await handle.waitFor();
  const before = Number(await handle.getAttribute("cx"));
  await keyboard.press("ArrowLeft");
  await eventually(async () => assert.equal(Math.round(before - Number(await handle.getAttribute("cx"))), 24));

  await tabTo(page.getByRole("tab", { name: "Timeline" }));
  await keyboard.press("ArrowLeft");
  await page.locator("#schemes").getByText("frr-multicast").waitFor();
  await screenshot(page, "schemes");
  await keyboard.press("ArrowLeft");
  await page.locator("#rules").getByText("Seattle").waitFor();
  await screenshot(page, "rules");
  await demo.api("DELETE", "streams/typed");
});

demo.test("a lost connection is said, and the page comes back by itself", async (page) => {
  await page.route("**/v1/**", (route) => route.abort());
  await page.getByText("This is the last known state").waitFor();
  await screenshot(page, "offline");
  await page.reload();
  await page.getByText("Backstop cannot be reached").waitFor();
  await screenshot(page, "unreachable");
  await page.unroute("**/v1/**");
  await page.locator("#summary").getByText("protected").waitFor();
});

demo.test("with no app active and no switch, each panel says what to do", async (page) => {
  const bare = {
    ...(await demo.whole()),
    switches: 0,
    cables: 0,
    schemes: [],
    streams: [],
    tables: [],
    simulation: null,
    networkVersion: "0",
  };
  await page.route("**/v1/overview*", (route) => route.fulfill({ json: bare }));
  await page.route("**/v1/network", (route) =>
    route.fulfill({ json: { version: "0", map: "none", switches: [], links: [], hosts: [] } }),
  );
  await page.getByRole("tab", { name: "Loss" }).click();
  for (const advice of ["No switches yet", "No scheme is active", "Loss is not being measured", "Live network"]) {
    await page.getByText(advice).waitFor();
  }
  await screenshot(page, "empty");
});

demo.test(
  "a phone's screen holds the page without sideways scrolling",
  async (page) => {
    await screenshot(page, "phone");
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 400);
  },
  { viewport: { width: 400, height: 800 } },
);

// Last, since pcount keeps a link that was lossy out of use for a while.
demo.test("a degraded link is measured, charted and left", async (page) => {
  const [key] = await drawn(page, ".route");
  await clickLink(page, key);
  await press(page, /^Lose .* of packets$/);
  await page.locator("#summary").getByText("1 link lossy").waitFor();
  await rerouted(page, key);
  await page.getByRole("tab", { name: "Loss" }).click();
  await page
    .locator("#loss circle title", { hasText: /: [1-9]\d* of \d+ lost/ })
    .first()
    .waitFor({ state: "attached" });
  await screenshot(page, "loss");
});
