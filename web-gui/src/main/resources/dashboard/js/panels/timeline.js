// Failures and recoveries, on a time axis and as a list.

import { byId, h } from "../dom.js";
import { badge, empty, loading, table } from "../parts.js";
import { clock, count, duration, eventLook } from "../words.js";

const ON_AXIS = 40;
const BURST_MS = 3000;
/** Events of these types come in bursts, and one row then counts their subjects. @type {Record<string, string>} */
const SUBJECTS = { LINK_DOWN: "link", LINK_UP: "link", REACTED: "scheme", REPROTECTED: "scheme", INSTALLED: "scheme" };
const LEAST_SPAN_MS = 60_000;
const LANES = [
  { label: "Failures", types: ["LINK_DOWN", "SWITCH_DOWN", "LINK_LOSSY"], symbol: d3.symbolTriangle },
  { label: "Recoveries", types: ["REACTED", "REPROTECTED"], symbol: d3.symbolCircle },
  { label: "Repairs", types: ["LINK_UP", "LINK_CLEAN"], symbol: d3.symbolSquare },
];

/** @param {Loaded} state */
export function timelineTab({ events, network }) {
  if (!events) return loading("Loading the timeline…");
  if (events.length === 0)
    return empty(
      "Nothing has happened yet",
      "Failures, recoveries and new plans appear here, with the time that each took.",
    );
  const short = new Map(network.links.map((link) => [link.name, network.linkNames.get(link.key)]));
  const rows = bursts(events)
    .reverse()
    .map((burst) => row(burst, (event) => short.get(event.subject) ?? event.subject));
  return [
    axis(events.filter((event) => LANES.some((lane) => lane.types.includes(event.type))).slice(-ON_AXIS)),
    h("div", { class: "scroll", tabindex: 0 }, table(["Time", "Event", "Subject", "#Took", "Detail"], rows)),
  ];
}

/** Runs of events that say the same of different subjects. @param {LogEvent[]} events oldest first */
function bursts(events) {
  /** @type {LogEvent[][]} */
  const runs = [];
  for (const event of events) {
    const run = runs.at(-1);
    const joins = (/** @type {LogEvent} */ other) =>
      other.type === event.type &&
      other.subject !== event.subject &&
      Date.parse(event.time) - Date.parse(other.time) < BURST_MS;
    if (event.type in SUBJECTS && run?.every(joins)) run.push(event);
    else runs.push([event]);
  }
  return runs;
}

/** @param {LogEvent[]} burst @param {(event: LogEvent) => string} subject @returns {Child[]} */
function row(burst, subject) {
  const last = burst[burst.length - 1];
  const longest = d3.max(burst, (event) => event.millis ?? undefined);
  const brief = (/** @type {LogEvent} */ event) =>
    subject(event) + (event.millis === null ? "" : ` ${duration(event.millis)}`);
  const single = burst.length === 1;
  return [
    h("time", { datetime: last.time, title: new Date(last.time).toLocaleString(), class: "muted" }, clock(last.time)),
    badge(eventLook(last)),
    h("span", { class: "whole" }, single ? subject(last) : count(burst.length, SUBJECTS[last.type])),
    longest !== undefined && duration(longest),
    single
      ? h("span", { class: "muted" }, last.detail)
      : h(
          "details",
          {},
          h("summary", {}, burst.map(subject).join(", ")),
          burst.map((event) => h("p", { class: "muted" }, `${brief(event)}: ${event.detail}`)),
        ),
  ];
}

/** @param {LogEvent[]} events */
function axis(events) {
  if (events.length === 0) return h("svg", { height: 0 });
  const width = byId("drawer").clientWidth;
  const times = events.map((event) => Date.parse(event.time));
  const end = Math.max(Date.now(), ...times);
  const x = d3.scaleTime([Math.min(end - LEAST_SPAN_MS, ...times), end], [96, width - 32]);
  const y = (/** @type {number} */ lane) => 14 + 14 * lane;
  return h(
    "svg",
    { class: "chart", width, height: 66, "aria-hidden": true },
    LANES.map((lane, i) =>
      h(
        "g",
        {},
        h("text", { x: 16, y: y(i) + 4 }, lane.label),
        h("line", { x1: x.range()[0], x2: x.range()[1], y1: y(i), y2: y(i) }),
        events
          .filter((event) => lane.types.includes(event.type))
          .map((event) =>
            h(
              "path",
              {
                class: `mark ${eventLook(event).tone}`,
                d: d3.symbol(lane.symbol, 55)(),
                transform: `translate(${x(Date.parse(event.time))},${y(i)})`,
              },
              h("title", {}, `${eventLook(event).label}: ${event.subject}`),
            ),
          ),
      ),
    ),
    x.ticks(width / 160).map((time) => h("text", { x: x(time), y: 61, "text-anchor": "middle" }, clock(time))),
  );
}
