// The dialog that declares a stream. The server does the checking, and its message is shown as it comes.

import { chooseStream } from "../actions.js";
import { request } from "../api.js";
import { byId, h, show } from "../dom.js";
import { refresh } from "../live.js";
import { iconButton } from "../parts.js";
import { uniqueNames } from "../store.js";
import { HEADERS, sentence } from "../words.js";

const dialog = /** @type {HTMLDialogElement} */ (byId("add"));
const form = /** @type {HTMLFormElement} */ (dialog.querySelector("form"));
/** @type {Set<string>} */
const receivers = new Set();
/** @type {Scheme[]} */
let schemes = [];

/** @param {string} name */
const field = (name) => /** @type {HTMLInputElement} */ (form.elements.namedItem(name));

/** @param {Loaded} state */
export function openAddDialog({ overview, network }) {
  schemes = overview.schemes;
  form.reset();
  receivers.clear();
  const names = uniqueNames(network);
  const label = (/** @type {string} */ id) => network.switchById.get(id)?.name;
  const perSwitch = d3.group(network.hosts, (host) => host.switch);
  // A switch's name stands for its host only where it has just one.
  const places = network.hosts.map((host) => {
    const name = names.get(host.switch);
    return h(
      "option",
      { value: perSwitch.get(host.switch)?.length === 1 ? name : (host.addresses[0] ?? `${name}/${host.port}`) },
      label(host.switch),
    );
  });
  show(byId("places"), places);
  const macs = new Set(network.hosts.flatMap((host) => host.mac ?? []));
  show(
    byId("macs"),
    [...macs].map((mac) => h("option", { value: mac })),
  );
  field("address").value = freeAddress(overview.streams);
  field("kind").value = schemes.some((scheme) => scheme.kind === "group") ? "group" : "demand";
  showKind();
  showReceivers();
  showError("");
  dialog.showModal();
}

/** @param {Stream[]} streams */
function freeAddress(streams) {
  const taken = new Set(streams.map((stream) => stream.address));
  for (let n = 0; ; n++) {
    const address = `239.1.${Math.floor(n / 254)}.${(n % 254) + 1}`;
    if (!taken.has(address)) return address;
  }
}

function showKind() {
  const kind = field("kind").value;
  for (const part of /** @type {NodeListOf<HTMLElement>} */ (form.querySelectorAll("[data-kind]"))) {
    part.hidden = part.dataset.kind !== kind;
    part.querySelectorAll("input").forEach((input) => (input.disabled = part.dataset.kind !== kind));
  }
  const fitting = schemes
    .filter((scheme) => scheme.kind === kind)
    .map((scheme) => h("option", { value: scheme.name }, scheme.name));
  field("scheme").replaceChildren(...(fitting.length ? fitting : [h("option", { value: "" }, "none is active")]));
}

function showReceivers() {
  show(
    byId("receivers"),
    [...receivers].map((name) =>
      h(
        "li",
        {},
        name,
        iconButton("cross", `Remove receiver ${name}`, () => {
          receivers.delete(name);
          showReceivers();
          field("receiver").focus();
        }),
      ),
    ),
  );
}

function takeReceiver() {
  const name = field("receiver").value.trim();
  if (name) receivers.add(name);
  field("receiver").value = "";
  showReceivers();
}

/** @param {string} message */
function showError(message) {
  byId("add-error").hidden = message === "";
  byId("add-error").textContent = sentence(message);
}

/** @returns {StreamSpec} */
function read() {
  const text = (/** @type {string} */ name) => (!field(name).disabled && field(name).value.trim()) || undefined;
  const figure = (/** @type {string} */ name) => (text(name) === undefined ? undefined : Number(text(name)));
  const common = {
    name: field("name").value,
    scheme: text("scheme"),
    mbps: figure("mbps"),
    maxDelayMs: figure("maxDelayMs"),
    ...Object.fromEntries(HEADERS.map(([key]) => [key, text(key)])),
  };
  return field("kind").value === "group"
    ? { ...common, address: text("address"), source: text("source"), receivers: [...receivers] }
    : { ...common, from: text("source"), to: text("to"), bothWays: field("bothWays").checked };
}

form.addEventListener("submit", async (event) => {
  event.preventDefault();
  takeReceiver();
  field("save").disabled = true;
  try {
    const stored = /** @type {StreamSpec} */ (await request("POST", "streams", read()));
    dialog.close();
    await refresh();
    chooseStream(stored.name);
  } catch (error) {
    showError(/** @type {Error} */ (error).message);
  } finally {
    field("save").disabled = false;
  }
});
form.querySelectorAll("[name=kind]").forEach((radio) => radio.addEventListener("change", showKind));
field("cancel").addEventListener("click", () => dialog.close());
field("receiver").addEventListener("keydown", (event) => {
  if (event.key === "Enter" && field("receiver").value.trim()) {
    event.preventDefault();
    takeReceiver();
  }
});
field("receiver").addEventListener("input", (event) => {
  // This is how browsers report a choice from the list.
  if (!(event instanceof InputEvent) || event.inputType === "insertReplacementText") takeReceiver();
});
