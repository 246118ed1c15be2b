import { externalLink, html, link, own, pathTo, when } from './dom.js';

const show = (name, value) => name === 'exchange_id' ? link(pathTo('exchanges', value), value)
  : name.endsWith('url') ? externalLink(value)
  : name.endsWith('_at') ? when(value)
  : own(typeof value === 'object' ? JSON.stringify(value) : String(value));

/** An object's fields as the API gives them. */
export const fields = object => html('dl', {},
  Object.entries(object).map(([name, value]) => [html('dt', {}, name), html('dd', {}, show(name, value))]));
