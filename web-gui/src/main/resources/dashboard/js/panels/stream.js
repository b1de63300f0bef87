// The chosen stream in detail.

import { fail, pick, removeStream } from "../actions.js";
import { byId, h, show } from "../dom.js";
import { DELIVERY_SPAN_MS } from "../live.js";
import { badge, button, facts, icon, loading } from "../parts.js";
import { chosenStream } from "../store.js";
import { bothRoutes, count, endsOf, HEADERS, number, originOf, percent, sentence, STREAM_STATES } from "../words.js";
import { openStreamForm } from "./stream-form.js";

/** @type {Record<StreamState, string>} */
const MEANINGS = {
  PROTECTED: "Verified against every single link and switch failure on its way.",
  EXPOSED: "It flows, but with a gap in its protection:",
  DOWN: "A receiver gets nothing:",
  WAITING: "It cannot be planned in full yet:",
  PENDING: "Its rules are on their way to the switches.",
};

/** @param {Loaded} state */
export function streamPanel(state) {
  if (state.stream === null) return null;
  const stream = chosenStream(state);
  if (!stream) return loading("Loading the stream…");
  const [source, ...receivers] = endsOf(stream, state.network);
  const how = STREAM_STATES[stream.state];
  const skews = stream.ends.flatMap((end) =>
    end.skewMs === undefined ? [] : `${end.name} ${end.skewMs.toFixed(2)} ms`,
  );
  const packets = state.overview.simulation?.packets.find((one) => one.stream === stream.name);
  return [
    h("p", { class: "eyebrow" }, stream.kind === "group" ? "Multicast group" : "Unicast demand"),
    h("div", { class: "heading" }, h("h2", {}, stream.name), badge(how)),
    h(
      "div",
      { class: stream.reasons.length ? `callout ${how.tone}` : "muted" },
      MEANINGS[stream.state],
      h(
        "ul",
        { class: "reasons" },
        stream.reasons.map((reason) => h("li", {}, sentence(reason))),
      ),
    ),
    h("div", {}, packets && delivery(packets, state.delivery)),
    facts([
      ["Origin", originOf(stream)],
      ["Scheme", stream.scheme],
      ["Source", source],
      [stream.receivers ? "Receivers" : "Destination", receivers.join(", ")],
      ["Address", stream.address],
      ["Twin", stream.twin],
      ["Copies", skews.length > 0 && "Two; the receiver must drop the second"],
      ["Difference in delay", skews.join(", ")],
      ["Replies", stream.bothWays && "Carried too"],
      ...HEADERS.map(([key, label]) => /** @type {[string, Child]} */ ([label, stream[key]?.toString()])),
      ["Rate", stream.mbps && `${stream.mbps} Mbit/s`],
      ["Delay limit", stream.maxDelayMs && `${stream.maxDelayMs} ms`],
    ]),
    route(stream, state.network),
    state.overview.mayChange &&
      stream.origin === "declared" &&
      h(
        "div",
        { class: "buttons" },
        button("Edit stream", () => openStreamForm(state, stream)),
        button("Remove stream", () => confirmRemoval(stream.name), { class: "danger quiet" }),
      ),
  ];
}

/** Fails a link in the middle of the chosen stream's route. @param {StreamDetail} stream */
export function breakRoute(stream) {
  const key = stream.route[Math.floor((stream.route.length - 1) / 2)].link;
  pick({ kind: "link", key });
  return fail({ links: [key] });
}

/** @param {StreamDetail} stream @param {Topology} network */
function route(stream, network) {
  const name = (/** @type {string} */ id) => network.switchById.get(id)?.name;
  const arcs = bothRoutes(stream);
  return h(
    "details",
    { hidden: arcs.length === 0 },
    h("summary", {}, `Route in use: ${count(new Set(arcs.map((arc) => arc.link)).size, "link")}`),
    h(
      "ol",
      { class: "hops" },
      arcs.map((arc) =>
        h(
          "li",
          {},
          button(`${name(arc.from)} → ${name(arc.to)}`, () => pick({ kind: "link", key: arc.link }), { class: "link" }),
        ),
      ),
    ),
  );
}

/** @param {Packets} packets @param {State["delivery"]} samples */
function delivery(packets, samples) {
  const [width, height] = [300, 40];
  const latest = samples.at(-1);
  const end = latest?.time ?? 0;
  const x = d3.scaleLinear([end - DELIVERY_SPAN_MS, end], [0, width]);
  const y = d3.scaleLinear([0, 1], [height - 1, 2]);
  const points = samples.map((sample) => /** @type {Point} */ ([x(sample.time), y(sample.share)]));
  return h(
    "figure",
    { class: "delivery" },
    h(
      "figcaption",
      {},
      h("strong", {}, latest ? percent(latest.share) : "–"),
      " of packets arriving",
      h("span", { class: "muted" }, "last minute"),
    ),
    h(
      "svg",
      { viewBox: `0 0 ${width} ${height}`, preserveAspectRatio: "none", "aria-hidden": true },
      h("path", {
        class: "area",
        d: d3
          .area()
          .y0(height)
          .y1((point) => point[1])
          .curve(d3.curveStepBefore)(points),
      }),
      h("path", { class: "curve", d: d3.line().curve(d3.curveStepBefore)(points) }),
    ),
    h(
      "p",
      { class: "muted" },
      `${number(packets.sent)} simulated packets sent · ${count(Math.max(0, packets.expected - packets.received), "copy", "copies")} lost`,
    ),
  );
}

/** @param {string} name */
function confirmRemoval(name) {
  const dialog = /** @type {HTMLDialogElement} */ (byId("confirm"));
  const remove = () => {
    dialog.close();
    return removeStream(name);
  };
  show(
    dialog,
    h("h2", { id: "confirm-title" }, `Remove ${name}?`),
    h("p", {}, "Its rules leave the switches, and Backstop no longer carries its packets."),
    h(
      "div",
      { class: "buttons end" },
      button("Keep it", () => dialog.close()),
      button([icon("cross"), "Remove"], remove, { class: "danger" }),
    ),
  );
  dialog.showModal();
}
