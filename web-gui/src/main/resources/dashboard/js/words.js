// The API's codes and numbers in the user's words.

/** @type {(label: string, tone: Tone, icon: string) => Look} */
export const look = (label, tone, icon) => ({ label, tone, icon });

/** Worst first. @type {Record<StreamState, Look>} */
export const STREAM_STATES = {
  DOWN: look("Down", "bad", "cross"),
  EXPOSED: look("Exposed", "warn", "warning"),
  WAITING: look("Waiting", "warn", "clock"),
  PENDING: look("Installing", "info", "clock"),
  PROTECTED: look("Protected", "good", "shield"),
};

/** @type {Record<LinkHealth["state"] | "UP", Look>} */
export const LINK_STATES = {
  UP: look("Up", "good", "check"),
  DOWN: look("Down", "bad", "cross"),
  LOSSY: look("Lossy", "warn", "warning"),
  HELD: look("Back, on trial", "info", "clock"),
};

/** @type {Record<Scheme["state"], Look>} */
export const SCHEME_STATES = {
  IDLE: look("No streams", "quiet", "minus"),
  PLANNING: look("Planning", "info", "clock"),
  INSTALLING: look("Installing", "info", "clock"),
  ACTIVE: look("Active", "good", "check"),
  RECOVERING: look("Recovering", "warn", "turn"),
  BLOCKED: look("Blocked", "bad", "cross"),
};

/** @type {Record<Fate, Look>} */
export const FATES = {
  UNAFFECTED: look("Unaffected", "quiet", "check"),
  SWITCHES: look("Switches recover it", "good", "bolt"),
  CONTROLLER: look("Controller recovers it", "info", "turn"),
  NEW_PLAN: look("Needs a new plan", "warn", "warning"),
  CUT_OFF: look("Cut off", "bad", "cross"),
};

export const OTHER_COPY = look("The other copy arrives", "good", "check");

/** @type {Record<string, string>} */
const ORIGINS = {
  declared: "Declared",
  learnt: "Learnt from joins",
  route: "ONOS multicast route",
  intent: "ONOS intent",
};

/** Any app may hand in streams under a word of its own. @param {Stream} stream */
export const originOf = (stream) => ORIGINS[stream.origin] ?? sentence(stream.origin);

/** @type {[HeaderKey, string][]} */
export const HEADERS = [
  ["ethType", "EtherType"],
  ["vlan", "VLAN"],
  ["sourceMac", "Sender's MAC"],
  ["sourcePrefix", "From prefix"],
  ["destinationPrefix", "To prefix"],
  ["protocol", "IP protocol"],
  ["udpPort", "UDP port"],
  ["tcpPort", "TCP port"],
  ["dscp", "DSCP"],
];

/** @type {Record<string, Look>} */
const EVENTS = {
  LINK_DOWN: look("Link down", "bad", "cross"),
  SWITCH_DOWN: look("Switch down", "bad", "cross"),
  LINK_LOSSY: look("Link lossy", "warn", "warning"),
  LINK_UP: look("Link back", "good", "check"),
  LINK_CLEAN: look("Link clean", "good", "check"),
  REACTED: look("Reacted", "info", "turn"),
  REPROTECTED: look("Replanned", "good", "shield"),
  INSTALLED: look("Plan installed", "quiet", "check"),
  REFUSED: look("Plan refused", "bad", "warning"),
  WITHDRAWN: look("Withdrawn", "warn", "minus"),
  WRITER: look("New writer", "quiet", "info"),
};

/** @param {LogEvent} event */
export const eventLook = (event) => EVENTS[event.type] ?? look("Notice", "quiet", "info");

/** @param {number} value */
export const number = (value) => value.toLocaleString("en");

/** @param {number} n @param {string} one @param {string} many */
export const count = (n, one, many = `${one}s`) => `${number(n)} ${n === 1 ? one : many}`;

/** @param {number} share from 0 to 1 */
export const percent = (share) => `${Number((100 * share).toPrecision(share < 0.1 ? 2 : 3))}%`;

/** @param {number} ms */
export const duration = (ms) => (ms < 1000 ? `${ms.toFixed(ms < 10 ? 1 : 0)} ms` : `${(ms / 1000).toFixed(1)} s`);

/** @param {Date | string | number} time */
export const clock = (time) => new Date(time).toLocaleTimeString("en-GB");

/** @param {string} text the API's messages start in lower case */
export const sentence = (text) => text.charAt(0).toUpperCase() + text.slice(1);

/**
 * The source, then the receivers. An end that was declared by address or device id goes by its switch's name.
 * @param {Stream} stream
 * @param {Topology} network
 */
export function endsOf(stream, network) {
  const declared = [stream.source ?? stream.from ?? "", ...(stream.receivers ?? [stream.to ?? ""])];
  return declared.map((end) => network.hostNames.get(end) ?? end);
}

/** The links of both directions. @param {{ route: Arc[], returnRoute?: Arc[] }} way */
export const bothRoutes = (way) => [...way.route, ...(way.returnRoute ?? [])];

/** @param {Stream} stream @param {Topology} network */
export function journey(stream, network) {
  const [source, ...receivers] = endsOf(stream, network);
  return `${source} ${stream.bothWays ? "⇄" : "→"} ${receivers.length === 1 ? receivers[0] : count(receivers.length, "receiver")}`;
}
