// All that the page knows. Panels read it and never keep state of their own.

/** @type {State} */
export const state = {
  overview: null,
  network: null,
  offline: "",
  complaint: "",
  stream: null,
  earlier: [],
  delivery: [],
  picked: null,
  whatIf: null,
  filter: "",
  spread: false,
  tab: "timeline",
  events: null,
  rules: null,
  loads: null,
  members: null,
  loss: null,
};

/** @type {(() => void)[]} */
const listeners = [];

/** @param {() => void} listener */
export function onChange(listener) {
  listeners.push(listener);
}

/** @param {Partial<State>} change */
export function update(change) {
  Object.assign(state, change);
  listeners.forEach((listener) => listener());
}

/** @param {State} candidate @returns {candidate is Loaded} */
export function isLoaded(candidate) {
  return candidate.overview !== null && candidate.network !== null;
}

/** The chosen stream's routes, once they have come. @param {Loaded} from */
export function chosenStream(from) {
  return from.overview.stream?.name === from.stream ? from.overview.stream : null;
}

/** The verifier's answer for what is picked, if there is one. @param {State} from */
export function prediction(from) {
  return from.whatIf instanceof Error ? null : from.whatIf;
}

/** Whether the picked link or switch is down already, so that there is no "if" about it. @param {Loaded} from */
export function isPickedDown({ picked, overview }) {
  if (picked?.kind === "link") return overview.down.links.includes(picked.key);
  return picked?.kind === "switch" && overview.down.switches.includes(picked.id);
}

/** What is picked, as the API names it. @param {Picked} picked @param {Network} network @returns {Target} */
export function targetOf(picked, network) {
  if (picked.kind === "link") return { links: [picked.key] };
  if (picked.kind === "switch") return { switches: [picked.id] };
  if (picked.kind === "risk") return { risks: [picked.name] };
  const [x, y] = picked.centre;
  return { centre: network.map === "globe" ? `${y},${x}` : `${x},${y}`, radius: picked.radius };
}

/** @param {Network} network @returns {Topology} */
export function indexed(network) {
  const switchById = new Map(network.switches.map((one) => [one.id, one]));
  const short = (/** @type {Link} */ link) => [link.a, link.b].map((id) => switchById.get(id)?.name).join(" – ");
  const alike = d3.group(network.links, short);
  const perSwitch = d3.group(network.hosts, (host) => host.switch);
  const hostNames = new Map();
  for (const { switch: id, name, port, addresses } of network.hosts) {
    const shown = perSwitch.get(id)?.length === 1 ? name : `${name} (${addresses[0] ?? `port ${port}`})`;
    [id, `${id}/${port}`, ...addresses].forEach((alias) => hostNames.set(alias, shown));
  }
  return {
    ...network,
    hostNames,
    switchById,
    linkByKey: new Map(network.links.map((link) => [link.key, link])),
    linkNames: new Map(
      network.links.map((link) => [link.key, alike.get(short(link))?.length === 1 ? short(link) : link.name]),
    ),
  };
}

/** By switch id, text that names that switch and no other. @param {Network} network */
export function uniqueNames(network) {
  const alike = d3.group(network.switches, (one) => one.name);
  return new Map(network.switches.map((one) => [one.id, alike.get(one.name)?.length === 1 ? one.name : one.id]));
}
