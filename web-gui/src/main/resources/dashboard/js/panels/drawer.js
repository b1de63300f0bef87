// The tabs under the map.

import { openTab } from "../actions.js";
import { byId, h } from "../dom.js";
import { button } from "../parts.js";
import { loadsTab } from "./loads.js";
import { lossTab } from "./loss.js";
import { membersTab } from "./members.js";
import { rulesTab, schemesTab } from "./resources.js";
import { timelineTab } from "./timeline.js";

/** @type {{ id: Tab, label: string, content: (state: Loaded) => Child }[]} */
const TABS = [
  { id: "timeline", label: "Timeline", content: timelineTab },
  { id: "loss", label: "Loss", content: lossTab },
  { id: "members", label: "Members", content: membersTab },
  { id: "loads", label: "Load", content: loadsTab },
  { id: "rules", label: "Rules per switch", content: rulesTab },
  { id: "schemes", label: "Schemes", content: schemesTab },
];

/** @param {Loaded} state */
export function drawer(state) {
  const at = TABS.findIndex((tab) => tab.id === state.tab);
  const onkeydown = (/** @type {KeyboardEvent} */ event) => {
    const step = { ArrowLeft: TABS.length - 1, ArrowRight: 1 }[event.key];
    if (!step) return;
    const next = TABS[(at + step) % TABS.length].id;
    openTab(next);
    byId(`tab-${next}`).focus();
  };
  return [
    h(
      "div",
      { role: "tablist", onkeydown },
      TABS.map(({ id, label }, i) =>
        button(label, () => openTab(id), {
          id: `tab-${id}`,
          role: "tab",
          "aria-selected": i === at,
          tabindex: i === at ? 0 : -1,
        }),
      ),
    ),
    TABS.map(({ id, content }, i) =>
      h("div", { id, role: "tabpanel", "aria-labelledby": `tab-${id}`, hidden: i !== at }, i === at && content(state)),
    ),
  ];
}
