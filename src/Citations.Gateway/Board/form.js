// The row of filters. Its choices are the values that exist, which come after the page does.
import { get } from './api.js';
import { button, count, html, link, own, stack } from './dom.js';
import { filters, hrefWith, isFiltered, page } from './filters.js';

const periods =
  [['', 'All time'], ['1', 'Last hour'], ['24', 'Last 24 hours'], ['168', 'Last 7 days'], ['720', 'Last 30 days']];
const mostInASelect = 50;
const mostLabels = 4;
const chipTexts = {
  'cited=true': 'cited',
  'cited=false': 'cited nothing',
  'has_sources=true': 'had sources',
  'has_sources=false': 'had no sources',
  'wrong=true': 'wrong',
  'problem=true': 'with a problem',
  'problem=false': 'without a problem',
  'answered=true': 'in finished answers',
  'answer.problem=true': 'in answers with a problem',
};

let values;

export const filterValues = () => (values ??= get('/v1/filters'));

export function choice(label, name, options) {
  const current = filters.get(name) ?? '';
  const all = options.some(([value]) => value === current) ? options : [...options, [current, current]];
  const option = ([value, text]) => html('option', { value, selected: value === current }, text);
  return html('label', {}, html('span', {}, label), html('select', { name }, all.map(option)));
}

/** Too many values for a list are offered while typing. */
function valueChoice(label, name, known = []) {
  if (known.length <= mostInASelect) return choice(label, name, [['', 'Any'], ...known.map(value => [value, value])]);
  const list = `values-${encodeURIComponent(name)}`;
  return html('label', {}, html('span', {}, label),
    html('input', { name, list, value: filters.get(name) ?? '', placeholder: 'Any' }),
    html('datalist', { id: list }, known.map(value => html('option', { value }))));
}

function valueChoices({ routes, models, labels }) {
  const chosen = [...filters.keys()].filter(name => name.startsWith('label.')).map(name => name.slice('label.'.length));
  const known = new Map(Object.entries(labels));
  const names = [...new Set([...chosen, ...known.keys()])];
  const others = names.splice(Math.max(mostLabels, chosen.length));
  const choicesOf = some => some.sort().map(name => valueChoice(name, `label.${name}`, known.get(name)));
  const showOthers = ({ target }) => {
    const added = choicesOf(others);
    target.replaceWith(...added);
    added[0].control.focus();
  };
  return [
    valueChoice('Route', 'route', routes),
    valueChoice('Model', 'model', models),
    ...choicesOf(names),
    ...(others.length > 0 ? [button(count(others.length, 'more label'), showOthers)] : []),
  ];
}

function chip([name, value]) {
  const text = chipTexts[`${name}=${value}`] ?? `${name}: ${value}`;
  return html('a', { class: 'chip', href: hrefWith({ [name]: '' }), 'aria-label': `Remove the filter ${text}` },
    own(text), ' ×');
}

/** `shownElsewhere` names the filters that the page has its own controls for. Any other that the form lacks is a chip. */
export function filterForm(searchLabel, { choices = [], shownElsewhere = [] } = {}) {
  const submit = event => {
    event.preventDefault();
    location.assign(hrefWith(Object.fromEntries(new FormData(event.target))));
  };
  const existing = html('span', { class: 'contents' }, valueChoices({ labels: {} }));
  const form = html('form', { class: 'row filters', role: 'search', submit },
    html('label', { class: 'wide' },
      html('span', {}, searchLabel),
      html('input', { name: 'q', type: 'search', value: filters.get('q') ?? '' })),
    choices, existing, choice('Period', 'hours', periods), html('button', {}, 'Apply'));

  const inForm = new FormData(form);
  const chips = [...filters].filter(([name]) => !inForm.has(name) && !shownElsewhere.includes(name)).map(chip);
  filterValues().then(known => {
    const focused = existing.contains(document.activeElement) && document.activeElement.name;
    existing.replaceChildren(...valueChoices(known));
    if (focused) form.elements[focused]?.focus();
  }, () => {});
  return stack(form, isFiltered && html('p', { class: 'row' }, chips, link(page, 'Clear the filters', 'small')));
}

/** Links that act as one switch. Each option is its text and the changes that it makes. */
export const tabs = (label, options, isCurrent) => html('nav', { class: 'tabs', 'aria-label': label },
  options.map(([text, changes]) =>
    html('a', { href: hrefWith(changes), 'aria-current': isCurrent(changes) && 'true' }, text)));
