// The sources that answers were given, ranked.
import { cell, count, externalLink, heading, html, muted, namedCell, own, table } from './dom.js';
import { nothingMatches } from './empty.js';
import { figure, stillCounting } from './figures.js';
import { answersBehind, apiQuery, citationsBehind, filters, isFiltered } from './filters.js';
import { filterForm, tabs } from './form.js';
import { paged } from './paging.js';

const isUncited = filters.get('cited') === 'false';
const order = filters.get('order') ?? (isUncited ? 'supplied' : 'cited');
const counts = { supplied: 'Supplied', cited: 'Cited', wrong: 'Wrong', unsupported: 'Unsupported' };

function row(source) {
  const scope = { source: source.url ?? source.title, cited: '' };
  const answers = answersBehind(scope);
  const citations = changes => citationsBehind({ ...scope, ...changes });
  const hrefs = { supplied: answers, cited: citations({}), wrong: citations({ wrong: 'true' }), unsupported: citations({ support: 'unsupported' }) };
  return html('tr', {},
    cell('main',
      html('a', { class: 'clamp title', href: answers }, own(source.title ?? source.url)),
      source.url && html('span', { class: 'clamp small quiet' }, externalLink(source.url))),
    Object.entries(counts).map(([name, label]) => namedCell(label, 'number quarter', figure(source[name], hrefs[name]))));
}

export async function sourcesPage(main) {
  const list = paged('/v1/sources', apiQuery({ order }), row, 'Show more');
  const page = await list.load();
  const columns = [['Source'], ...Object.entries(counts).map(([name, label]) => [label, 'number', name === order && 'descending'])];
  const views = [...Object.keys(counts).map(name => [`Most ${name}`, { order: name, cited: '' }]), ['Never cited', { order: '', cited: 'false' }]];
  const nothing = isUncited ? html('p', { class: 'muted nothing' }, 'There is no source that was supplied and never cited.')
    : isFiltered ? nothingMatches('source')
    : html('p', { class: 'muted nothing' }, 'No source with a URL or a title has been seen. ', html('a', { href: '/' }, 'See the answers'));
  main.replaceChildren(
    heading('Sources', 'Which documents are retrieved, and which are used?'),
    filterForm('Search questions, answers and sources', { shownElsewhere: ['order', 'cited'] }),
    stillCounting(page) || '',
    html('section', { class: 'card' },
      html('div', { class: 'row' }, html('h2', {}, count(page.total, 'source')), tabs('Which sources', views, view => (isUncited ? view.cited === 'false' : view.order === order))),
      table(columns, list.body), page.total === 0 && nothing, list.more),
    html('div', { class: 'small' }, muted('"Supplied" counts answers, and the rest count citations. A source is known by its URL, or else its title.')));
}
