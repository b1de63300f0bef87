// Where switches and links are drawn: at their coordinates, or spread out by forces.

const EARTH_RADIUS_KM = 6371.0088;
const DEGREES = 180 / Math.PI;
/** Mercator's projection has no place for the poles. */
const POLAR = 85;
const PADDING = { x: 84, y: 36 };
const PARALLEL_GAP = 12;

/** @typedef {NonNullable<Layout["map"]>} Plane */

/** @type {WeakMap<Topology, Map<string, Point>>} */
const spreadOut = new WeakMap();

/** @param {Switch} one @returns {Point} */
const placeOf = (one) => [one.x ?? 0, one.y ?? 0];

/**
 * @param {Topology} network
 * @param {boolean} spread whether to ignore coordinates
 * @param {Point} size of the picture
 * @returns {Layout}
 */
export function layOut(network, spread, size) {
  const mapped = network.map !== "none" && !spread;
  const globe = mapped && network.map === "globe";
  const places = mapped ? new Map(network.switches.map((one) => [one.id, placeOf(one)])) : forces(network);
  const all = [...places.values()];
  const plane = globe ? mercator(all, size) : flat(all, size, !mapped);
  const points = separate(new Map([...places].map(([id, place]) => [id, plane.project(place)])));
  const lines = new Map();
  for (const parallel of d3.group(network.links, (link) => [link.a, link.b].sort().join(" ")).values()) {
    parallel.forEach((link, i) => {
      const [a, b] = [link.a, link.b].map((id) => /** @type {Point} */ (places.get(id)));
      const [from, to] = [link.a, link.b].map((id) => /** @type {Point} */ (points.get(id)));
      // On the globe a link follows the great circle, as it does when the server decides what a disaster hits.
      const between = globe ? d3.geoInterpolate(a, b) : d3.interpolate(a, b);
      const gap = Math.min(
        PARALLEL_GAP,
        Math.hypot(to[0] - from[0], to[1] - from[1]) / 3,
        (4 * PARALLEL_GAP) / parallel.length,
      );
      const bend = (i - (parallel.length - 1) / 2) * gap * (link.a < link.b ? 1 : -1);
      lines.set(
        link.key,
        curve(from, to, (t) => plane.project(/** @type {Point} */ (between(t))), bend),
      );
    });
  }
  return { points, lines, map: mapped ? plane : null };
}

/** An odd number of points, so that one is the middle. @param {Point} from @param {Point} to @param {(t: number) => Point} along @param {number} bend */
function curve(from, to, along, bend) {
  const [dx, dy] = [to[0] - from[0], to[1] - from[1]];
  const length = Math.hypot(dx, dy) || 1;
  const steps = bend || length > 60 ? 16 : 2;
  const inner = d3.range(1, steps).map((step) => {
    const [x, y] = along(step / steps);
    const out = (bend * Math.sin((Math.PI * step) / steps)) / length;
    return [x - dy * out, y + dx * out];
  });
  return [from, ...inner, to];
}

/** Moves switches at the very same place apart, so that zooming in can reach each. @param {Map<string, Point>} points */
function separate(points) {
  for (const crowd of d3.group(points, ([, point]) => point.map((value) => value.toFixed(1)).join()).values()) {
    crowd.slice(1).forEach(([id, [x, y]], i) => {
      const [angle, distance] = [2.4 * i, 4 * Math.sqrt(i + 1)];
      points.set(id, [x + distance * Math.cos(angle), y + distance * Math.sin(angle)]);
    });
  }
  return points;
}

/** The same every time: d3's simulation uses no real randomness. @param {Topology} network */
function forces(network) {
  let places = spreadOut.get(network);
  if (!places) {
    /** @type {(d3.SimulationNodeDatum & { id: string })[]} */
    const nodes = network.switches.map(({ id }) => ({ id }));
    if (network.map !== "none") seed(nodes, network);
    const links = network.links.map((link) => ({ source: link.a, target: link.b }));
    d3.forceSimulation(nodes)
      .force(
        "links",
        d3
          .forceLink(links)
          .id((node) => /** @type {{ id: string }} */ (node).id)
          .iterations(2),
      )
      .force("charge", d3.forceManyBody().strength(-90))
      .force("x", d3.forceX().strength(0.02))
      .force("y", d3.forceY().strength(0.05))
      .stop()
      .tick(300);
    places = new Map(nodes.map((node) => [node.id, /** @type {Point} */ ([node.x, node.y])]));
    spreadOut.set(network, places);
  }
  return places;
}

