// What the user can do.

import { request } from "./api.js";
import { askWhatIf, refresh, refreshTab } from "./live.js";
import { state, update } from "./store.js";

/** @param {string} name */
export function chooseStream(name) {
  if (name === state.stream) return;
  update({ stream: name, earlier: [], delivery: [] });
  history.replaceState(null, "", `#${new URLSearchParams({ stream: name })}`);
  void refresh();
}

/** @param {Picked | null} picked */
export function pick(picked) {
  const dragging = picked?.kind === "disc" && state.picked?.kind === "disc";
  update({ picked, whatIf: dragging ? state.whatIf : null });
  void askWhatIf();
  if (state.tab === "loss" && !dragging) void refreshTab();
}

/** @param {Tab} tab */
export function openTab(tab) {
  update({ tab });
  void refreshTab();
}

/** @param {string} method @param {string} path @param {object} [body] */
async function change(method, path, body) {
  try {
    await request(method, path, body);
    update({ complaint: "" });
  } catch (error) {
    update({ complaint: /** @type {Error} */ (error).message });
  }
  await refresh();
}

/** @param {string} name */
export const removeStream = (name) => change("DELETE", `streams?${new URLSearchParams({ name })}`);

/** @param {Target} target */
export const fail = (target) => change("POST", "simulation/fail", target);

/** @param {Target} target */
export const repair = (target) => change("POST", "simulation/repair", target);

/** @param {Target} target @param {number} loss */
export const degrade = (target, loss) => change("POST", "simulation/degrade", { ...target, loss });

/** @param {boolean} on */
export const setViewers = (on) => change("POST", "simulation/viewers", { on });

export const repairAll = () => change("DELETE", "simulation");
