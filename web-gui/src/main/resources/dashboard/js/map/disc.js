// The disaster on the map: drag it to move it, or its handle to size it.

import { pick } from "../actions.js";
import { radiusRange } from "./layout.js";

/**
 * @template {SVGElement} E
 * @param {d3.Selection<E, unknown, null, undefined>} part
 * @param {(event: d3.D3DragEvent<E, unknown, unknown>) => void} move
 */
function onDrag(part, move) {
  /** @type {d3.DragBehavior<E, unknown, unknown>} */
  const drag = d3.drag();
  part.call(drag.on("start", () => part.node()?.ownerSVGElement?.focus()).on("drag", move));
}

export class DiscTool {
  /** @param {d3.Selection<HTMLElement, unknown, null, undefined>} svg */
  constructor(svg) {
    this.area = svg.append("path").attr("class", "disc");
    this.handle = svg.append("circle").attr("class", "disc-handle").attr("r", 7);
    /** @type {{ disc: Disc, map: NonNullable<Layout["map"]>, zoom: d3.ZoomTransform, network: Network } | null} */
    this.shown = null;
    onDrag(this.area, (event) => this.moveBy(event.dx, event.dy));
    onDrag(this.handle, (event) => this.reachTo([event.x, event.y]));
  }

  /** @param {Disc | null} disc @param {Layout["map"]} map @param {d3.ZoomTransform} zoom @param {Network} network */
  show(disc, map, zoom, network) {
    this.shown = disc && map && { disc, map, zoom, network };
    [this.area, this.handle].forEach((part) => part.node()?.setAttribute("display", this.shown ? "inline" : "none"));
    if (!disc || !map) return;
    const [x, y] = zoom.apply(map.project(map.rim(disc)));
    this.area.attr("d", map.outline(disc)).attr("transform", zoom.toString());
    this.handle.attr("cx", x).attr("cy", y);
  }

  /** In screen pixels. @param {number} dx @param {number} dy */
  moveBy(dx, dy) {
    if (!this.shown) return;
    const { disc, map, zoom } = this.shown;
    const [x, y] = map.project(disc.centre);
    this.change({ ...disc, centre: map.invert([x + dx / zoom.k, y + dy / zoom.k]) });
  }

  /** @param {Point} point on the screen */
  reachTo(point) {
    if (!this.shown) return;
    const { disc, map, zoom, network } = this.shown;
    this.change({ ...disc, radius: fitting(map.distance(disc.centre, map.invert(zoom.invert(point))), network) });
  }

  /** Several moves may come before the next frame, and each must build on the last. @param {Disc} disc */
  change(disc) {
    if (this.shown) this.shown.disc = disc;
    pick(disc);
  }
}

/** The nearest radius that the slider can show. @param {number} radius @param {Network} network */
export function fitting(radius, network) {
  const [least, most] = radiusRange(network);
  return Number(Math.max(least, Math.min(most, least * Math.round(radius / least))).toPrecision(6));
}
