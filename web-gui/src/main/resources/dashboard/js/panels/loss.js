// Packet loss as pcount measures it: one link over time, and the latest figure of each.

import { pick } from "../actions.js";
import { byId, h } from "../dom.js";
import { button, empty, loading, table } from "../parts.js";
import { clock, number, percent } from "../words.js";

const ROWS_SHOWN = 100;
const CHART_SHARE = 0.52;
const MARGIN = { left: 52, right: 30, top: 8, bottom: 22 };

/** @param {Loaded} state */
export function lossTab({ overview, loss, network }) {
  if (!overview.tables.includes("loss")) {
    return empty(
      "Loss is not being measured",
      "In ONOS's shell, run ",
      h("code", {}, "app activate org.backstop.pcount"),
    );
  }
  if (!loss) return loading("Loading measurements…");
  if (loss.rows.length === 0)
    return empty("No link is watched", "In the shell, run ", h("code", {}, "backstop-watch --all"));
  /** Without port numbers, unless the link has a twin. @param {string} link @param {string | null} key */
  const plain = (link, key) => {
    const twin = key !== null && network.linkNames.get(key) === network.linkByKey.get(key)?.name;
    return (twin ? link : link.replace(/\/\d+(?= > |$)/g, "")).replaceAll(" > ", " → ");
  };
  const rows = loss.rows.slice(0, ROWS_SHOWN).map(({ key, link, ...row }) => [
    key
      ? button(plain(link, key), () => pick({ kind: "link", key }), {
          class: "link",
          "aria-current": key === loss.key,
        })
      : link,
    row.loss === null
      ? h("span", { class: "muted", title: row.note }, row.state.toLowerCase().replaceAll("_", " "))
      : percent(row.loss),
    number(row.totalLost),
    number(row.totalSent),
  ]);
  const name = loss.key && network.linkNames.get(loss.key);
  const windows = loss.windows
    .filter((one) => one.sent > 0)
    .map((one) => ({ ...one, link: plain(one.link, loss.key) }));
  return h(
    "div",
    { class: "split" },
    windows.length
      ? chart(windows)
      : empty(
          name ? `No measurement of ${name} yet` : "No link is measured alone",
          "A link is measured while it is watched and a stream crosses it.",
        ),
    h("div", { class: "scroll", tabindex: 0 }, table(["Link", "#Now", "#Lost", "#Sent"], rows)),
  );
}

/** One curve for each direction. @param {LossWindow[]} windows */
function chart(windows) {
  const width = Math.floor(byId("drawer").clientWidth * CHART_SHARE);
  const height = byId("drawer").clientHeight - 76;
  const time = (/** @type {LossWindow} */ one) => Date.parse(one.time);
  const end = Math.max(Date.now(), ...windows.map(time));
  const x = d3.scaleTime([Math.min(end - 60_000, ...windows.map(time)), end], [MARGIN.left, width - MARGIN.right]);
  const y = d3
    .scaleLinear([0, Math.max(0.01, ...windows.map((one) => one.loss ?? 0))], [height - MARGIN.bottom, MARGIN.top])
    .nice(4);
  const directions = d3.sort(
    d3.groups(d3.sort(windows, time), (one) => one.link),
    ([link]) => link,
  );
  const point = (/** @type {LossWindow} */ one) => /** @type {Point} */ ([x(time(one)), y(one.loss ?? 0)]);
  return h(
    "figure",
    {},
    h(
      "figcaption",
      {},
      directions.map(([link], i) =>
        h(
          "span",
          {},
          h("svg", { class: "chart", width: 22, height: 8 }, h("path", { class: `curve series-${i}`, d: "M0 4h22" })),
          link,
        ),
      ),
    ),
    h(
      "svg",
      { class: "chart", width, height, role: "img", "aria-label": "Loss in each window over time" },
      y
        .ticks(4)
        .map((share) =>
          h(
            "g",
            {},
            h("line", { x1: MARGIN.left, x2: width - MARGIN.right, y1: y(share), y2: y(share) }),
            h("text", { x: MARGIN.left - 8, y: y(share) + 4, "text-anchor": "end" }, percent(share)),
          ),
        ),
      x
        .ticks(width / 130)
        .map((tick) => h("text", { x: x(tick), y: height - 4, "text-anchor": "middle" }, clock(tick))),
      directions.map(([, series], i) =>
        h(
          "g",
          { class: `series-${i}` },
          h("path", { class: `curve series-${i}`, d: d3.line()(series.map(point)) }),
          series
            .filter((one) => one.lost > 0 || one === series.at(-1))
            .map((one) =>
              h(
                "circle",
                { cx: point(one)[0], cy: point(one)[1], r: 2.5 },
                h("title", {}, `${clock(one.time)}: ${one.lost} of ${one.sent} lost`),
              ),
            ),
        ),
      ),
    ),
  );
}
