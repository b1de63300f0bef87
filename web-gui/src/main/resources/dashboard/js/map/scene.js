// Decides what the map shows of the state. It knows nothing of pixels.

import { chosenStream, prediction } from "../store.js";
import { bothRoutes, percent } from "../words.js";

/**
 * @typedef {{ key: string, name: string, state: string, picked: boolean, label: string }} LinkShape
 * @typedef {{ id: string, name: string, state: string, role: string, picked: boolean, rank: number }} SwitchShape
 * @typedef {Arc & { kind: "backup" | "earlier" | "route" | "second" | "predicted" }} Stroke
 * @typedef {{ links: LinkShape[], switches: SwitchShape[], strokes: Stroke[], disc: Disc | null }} Scene
 */

/** @param {Loaded} state @returns {Scene} */
export function sceneOf(state) {
  const strokes = strokesOf(state);
  return {
    links: linksOf(state),
    switches: switchesOf(state, strokes),
    strokes,
    disc: state.picked?.kind === "disc" ? state.picked : null,
  };
}

/** Whether packets take it now. @param {Stroke} stroke */
export const isInUse = (stroke) => stroke.kind === "route" || stroke.kind === "second";

/** Bottom to top. @param {Loaded} state @returns {Stroke[]} */
export function strokesOf(state) {
  const stream = chosenStream(state);
  if (!stream) return [];
  // A link that both directions use is drawn once, the way the requests go.
  const route = [...d3.group(bothRoutes(stream), (arc) => arc.link).values()].map(([first]) => first);
  const used = new Set([...route.map((arc) => arc.link), ...state.overview.down.links]);
  const unused = (/** @type {Arc[]} */ arcs) => [
    ...new Map(arcs.filter((arc) => !used.has(arc.link)).map((arc) => [arc.link, arc])).values(),
  ];
  const outcome = prediction(state)?.streams.find((one) => one.name === stream.name);
  const predicted = unused(outcome ? bothRoutes(outcome) : []);
  predicted.forEach((arc) => used.add(arc.link));
  const live = stream.bothWays ? route : stream.route;
  /** @type {[Stroke["kind"], Arc[]][]} */
  const layers = [
    ["earlier", unused(state.earlier.length ? state.earlier : stream.primary)],
    ["backup", unused(stream.backups)],
    ["predicted", predicted],
    ["route", live.filter((arc) => !arc.second)],
    ["second", live.filter((arc) => arc.second)],
  ];
  return layers.flatMap(([kind, arcs]) =>
    arcs.filter((arc) => state.network.linkByKey.has(arc.link)).map((arc) => ({ ...arc, kind })),
  );
}

/** @param {Loaded} state @returns {LinkShape[]} */
function linksOf(state) {
  const { network, overview, picked } = state;
  const health = new Map(overview.links.map((link) => [link.key, link.state.toLowerCase()]));
  const supposed = new Set(prediction(state)?.links);
  return network.links.map(({ key }) => {
    const loss = overview.loss[key] || overview.simulation?.loss[key];
    const known = health.get(key) ?? (loss ? "lossy" : supposed.has(key) ? "supposed" : "up");
    const label = known === "lossy" ? (loss ? `${percent(loss)} loss` : "lossy") : known === "held" ? "on trial" : "";
    return {
      key,
      name: network.linkNames.get(key) ?? key,
      state: known,
      picked: picked?.kind === "link" && picked.key === key,
      label,
    };
  });
}

/** @param {Loaded} state @param {Stroke[]} strokes @returns {SwitchShape[]} */
function switchesOf(state, strokes) {
  const { network, overview, picked } = state;
  const ends = d3.group(chosenStream(state)?.ends ?? [], (end) => end.switch);
  const onRoute = new Set(strokes.filter(isInUse).map((stroke) => stroke.to));
  const supposed = new Set(prediction(state)?.switches);
  const degrees = d3.rollup(
    network.links.flatMap((link) => [link.a, link.b]),
    (ids) => ids.length,
    (id) => id,
  );
  return network.switches.map(({ id, name }) => {
    const here = ends.get(id) ?? [];
    const role = here.some((end) => end.served === false)
      ? "unserved"
      : (here[0]?.role ?? (onRoute.has(id) ? "transit" : "idle"));
    const isPicked = picked?.kind === "switch" && picked.id === id;
    const down = overview.down.switches.includes(id);
    // Where there is no room for every name, those of higher rank are written.
    const rank =
      (isPicked ? 4000 : 0) +
      (here.length || down ? 2000 : 0) +
      (role === "source" || onRoute.has(id) ? 1000 : 0) +
      (degrees.get(id) ?? 0);
    return { id, name, state: down ? "down" : supposed.has(id) ? "supposed" : "up", role, picked: isPicked, rank };
  });
}
