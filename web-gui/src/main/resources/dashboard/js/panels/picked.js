// The link, switch, risk or disaster that the user picked: what it is, and what its failure would do.

import { chooseStream, degrade, fail, openTab, pick, repair } from "../actions.js";
import { h, valueOf } from "../dom.js";
import { radiusRange } from "../map/layout.js";
import { badge, button, icon, iconButton } from "../parts.js";
import { chosenStream, isPickedDown, prediction, targetOf } from "../store.js";
import { count, FATES, LINK_STATES, number, OTHER_COPY, percent, sentence } from "../words.js";
import { breakRoute } from "./stream.js";

const DEGRADED_LOSS = 0.1;
const OUTCOMES_SHOWN = 50;

/** @param {Loaded} state */
export function pickedPanel(state) {
  const { picked } = state;
  if (!picked) return invitation(state);
  const about =
    picked.kind === "link"
      ? aboutLink(state, picked.key)
      : picked.kind === "switch"
        ? aboutSwitch(state, picked.id)
        : picked.kind === "risk"
          ? aboutRisk(state, picked.name)
          : aboutDisc(state, picked);
  return h(
    "article",
    {},
    h(
      "div",
      { class: "heading" },
      h(
        "p",
        { class: "eyebrow" },
        { link: "Link", switch: "Switch", risk: "Shared risk", disc: "Disaster" }[picked.kind],
      ),
      iconButton("cross", "Close", () => pick(null)),
    ),
    h("div", { class: "about" }, about),
    h("div", { class: "buttons" }, controls(state, picked)),
    !isPickedDown(state) && !hasStruck(state) && whatIf(state),
  );
}

/** What a risk or a disc takes down. @param {Loaded} state @returns {Failure | null} */
function extent(state) {
  const { picked, overview } = state;
  if (picked?.kind === "risk") return overview.risks.find((risk) => risk.name === picked.name) ?? null;
  return picked?.kind === "disc" ? prediction(state) : null;
}

/** Whether the risk or disc covers something, and all of it is down already. @param {Loaded} state */
function hasStruck(state) {
  const links = extent(state)?.links ?? [];
  return links.length > 0 && links.every((key) => state.overview.down.links.includes(key));
}

/** @param {Loaded} state */
function invitation(state) {
  const stream = chosenStream(state);
  const simulated = state.overview.simulation !== null;
  return h(
    "div",
    { class: "invitation" },
    h("h2", {}, simulated ? "Break something" : "Ask what if"),
    h(
      "p",
      {},
      "Pick a link or a switch on the map to see what its failure would do",
      simulated ? ", then fail it and watch." : ". The network is not touched.",
    ),
    simulated &&
      stream &&
      stream.route.length > 0 &&
      button([icon("bolt"), "Fail a link on this route"], () => breakRoute(stream), { class: "primary" }),
    state.overview.risks.length > 0 && [
      h("h3", {}, "Shared risks"),
      h(
        "ul",
        { class: "hops" },
        state.overview.risks.map(({ name }) =>
          h(
            "li",
            {},
            button(name, () => pick({ kind: "risk", name }), { class: "link" }),
          ),
        ),
      ),
    ],
  );
}

/** @param {Loaded} state @param {string} key */
function aboutLink({ network, overview }, key) {
  const link = /** @type {Link} */ (network.linkByKey.get(key));
  const health = overview.links.find((one) => one.key === key);
  const traits = [
    link.oneWay && "one way",
    `metric ${link.metric}`,
    link.latencyMs > 0 && `${link.latencyMs.toFixed(1)} ms`,
    link.mbps && `${number(link.mbps)} Mbit/s`,
  ];
  return [
    h("div", { class: "heading" }, h("h2", {}, network.linkNames.get(key)), badge(LINK_STATES[health?.state ?? "UP"])),
    h("p", { class: "muted" }, sentence(health?.reason ?? traits.filter(Boolean).join(" · "))),
    health?.state === "LOSSY" &&
      overview.simulation &&
      !(key in overview.simulation.loss) &&
      h("p", {}, "It is mended, but stays out of use until pcount has found it clean for a while."),
    overview.loss[key] > 0 &&
      h(
        "p",
        {},
        button(`${percent(overview.loss[key])} loss measured`, () => openTab("loss"), { class: "link" }),
      ),
  ];
}

/** @param {Loaded} state @param {string} id */
function aboutSwitch(state, id) {
  const { network } = state;
  const one = /** @type {Switch} */ (network.switchById.get(id));
  const links = network.links.filter((link) => link.a === id || link.b === id);
  return [
    h("div", { class: "heading" }, h("h2", {}, one.name), badge(LINK_STATES[isPickedDown(state) ? "DOWN" : "UP"])),
    h("p", { class: "muted" }, id, one.estimated && " · position estimated"),
    h(
      "details",
      {},
      h("summary", {}, count(links.length, "link")),
      h(
        "ul",
        { class: "hops" },
        links.map(({ key }) =>
          h(
            "li",
            {},
            button(network.linkNames.get(key), () => pick({ kind: "link", key }), { class: "link" }),
          ),
        ),
      ),
    ),
  ];
}

