// The list of streams.

import { chooseStream } from "../actions.js";
import { h, valueOf } from "../dom.js";
import { badge, button, empty, icon } from "../parts.js";
import { update } from "../store.js";
import { count, endsOf, journey, originOf, STREAM_STATES } from "../words.js";
import { openStreamForm } from "./stream-form.js";

const FILTER_FROM = 10;
const MOST_SHOWN = 100;

/** @param {Loaded} state */
export function streamList(state) {
  const { streams, schemes, mayChange } = state.overview;
  const filtering = streams.length >= FILTER_FROM;
  const wanted = filtering ? state.filter.trim().toLowerCase() : "";
  const found = streams.filter((stream) =>
    [stream.name, stream.scheme, originOf(stream), STREAM_STATES[stream.state].label, ...endsOf(stream, state.network)]
      .join(" ")
      .toLowerCase()
      .includes(wanted),
  );
  return [
    h(
      "div",
      { class: "heading" },
      h("h2", {}, "Streams"),
      mayChange &&
        button([icon("plus"), "Add"], () => openStreamForm(state), {
          "aria-label": "Add a stream",
          disabled: schemes.length === 0,
        }),
    ),
    h("input", {
      type: "search",
      hidden: !filtering,
      placeholder: "Filter by name, scheme or state",
      "aria-label": "Filter streams",
      oninput: (/** @type {Event} */ event) => update({ filter: valueOf(event) }),
    }),
    h(
      "div",
      { class: "scroll" },
      h(
        "ul",
        {},
        found.slice(0, MOST_SHOWN).map((stream) => row(stream, state)),
      ),
      found.length > MOST_SHOWN &&
        empty(count(found.length - MOST_SHOWN, "more stream"), "Filter the list to reach them."),
      found.length === 0 && nothing(state.overview),
    ),
  ];
}

/** @param {Stream} stream @param {Loaded} state */
function row(stream, state) {
  const content = [
    h("strong", { title: stream.name }, stream.name),
    badge(STREAM_STATES[stream.state]),
    h("span", { class: "line" }, journey(stream, state.network)),
    h(
      "span",
      { class: "line muted" },
      stream.origin === "declared" ? stream.scheme : [originOf(stream), stream.address].filter(Boolean).join(" · "),
    ),
  ];
  return h(
    "li",
    {},
    button(content, () => chooseStream(stream.name), { class: "stream", "aria-current": stream.name === state.stream }),
  );
}

/** @param {Overview} overview */
function nothing({ streams, schemes }) {
  if (streams.length > 0) return empty("No stream matches", "Try fewer letters.");
  if (schemes.length > 0)
    return empty(
      "No streams yet",
      "Add the traffic that must survive a failure, and Backstop plans its routes and backups.",
    );
  return empty(
    "No scheme is active",
    "Activate one in ONOS's shell, as with ",
    h("code", {}, "app activate org.backstop.frr-multicast"),
  );
}
