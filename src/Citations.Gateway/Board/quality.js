// Routes, models, labels and days, side by side.
import { cell, code, heading, html, link, muted, namedCell, noRows, own, table } from './dom.js';
import { nothingMatches } from './empty.js';
import { figure, share, sharesOf, stillCounting } from './figures.js';
import { answersBehind, apiQuery, citationsBehind, filters, isFiltered } from './filters.js';
import { filterForm, filterValues, tabs } from './form.js';
import { paged } from './paging.js';
import { lexicalLimits } from './results.js';

const by = filters.get('by') ?? 'model';
const groupings = { model: 'Model', route: 'Route', day: 'Day' };
const dayLength = 86400_000;

const titleOf = grouping => groupings[grouping] ?? grouping.replace(/^label\./, '');

/** The filters that choose one row. A day is cut to the period that the page shows. */
function scopeOf(key) {
  if (by !== 'day') return { [by]: key };
  const start = Date.parse(key);
  const end = start + dayLength;
  const { since, until } = Object.fromEntries(apiQuery());
  return {
    since: Date.parse(since) > start ? since : new Date(start).toISOString(),
    until: Date.parse(until) < end ? until : new Date(end).toISOString(),
  };
}

function row(counts) {
  const scope = scopeOf(counts.key);
  const unchecked = citationsBehind({ ...scope, verdict: 'unchecked' });
  return html('tr', {},
    cell('main', link(answersBehind(scope), own(counts.key), 'clamp title')),
    sharesOf(counts, scope).map(([name, numbers]) => namedCell(name, '', share(numbers))),
    namedCell('Unchecked citations', 'number', figure(counts.unchecked, unchecked)));
}

function groupingTabs(labels) {
  const names = new Set([...Object.keys(groupings), ...labels.map(name => `label.${name}`), by]);
  return tabs('Compare by', [...names].map(name => [titleOf(name), { by: name }]), changes => changes.by === by);
}

const legend = () => html('div', { class: 'stack tight small' },
  muted(
    'The first two shares are of the answers that had sources. ',
    'A wrong citation names a source or a quote that is not there. ',
    'An unsupported one names a passage that does not bear its claim out. ',
    lexicalLimits),
  muted(
    'A bar shows where the share is likely to lie, so a wide one rests on few answers. Days are in UTC. ',
    'To compare prompts, send ', code('Citations-Labels: prompt=v2'), ' with each request.'));

export async function qualityPage(main) {
  const list = paged('/v1/quality', apiQuery({ by }), row, 'Show more');
  const page = await list.load();
  const columns = [[titleOf(by)], ...sharesOf({}).map(([name]) => [name]), ['Unchecked', 'number']];
  const choices = groupingTabs([]);
  const nothing = isFiltered ? nothingMatches('answer')
    : noRows('No answer has one of these. ', link('/', 'See the answers'));
  main.replaceChildren(
    heading('Quality', 'Did the new model or prompt cite worse?'),
    filterForm('Search questions, answers and sources', { shownElsewhere: ['by'] }),
    stillCounting(page) || '',
    html('section', { class: 'card' },
      html('div', { class: 'row' }, html('h2', {}, 'Compare by'), choices),
      table(columns, list.body), page.total === 0 && nothing, list.more),
    legend());
  filterValues().then(({ labels }) => choices.replaceChildren(...groupingTabs(Object.keys(labels)).children), () => {});
}
