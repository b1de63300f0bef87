// The map: lays the network out, and handles zooming, the keyboard and the size of the window.

import { pick } from "../actions.js";
import { DiscTool, fitting } from "./disc.js";
import { layOut } from "./layout.js";
import { Painter } from "./painter.js";
import { sceneOf } from "./scene.js";

const KEY_STEP = 24;
const FIRST_RADIUS = 56;
/** @type {Record<string, Point>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

export class NetworkMap {
  /** @param {HTMLElement} element an svg */
  constructor(element) {
    this.element = element;
    this.svg = d3.select(element);
    this.painter = new Painter(this.svg);
    this.disc = new DiscTool(this.svg);
    /** @type {d3.ZoomBehavior<HTMLElement, unknown>} */
    this.zoom = d3.zoom();
    this.zoom
      .scaleExtent([0.5, 60])
      .clickDistance(4)
      .on("zoom", () => this.place());
    this.svg.call(this.zoom).on("dblclick.zoom", null);
    this.svg.on("click", (event) => event.target === element && pick(null));
    this.svg.on("keydown", (event) => this.onKey(event));
    /** @type {Loaded | null} */
    this.state = null;
    /** @type {Point} */
    this.size = [0, 0];
    this.laidOut = "";
    this.drawn = "";
    new ResizeObserver(() => this.state && this.show(this.state)).observe(element);
  }

  /** Does nothing unless the picture would change. @param {Loaded} state */
  show(state) {
    this.state = state;
    this.size = [this.element.clientWidth, this.element.clientHeight];
    const laidOut = JSON.stringify([state.network.version, state.spread, this.size]);
    if (laidOut !== this.laidOut) {
      this.laidOut = laidOut;
      this.painter.setLayout(state.network, layOut(state.network, state.spread, this.size));
    }
    const scene = sceneOf(state);
    const drawn = laidOut + JSON.stringify(scene);
    if (drawn !== this.drawn) {
      this.drawn = drawn;
      this.painter.draw(scene, state.network);
      this.place();
    }
  }

  place() {
    if (!this.state) return;
    const zoom = d3.zoomTransform(this.element);
    this.painter.place(zoom, this.size);
    this.disc.show(this.painter.scene.disc, this.painter.layout.map, zoom, this.state.network);
  }

  /** @param {number} factor */
  zoomBy(factor) {
    this.zoom.scaleBy(this.svg, factor);
  }

  fit() {
    this.zoom.transform(this.svg, d3.zoomIdentity);
  }

  /** Brings a switch into view if it is not. @param {string} id */
  reveal(id) {
    const point = this.painter.layout.points.get(id);
    const [x, y] = d3.zoomTransform(this.element).apply(point ?? [0, 0]);
    if (point && (x < 0 || y < 0 || x > this.size[0] || y > this.size[1])) this.zoom.translateTo(this.svg, ...point);
  }

  /** Puts a disaster on the switch nearest the middle of the view, if possible one that the chosen stream passes. */
  placeDisc() {
    const {
      layout: { map, points },
      scene,
    } = this.painter;
    if (!map || !this.state) return;
    const zoom = d3.zoomTransform(this.element);
    const middle = zoom.invert([this.size[0] / 2, this.size[1] / 2]);
    const passed = scene.switches.filter((one) => one.role === "transit");
    const candidates = (passed.length && zoom.k <= 1 ? passed : scene.switches).map(
      (one) => points.get(one.id) ?? middle,
    );
    const [x, y] = d3.least(candidates, (point) => Math.hypot(point[0] - middle[0], point[1] - middle[1])) ?? middle;
    const centre = map.invert([x, y]);
    pick({
      kind: "disc",
      centre,
      radius: fitting(map.distance(centre, map.invert([x + FIRST_RADIUS / zoom.k, y])), this.state.network),
    });
    this.element.focus();
  }

  /** @param {KeyboardEvent} event */
  onKey(event) {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const [dx, dy] = (ARROWS[event.key] ?? [0, 0]).map((step) => step * KEY_STEP);
    const { k } = d3.zoomTransform(this.element);
    if ((dx || dy) && this.disc.shown) this.disc.moveBy(dx, dy);
    else if (dx || dy) this.zoom.translateBy(this.svg, (-2 * dx) / k, (-2 * dy) / k);
    else if (event.key === "+" || event.key === "=") this.zoomBy(1.5);
    else if (event.key === "-") this.zoomBy(1 / 1.5);
    else if (event.key === "0") this.fit();
    else return;
    event.preventDefault();
  }
}
