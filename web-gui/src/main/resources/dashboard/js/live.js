// Keeps the store up to date by polling, while the page is in view.

import { get } from "./api.js";
import { indexed, isLoaded, isPickedDown, state, targetOf, update } from "./store.js";

const OVERVIEW_EVERY_MS = 400;
const TAB_EVERY_MS = { timeline: 1000, loss: 2000, members: 1000, loads: 2000, rules: 2000, schemes: 2000 };
const EVENTS_SHOWN = 200;
export const DELIVERY_SPAN_MS = 60_000;

/**
 * Runs one at a time, and once more if it was called meanwhile: dragging must not queue up requests.
 * @param {() => Promise<void>} task
 */
function latestOnly(task) {
  let running = false;
  let again = false;
  return async () => {
    again = true;
    if (running) return;
    running = true;
    try {
      while (again) {
        again = false;
        await task();
      }
    } finally {
      running = false;
    }
  };
}

export const refresh = latestOnly(async () => {
  try {
    const asked = state.stream;
    /** @type {Overview} */
    const overview = await get("overview", { stream: asked });
    const known = state.network;
    const network = known?.version === overview.networkVersion ? known : indexed(await get("network"));
    const plansChanged = plans(overview) !== plans(state.overview);
    update({
      overview,
      network,
      offline: "",
      // An answer from before a new stream was chosen may not list it yet.
      ...(asked === state.stream ? follow(overview) : {}),
      ...(exists(state.picked, network, overview) ? {} : { picked: null, whatIf: null }),
    });
    if (plansChanged || state.whatIf instanceof Error) void askWhatIf();
  } catch (error) {
    update({ offline: /** @type {Error} */ (error).message });
  }
});

/** Changes when the answer to a what-if may have. @param {Overview | null} overview */
function plans(overview) {
  return JSON.stringify([
    overview?.networkVersion,
    overview?.settled,
    overview?.down,
    overview?.risks,
    overview?.schemes,
    overview?.streams,
  ]);
}

/** @param {Picked | null} picked @param {Topology} network @param {Overview} overview */
function exists(picked, network, overview) {
  if (picked?.kind === "risk") return overview.risks.some((risk) => risk.name === picked.name);
  if (picked?.kind === "link") return network.linkByKey.has(picked.key);
  return picked?.kind === "switch" ? network.switchById.has(picked.id) : network.map !== "none";
}

/** What the page remembers of the chosen stream from poll to poll. @param {Overview} overview @returns {Partial<State>} */
function follow(overview) {
  if (!overview.streams.some((stream) => stream.name === state.stream)) {
    return { stream: overview.streams[0]?.name ?? null, earlier: [], delivery: [] };
  }
  const [before, now] = [state.overview, overview].map((one) =>
    one?.simulation?.packets.find((count) => count.stream === state.stream),
  );
  const time = Date.now();
  const delivery = state.delivery.filter((sample) => sample.time > time - DELIVERY_SPAN_MS);
  if (before && now && now.expected > before.expected) {
    delivery.push({ time, share: Math.min(1, (now.received - before.received) / (now.expected - before.expected)) });
  }
  // The route moves before the failure is reported, so only a route that is the plan's own is worth remembering.
  const stream = overview.stream;
  const whole = overview.links.length === 0 && overview.settled && stream?.name === state.stream;
  return { delivery, earlier: whole ? stream.primary : state.earlier };
}

export const askWhatIf = latestOnly(async () => {
  if (!isLoaded(state) || !state.picked) return;
  if (isPickedDown(state)) return update({ whatIf: null });
  const asked = state.picked;
  const { links, switches, risks, centre, radius } = targetOf(asked, state.network);
  /** @type {WhatIf | Error} */
  const whatIf = await get("what-if", { link: links, switch: switches, risk: risks, centre, radius }).catch(
    (error) => error,
  );
  // While a disc is dragged, an answer that is a little late is better than none.
  if (state.picked === asked || (asked.kind === "disc" && state.picked?.kind === "disc")) update({ whatIf });
});

export const refreshTab = latestOnly(async () => {
  try {
    if (state.tab === "timeline") {
      update(await get("events", { last: EVENTS_SHOWN }));
    } else if (state.tab === "loads") {
      update(await get("loads"));
    } else if (state.tab === "rules") {
      update({ rules: /** @type {{ switches: SwitchRules[] }} */ (await get("rules")).switches });
    } else if (state.tab === "loss" && state.overview?.tables.includes("loss")) {
      update({ loss: await fetchLoss() });
    } else if (state.tab === "members" && state.overview?.tables.includes("followed")) {
      update({ members: await fetchMembers() });
    }
  } catch (error) {
    // The overview's poll tells the user of a lost connection, and this one is tried again.
    console.warn(error);
  }
});

async function fetchMembers() {
  /** @type {[{ rows: MemberRow[] }, { rows: FollowedRow[] }]} */
  const [joined, followed] = [await get("tables/members"), await get("tables/followed")];
  return { joined: joined.rows.some((row) => "note" in row) ? null : joined.rows, followed: followed.rows };
}

/** The history is the picked link's, or else that of the link that has lost most. */
async function fetchLoss() {
  /** @type {{ rows: LossRow[] }} */
  const { rows } = await get("tables/loss");
  rows.sort(
    (a, b) =>
      (b.loss ?? 0) - (a.loss ?? 0) || b.totalLost - a.totalLost || Math.sign(b.totalSent) - Math.sign(a.totalSent),
  );
  const key = state.picked?.kind === "link" ? state.picked.key : (rows.find((row) => row.key)?.key ?? null);
  /** @type {{ rows: LossWindow[] }} */
  const history = key ? await get("tables/lossHistory", { link: key }) : { rows: [] };
  return { rows, key, windows: history.rows };
}

/** @param {() => Promise<void>} task @param {() => number} pause */
async function repeat(task, pause) {
  for (;;) {
    if (!document.hidden) await task();
    await new Promise((resume) => setTimeout(resume, state.offline ? 2000 : pause()));
  }
}

export function startPolling() {
  void repeat(refresh, () => OVERVIEW_EVERY_MS);
  void repeat(refreshTab, () => TAB_EVERY_MS[state.tab]);
}
