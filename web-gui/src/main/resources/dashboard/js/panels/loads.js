// How full each link gets at worst, under any single failure or risk.

import { pick } from "../actions.js";
import { h } from "../dom.js";
import { badge, button, empty, loading, table } from "../parts.js";
import { look, number, percent, sentence } from "../words.js";

/** @param {LinkLoad} load */
const share = (load) => (load.capacity === null ? 0 : load.mbps / load.capacity);

/** @param {Loaded} state */
export function loadsTab({ loads }) {
  if (!loads) return loading("Adding up the loads…");
  if (loads.length === 0) return empty("No load is known", "Give streams a bandwidth, and it is added up here.");
  const rows = d3
    .sort(
      loads,
      (load) => -share(load),
      (load) => -load.mbps,
    )
    .map((load) => [
      button(`${load.from} → ${load.to}`, () => pick({ kind: "link", key: load.key }), { class: "link" }),
      number(load.mbps),
      load.capacity === null ? "unknown" : number(load.capacity),
      share(load) > 1 ? badge(look(percent(share(load)), "bad", "warning")) : load.capacity && percent(share(load)),
      sentence(load.failure),
    ]);
  return h(
    "div",
    { class: "scroll", tabindex: 0 },
    table(["Link", "#Worst load (Mbit/s)", "#Capacity", "#Used", "Under"], rows),
  );
}
