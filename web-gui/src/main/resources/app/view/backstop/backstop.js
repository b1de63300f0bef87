// The overlay in the topology view of ONOS's legacy GUI. That GUI loads plain scripts, so this is no module.

(function () {
  "use strict";

  const POLL_MS = 500;
  const FOLLOW_MS = 100;
  const LOOKS = {
    route: "Route in use",
    second: "Second copy",
    primary: "Planned route",
    backups: "Backup",
    down: "Down",
    lossy: "Lossy",
  };
  const CLASSES = [...Object.keys(LOOKS), "held", "plain"].map((look) => `backstop-${look}`);
  const NO_HIGHLIGHTS = { devices: [], hosts: [], links: [] };

  /** Text only ever becomes text nodes. @param {string} tag @param {string} className @param {...(Node | string)} children */
  function element(tag, className, ...children) {
    const made = document.createElement(tag);
    made.className = className;
    made.append(...children);
    return made;
  }

  /** @param {string} selector @returns {{ id: string, x: number, y: number }[]} what the view has bound to those elements */
  const dataOf = (selector) => [...document.querySelectorAll(selector)].map((node) => Reflect.get(node, "__data__"));

  class Overlay {
    /** @param {TopoOverlayService} overlays @param {WebSocketService} socket */
    constructor(overlays, socket) {
      this.overlays = overlays;
      this.socket = socket;
      this.select = document.createElement("select");
      this.select.setAttribute("aria-label", "Stream");
      this.select.onchange = () => this.ask();
      // The view would take the keys that choose a stream for its own shortcuts.
      this.select.onkeydown = (event) => event.stopPropagation();
      this.body = element("div", "backstop-state");
      this.link = Object.assign(document.createElement("a"), { textContent: "Open the dashboard", target: "_blank" });
      const legend = Object.entries(LOOKS).map(([look, label]) =>
        element("li", "", element("i", `backstop-${look}`), label),
      );
      this.panel = element(
        "section",
        "",
        element("h2", "", "Backstop"),
        this.select,
        this.body,
        element("ul", "backstop-legend", ...legend),
        this.link,
      );
      this.panel.id = "backstop-panel";
      this.gaps = document.createElementNS("http://www.w3.org/2000/svg", "path");
      this.gaps.id = "backstop-gaps";
      /** @type {number[]} */
      this.timers = [];
      /** @type {OverlayUpdate["missing"]} */
      this.missing = [];
      this.names = "";
      this.shown = "";
      socket.bindHandlers({ backstopResponse: (update) => this.show(update) });
    }

    activate() {
      this.stop();
      this.body.replaceChildren("Loading…");
      document.getElementById("ov-topo")?.append(this.panel);
      this.timers = [
        window.setInterval(() => this.ask(), POLL_MS),
        window.setInterval(() => this.drawGaps(), FOLLOW_MS),
      ];
      this.ask();
    }

    deactivate() {
      if (this.panel.isConnected) this.highlight(NO_HIGHLIGHTS);
      this.stop();
    }

    stop() {
      this.timers.splice(0).forEach((timer) => window.clearInterval(timer));
      this.panel.remove();
      this.gaps.remove();
      this.shown = "";
    }

    ask() {
      // The GUI does not say when the user leaves for another view.
      if (!this.panel.isConnected) this.stop();
      else this.socket.sendEvent("backstopRequest", { stream: this.select.value });
    }

    /** @param {OverlayUpdate} update */
    show(update) {
      // A link that comes back is a new element, which has to be styled again.
      const shown = JSON.stringify([update, dataOf("#topo-links .link").length]);
      if (!this.panel.isConnected || shown === this.shown) return;
      this.shown = shown;
      this.missing = update.missing;
      this.offer(update.streams.map((stream) => stream.name));
      this.link.href = `../backstop/#${new URLSearchParams({ stream: this.select.value })}`;
      const { stream, links, loss } = update;
      const trouble = links.map((link) => {
        const measured =
          link.key in loss && link.state === "LOSSY" ? `, ${(100 * loss[link.key]).toFixed(1)}% loss` : "";
        return element("li", "", element("b", "", link.state), ` ${link.link}${measured}`);
      });
      this.body.replaceChildren(
        stream
          ? element(
              "p",
              "",
              element("b", `backstop-is-${stream.state.toLowerCase()}`, stream.state),
              ` · ${stream.scheme}`,
            )
          : element("p", "", update.streams.length ? "Loading…" : "No streams yet. Add one on the dashboard."),
        element("ul", "", ...(stream?.reasons ?? []).map((reason) => element("li", "", reason)), ...trouble),
      );
      this.highlight(update.highlights);
    }

    /** @param {string[]} names */
    offer(names) {
      this.select.hidden = names.length === 0;
      if (JSON.stringify(names) === this.names) return;
      this.names = JSON.stringify(names);
      const chosen = this.select.value;
      this.select.replaceChildren(...names.map((name) => new Option(name, name, false, name === chosen)));
    }

    /** The view clears only the classes that it knows. @param {object} highlights */
    highlight(highlights) {
      document.querySelectorAll("#topo-links .link").forEach((link) => link.classList.remove(...CLASSES));
      this.overlays.showHighlights(highlights);
    }

    /** ONOS takes a failed link off its view, so it is drawn here, between wherever its switches now are. */
    drawGaps() {
      const switches = new Map(dataOf("#topo-nodes .device").map((device) => [device.id, device]));
      const lines = this.missing.map((link) => {
        const [a, b] = [switches.get(link.a), switches.get(link.b)];
        return a && b
          ? `M${a.x} ${a.y}L${b.x} ${b.y}M${(a.x + b.x) / 2 - 8} ${(a.y + b.y) / 2 - 8}l16 16m0-16l-16 16`
          : "";
      });
      this.gaps.setAttribute("d", lines.join(""));
      if (!this.gaps.isConnected) document.getElementById("topo-links")?.before(this.gaps);
    }
  }

  /** @param {TopoOverlayService} overlays @param {WebSocketService} socket */
  function register(overlays, socket) {
    const overlay = new Overlay(overlays, socket);
    overlays.register({
      overlayId: "backstop",
      tooltip: "Backstop: routes, backups and failures",
      glyphId: "*shield",
      glyphs: {
        shield: {
          vb: "0 0 16 16",
          d: "M8 1.5l5.5 2v4c0 3.5-2.3 5.8-5.5 7-3.2-1.2-5.5-3.5-5.5-7v-4zM4.8 8.2l2.5 2.5 4-4.4-1-1-3 3.4-1.5-1.5z",
        },
      },
      activate: () => overlay.activate(),
      deactivate: () => overlay.deactivate(),
    });
  }

  // The GUI derives the module's name from the hidden view's id.
  angular.module("ovBackstop", []).run(["TopoOverlayService", "WebSocketService", register]);
})();
