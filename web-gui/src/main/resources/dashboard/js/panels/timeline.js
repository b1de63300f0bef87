// Failures and recoveries, on a time axis and as a list.

import { byId, h } from "../dom.js";
import { badge, empty, loading, table } from "../parts.js";
import { clock, duration, eventLook } from "../words.js";

const ON_AXIS = 40;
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
  const rows = [...events]
    .reverse()
    .map((event) => [
      h(
        "time",
        { datetime: event.time, title: new Date(event.time).toLocaleString(), class: "muted" },
        clock(event.time),
      ),
      badge(eventLook(event)),
      h("span", { class: "whole" }, short.get(event.subject) ?? event.subject),
      event.millis !== null && duration(event.millis),
      h("span", { class: "muted" }, event.detail),
    ]);
  return [
    axis(events.filter((event) => LANES.some((lane) => lane.types.includes(event.type))).slice(-ON_AXIS)),
    h("div", { class: "scroll", tabindex: 0 }, table(["Time", "Event", "Subject", "#Took", "Detail"], rows)),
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
