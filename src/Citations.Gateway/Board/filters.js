// The URL is the only place where filters are kept, so every view can be shared and the back button works.
import { html } from './dom.js';
import { supports, verdicts } from './verdicts.js';

const periods = { '': 'All time', 1: 'Last hour', 24: 'Last 24 hours', 168: 'Last 7 days' };
const inForm = ['q', 'verdict', 'support', 'role', 'route', 'model', 'hours'];
const asChips = ['url', 'type', 'source_site', 'exchange_id', 'since', 'until'];

export const filters = new URLSearchParams([...new URLSearchParams(location.search)].filter(([name, value]) => value && [...inForm, ...asChips].includes(name)));

export function hrefWith(changes) {
  const changed = new URLSearchParams(filters);
  for (const [name, value] of Object.entries(changes)) {
    if (value) changed.set(name, value);
    else changed.delete(name);
  }
  return changed.size > 0 ? `/?${changed}` : '/';
}

/** The same filters as the API takes them. */
export function apiQuery() {
  const query = new URLSearchParams(filters);
  const hours = Number(query.get('hours'));
  if (hours > 0) query.set('since', new Date(Date.now() - hours * 3600_000).toISOString());
  query.delete('hours');
  return query;
}

export function filterForm() {
  const field = (label, name, type = 'text') => html('label', { class: type === 'search' && 'wide' }, label, html('input', { name, type, value: filters.get(name) ?? '' }));
  const choice = (label, name, options) => html('label', {}, label, html('select', { name },
    options.map(([value, text]) => html('option', { value, selected: value === (filters.get(name) ?? '') }, text))));
  const submit = event => {
    event.preventDefault();
    location.assign(hrefWith(Object.fromEntries(new FormData(event.target))));
  };
  return html('form', { class: 'row', role: 'search', submit },
    field('Search claims, quotes and titles', 'q', 'search'),
    choice('Verdict', 'verdict', [['', 'Any'], ...Object.entries(verdicts).map(([name, { label }]) => [name, label])]),
    choice('Support', 'support', [['', 'Any'], ...Object.entries(supports).map(([name, { label }]) => [name, label])]),
    choice('Role', 'role', [['', 'Any'], ['cited', 'Cited'], ['consulted', 'Consulted']]),
    field('Route', 'route'),
    field('Model', 'model'),
    choice('Period', 'hours', Object.entries(periods).sort(([a], [b]) => a - b)),
    html('button', {}, 'Apply'),
    asChips.filter(name => filters.has(name)).map(name =>
      html('button', { type: 'button', class: 'chip', title: 'Remove this filter', click: () => location.assign(hrefWith({ [name]: '' })) }, `× ${name}: ${filters.get(name)}`)));
}
