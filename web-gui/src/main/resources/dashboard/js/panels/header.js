// The top of the page: the state of everything in one line, and what needs attention.

import { repairAll } from "../actions.js";
import { h } from "../dom.js";
import { badge, button, icon, iconButton } from "../parts.js";
import { update } from "../store.js";
import { count, look, sentence, STREAM_STATES } from "../words.js";

const WARNINGS_SHOWN = 3;

/** @param {Loaded} state */
export function summary({ overview, offline }) {
  if (offline) return badge(look("No connection", "bad", "cross"));
  const streams = Object.entries(STREAM_STATES).map(([name, how]) => {
    const n = overview.streams.filter((stream) => stream.state === name).length;
    return n > 0 && badge({ ...how, label: `${count(n, "stream")} ${how.label.toLowerCase()}` });
  });
  const lossy = overview.links.filter((link) => link.state === "LOSSY").length;
  const { links, switches } = overview.down;
  const down = [
    switches.length && count(switches.length, "switch", "switches"),
    links.length && count(links.length, "link"),
  ].filter(Boolean);
  // The size gives way to news: a second line here would move the map under the pointer.
  const size = `${count(overview.switches, "switch", "switches")} · ${count(overview.cables, "link")}`;
  return [
    streams,
    down.length > 0 && badge(look(`${down.join(", ")} down`, "bad", "cross")),
    lossy > 0 && badge(look(`${count(lossy, "link")} lossy`, "warn", "warning")),
    down.length + lossy === 0 && h("span", { class: "muted" }, size),
  ];
}

/** @param {Loaded} state */
export function mode({ overview: { simulation, mayChange } }) {
  if (!simulation) return h("span", { class: "muted" }, mayChange ? "Live network" : "Live network · read only");
  const broken = simulation.links.length + simulation.switches.length + Object.keys(simulation.loss).length > 0;
  return [
    h(
      "span",
      { class: "badge simulated", title: "The apps are the real ones. The switches, links and packets are a model." },
      icon("flask"),
      "Simulated network",
    ),
    button("Repair everything", repairAll, { disabled: !broken }),
  ];
}

/** @param {Loaded} state */
export function banners({ overview, offline, complaint }) {
  const blocked = overview.schemes
    .filter((scheme) => scheme.problem)
    .map((scheme) => `${scheme.name} is blocked: ${scheme.problem}`);
  const warnings = [...blocked, ...overview.warnings.map(sentence)];
  const more = warnings.length - WARNINGS_SHOWN;
  /** @type {(tone: Tone, text: string, extra?: Child) => Element} */
  const banner = (tone, text, extra) =>
    h("p", { class: `banner ${tone}` }, icon("warning"), h("span", {}, text), extra);
  if (offline) return banner("bad", `${sentence(offline)}. This is the last known state; trying again…`);
  return [
    complaint !== "" &&
      banner(
        "bad",
        sentence(complaint),
        iconButton("cross", "Dismiss", () => update({ complaint: "" })),
      ),
    warnings.slice(0, WARNINGS_SHOWN).map((text) => banner("warn", text)),
    more > 0 && banner("warn", `${count(more, "more warning")}; backstop-status lists them all`),
  ];
}

/** In place of the page, when not even the first answer has come. @param {string} cause */
export function splash(cause) {
  return [icon("warning"), h("h2", {}, "Backstop cannot be reached"), h("p", {}, `${sentence(cause)}. Trying again…`)];
}
