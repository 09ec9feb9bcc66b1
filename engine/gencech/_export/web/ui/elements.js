// Reaching and making elements. Text is only ever set as text here.

/**
 * @param {string} id
 * @returns {any}
 */
export const $ = (id) => document.getElementById(id);

/**
 * @param {Element} parent
 * @param {string} tag
 * @param {Record<string, any>} [attributes]
 * @returns {any}
 */
export function add(parent, tag, attributes = {}, text = "") {
  const element = document.createElementNS(parent.namespaceURI, tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.textContent = text;
  return parent.appendChild(element);
}

/**
 * Writing the same text again would cost a layout in each frame.
 * @param {Element} element
 * @param {string} text
 */
export function setText(element, text) {
  // Changing the text of a node that is there costs the layout less than a new node does.
  const [node, other] = element.childNodes;
  if (!(node instanceof Text) || other) element.textContent = text;
  else if (node.data !== text) node.data = text;
}

/**
 * The items that are nearest, if they are within reach. Those within `tie` of the nearest count
 * too.
 * @template T
 * @param {T[]} items
 * @param {(item: T) => number} distanceTo
 * @param {number} reach
 */
export function nearest(items, distanceTo, reach, tie = 0) {
  const distances = items.map(distanceTo),
    least = distances.reduce((a, b) => Math.min(a, b), reach);
  return items.filter((_, i) => distances[i] <= Math.min(least + tie, reach));
}

/**
 * The one after another in a list, round and round.
 * @template T
 * @param {T[]} items
 * @param {T | null} item
 */
export function following(items, item, step = 1) {
  const place = item === null ? -1 : items.indexOf(item);
  return items[(Math.max(place, step < 0 ? 0 : -1) + step + items.length) % items.length] ?? null;
}
