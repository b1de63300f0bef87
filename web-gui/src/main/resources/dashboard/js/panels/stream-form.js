// The dialog that declares a stream, or changes one in place. The server does the checking, and its message is shown as it comes.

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
/** @type {Stream | undefined} */
let edited;

/** @param {string} name */
const field = (name) => /** @type {HTMLInputElement} */ (form.elements.namedItem(name));

/** @param {Loaded} state @param {Stream} [stream] the one to change */
export function openStreamForm({ overview, network }, stream) {
  edited = stream;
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
  field("kind").value = stream?.kind ?? (schemes.some((scheme) => scheme.kinds.includes("group")) ? "group" : "demand");
  field("name").readOnly = stream !== undefined;
  byId("kinds").hidden = stream !== undefined;
  byId("add-title").textContent = stream ? "Edit the stream" : "Add a stream";
  field("save").textContent = stream ? "Save" : "Add stream";
  byId("headers").toggleAttribute(
    "open",
    HEADERS.some(([key]) => stream?.[key] !== undefined),
  );
  showKind();
  if (stream) fill(stream);
  showReceivers();
  showError("");
  dialog.showModal();
}

/** @param {Stream} stream */
function fill(stream) {
  if (!schemes.some((scheme) => scheme.name === stream.scheme))
    field("scheme").append(h("option", { value: stream.scheme ?? "" }, stream.scheme ?? "the first active one"));
  const { name, scheme, address, to, mbps, maxDelayMs, twin } = stream;
  const values = { name, scheme, address, to, mbps, maxDelayMs, twin, source: stream.source ?? stream.from };
  for (const [key, value] of Object.entries(values)) field(key).value = String(value ?? "");
  for (const [key] of HEADERS) field(key).value = String(stream[key] ?? "");
  field("bothWays").checked = stream.bothWays ?? false;
  stream.receivers?.forEach((receiver) => receivers.add(receiver));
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
    .filter((scheme) => scheme.kinds.some((own) => own === kind))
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
    twin: text("twin"),
    ...Object.fromEntries(HEADERS.map(([key]) => [key, text(key)])),
  };
  // The form has no field for a path, so that stays for as long as its ends do.
  const path = edited?.from === text("source") && edited?.to === text("to") ? edited?.path : undefined;
  return field("kind").value === "group"
    ? { ...common, address: text("address"), source: text("source"), receivers: [...receivers] }
    : { ...common, from: text("source"), to: text("to"), path, bothWays: field("bothWays").checked };
}

form.addEventListener("submit", async (event) => {
  event.preventDefault();
  takeReceiver();
  field("save").disabled = true;
  try {
    const [method, path] = edited ? ["PUT", `streams/${encodeURIComponent(edited.name)}`] : ["POST", "streams"];
    const stored = /** @type {StreamSpec} */ (await request(method, path, read()));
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
