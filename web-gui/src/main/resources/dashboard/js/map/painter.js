// Draws a scene. Lines are scaled by one transform, so a zoom moves only the symbols, which keep their size.

import { pick } from "../actions.js";
import { freeDirections, placeLabels } from "./labels.js";
import { isInUse } from "./scene.js";

/**
 * @typedef {import("./scene.js").Scene} Scene
 * @typedef {import("./scene.js").SwitchShape} SwitchShape
 * @typedef {d3.Selection<SVGGElement, unknown, null, undefined>} Layer
 */

/** Above this many links the route stands still, since moving it repaints the whole map. */
const MOST_ANIMATED = 60;
const SHORTEST_WITH_ARROW = 44;
export const CROSS = "M-3.5-3.5l7 7m0-7l-7 7";
/** @type {Record<string, string>} */
const LETTERS = { source: "S", receiver: "R", unserved: "!" };

export class Painter {
  /** @param {d3.Selection<HTMLElement, unknown, null, undefined>} svg */
  constructor(svg) {
    /** @type {(parent: Pick<Layer, "append">, name: string) => Layer} */
    const layer = (parent, name) => parent.append("g").attr("class", name);
    this.scaled = svg.append("g").attr("class", "scaled");
    this.graticule = this.scaled.append("path").attr("class", "graticule");
    this.links = layer(this.scaled, "links");
    this.strokes = layer(this.scaled, "strokes");
    this.flow = layer(this.scaled, "flow");
    const symbols = svg.append("g");
    this.arrows = layer(symbols, "arrows");
    this.marks = layer(symbols, "marks");
    this.switches = layer(symbols, "switches");
    this.labels = layer(symbols, "labels");
    /** @type {Layout} */
    this.layout = { points: new Map(), lines: new Map(), map: null };
    /** @type {Map<string, number>} */
    this.away = new Map();
    /** @type {Scene} */
    this.scene = { links: [], switches: [], strokes: [], disc: null };
  }

  /** @param {Topology} network @param {Layout} layout */
  setLayout(network, layout) {
    this.layout = layout;
    this.away = freeDirections(network, layout);
    this.graticule.attr("d", layout.map?.graticule ?? "");
  }

  /** @param {Scene} scene @param {Topology} network */
  draw(scene, network) {
    this.scene = scene;
    this.network = network;
    this.links
      .selectAll("g")
      .data(scene.links)
      .join((enter) =>
        enter.append("g").call((g) => {
          ["reach", "wire"].forEach((name) => g.append("path").attr("class", name));
          g.append("title");
        }),
      )
      .attr("class", (link) => `link ${link.state}${link.picked ? " picked" : ""}`)
      .attr("data-key", (link) => link.key)
      .on("click", (_, { key }) => pick({ kind: "link", key }))
      .call((g) => g.select("title").text((link) => link.name))
      .call((g) =>
        [".reach", ".wire"].forEach((part) => g.select(part).attr("d", (link) => d3.line()(this.line(link.key)))),
      );
    this.strokes
      .selectAll("path")
      .data(scene.strokes)
      .join("path")
      .attr("class", (stroke) => stroke.kind)
      .attr("data-key", (stroke) => stroke.link)
      .attr("d", (stroke) => d3.line()(this.along(stroke)));
    const route = scene.strokes.filter(isInUse);
    this.flow
      .selectAll("path")
      .data(route.length <= MOST_ANIMATED ? route : [])
      .join("path")
      .attr("d", (arc) => d3.line()(this.along(arc)));
    this.drawMarks();
    this.drawSwitches();
  }

  /** @param {string} key */
  line(key) {
    return this.layout.lines.get(key) ?? [];
  }

  /** The link's points in the direction of the packets. @param {Arc} arc */
  along(arc) {
    return this.network?.linkByKey.get(arc.link)?.a === arc.from
      ? this.line(arc.link)
      : [...this.line(arc.link)].reverse();
  }

