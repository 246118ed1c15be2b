// Everything on the board is built with these.
// A string always becomes a text node, so nothing from a model or a document can become markup.

const nothing = [undefined, null, false, ''];
const shown = children => children.flat(Infinity).filter(child => !nothing.includes(child));

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'function') node.addEventListener(name, value);
    else if (value !== undefined && value !== false) node.setAttribute(name, value);
  }
  node.append(...shown(children));
  return node;
}

export const html = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);

export const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);

export const card = (title, ...children) => html('section', { class: 'card' }, html('h2', {}, title), ...children);

export const stack = (...children) => html('div', { class: 'stack tight' }, ...children);

export const inRow = (...children) => html('div', { class: 'row tight' }, ...children);

export const paragraph = (...children) => html('p', {}, ...children);

export const code = text => html('code', {}, text);

export const link = (href, text, style) => html('a', { href, class: style }, text);

export const button = (text, click) => html('button', { type: 'button', click }, text);

export const problem = error => html('p', { class: 'card problem wrong', role: 'alert' }, error.message);

/** A link only if the URL is http or https. */
export const externalLink = (url, text = url) =>
  (/^https?:\/\//i.test(url) ? html('a', { href: url, rel: 'noopener noreferrer' }, text) : text);

/** Text of any direction, which cannot reorder what stands around it. */
export const own = text => html('bdi', {}, text);

export const muted = (...children) => html('p', { class: 'muted' }, ...children);

/** What a table says when it has no rows. */
export const noRows = (...children) => html('p', { class: 'muted nothing' }, ...children);

export const heading = (title, lead) => html('header', {}, html('h1', {}, title), muted(lead));

export const when = time => html('time', { datetime: time, title: time },
  new Date(time).toLocaleString([], { dateStyle: 'short', timeStyle: 'medium', hourCycle: 'h23' }));

export const count = (number, noun) => `${number.toLocaleString()} ${noun}${number === 1 ? '' : 's'}`;

const columnHead = ([name, size, sort]) => html('th', { scope: 'col', class: size, 'aria-sort': sort }, name);

/** Each column is its name, its class, and how the rows are sorted by it. */
export const table = (columns, body) => html('table', {},
  html('thead', {}, html('tr', {}, columns.map(columnHead))),
  body);

export const cell = (size, ...children) => html('td', { class: size }, ...children);

/** On a phone the rows become cards, in which this shows its column's name. */
export const namedCell = (name, size, ...children) => html('td', { 'data-label': name, class: size }, ...children);

export const modelCell = ({ model, route }) => cell('small',
  html('span', { class: 'clamp' }, model ?? '–'),
  html('span', { class: 'clamp muted' }, route));

export const pathTo = (kind, id) => `/${kind}/${encodeURIComponent(id)}`;

/** Keeps the keyboard's place while a node changes, if it was on a link that is still there. */
export function keepingFocus(node, change) {
  const focused = node.contains(document.activeElement) && document.activeElement.href;
  change();
  [...node.querySelectorAll('a')].find(({ href }) => href === focused)?.focus({ preventScroll: true });
}

export const redraw = (node, ...children) => keepingFocus(node, () => node.replaceChildren(...shown(children)));
