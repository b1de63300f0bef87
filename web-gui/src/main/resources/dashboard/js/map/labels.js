// Writes as many names as fit without covering each other or a switch.

const LONGEST = 22;
const HEIGHT = 14;
const MARGIN = 12;
const LETTER_WIDTH = 6.9;

/**
 * @typedef {{ id: string, name: string, rank: number, x: number, y: number, radius: number, away: number }} Site
 *     in screen pixels; `away` is the direction, in radians, in which its links leave most room
 * @typedef {{ id: string, text: string, x: number, y: number, rank: number }} Label
 * @typedef {[number, number, number, number]} Box left, top, right, bottom
 */

/** @param {Box} a @param {Box} b */
const overlap = (a, b) => a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3];

/** @param {Site} site @param {number} margin @returns {Box} */
function boxRound({ x, y, radius }, margin) {
  const reach = radius + margin;
  return [x - reach, y - reach, x + reach, y + reach];
}

/**
 * Greedy, by rank; quadratic in the switches that are in view.
 * @param {Site[]} sites
 * @param {Point[]} busy points along the lines that a name should not hide
 * @param {Point} size
 * @returns {Label[]} each at the centre of its text
 */
export function placeLabels(sites, busy, [width, height]) {
  const inView = sites.filter(({ x, y }) => x > 0 && y > 0 && x < width && y < height);
  /** @type {Box[]} */
  const written = [];
  /** @type {Label[]} */
  const labels = [];
  for (const site of d3.sort(inView, (one) => -one.rank)) {
    const text = site.name.length > LONGEST ? `${site.name.slice(0, LONGEST - 1)}…` : site.name;
    const half = (text.length * LETTER_WIDTH) / 2 + 2;
    const boxes = [0, 1, -1, 2, -2, 3, -3, 4]
      .map((eighths) => boxBeside(site, site.away + (eighths * Math.PI) / 4, half))
      .filter(
        (box) =>
          box[0] >= 0 &&
          box[1] >= 0 &&
          box[2] <= width &&
          box[3] <= height &&
          !written.some((other) => overlap(box, other)),
      );
    const near = inView.filter((other) => other !== site && Math.abs(other.y - site.y) < 4 * HEIGHT);
    const clear = (/** @type {number} */ margin) =>
      boxes.filter((one) => !near.some((other) => overlap(one, boxRound(other, margin))));
    // A name near another switch could be taken for that one's. The chosen stream's ends are named at any price.
    const fair = [...clear(MARGIN), ...clear(0), ...(site.rank >= 2000 ? boxes : [])];
    const box = fair.find((one) => !busy.some(([x, y]) => overlap(one, [x, y, x, y]))) ?? fair[0];
    if (box) {
      written.push(box);
      labels.push({ id: site.id, text, x: box[0] + half, y: box[1] + HEIGHT / 2, rank: site.rank });
    }
  }
  return labels;
}

/** @param {Site} site @param {number} angle @param {number} half of the text's width @returns {Box} */
function boxBeside({ x, y, radius }, angle, half) {
  const snapped = (Math.round((angle * 4) / Math.PI) * Math.PI) / 4;
  const [right, down] = [Math.round(Math.cos(snapped)), Math.round(Math.sin(snapped))];
  const [cx, cy] = [x + right * (radius + 2 + half), y + down * (radius + 2 + HEIGHT / 2)];
  return [cx - half, cy - HEIGHT / 2, cx + half, cy + HEIGHT / 2];
}

/**
 * By switch id, the middle of the widest angle between its links.
 * @param {Topology} network
 * @param {Layout} layout
 */
export function freeDirections(network, layout) {
  const leaving = network.links.flatMap((link) => {
    const line = layout.lines.get(link.key) ?? [];
    const angle = (/** @type {Point[]} */ [from, to]) => Math.atan2(to[1] - from[1], to[0] - from[0]);
    return [
      { id: link.a, angle: angle(line) },
      { id: link.b, angle: angle(line.slice(-2).reverse()) },
    ];
  });
  return d3.rollup(
    leaving,
    (links) => {
      const angles = d3.sort(links.map((link) => link.angle));
      const [from, to] = d3.greatest(d3.pairs([...angles, angles[0] + 2 * Math.PI]), ([a, b]) => b - a) ?? [0, 0];
      return (from + to) / 2;
    },
    (link) => link.id,
  );
}