  drawMarks() {
    const marks = this.marks
      .selectAll("g")
      .data(this.scene.links.filter((link) => link.state !== "up"))
      .join((enter) => enter.append("g").call((g) => ["rect", "path", "text"].forEach((tag) => g.append(tag))))
      .attr("class", (link) => link.state)
      .on("click", (_, { key }) => pick({ kind: "link", key }));
    const width = (/** @type {{ label: string }} */ { label }) => (label ? 12 + 6.2 * label.length : 18);
    marks
      .select("rect")
      .attr("x", (link) => -width(link) / 2)
      .attr("width", width)
      .attr("y", -9)
      .attr("height", 18)
      .attr("rx", 9);
    marks.select("path").attr("d", (link) => (link.label ? null : CROSS));
    marks.select("text").text((link) => link.label);
  }

  drawSwitches() {
    const switches = this.switches
      .selectAll("g")
      .data(d3.sort(this.scene.switches, (one) => one.rank))
      .join((enter) => enter.append("g").call((g) => ["rect", "path", "text", "title"].forEach((tag) => g.append(tag))))
      .attr("class", (one) => `switch ${one.role} ${one.state}${one.picked ? " picked" : ""}`)
      .attr("data-id", (one) => one.id)
      .on("click", (_, { id }) => pick({ kind: "switch", id }));
    switches.select("path").attr("d", (one) => (one.state === "up" ? null : CROSS));
    switches.select("text").text((one) => (one.state === "up" ? (LETTERS[one.role] ?? "") : ""));
    switches.select("title").text((one) => one.name);
  }

  /** Puts everything where it belongs under that zoom. @param {d3.ZoomTransform} zoom @param {Point} size */
  place(zoom, size) {
    // Symbols shrink where many switches share the view.
    const scale = Math.max(0.55, Math.min(1, zoom.k * Math.sqrt(30 / Math.max(1, this.scene.switches.length))));
    const radius = (/** @type {SwitchShape} */ one) =>
      one.role in LETTERS || one.state !== "up" ? 4 + 6 * scale : 6.5 * scale;
    const at = (/** @type {SwitchShape} */ one) => zoom.apply(this.layout.points.get(one.id) ?? [0, 0]);
    this.scaled.attr("transform", zoom.toString()).style("--weight", scale.toFixed(1));
    /** @type {d3.Selection<SVGGElement, SwitchShape, SVGGElement, unknown>} */
    const switches = this.switches.selectAll("g");
    switches
      .attr("transform", (one) => `translate(${at(one)})`)
      .select("rect")
      .attr("x", (one) => -radius(one))
      .attr("y", (one) => -radius(one))
      .attr("width", (one) => 2 * radius(one))
      .attr("height", (one) => 2 * radius(one))
      .attr("rx", (one) => (one.role === "source" ? 4 : radius(one)));
    const length = (/** @type {Point[]} */ line) =>
      zoom.k * Math.hypot(line[0][0] - line[line.length - 1][0], line[0][1] - line[line.length - 1][1]);
    /** @type {d3.Selection<SVGGElement, import("./scene.js").LinkShape, SVGGElement, unknown>} */
    const marks = this.marks.selectAll("g");
    marks.attr(
      "transform",
      ({ key }) => `translate(${zoom.apply(this.line(key)[this.line(key).length >> 1])}) scale(${0.5 + scale / 2})`,
    );
    const routes = this.scene.strokes.filter(isInUse).map((arc) => this.along(arc));
    this.arrows
      .selectAll("path")
      .data(routes.filter((line) => length(line) > SHORTEST_WITH_ARROW))
      .join("path")
      .attr("d", "M-5-6.5L7 0l-12 6.5z")
      .attr("transform", (line) => {
        const [from, to] = line.slice(Math.floor(0.65 * (line.length - 1)));
        return `translate(${zoom.apply(from)}) rotate(${(Math.atan2(to[1] - from[1], to[0] - from[0]) * 180) / Math.PI}) scale(${scale})`;
      });
    const troubled = this.scene.links.filter((link) => link.state !== "up").map((link) => this.line(link.key));
    const busy = [...routes, ...troubled].flat().map((point) => zoom.apply(point));
    const sites = this.scene.switches.map((one) => ({
      ...one,
      x: at(one)[0],
      y: at(one)[1],
      radius: radius(one) + 1,
      away: this.away.get(one.id) ?? 0,
    }));
    this.labels
      .selectAll("text")
      .data(placeLabels(sites, busy, size))
      .join("text")
      .attr("class", (label) => (label.rank >= 1000 ? "strong" : null))
      .attr("x", (label) => label.x)
      .attr("y", (label) => label.y)
      .text((label) => label.text);
  }
}
