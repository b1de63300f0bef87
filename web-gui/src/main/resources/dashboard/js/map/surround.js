// What stands round the map: its tools, its legend, and a note when it has little to show.

import { pick } from "../actions.js";
import { h } from "../dom.js";
import { button, empty, icon, iconButton } from "../parts.js";
import { chosenStream, update } from "../store.js";
import { CROSS } from "./painter.js";
import { strokesOf } from "./scene.js";

/** @type {WeakMap<Topology, Map<string, Picked>>} */
const findable = new WeakMap();

/** Every switch and link under a name of its own. @param {Topology} network */
function places(network) {
  let found = findable.get(network);
  if (!found) {
    found = new Map();
    for (const { id, name } of network.switches)
      found.set(found.has(name) ? `${name} (${id})` : name, { kind: "switch", id });
    for (const [key, name] of network.linkNames)
      found.set(found.has(name) ? `${name} (${key})` : name, { kind: "link", key });
    findable.set(network, found);
  }
  return found;
}

/** @param {Loaded} state @param {import("./map.js").NetworkMap} map */
export function toolbar({ network, spread, picked }, map) {
  const mapped = network.map !== "none";
  const find = (/** @type {Event} */ event) => {
    const input = /** @type {HTMLInputElement} */ (event.target);
    const typed = input.value.trim().toLowerCase();
    const all = [...places(network)];
    const found = places(network).get(input.value) ?? all.find(([name]) => name.toLowerCase().includes(typed))?.[1];
    input.setCustomValidity(found ? "" : "No switch or link has that name.");
    if (!input.reportValidity() || !found || !typed) return;
    input.value = "";
    pick(found);
    map.reveal(
      found.kind === "switch" ? found.id : found.kind === "link" ? (network.linkByKey.get(found.key)?.a ?? "") : "",
    );
  };
  const setSpread = (/** @type {boolean} */ value) => () => {
    if (picked?.kind === "disc") pick(null);
    update({ spread: value });
    map.fit();
  };
  const whyNoDisc = mapped
    ? "Disasters are placed on the map; switch to it first"
    : "A disaster needs a map; give the switches coordinates";
  return [
    h("input", {
      list: "findable",
      placeholder: "Find a switch or link",
      "aria-label": "Find a switch or link",
      autocomplete: "off",
      onchange: find,
    }),
    h(
      "datalist",
      { id: "findable" },
      [...places(network).keys()].map((value) => h("option", { value })),
    ),
    button([icon("target"), "Disaster"], () => (picked?.kind === "disc" ? pick(null) : map.placeDisc()), {
      "aria-pressed": picked?.kind === "disc",
      disabled: !mapped || spread,
      title: mapped && !spread ? "Place a disc, and see what its failure would do" : whyNoDisc,
    }),
    h("span", { class: "gap" }),
    h(
      "div",
      { class: "segments", role: "group", "aria-label": "Layout", hidden: !mapped },
      button("Map", setSpread(false), { "aria-pressed": !spread }),
      button("Spread out", setSpread(true), { "aria-pressed": spread }),
    ),
    iconButton("minus", "Zoom out", () => map.zoomBy(1 / 1.5)),
    iconButton("plus", "Zoom in", () => map.zoomBy(1.5)),
    iconButton("fit", "Show the whole network", () => map.fit()),
  ];
}

/** @param {Loaded} state */
export function mapNote({ network }) {
  return (
    network.switches.length === 0 &&
    empty("No switches yet", "They appear here as soon as they connect to ONOS over OpenFlow 1.3.")
  );
}

/** It names the rarer lines only while they are on the map. @param {Loaded} state */
export function legend(state) {
  const drawn = new Set(strokesOf(state).map((stroke) => stroke.kind));
  /** @type {(label: string, group: string, ...shapes: Child[]) => Element} */
  const entry = (label, group, ...shapes) =>
    h(
      "li",
      {},
      h(
        "svg",
        { viewBox: "-14 -10 28 20", width: 24, height: 18, "aria-hidden": true },
        h("g", { class: group }, shapes),
      ),
      label,
    );
  const line = (/** @type {string} */ kind) => h("path", { class: kind, d: "M-11 0h22" });
  /** @type {(kind: string, rx: number, content: Child) => Element} */
  const symbol = (kind, rx, content) =>
    h("g", { class: kind }, h("rect", { x: -9, y: -9, width: 18, height: 18, rx }), content);
  return [
    entry("Source", "switches", symbol("switch source", 4, h("text", {}, "S"))),
    entry("Receiver", "switches", symbol("switch receiver", 9, h("text", {}, "R"))),
    chosenStream(state)?.ends.some((end) => end.served === false) &&
      entry("Gets nothing", "switches", symbol("switch unserved", 9, h("text", {}, "!"))),
    entry("Route in use", "strokes", line("route")),
    drawn.has("second") && entry("Second copy", "strokes", line("second")),
    entry("Backup", "strokes", line("backup")),
    drawn.has("earlier") && entry("Route before", "strokes", line("earlier")),
    drawn.has("predicted") && entry("Detour", "strokes", line("predicted")),
    entry("Down", "marks", symbol("down", 9, h("path", { d: CROSS }))),
    entry("Lossy", "marks", symbol("lossy", 9, h("text", {}, "%"))),
    state.whatIf !== null && entry("Would fail", "marks", symbol("supposed", 9, h("path", { d: CROSS }))),
  ];
}
