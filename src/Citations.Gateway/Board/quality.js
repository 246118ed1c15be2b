// Routes, models, labels and days, side by side.
import { cell, heading, html, muted, namedCell, own, table } from './dom.js';
import { nothingMatches } from './empty.js';
import { figure, share, sharesOf, stillCounting } from './figures.js';
import { answersBehind, apiQuery, citationsBehind, filters, isFiltered } from './filters.js';
import { filterForm, filterValues, tabs } from './form.js';
import { paged } from './paging.js';
import { lexicalLimits } from './results.js';

const by = filters.get('by') ?? 'model';
const groupings = { model: 'Model', route: 'Route', day: 'Day' };
const dayLength = 86400_000;

/** The filters that choose one row. A day is cut to the period that the page shows. */
function scopeOf(key) {
  if (by !== 'day') return { [by]: key };
  const [start, query] = [Date.parse(key), apiQuery()];
  const bound = (name, time, isNarrower) => (isNarrower(Date.parse(query.get(name))) ? query.get(name) : new Date(time).toISOString());
  return { since: bound('since', start, given => given > start), until: bound('until', start + dayLength, given => given < start + dayLength) };
}

function row(counts) {
  const scope = scopeOf(counts.key);
  return html('tr', {},
    cell('main', html('a', { class: 'clamp title', href: answersBehind(scope) }, own(counts.key))),
    sharesOf(counts, scope).map(([name, numbers]) => namedCell(name, '', share(numbers))),
    namedCell('Unchecked citations', 'number', figure(counts.unchecked, citationsBehind({ ...scope, verdict: 'unchecked' }))));
}

const groupingTabs = labels => tabs('Compare by',
  [...Object.entries(groupings), ...[...new Set([...labels.map(name => `label.${name}`), by])].filter(name => !(name in groupings)).map(name => [name, name.replace(/^label\./, '')])]
    .map(([name, text]) => [text, { by: name }]),
  changes => changes.by === by);

export async function qualityPage(main) {
  const list = paged('/v1/quality', apiQuery({ by }), row, 'Show more');
  const page = await list.load();
  const columns = [[groupings[by] ?? by.replace(/^label\./, '')], ...sharesOf({}).map(([name]) => [name]), ['Unchecked', 'number']];
  const choices = groupingTabs([]);
  const nothing = isFiltered ? nothingMatches('answer') : html('p', { class: 'muted nothing' }, 'No answer has one of these. ', html('a', { href: '/' }, 'See the answers'));
  main.replaceChildren(
    heading('Quality', 'Did the new model or prompt cite worse?'),
    filterForm('Search questions, answers and sources', { shownElsewhere: ['by'] }),
    stillCounting(page) || '',
    html('section', { class: 'card' }, html('div', { class: 'row' }, html('h2', {}, 'Compare by'), choices), table(columns, list.body), page.total === 0 && nothing, list.more),
    html('div', { class: 'stack tight small' },
      muted('A wrong citation names a source or a quote that is not there. An unsupported one names a passage that does not bear its claim out. ', lexicalLimits),
      muted('A bar shows where the share is likely to lie, so a wide one rests on few answers. Days are in UTC. To compare prompts, send ',
        html('code', {}, 'Citations-Labels: prompt=v2'), ' with each request.')));
  filterValues().then(({ labels }) => choices.replaceChildren(...groupingTabs(Object.keys(labels)).children), () => {});
}
