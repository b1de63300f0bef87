// Builds elements and patches them into the page. Text only ever becomes text nodes, so no name can turn into markup.

const SVG_TAGS = new Set(["svg", "g", "path", "line", "rect", "circle", "text", "title"]);
const HANDLERS = /** @type {const} */ (["onclick", "oninput", "onchange", "onkeydown"]);

/**
 * @param {string} tag
 * @param {Record<string, string | number | boolean | null | undefined | ((event: never) => unknown)>} attributes
 * @param {...Child} children
 * @returns {Element}
 */
export function h(tag, attributes = {}, ...children) {
  const element = SVG_TAGS.has(tag)
    ? document.createElementNS("http://www.w3.org/2000/svg", tag)
    : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") {
      Reflect.set(element, name, value);
    } else if (value != null && (value !== false || name.startsWith("aria-"))) {
      element.setAttribute(name, String(value));
    }
  }
  element.append(...nodes(children));
  return element;
}

/** @param {Child} child @returns {Node[]} */
function nodes(child) {
  if (Array.isArray(child)) return child.flatMap(nodes);
  if (child == null || child === false) return [];
  return [child instanceof Node ? child : document.createTextNode(String(child))];
}

/**
 * Makes an element's children look like these. What can stay stays, so a poll disturbs no focus, scrolling or typing.
 * @param {Node} parent
 * @param {...Child} children
 */
export function show(parent, ...children) {
  const wanted = nodes(children);
  wanted.forEach((fresh, i) => {
    const old = parent.childNodes[i];
    if (!old) parent.appendChild(fresh);
    else if (old.nodeName !== fresh.nodeName) old.replaceWith(fresh);
    else if (old instanceof Element && fresh instanceof Element) patch(old, fresh);
    else if (old.nodeValue !== fresh.nodeValue) old.nodeValue = fresh.nodeValue;
  });
  [...parent.childNodes].slice(wanted.length).forEach((extra) => extra.remove());
}

/** @param {Element} old @param {Element} fresh */
function patch(old, fresh) {
  // Whether a <details> is open is the user's business.
  old
    .getAttributeNames()
    .filter((name) => name !== "open" && !fresh.hasAttribute(name))
    .forEach((name) => old.removeAttribute(name));
  for (const { name, value } of fresh.attributes) {
    if (old.getAttribute(name) === value) continue;
    old.setAttribute(name, value);
    if (name === "value" && old instanceof HTMLInputElement) old.value = value;
  }
  HANDLERS.forEach((name) => Reflect.set(old, name, Reflect.get(fresh, name)));
  show(old, [...fresh.childNodes]);
}

/** @param {string} id @returns {HTMLElement} */
export function byId(id) {
  const element = document.getElementById(id);
  if (!element) throw new Error(`the page has no #${id}`);
  return element;
}

/** @param {Event} event @returns {string} the value of the field that it came from */
export function valueOf(event) {
  return /** @type {HTMLInputElement} */ (event.target).value;
}
