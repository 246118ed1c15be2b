// Everything on the board is built with these. A string always becomes a text node, so nothing from a model or a document can become markup.

const shown = children => children.flat(Infinity).filter(child => child !== undefined && child !== null && child !== false && child !== '');

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'function') node.addEventListener(name, value);
    else if (value !== undefined && value !== false) node.setAttribute(name, value);
  }
  node.append(...shown(children));
  return node;
}

export const html = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);

export const svg = (tag, attributes = {}, ...children) => fill(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);

export const card = (title, ...children) => html('section', { class: 'card' }, html('h2', {}, title), ...children);

export const problem = error => html('p', { class: 'card problem wrong', role: 'alert' }, error.message);

/** A link only if the URL is http or https. */
export const externalLink = (url, text = url) => (/^https?:\/\//i.test(url) ? html('a', { href: url, rel: 'noopener noreferrer' }, text) : text);

/** Text of any direction, which cannot reorder what stands around it. */
export const own = text => html('bdi', {}, text);

export const muted = (...children) => html('p', { class: 'muted' }, ...children);

export const heading = (title, lead) => html('header', {}, html('h1', {}, title), muted(lead));

export const when = time => html('time', { datetime: time, title: time },
  new Date(time).toLocaleString([], { dateStyle: 'short', timeStyle: 'medium', hourCycle: 'h23' }));

export const count = (number, noun) => `${number.toLocaleString()} ${noun}${number === 1 ? '' : 's'}`;

/** Each column is its name, its class, and how the rows are sorted by it. */
export const table = (columns, body) => html('table', {},
  html('thead', {}, html('tr', {}, columns.map(([name, size, sort]) => html('th', { scope: 'col', class: size, 'aria-sort': sort }, name)))), body);

export const cell = (size, ...children) => html('td', { class: size }, ...children);

/** On a phone the rows become cards, in which this shows its column's name. */
export const namedCell = (name, size, ...children) => html('td', { 'data-label': name, class: size }, ...children);

export const pathTo = (kind, id) => `/${kind}/${encodeURIComponent(id)}`;

/** Replaces a node's children, and keeps the keyboard's place if it was on a link that is still there. */
export function redraw(node, ...children) {
  const focused = node.contains(document.activeElement) ? document.activeElement.href : undefined;
  node.replaceChildren(...shown(children));
  if (focused) [...node.querySelectorAll('a')].find(link => link.href === focused)?.focus();
}
