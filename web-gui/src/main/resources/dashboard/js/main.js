// Starts the dashboard.

import { chooseStream, pick } from "./actions.js";
import { byId, show } from "./dom.js";
import { startPolling } from "./live.js";
import { NetworkMap } from "./map/map.js";
import { legend, mapNote, toolbar } from "./map/surround.js";
import { drawer } from "./panels/drawer.js";
import { banners, mode, splash, summary } from "./panels/header.js";
import { pickedPanel } from "./panels/picked.js";
import { streamPanel } from "./panels/stream.js";
import { streamList } from "./panels/streams.js";
import { icon } from "./parts.js";
import { isLoaded, onChange, state } from "./store.js";

const THEME_KEY = "backstop-theme";
const map = new NetworkMap(byId("map"));

function render() {
  document.body.classList.toggle("loading", !isLoaded(state));
  document.body.classList.toggle("offline", state.offline !== "");
  if (!isLoaded(state)) {
    if (state.offline) show(byId("splash"), splash(state.offline));
    return;
  }
  show(byId("summary"), summary(state));
  show(byId("mode"), mode(state));
  show(byId("banners"), banners(state));
  show(byId("streams"), streamList(state));
  show(byId("toolbar"), toolbar(state, map));
  show(byId("map-note"), mapNote(state));
  show(byId("legend"), legend(state));
  show(byId("picked"), pickedPanel(state));
  show(byId("stream"), streamPanel(state));
  show(byId("drawer"), drawer(state));
  map.show(state);
}

function offerThemes() {
  const root = document.documentElement;
  root.dataset.theme = localStorage.getItem(THEME_KEY) ?? "";
  show(byId("theme"), icon("contrast"));
  byId("theme").onclick = () => {
    const dark = root.dataset.theme
      ? root.dataset.theme === "dark"
      : matchMedia("(prefers-color-scheme: dark)").matches;
    root.dataset.theme = dark ? "light" : "dark";
    localStorage.setItem(THEME_KEY, root.dataset.theme);
  };
}

function followAddress() {
  const name = new URLSearchParams(location.hash.slice(1)).get("stream");
  if (name) chooseStream(name);
}

let frame = 0;
onChange(() => {
  cancelAnimationFrame(frame);
  frame = requestAnimationFrame(render);
});
addEventListener("keydown", (event) => {
  if (event.key === "Escape" && !document.querySelector("dialog[open]")) pick(null);
});
addEventListener("hashchange", followAddress);
offerThemes();
followAddress();
startPolling();