/** Starts from the map, so that west stays west and few links cross. @param {d3.SimulationNodeDatum[]} nodes @param {Topology} network */
function seed(nodes, network) {
  const side = 60 * Math.sqrt(nodes.length);
  const { project } = flat(network.switches.map(placeOf), [2 * side, side], true);
  network.switches.forEach((one, i) => {
    const [x, y] = project(placeOf(one));
    Object.assign(nodes[i], { x: x - side, y: (y - side / 2) * (network.map === "globe" ? -1 : 1) });
  });
}

/** @param {Point[]} places @returns {[number, number][]} the least and the greatest x, then the same of y */
function extents(places) {
  return [0, 1].map((axis) => [
    d3.min(places, (place) => place[axis]) ?? 0,
    d3.max(places, (place) => place[axis]) ?? 0,
  ]);
}

/** @param {Point[]} places @param {Point} size @param {boolean} stretch whether each axis may have its own scale @returns {Plane} */
function flat(places, [width, height], stretch) {
  const [[left, right], [top, bottom]] = extents(places);
  const fits = [
    Math.max(0.75 * width, width - 2 * PADDING.x) / (right - left),
    Math.max(1, height - 2 * PADDING.y) / (bottom - top),
  ];
  const even = Number.isFinite(Math.min(...fits)) ? Math.min(...fits) : 1;
  const [kx, ky] = fits.map((fit) => (stretch ? Math.min(fit, 2 * even) : even));
  const [cx, cy] = [(left + right) / 2, (top + bottom) / 2];
  /** @type {Plane["project"]} */
  const project = ([x, y]) => [width / 2 + (x - cx) * kx, height / 2 + (y - cy) * ky];
  return {
    project,
    invert: ([x, y]) => [cx + (x - width / 2) / kx, cy + (y - height / 2) / ky],
    distance: (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]),
    rim: ({ centre: [x, y], radius }) => [x + radius, y],
    outline({ centre, radius }) {
      const circle = d3.path();
      circle.arc(...project(centre), radius * kx, 0, 2 * Math.PI);
      return circle.toString();
    },
    graticule: "",
  };
}

/** It keeps a disc round. @param {Point[]} places @param {Point} size @returns {Plane} */
function mercator(places, size) {
  const [[west, east]] = extents(places);
  /** @type {Plane["project"]} */
  const clamp = ([x, y]) => [x, Math.max(-POLAR, Math.min(POLAR, y))];
  const projection = d3
    .geoMercator()
    .rotate([-(west + east) / 2, 0])
    .scale(1000)
    .translate([0, 0]);
  /** @type {Plane["project"]} */
  const project = (place) => projection(clamp(place)) ?? [0, 0];
  const fitted = flat(places.map(project), size, false).project;
  const origin = fitted([0, 0]);
  projection.scale(fitted([1000, 0])[0] - origin[0]).translate(origin);
  const path = d3.geoPath(projection);
  const step = Math.min(30, Math.max(1, d3.tickStep(0, east - west || 1, 8)));
  return {
    project,
    invert: (point) => clamp(projection.invert?.(point) ?? [0, 0]),
    distance: (a, b) => d3.geoDistance(a, b) * EARTH_RADIUS_KM,
    rim: ({ centre, radius }) =>
      d3.geoRotation([centre[0], 0])(d3.geoRotation([0, centre[1]])([(radius / EARTH_RADIUS_KM) * DEGREES, 0])),
    outline: ({ centre, radius }) =>
      path(
        d3
          .geoCircle()
          .center(centre)
          .radius((radius / EARTH_RADIUS_KM) * DEGREES)
          .precision(3)(),
      ) ?? "",
    graticule:
      path(
        d3
          .geoGraticule()
          .extent([
            [west - 40, -80],
            [east + 40, 80],
          ])
          .step([step, step])(),
      ) ?? "",
  };
}

/** The least and the greatest radius that make sense on this map; the least is a round number. @param {Network} network @returns {Point} */
export function radiusRange(network) {
  const [[left, right], [top, bottom]] = extents(network.switches.map(placeOf));
  const across =
    Math.hypot(right - left, bottom - top) * (network.map === "globe" ? EARTH_RADIUS_KM / DEGREES : 1) || 100;
  const least = 10 ** Math.floor(Math.log10(across / 200));
  return [least, least * Math.round(Math.min(across / 3, network.map === "globe" ? 5000 : Infinity) / least)];
}