/** @param {Loaded} state @param {string} name */
function aboutRisk(state, name) {
  const links = extent(state)?.links ?? [];
  return [
    h("h2", {}, name),
    h("p", { class: "muted" }, links.map((key) => state.network.linkNames.get(key)).join(", ")),
  ];
}

/** @param {Loaded} state @param {Disc} disc */
function aboutDisc(state, disc) {
  const hit = prediction(state);
  const [least, most] = radiusRange(state.network);
  return [
    h(
      "h2",
      {},
      hit ? `${count(hit.switches.length, "switch", "switches")} and ${count(hit.links.length, "link")} hit` : "…",
    ),
    h("p", { class: "muted" }, "Drag it, or use the arrow keys."),
    h(
      "label",
      { class: "slider" },
      `Radius ${number(disc.radius)}${state.network.map === "globe" ? " km" : ""}`,
      h("input", {
        type: "range",
        min: least,
        max: most,
        step: least,
        value: disc.radius,
        oninput: (/** @type {Event} */ event) => pick({ ...disc, radius: Number(valueOf(event)) }),
      }),
    ),
  ];
}

/** Only a simulated network has any. @param {Loaded} state @param {Picked} picked */
function controls(state, picked) {
  const { simulation } = state.overview;
  if (!simulation) return null;
  const target = targetOf(picked, state.network);
  const noun = picked.kind === "disc" ? "region" : picked.kind;
  const { links = [], switches = [] } = extent(state) ?? target;
  const ends = (picked.kind === "link" ? [state.network.linkByKey.get(picked.key)] : []).flatMap((link) =>
    link ? [link.a, link.b] : [],
  );
  const deadEnd = ends.find((id) => simulation.switches.includes(id));
  if (deadEnd) return button("Go to the failed switch", () => pick({ kind: "switch", id: deadEnd }));
  const failed =
    links.some((key) => simulation.links.includes(key)) || switches.some((id) => simulation.switches.includes(id));
  const whole =
    extent(state) || picked.kind === "disc" ? links.some((key) => !state.overview.down.links.includes(key)) : !failed;
  const lossy = links.some((key) => key in simulation.loss);
  return [
    whole && button([icon("bolt"), `Fail ${noun}`], () => fail(target), { class: "danger" }),
    (failed || lossy) && button([icon("check"), `Repair ${noun}`], () => repair(target), { class: "primary" }),
    whole &&
      !failed &&
      !lossy &&
      picked.kind === "link" &&
      button(`Lose ${percent(DEGRADED_LOSS)} of packets`, () => degrade(target, DEGRADED_LOSS)),
  ];
}

/** @param {Loaded} state */
function whatIf(state) {
  const answer = state.whatIf;
  /** @type {Child} */
  let body = h("p", { class: "muted" }, "Asking the verifier…");
  if (answer instanceof Error) {
    body = h("p", { class: "callout bad" }, sentence(answer.message));
  } else if (answer) {
    const more = answer.streams.length - OUTCOMES_SHOWN;
    body = [
      answer.overloads.map((load) =>
        h(
          "p",
          { class: "callout bad" },
          `${load.from} → ${load.to} would carry ${number(load.mbps)} Mbit/s, and has room for ${number(load.capacity ?? 0)}.`,
        ),
      ),
      h(
        "ul",
        {},
        answer.streams.slice(0, OUTCOMES_SHOWN).map((one) => outcome(one, one.name === state.stream)),
      ),
      h(
        "p",
        { class: "muted" },
        more > 0 && `${number(more)} more would be hit. `,
        answer.streams.length === 0
          ? "No stream would be affected."
          : answer.unaffected > 0 && `${count(answer.unaffected, "other stream")} would not be affected.`,
      ),
    ];
  }
  return h(
    "div",
    { class: "what-if" },
    h("h3", {}, state.picked?.kind === "disc" ? "What if it struck?" : "What if it failed?"),
    body,
  );
}

/** @param {Outcome} one @param {boolean} chosen */
function outcome(one, chosen) {
  const worst = one.receivers.filter((receiver) => receiver.fate === one.fate);
  const content = [
    h("strong", { title: one.name }, one.name),
    badge(one.sentTwice && one.fate === "SWITCHES" ? OTHER_COPY : FATES[one.fate]),
    one.receivers.length > 1 &&
      h(
        "span",
        { class: "line muted" },
        `${worst.length} of ${one.receivers.length} receivers: ${worst.map((receiver) => receiver.name).join(", ")}`,
      ),
  ];
  return h(
    "li",
    {},
    button(content, () => chooseStream(one.name), { class: "stream", "aria-current": chosen }),
  );
}
