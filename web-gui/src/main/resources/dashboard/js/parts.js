// Small pieces that several panels use.

import { h } from "./dom.js";

/** Strokes on a square of 16. @type {Record<string, string>} */
const ICONS = {
  shield: "M8 1.5l5.5 2v4c0 3.5-2.3 5.8-5.5 7-3.2-1.2-5.5-3.5-5.5-7v-4zM5.6 8l1.7 1.7 3.1-3.4",
  check: "M3 8.5l3.3 3.3L13 4.5",
  warning: "M8 2l6.5 11.5h-13zM8 6.5v3M8 11.5v.1",
  cross: "M4 4l8 8M12 4l-8 8",
  clock: "M8 2a6 6 0 100 12A6 6 0 008 2zM8 5v3l2 1.5",
  info: "M8 2a6 6 0 100 12A6 6 0 008 2zM8 7.5V11M8 5.2v.1",
  bolt: "M9 1.5L3.5 9H8l-1 5.5L12.5 7H8z",
  turn: "M3 13V9a3 3 0 013-3h7M10 3l3 3-3 3",
  plus: "M8 3v10M3 8h10",
  minus: "M3 8h10",
  fit: "M2.5 6V2.5H6M10 2.5h3.5V6M13.5 10v3.5H10M6 13.5H2.5V10",
  target: "M8 2a6 6 0 100 12A6 6 0 008 2zM8 6.5a1.5 1.5 0 100 3 1.5 1.5 0 000-3z",
  contrast: "M8 2a6 6 0 100 12A6 6 0 008 2zM8 2v12M8 5h4.5M8 8h6M8 11h4.5",
  flask: "M6 2h4M6.5 2v4.5L3 13a.7.7 0 00.6 1h8.8a.7.7 0 00.6-1L9.5 6.5V2M4.8 10h6.4",
};

/** @param {string} name */
export function icon(name) {
  return h("svg", { class: "icon", viewBox: "0 0 16 16", "aria-hidden": true }, h("path", { d: ICONS[name] }));
}

/** @param {Look} look */
export function badge(look) {
  return h("span", { class: `badge ${look.tone}` }, icon(look.icon), look.label);
}

/**
 * @param {Child} label
 * @param {() => unknown} onclick
 * @param {Record<string, string | number | boolean>} attributes
 */
export function button(label, onclick, attributes = {}) {
  return h("button", { type: "button", onclick, ...attributes }, label);
}

/** @param {string} name the icon's @param {string} label @param {() => unknown} onclick */
export function iconButton(name, label, onclick) {
  return button(icon(name), onclick, { class: "plain", "aria-label": label, title: label });
}

/** What stands where there is nothing to show: why, and what to do. @param {string} title @param {...Child} advice */
export function empty(title, ...advice) {
  return h("div", { class: "empty" }, h("h3", {}, title), h("p", {}, advice));
}

/** @param {string} what */
export function loading(what) {
  return h("div", { class: "empty" }, h("span", { class: "spinner" }), h("p", {}, what));
}

/** @param {[string, Child][]} pairs those without a value are left out */
export function facts(pairs) {
  return h(
    "dl",
    {},
    pairs.filter(([, value]) => value).map(([name, value]) => [h("dt", {}, name), h("dd", {}, value)]),
  );
}

/**
 * @param {string[]} columns one that starts with # holds numbers
 * @param {Child[][]} rows
 */
export function table(columns, rows) {
  const classes = columns.map((name) => name.startsWith("#") && "number");
  return h(
    "table",
    {},
    h(
      "thead",
      {},
      h(
        "tr",
        {},
        columns.map((name, i) => h("th", { scope: "col", class: classes[i] }, name.replace("#", ""))),
      ),
    ),
    h(
      "tbody",
      {},
      rows.map((row) =>
        h(
          "tr",
          {},
          row.map((cell, i) => h("td", { class: classes[i] }, cell)),
        ),
      ),
    ),
  );
}
