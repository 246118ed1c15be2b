// Everything on the board is built with these. A string always becomes a text node, so nothing from a model or a document can become markup.

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'function') node.addEventListener(name, value);
    else if (value !== undefined && value !== false) node.setAttribute(name, value);
  }
  node.append(...children.flat().filter(child => child !== undefined && child !== null && child !== false));
  return node;
}

export const html = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);

export const svg = (tag, attributes = {}, ...children) => fill(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);

export const card = (title, ...children) => html('section', { class: 'card' }, html('h2', {}, title), ...children);

export const problem = error => html('p', { class: 'card problem mismatch', role: 'alert' }, error.message);

/** A link only if the URL is http or https. */
export const externalLink = url => (/^https?:\/\//i.test(url) ? html('a', { href: url, rel: 'noopener noreferrer' }, url) : url);

export const pathTo = (kind, id) => `/${kind}/${encodeURIComponent(id)}`;

/** Replaces a node's children, and keeps the keyboard's place if it was on a link that is still there. */
export function redraw(node, ...children) {
  const focused = node.contains(document.activeElement) ? document.activeElement.href : undefined;
  node.replaceChildren(...children);
  if (focused) [...node.querySelectorAll('a')].find(link => link.href === focused)?.focus();
}
