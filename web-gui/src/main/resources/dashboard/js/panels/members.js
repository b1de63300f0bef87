// Who has joined what, and which of ONOS's routes and intents are followed.

import { setViewers } from "../actions.js";
import { h } from "../dom.js";
import { button, empty, loading, table } from "../parts.js";
import { count, number, sentence } from "../words.js";

const MOST_SHOWN = 200;

/** @param {Loaded} state */
export function membersTab({ overview, members }) {
  if (!overview.tables.includes("followed"))
    return empty(
      "Joins are not being read",
      "To protect the groups that hosts join, run ",
      h("code", {}, "app activate org.backstop.membership"),
    );
  if (!members) return loading("Asking who has joined…");
  const { joined, followed } = members;
  const viewers = overview.simulation?.viewers;
  return h(
    "div",
    { class: "scroll", tabindex: 0 },
    h(
      "div",
      { class: "buttons" },
      viewers !== undefined &&
        button(viewers ? "Send the viewers home" : "Let hosts join and leave", () => setViewers(!viewers)),
    ),
    joined === null && empty("This node is not the writer", `Only ${overview.writer} knows who has joined.`),
    joined?.length === 0 &&
      empty(
        "No host has joined a group",
        "Groups are learnt within the ranges that ",
        h("code", {}, "backstop-learn"),
        " lists.",
      ),
    joined &&
      capped(
        ["Port", "Group", "Sources", "Protocol", "#Expires in s"],
        joined.map((one) => [
          one.vlan ? `${one.port}, VLAN ${one.vlan}` : one.port,
          one.group,
          sources(one),
          one.version,
          number(one.expiresS),
        ]),
      ),
    capped(
      ["Followed", "Protected as"],
      followed.map((one) => [
        one.what,
        one.leftAlone
          ? h("span", { class: "muted" }, sentence(`left alone: ${one.leftAlone}`))
          : one.streams.join(", "),
      ]),
    ),
  );
}

/** @param {MemberRow} member */
function sources({ mode, sources: listed }) {
  if (mode === "include") return listed.join(", ");
  return listed.length ? `all but ${listed.join(", ")}` : "all";
}

/** @param {string[]} columns @param {Child[][]} rows */
function capped(columns, rows) {
  return [
    rows.length > 0 && table(columns, rows.slice(0, MOST_SHOWN)),
    rows.length > MOST_SHOWN && empty(count(rows.length - MOST_SHOWN, "more row"), "The shell lists them all."),
  ];
}
