// What the schemes are doing, and how much of each switch they take.

import { pick } from "../actions.js";
import { h } from "../dom.js";
import { badge, button, empty, loading, table } from "../parts.js";
import { number, SCHEME_STATES, sentence } from "../words.js";

const BAR_WIDTH = 120;

/** @param {Loaded} state */
export function rulesTab({ rules }) {
  if (!rules) return loading("Counting rules…");
  const most = d3.max(rules, (one) => one.rules) ?? 0;
  if (most === 0) return empty("No rules yet", "Each stream that you add puts rules in the switches on its way.");
  const schemes = Object.keys(rules[0].schemes);
  const rows = d3
    .sort(rules, (one) => -one.rules)
    .map((one) => [
      button(one.name, () => pick({ kind: "switch", id: one.switch }), { class: "link" }),
      [
        number(one.rules),
        h(
          "svg",
          { class: "bar", width: BAR_WIDTH, height: 8, "aria-hidden": true },
          h("rect", { width: (BAR_WIDTH * one.rules) / most, height: 8, rx: 2 }),
        ),
      ],
      number(one.groups),
      ...schemes.map((name) => number(one.schemes[name].rules)),
    ]);
  return h(
    "div",
    { class: "scroll", tabindex: 0 },
    table(["Switch", "#Rules", "#Groups", ...schemes.map((name) => `#${name}`)], rows),
  );
}

/** @param {Loaded} state */
export function schemesTab({ overview: { schemes, streams } }) {
  if (schemes.length === 0)
    return empty(
      "No scheme is active",
      "Each scheme is an ONOS app, such as ",
      h("code", {}, "org.backstop.frr-multicast"),
    );
  const rows = schemes.map((scheme) => [
    h("strong", { class: "whole" }, scheme.name),
    badge(SCHEME_STATES[scheme.state]),
    number(streams.filter((stream) => stream.scheme === scheme.name).length),
    number(scheme.rules),
    number(scheme.groups),
    [scheme.problem, ...scheme.notes].filter(Boolean).map((note) => h("p", { class: "muted" }, sentence(note))),
  ]);
  return h(
    "div",
    { class: "scroll", tabindex: 0 },
    table(["Scheme", "State", "#Streams", "#Rules", "#Groups", "Notes"], rows),
  );
}
